"""The whole g factor of an ion, as rows that add up to it, with errors that ions share where they should."""

from functools import cache

from gscreen.archive.lookup import Archive
from gscreen.budgets.element_terms import ElementTerms, estimated
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.radius_terms import isotope_terms
from gscreen.inputs.masses import mass_ratio
from gscreen.literature.g_factors import ALPHA_RELATIVE_UNCERTAINTY
from gscreen.literature.unchecked import cite
from gscreen.records.deviates import deviate
from gscreen.records.uncertain import Term, made_of
from gscreen.solvers.request import Request
from nrqed.constants import ALPHA_INVERSE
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
_LEADING_TERM = (
    f"This is the leading term, with an estimate of the next as its uncertainty ({cite('higher_recoil')})."
)
_WEAK = {"estimate": "estimated", "literature": "taken from the literature"}
PARTLY_COMPUTED = "The total includes the rows that are estimated or taken from the literature."
_RECOIL = ("recoil_one_electron", "recoil_screening")
_ALPHA_ERROR = deviate("alpha", "CODATA")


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
    estimates = {
        "recoil_radiative": higher_recoil.radiative_recoil(electron, ratio, g_se, sum(core) / alone),
        "recoil_quadratic": higher_recoil.quadratic_recoil(electron, ratio, sum(core) / alone),
    }
    return {key: term._replace(value=ratio * term.value) for key, term in linear.items()} | {
        key: estimated(estimate, deviate(key, f"Z = {electron.Z:g}"), _LEADING_TERM, "literature")
        for key, estimate in estimates.items()
    }


class WholeG:
    """The ions of one run. Those of one element share the work on its terms."""

    def __init__(self, archive: Archive) -> None:
        elements = FermiElements(archive)
        self._element = cache(lambda *element: ElementTerms(archive, elements, *element))

    def rows(self, asked: Request) -> dict[str, Term]:
        """Each effect followed by its terms, and last the total."""
        element = self._element(asked.ion.Z, asked.ion.electrons, asked.settings["potential"])
        terms = isotope_terms(element, asked)
        terms |= _recoil_terms(element, terms, mass_ratio(asked.ion))
        rows: dict[str, Term] = {}
        for effect, keys in EFFECTS.items():
            parts = {key: terms[key] for key in keys if key in terms}
            rows |= {effect: _sum(parts) if keys else terms[effect], **parts}
        electron, is_physical = element.electron, asked.alpha_inverse == ALPHA_INVERSE
        alpha_error = (
            dirac_value.alpha_slope(electron.Z, electron.n, electron.alpha) * ALPHA_RELATIVE_UNCERTAINTY
        )
        total = sum(rows[effect].value for effect in EFFECTS) + is_physical * alpha_error * _ALPHA_ERROR
        return rows | {"total": Term(total, "estimate", PARTLY_COMPUTED)}
