"""The terms of an element, moved from its default radius to that of an isotope, with the uncertainty of that radius."""

import math
from collections.abc import Callable

from uncertainties import UFloat

from fits.radius import change_with_radius
from gscreen.budgets.element_terms import ElementTerms, estimated
from gscreen.budgets.nuclei import radius_deviate
from gscreen.budgets.shared_errors import along_isotopes
from gscreen.literature.unchecked import cite
from gscreen.records.deviates import deviate
from gscreen.records.uncertain import Term
from gscreen.solvers.request import Request
from nrqed.constants import COMPTON_WAVELENGTH_FM
from nrqed.expansion import dirac_value, nucleus
from nrqed.expansion.higher_loops import Estimate

__all__: list[str] = []

_BOUND = "This is not computed. Its uncertainty is estimated as a share of finite_size ({})."
_EXCHANGE = ("zeroth", "one_photon", "two_photon", "more_photons")
# The change of the screening is computed in one potential, and for the vacuum polarisation with the Uehling loop alone.
_SCREENING_SHARE = 0.1
# The power law lacks a term of relative order Zα mR, which grows with the radius. At Z = 100 its factor is about this.
_NEXT_POWER = 4.0
# A further loop, in units of α/π. In uranium, the binding corrections of two loops are 4 α/π of those of one.
FURTHER_LOOP = 4.0


def _changes(element: ElementTerms, ratio: float) -> dict[str, UFloat]:
    """What each term gains when the radius is multiplied by `ratio`."""
    electron, terms = element.electron, element.terms

    def error(name: str) -> UFloat:
        return deviate("radius_scaling", f"{name} of {element.owner}")

    growth, dirac = dirac_value.size_growth(electron.coupling, ratio), terms["finite_size"].value
    law, screening = dirac_value.size_shares(electron.density)
    law += _NEXT_POWER * electron.coupling * abs(ratio - 1) * element.radius_fm / COMPTON_WAVELENGTH_FM
    changes = {"finite_size": growth * dirac.n * (1 + law * error("the power law"))}
    if electron.n > 1:
        changes["size_screening"] = (electron.density - 1) * changes["finite_size"] + (
            growth * dirac.n * screening * error("size_screening")
        )
    for key, nearby in element.nearby.items():
        value, omitted = change_with_radius(
            electron.coupling, electron.alpha, dirac.n + dirac.s, nearby, ratio
        )
        share = _SCREENING_SHARE * key.endswith("screening")
        changes[key] = value + omitted * error(key) + share * value.n * error(f"the rest of {key}")
    # The hadrons' loop is a multiple of the muon's, with that multiple's error.
    changes["vp_heavy_loops"] *= terms["vp_heavy_loops"].value / element.muon_loop
    one_loop = math.copysign(abs(changes["se_one_electron"].n) + abs(changes["vp_uehling"].n), growth)
    for loops, key in enumerate(("two_loops", "more_loops"), 1):
        changes[key] = one_loop * (FURTHER_LOOP * electron.alpha / math.pi) ** loops * error(key)
    # The recoil's own shift by the nuclear size is not in its value, but is all in its uncertainty.
    changes["recoil_one_electron"] = growth * math.sqrt(2) * element.recoil_size_shift * error("the recoil")
    if electron.n > 1:
        changes["recoil_screening"] = (electron.density - 1) * changes["recoil_one_electron"]
    return changes


def _with_radius_error(asked: Request, changes: Callable[[float], dict[str, UFloat]]) -> dict[str, UFloat]:
    assert asked.radius_fm
    here, wider = changes(asked.radius), changes(asked.radius + asked.radius_fm["uncertainty"])
    return {key: value + (wider[key].n - value.n) * radius_deviate(asked) for key, value in here.items()}


def isotope_terms(element: ElementTerms, asked: Request) -> dict[str, Term]:
    """All of the element's terms for the nucleus that is asked for, and those of that nucleus's structure."""
    changes = _with_radius_error(asked, lambda radius: _changes(element, radius / element.radius_fm))
    electron, terms = element.electron, dict(element.terms)
    if "size_screening" in changes:
        terms["size_screening"] = Term(0.0, terms["finite_size"].source)
    for key, change in changes.items():
        terms[key] = terms[key]._replace(value=terms[key].value + change)
    if asked.radius != element.radius_fm:
        default = f"a radius of {element.radius_fm:.5g} fm"
        moved = f"It is moved from {default} by computations at nearby radii."
        notes = dict.fromkeys(element.nearby, moved)
        notes["finite_size"] = f"It is moved from {default} by its power law."
        notes |= dict.fromkeys(
            _EXCHANGE, f"It is taken at {default}, and size_screening has the change from there."
        )
        for key in notes.keys() & terms.keys():
            terms[key] = terms[key]._replace(
                citation=" ".join(filter(None, (terms[key].citation, notes[key])))
            )
    shift = terms["finite_size"].value.n * electron.density
    for key, size in (
        ("nuclear_shape", nucleus.shape_uncertainty(electron.coupling, asked.radius, shift)),
        ("nuclear_polarisation", nucleus.polarisation_uncertainty(shift)),
    ):
        terms[key] = estimated(Estimate(0.0, size), along_isotopes(key, asked.ion), _BOUND.format(cite(key)))
    return terms
