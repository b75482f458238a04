"""The whole g factor of an ion, as rows that add up to it, with errors that ions share where they should."""

from functools import cache
from typing import NamedTuple

from uncertainties import UFloat, ufloat

from gscreen.archive.lookup import Archive
from gscreen.budgets.element_terms import BudgetTerm, ElementTerms, estimated
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import mass_number
from gscreen.literature.g_factors import ALPHA_RELATIVE_UNCERTAINTY
from gscreen.records.record import Source
from nrqed.constants import ALPHA_INVERSE
from nrqed.expansion import dirac_value, higher_recoil, nucleus
from nrqed.expansion.higher_loops import Estimate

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
_LEADING_TERM = "the published leading term in Zα"
_BOUND = "not computed, but bounded by a share of finite_size"
_WEAKEST_FIRST: tuple[Source, ...] = ("estimate", "literature", "stored", "computed")


class Isotope(NamedTuple):
    """An ion with its nucleus: the rms charge radius in fm, the uncertainty of that, and m/M."""

    ion: Ion
    radius_fm: float
    radius_uncertainty: float
    mass_ratio: float


def _sum(terms: dict[str, BudgetTerm], zero: UFloat) -> BudgetTerm:
    """A sum is labelled as its weakest term, and names the terms that have that label."""
    source = min(
        (term.source for term in terms.values()), key=_WEAKEST_FIRST.index, default=_WEAKEST_FIRST[-1]
    )
    weak = [key for key, term in terms.items() if term.source == source]
    partly = source in ("estimate", "literature") and len(weak) < len(terms)
    citation = (
        f"only in {' and '.join(weak)}" if partly else "see its terms" if source == "literature" else None
    )
    return BudgetTerm(sum((term.value for term in terms.values()), zero), source, citation)


class WholeG:
    """The ions of one run. Those of one element share its terms, and those of one isotope its nuclear errors."""

    def __init__(self, archive: Archive, potential: str) -> None:
        elements = FermiElements(archive)
        self._alpha_uncertainty = ALPHA_RELATIVE_UNCERTAINTY * (archive.alpha_inverse == ALPHA_INVERSE)
        self._element = cache(lambda Z, electrons: ElementTerms(archive, elements, Z, electrons, potential))
        self._error = cache(lambda tag, *owner: ufloat(0, 1, tag))

    def _nuclear_terms(self, element: ElementTerms, isotope: Isotope) -> dict[str, BudgetTerm]:
        """The element's shift is moved to the isotope's radius by its power law, which also gives the slope."""
        electron, finite_size = element.electron, element.terms["finite_size"]
        owner, coupling = (isotope.ion.Z, mass_number(isotope.ion)), electron.coupling
        radius, wider = isotope.radius_fm, isotope.radius_fm + isotope.radius_uncertainty
        growth, widened = (dirac_value.size_growth(coupling, r / element.radius_fm) for r in (radius, wider))
        change = growth + (widened - growth) * self._error("nuclear_radius", *owner)
        dirac = finite_size.value.n
        whole = dirac_value.screened_size(dirac, electron.density)
        law = growth * whole.uncertainty * self._error("radius_scaling", isotope.ion.Z)
        shift = whole.value * (1 + growth)
        shape = Estimate(0.0, nucleus.shape_uncertainty(coupling, radius, shift))
        polarisation = Estimate(0.0, nucleus.polarisation_uncertainty(shift))
        moved = f"moved by its power law from a radius of {element.radius_fm:.5g} fm" if growth else None
        terms = {
            "finite_size": finite_size._replace(
                value=finite_size.value + dirac * change + law, citation=moved
            ),
            "nuclear_shape": estimated(shape, self._error("nuclear_shape", *owner), _BOUND),
            "nuclear_polarisation": estimated(
                polarisation, self._error("nuclear_polarisation", *owner), _BOUND
            ),
        }
        if electron.n > 1:
            terms["size_screening"] = BudgetTerm((whole.value - dirac) * change, finite_size.source)
        return terms

    def _recoil_terms(self, element: ElementTerms, isotope: Isotope) -> dict[str, BudgetTerm]:
        electron, ratio, g_se = element.electron, isotope.mass_ratio, element.terms["se_one_electron"].value.n
        alone, *core = (term.value.n for term in element.recoil.values())
        estimates = {
            "recoil_radiative": higher_recoil.radiative_recoil(electron, ratio, g_se, sum(core) / alone),
            "recoil_quadratic": higher_recoil.quadratic_recoil(electron, ratio, sum(core) / alone),
        }
        return {key: term._replace(value=ratio * term.value) for key, term in element.recoil.items()} | {
            key: estimated(estimate, self._error(key, isotope.ion.Z), _LEADING_TERM, "literature")
            for key, estimate in estimates.items()
        }

    def rows(self, isotope: Isotope) -> dict[str, BudgetTerm]:
        """Each effect followed by its terms, and last the total."""
        element = self._element(isotope.ion.Z, isotope.ion.electrons)
        terms = element.terms | self._nuclear_terms(element, isotope) | self._recoil_terms(element, isotope)
        electron, zero = element.electron, 0 * self._error("alpha")
        rows: dict[str, BudgetTerm] = {}
        for effect, keys in EFFECTS.items():
            parts = {key: terms[key] for key in keys if key in terms}
            rows |= {effect: _sum(parts, zero) if keys else terms[effect], **parts}
        slope = dirac_value.alpha_slope(electron.Z, electron.n, electron.alpha)
        total = sum(rows[effect].value for effect in EFFECTS) + slope * self._alpha_uncertainty * self._error(
            "alpha"
        )
        return rows | {"total": BudgetTerm(total, "estimate", "holds the estimated and the published rows")}
