"""The whole QED screening of an ion: a row of Table III of Phys. Rev. A 102, 022815 (2020)."""

from dataclasses import replace
from functools import partial

from uncertainties import UFloat

import fits
from fits.scaling import contact_screening
from gscreen.archive.lookup import Archive
from gscreen.budgets.coefficients import delta_fit, derived
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.polarisation import loop_result, with_retired_errors
from gscreen.budgets.potentials import beyond_first_order
from gscreen.budgets.sized import SizedIon
from gscreen.records.deviates import identified
from gscreen.records.record import Quantity
from gscreen.records.uncertain import Term, added, owned, quantities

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


def one_electron_qed(sized: SizedIon) -> Term:
    """The one-loop correction to the g factor of 2s, with α/π, and without the loops of muons and hadrons."""
    return added(
        *(sized.finite("hydrogenic", key) for key in ("g_se", "g_uehling")),
        *(loop_result(sized, "closed_loop", key) for key in ("g_wichmann_kroll", "g_magnetic_loop")),
    )


class HigherOrders:
    """The screening of order 1/Z² and higher by the paper's rule, from the fits to the Hylleraas results."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._c2 = identified(delta_fit(archive).coefficients, "the short series of delta")["c2"]
        self.elements = FermiElements(archive)

    def parts(self, Z: float, h0: UFloat, h1: UFloat) -> dict[str, UFloat]:
        exact, alpha = derived(), self._archive.alpha
        q, q2 = self.elements.q(Z), self.elements.q_series["q2"]
        return {
            "from_h1": fits.second_order(Z, h1, self._c2 / exact.c1, q2, alpha=alpha),
            "from_h0": fits.second_order(Z, h0, self._c2, q2, alpha=alpha),
            "beyond": fits.beyond_second_order(Z, q, exact.q0, exact.q1, q2, alpha=alpha),
        }


def _without_target(term: Term, citation: str | None = None) -> Term:
    """A miss is reported once, by the result that has it, and not by each sum."""
    return Term(term.value, term.source, citation or term.citation)


def screening_terms(archive: Archive, sized: SizedIon, higher: HigherOrders) -> dict[str, Term]:
    """The results of a row."""
    Z, alpha = sized.ion.Z, archive.alpha
    se, uehling = sized.finite("screening", "total"), sized.finite("uehling_screening", "uehling")
    loops, one_electron = partial(loop_result, sized, "closed_loop_screening"), one_electron_qed(sized)
    remainder = loops("total")
    vp = added(uehling, remainder)
    first_order = added(se, vp)
    h0 = fits.remainder_h0(Z, one_electron.value, alpha=alpha)
    h1 = fits.remainder_h1(Z, first_order.value, derived().paper["g30"], alpha=alpha)
    parts = higher.parts(Z, h0, h1)
    by_rule = fits.higher_order(**parts)
    beyond, details = beyond_first_order(
        archive, higher.elements, Z, se.value, uehling.value, remainder.value, **sized.nucleus
    )
    scaled = sized.shift("hydrogenic", "g_se").value * contact_screening(Z, derived().c1)
    terms = {
        "se_point": sized.point("screening", "total"),
        "se_fns": sized.shift("screening", "total"),
        "vp": _without_target(vp, ELECTRON_LOOP),
        "higher_order": beyond,
        "total": _without_target(added(first_order, beyond), "holds higher_order"),
        "H0": Term(h0, one_electron.source, "from the self-energy and the electron's loop of 2s"),
        "H1": Term(h1, first_order.source, "from se_point + se_fns + vp"),
        "se_fns_scaled": Term(scaled, "estimate", "the paper's rule"),
        "vp_uehling": uehling,
        "vp_remainder": remainder._replace(citation=OTHER_LOOPS),
        "second_order_h1": Term(parts["from_h1"], "estimate"),
        "second_order_h0": Term(parts["from_h0"], "estimate"),
        "beyond_second_order": Term(parts["beyond"], "estimate"),
        "vp_wichmann_kroll": _without_target(loops("wichmann_kroll")),
        "vp_magnetic_loop": _without_target(loops("magnetic_loop")),
        "vp_muon": _without_target(loops("muon_loop")),
        "vp_hadrons": loops("hadron_loop"),
        "higher_order_paper": Term(by_rule, "estimate", BY_PAPERS_RULE),
        "total_paper": Term(first_order.value + by_rule, "estimate", BY_PAPERS_RULE),
        **{key: Term(value, beyond.source) for key, value in details.items()},
    }
    return owned(terms, f"qed of {sized.ion}")


def screening_results(terms: dict[str, Term]) -> dict[str, Quantity]:
    results = quantities(terms)
    for key in ("higher_order", "total"):
        results[key] = replace(results[key], budget=_ERRORS_OF_THE_RULE | (results[key].budget or {}))
    return with_retired_errors(results, _HOLDING_LOOPS)
