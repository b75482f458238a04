"""The whole QED screening of an ion: a row of Table III of Phys. Rev. A 102, 022815 (2020)."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache, cached_property, partial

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
from nrqed.choices import SCREENING_POTENTIALS

__all__: list[str] = []

OTHER_LOOPS = "These are the Wichmann–Kroll and magnetic loops, and the bound loop in the exchanged photon."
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
_OF_POTENTIALS = (*(f"higher_order_{name.replace('-', '_')}" for name in SCREENING_POTENTIALS), "spread")
ELECTRON_LOOP = "This is the electron's loop, without vp_muon and vp_hadrons."
# Programs may read these keys of a budget, which the paper's rule has. The radius's error stays in se_fns and vp.
_ERRORS_OF_THE_RULE = dict.fromkeys(("higher orders in 1/Z", "fit", "nuclear_radius"), 0.0)
BY_PAPERS_RULE = (
    "This follows the paper's rule for the orders 1/Z² and higher. That rule misses the lifting of the 2s–2p "
    "degeneracy, so its uncertainty is too small."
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
        self.elements = FermiElements(archive)

    @cached_property
    def _c2(self) -> UFloat:
        return identified(delta_fit(self._archive).coefficients, "the short series of delta")["c2"]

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


def screening_terms(
    archive: Archive, sized: SizedIon, higher: HigherOrders, keys: Collection[str] | None = None
) -> dict[str, Term]:
    """The results of a row: all, or those of `keys`. Only the records that they need are asked for."""
    Z, alpha = sized.ion.Z, archive.alpha
    loops = partial(loop_result, sized, "closed_loop_screening")
    se = cache(partial(sized.finite, "screening", "total"))
    uehling = cache(partial(sized.finite, "uehling_screening", "uehling"))
    vp = cache(lambda: added(uehling(), loops("total")))
    first_order = cache(lambda: added(se(), vp()))

    @cache
    def h0() -> Term:
        alone = one_electron_qed(sized)
        value = fits.remainder_h0(Z, alone.value, alpha=alpha)
        return Term(value, alone.source, "It is found from the self-energy and the electron's loop of 2s.")

    @cache
    def h1() -> Term:
        value = fits.remainder_h1(Z, first_order().value, derived().paper["g30"], alpha=alpha)
        return Term(value, first_order().source, "It is found from se_point + se_fns + vp.")

    @cache
    def beyond() -> dict[str, Term]:
        of_first_order = se().value, uehling().value, loops("total").value
        mean, details = beyond_first_order(archive, higher.elements, Z, *of_first_order, **sized.nucleus)
        return {"higher_order": mean} | {key: Term(value, mean.source) for key, value in details.items()}

    def from_potentials(key: str) -> Term:
        return beyond()[key]

    def scaled() -> Term:
        shift = sized.shift("hydrogenic", "g_se").value
        return Term(shift * contact_screening(Z, derived().c1), "estimate", "This follows the paper's rule.")

    parts = cache(lambda: higher.parts(Z, h0().value, h1().value))
    by_rule = cache(lambda: fits.higher_order(**parts()))
    makers: dict[str, Callable[[], Term]] = {
        "se_point": partial(sized.point, "screening", "total"),
        "se_fns": partial(sized.shift, "screening", "total"),
        "vp": lambda: _without_target(vp(), ELECTRON_LOOP),
        "higher_order": partial(from_potentials, "higher_order"),
        "total": lambda: _without_target(
            added(first_order(), beyond()["higher_order"]),
            "The sum includes higher_order, whose uncertainty is an estimate.",
        ),
        "H0": h0,
        "H1": h1,
        "se_fns_scaled": scaled,
        "vp_uehling": uehling,
        "vp_remainder": lambda: loops("total")._replace(citation=OTHER_LOOPS),
        "second_order_h1": lambda: Term(parts()["from_h1"], "estimate"),
        "second_order_h0": lambda: Term(parts()["from_h0"], "estimate"),
        "beyond_second_order": lambda: Term(parts()["beyond"], "estimate"),
        "vp_wichmann_kroll": lambda: _without_target(loops("wichmann_kroll")),
        "vp_magnetic_loop": lambda: _without_target(loops("magnetic_loop")),
        "vp_muon": lambda: _without_target(loops("muon_loop")),
        "vp_hadrons": partial(loops, "hadron_loop"),
        "higher_order_paper": lambda: Term(by_rule(), "estimate", BY_PAPERS_RULE),
        "total_paper": lambda: Term(first_order().value + by_rule(), "estimate", BY_PAPERS_RULE),
        **{key: partial(from_potentials, key) for key in _OF_POTENTIALS},
    }
    terms = {key: make() for key, make in makers.items() if keys is None or key in keys}
    return owned(terms, f"qed of {sized.ion}")


def screening_results(terms: dict[str, Term]) -> dict[str, Quantity]:
    results = quantities(terms)
    for key in results.keys() & {"higher_order", "total"}:
        results[key] = replace(results[key], budget=_ERRORS_OF_THE_RULE | (results[key].budget or {}))
    return with_retired_errors(results, results.keys() & _HOLDING_LOOPS)
