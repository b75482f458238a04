"""The whole QED screening of an ion: a row of Table III of Phys. Rev. A 102, 022815 (2020)."""

from dataclasses import replace
from functools import partial

from uncertainties import UFloat

import fits
from fits.scaling import contact_screening
from gscreen.archive.lookup import Archive
from gscreen.budgets.coefficients import delta_fit, derived
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.polarisation import HADRONS_ESTIMATED, loop_result, with_retired_errors
from gscreen.budgets.potentials import FROM_POTENTIALS, beyond_first_order
from gscreen.budgets.sized import SizedIon, SizedResult
from gscreen.records.record import Quantity, Source
from gscreen.records.uncertain import summary

__all__: list[str] = []

OTHER_LOOPS = "the Wichmann–Kroll and magnetic loops, and the bound loop in the exchanged photon"
_HOLDING_LOOPS = (
    "vp",
    "vp_remainder",
    "higher_order",
    "total",
    "H0",
    "H1",
    "second_order_h0",
    "second_order_h1",
)
ELECTRON_LOOP = "the electron's loop; vp_muon and vp_hadrons are not in it"
# Programs may read these keys of a budget, which the paper's rule has. The radius's error stays in se_fns and vp.
_ERRORS_OF_THE_RULE = dict.fromkeys(("higher orders in 1/Z", "fit", "nuclear_radius"), 0.0)
BY_PAPERS_RULE = (
    "the paper's rule for the orders 1/Z² and higher, which misses the lifting of the 2s–2p degeneracy, so that "
    "its uncertainty is too small"
)


def _source(*parts: Source) -> Source:
    return "stored" if "stored" in parts else "computed"


def one_electron_qed(sized: SizedIon) -> SizedResult:
    """The one-loop correction to the g factor of 2s, with α/π, and without the loops of muons and hadrons."""
    larger = [sized.result("hydrogenic", key) for key in ("g_se", "g_uehling")]
    parts = [SizedResult(part.finite, part.source, part.missed_target) for part in larger]
    parts += [loop_result(sized, "closed_loop", key) for key in ("g_wichmann_kroll", "g_magnetic_loop")]
    values, sources, missed = zip(*parts, strict=True)
    return SizedResult(sum(values), _source(*sources), next(filter(None, missed), None))


class HigherOrders:
    """The screening of order 1/Z² and higher by the paper's rule, from the fits to the Hylleraas results."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._c2 = delta_fit(archive).coefficients["c2"]
        self.elements = FermiElements(archive)

    def parts(self, Z: float, h0: UFloat, h1: UFloat) -> dict[str, UFloat]:
        exact, alpha = derived(), self._archive.alpha
        q, q2 = self.elements.q(Z), self.elements.q_series.coefficients["q2"]
        return {
            "from_h1": fits.second_order(Z, h1, self._c2 / exact.c1, q2, alpha=alpha),
            "from_h0": fits.second_order(Z, h0, self._c2, q2, alpha=alpha),
            "beyond": fits.beyond_second_order(Z, q, exact.q0, exact.q1, q2, alpha=alpha),
        }


def screening_values(
    archive: Archive, sized: SizedIon, higher: HigherOrders
) -> tuple[dict[str, UFloat], dict[str, Quantity]]:
    """The results of a row, as correlated numbers and as labelled quantities."""
    Z, alpha = sized.ion.Z, archive.alpha
    se, uehling = sized.result("screening", "total"), sized.result("uehling_screening", "uehling")
    loops, one_electron = partial(loop_result, sized, "closed_loop_screening"), one_electron_qed(sized)
    remainder, loops_source, loops_missed = loops("total")
    vp_source = _source(uehling.source, loops_source)
    vp = uehling.finite + remainder
    h0 = fits.remainder_h0(Z, one_electron.value, alpha=alpha)
    h1 = fits.remainder_h1(Z, se.finite + vp, derived().paper["g30"], alpha=alpha)
    parts = higher.parts(Z, h0, h1)
    by_rule = fits.higher_order(**parts)
    beyond = beyond_first_order(
        archive, higher.elements, Z, se.finite, uehling.finite, remainder, **sized.nucleus
    )
    scaling = contact_screening(Z, derived().c1)
    point = archive.get("screening", Z).results["total"]
    rows: dict[str, tuple[UFloat, Source, str | None]] = {
        "se_point": (se.point, point.source, None),
        "se_fns": (se.shift, se.source, None),
        "vp": (vp, vp_source, ELECTRON_LOOP),
        "higher_order": (beyond.mean, beyond.source, FROM_POTENTIALS),
        "total": (
            se.finite + vp + beyond.mean,
            _source(se.source, vp_source, beyond.source),
            "holds higher_order",
        ),
        "H0": (h0, one_electron.source, "from the self-energy and the electron's loop of 2s"),
        "H1": (h1, _source(se.source, vp_source), "from se_point + se_fns + vp"),
        "se_fns_scaled": (
            sized.result("hydrogenic", "g_se").shift * scaling,
            "estimate",
            "the paper's rule",
        ),
        "vp_uehling": (uehling.finite, uehling.source, None),
        "vp_remainder": (remainder, loops_source, OTHER_LOOPS),
        "second_order_h1": (parts["from_h1"], "estimate", None),
        "second_order_h0": (parts["from_h0"], "estimate", None),
        "beyond_second_order": (parts["beyond"], "estimate", None),
        "vp_wichmann_kroll": (loops("wichmann_kroll").value, loops_source, None),
        "vp_magnetic_loop": (loops("magnetic_loop").value, loops_source, None),
        "vp_muon": (loops("muon_loop").value, loops_source, None),
        "vp_hadrons": (loops("hadron_loop").value, "estimate", HADRONS_ESTIMATED),
        "higher_order_paper": (by_rule, "estimate", BY_PAPERS_RULE),
        "total_paper": (se.finite + vp + by_rule, "estimate", BY_PAPERS_RULE),
        **{key: (value, beyond.source, None) for key, value in beyond.details.items()},
    }
    missed = {
        "se_point": point.missed_target,
        "se_fns": se.missed_target,
        "vp_uehling": uehling.missed_target,
        "vp_remainder": loops_missed,
        "higher_order": beyond.missed_target,
    }
    results = {key: summary(*row, missed.get(key)) for key, row in rows.items()}
    for key in ("higher_order", "total"):
        results[key] = replace(results[key], budget=_ERRORS_OF_THE_RULE | (results[key].budget or {}))
    return {key: row[0] for key, row in rows.items()}, with_retired_errors(results, _HOLDING_LOOPS)
