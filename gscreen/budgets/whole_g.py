"""The whole g factor of an ion, as rows that add up to it, with errors that ions share where they should."""

import math
from functools import cache, partial

from gscreen.archive.lookup import Archive
from gscreen.budgets.alpha_slopes import moved_to_alpha
from gscreen.budgets.combining import with_effects
from gscreen.budgets.element_terms import ElementTerms
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.radius_terms import isotope_terms
from gscreen.catalogue import CATALOGUE
from gscreen.inputs.masses import mass_ratio
from gscreen.literature.constants import CODATA, CURRENT_ALPHA_INVERSE
from gscreen.literature.unchecked import cite
from gscreen.records.deviates import deviate
from gscreen.records.uncertain import Term
from gscreen.solvers.request import Request
from nrqed.expansion import dirac_value, higher_recoil

__all__: list[str] = []

EFFECTS = CATALOGUE["g"].effects
TERMS = tuple(term for effect, terms in EFFECTS.items() for term in terms or (effect,))
_LEADING_TERM = (
    f"This is the leading term, with an estimate of the next as its uncertainty ({cite('higher_recoil')})."
)
PARTLY_COMPUTED = "The total includes the rows that are estimated or taken from the literature."
_RECOIL = ("recoil_one_electron", "recoil_screening")
_ALPHA_ERROR = deviate("alpha", CODATA)


def _recoil_terms(element: ElementTerms, terms: dict[str, Term], ratio: float) -> dict[str, Term]:
    """For the mass ratio m/M of an isotope."""
    electron, g_se = element.electron, element.terms["se_one_electron"].value.n
    linear = {key: terms[key] for key in _RECOIL if key in terms}
    alone, *core = (term.value.n for term in linear.values())
    scaled = {key: term._replace(value=ratio * term.value) for key, term in linear.items()}
    for key, estimate in {
        "recoil_radiative": partial(higher_recoil.radiative_recoil, electron, ratio, g_se),
        "recoil_quadratic": partial(higher_recoil.quadratic_recoil, electron, ratio),
    }.items():
        # The charge states share the orders that are left out, but not the screening.
        (value, whole), (_, omitted) = estimate(sum(core) / alone), estimate(0.0)
        own = math.sqrt(max(whole**2 - omitted**2, 0.0)) * deviate(key, element.owner)
        scaled[key] = Term(
            value + omitted * deviate(key, f"Z = {electron.Z:g}") + own, "literature", _LEADING_TERM
        )
    return scaled


class WholeG:
    """The ions of one run. Those of one element share the work on its terms.

    alpha_is_measured: whether the total gets the uncertainty of CODATA's α.
    """

    def __init__(self, archive: Archive, alpha_is_measured: bool) -> None:
        self._archive = archive
        self._alpha_error = (
            alpha_is_measured * CURRENT_ALPHA_INVERSE.uncertainty / CURRENT_ALPHA_INVERSE.value
        )
        elements = FermiElements(archive)
        self._element = cache(lambda *element: ElementTerms(archive, elements, *element))

    def rows(self, asked: Request) -> dict[str, Term]:
        """Each effect followed by its terms, and last the total."""
        element = self._element(asked.ion.Z, asked.ion.electrons, asked.settings["potential"])
        terms = isotope_terms(element, asked)
        terms |= _recoil_terms(element, terms, mass_ratio(asked.ion))
        if asked.alpha_inverse != self._archive.alpha_inverse:
            terms = moved_to_alpha(element, terms, 1 / asked.alpha_inverse)
        rows = with_effects(EFFECTS, terms)
        slope = dirac_value.alpha_slope(asked.ion.Z, element.electron.n, element.electron.alpha)
        total = sum(rows[effect].value for effect in EFFECTS) + slope * self._alpha_error * _ALPHA_ERROR
        return rows | {"total": Term(total, "estimate", PARTLY_COMPUTED)}
