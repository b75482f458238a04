"""The whole g factor of an ion, as rows that add up to it, with errors that ions share where they should."""

import math
from functools import cache, partial

from gscreen.archive.lookup import Archive
from gscreen.budgets.alpha_slopes import moved_to_alpha
from gscreen.budgets.element_terms import ElementTerms
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.radius_terms import isotope_terms
from gscreen.inputs.masses import mass_ratio
from gscreen.literature.constants import CODATA, CURRENT_ALPHA_INVERSE
from gscreen.literature.unchecked import cite
from gscreen.records.deviates import deviate
from gscreen.records.uncertain import Term, made_of
from gscreen.solvers.request import Request
from nrqed.expansion import dirac_value, higher_recoil

__all__: list[str] = []

# Each effect, with the terms that it is the sum of. One electron lacks some of them.
EFFECTS = {
    "dirac": (),
    "finite_size": (),
    "interelectronic": ("zeroth", "one_photon", "two_photon", "more_photons", "size_screening"),
    "self_energy": ("se_one_electron", "se_screening"),
    "vacuum_polarisation": (
        *("vp_uehling", "vp_wichmann_kroll", "vp_magnetic_loop"),
        *("vp_heavy_loops", "vp_screening"),
    ),
    "higher_loops": ("free_loops", "two_loops", "more_loops"),
    "recoil": ("recoil_one_electron", "recoil_screening", "recoil_radiative", "recoil_quadratic"),
    "nuclear": ("nuclear_shape", "nuclear_polarisation"),
}
TERMS = tuple(term for effect, terms in EFFECTS.items() for term in terms or (effect,))
_LEADING_TERM = (
    f"This is the leading term, with an estimate of the next as its uncertainty ({cite('higher_recoil')})."
)
_WEAK = {"estimate": "estimated", "literature": "taken from the literature"}
PARTLY_COMPUTED = "The total includes the rows that are estimated or taken from the literature."
_RECOIL = ("recoil_one_electron", "recoil_screening")
_ALPHA_ERROR = deviate("alpha", CODATA)


def _sum(terms: dict[str, Term]) -> Term:
    """A sum is labelled as its weakest term, and names the terms that have that label."""
    total = made_of(sum((term.value for term in terms.values()), 0 * _ALPHA_ERROR), *terms.values())
    weak = [key for key, term in terms.items() if term.source == total.source]
    if total.source not in _WEAK:
        return Term(total.value, total.source)
    note = f"All of its terms are {_WEAK[total.source]}."
    if len(weak) < len(terms):
        verb = "are" if len(weak) > 1 else "is"
        note = f"This is computed, except for {' and '.join(weak)}, which {verb} {_WEAK[total.source]}."
    return Term(total.value, total.source, note)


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
        rows: dict[str, Term] = {}
        for effect, keys in EFFECTS.items():
            parts = {key: terms[key] for key in keys if key in terms}
            rows |= {effect: _sum(parts) if keys else terms[effect], **parts}
        slope = dirac_value.alpha_slope(asked.ion.Z, element.electron.n, element.electron.alpha)
        total = sum(rows[effect].value for effect in EFFECTS) + slope * self._alpha_error * _ALPHA_ERROR
        return rows | {"total": Term(total, "estimate", PARTLY_COMPUTED)}
