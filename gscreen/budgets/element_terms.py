"""The terms of the whole g factor that the isotopes of an element share, at the radius of its default isotope.

A term is an `uncertainties` number, and the tag of each of its errors names that error's source.
"""

import math
from typing import Any

from uncertainties import UFloat

from gscreen.archive.lookup import Archive, term_of
from gscreen.budgets.binding_term import MORE_PHOTONS, binding_term
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.polarisation import HADRONS_ESTIMATED
from gscreen.budgets.potentials import beyond_first_order, requests_in, screening_in
from gscreen.budgets.shared_errors import smooth_in_z
from gscreen.catalogue.declaration import NEARBY_RADII
from gscreen.inputs.ions import HYDROGEN_LIKE, Ion
from gscreen.inputs.radii import default_nucleus
from gscreen.literature.g_factors import FREE_ELECTRON
from gscreen.literature.unchecked import cite
from gscreen.records.deviates import deviate
from gscreen.records.record import Record, Source
from gscreen.records.uncertain import Term, owned
from gscreen.solvers.request import Request
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.expansion import higher_loops
from nrqed.expansion.dirac_value import point_g

__all__: list[str] = []

_FREE_LOOPS = f"This is the free electron's anomaly beyond one loop ({cite('free_loops')})."
_TWO_LOOPS = (
    "This is the published expansion in Zα, and its uncertainty is an estimate of the next order "
    f"({cite('two_loops', 'light_by_light')})."
)
_MORE_LOOPS = (
    "This is the published leading term in Zα, and its uncertainty is an estimate of the next order."
)
_RECOIL = (
    "The effect of the nuclear size on the recoil is only approximate, so the uncertainty includes all of it."
)
_BEYOND_BREIT = "This is computed in the Breit approximation, with an estimate of what lies beyond it."
_IN_POTENTIAL = (
    "The uncertainty covers vp_screening too. It includes the distance to the farthest of three potentials, and an "
    "estimate of the correlation that all three miss."
)
_HADRONS = deviate("hadrons", "their ratio to the muon")
# The terms whose dependence on the radius is computed, and the calculation and the result that show it.
_NEARBY = {
    "se_one_electron": ("hydrogenic", "g_se"),
    "vp_uehling": ("hydrogenic", "g_uehling"),
    "vp_wichmann_kroll": ("closed_loop", "g_wichmann_kroll"),
    "vp_magnetic_loop": ("closed_loop", "g_magnetic_loop"),
    "vp_heavy_loops": ("closed_loop", "g_muon_loop"),
    "se_screening": ("screening", "through_first_order"),
    "vp_screening": ("uehling_screening", "all_orders"),
}


def estimated(
    estimate: higher_loops.Estimate, error: UFloat, citation: str, source: Source = "estimate"
) -> Term:
    """`error` is the deviate of its uncertainty, which other terms may share."""
    return Term(estimate.value + estimate.uncertainty * error, source, citation)


class ElementTerms:
    """Making one computes what the archive lacks.

    terms: in plain numbers, but the recoil's, which are in units of m/M.
    nearby: for some terms, their change when the radius is multiplied by each of one or two numbers.
    """

    def __init__(
        self, archive: Archive, elements: FermiElements, Z: float, electrons: int, potential: str
    ) -> None:
        self._archive, self._elements, self._Z = archive, elements, Z
        self._nucleus = default_nucleus(Ion(Z))
        self.radius_fm: float = self._nucleus["radius"]
        self.owner = str(Ion(Z, electrons))
        n = 1 if electrons == HYDROGEN_LIKE else 2
        own, nearby = self._requests(n, potential), self._nearby_requests(n)
        in_potentials = [
            each
            for name in SCREENING_POTENTIALS * (n > 1)
            for each in requests_in(name, archive, Z, **self._nucleus)
        ]
        # All are asked for at once, so that the missing ones are computed side by side.
        found = archive.get_all([*own.values(), *nearby.values(), *in_potentials])
        self._records = dict(zip([*own, *nearby], list(found), strict=False))

        terms = self._one_electron(n)
        terms["recoil_one_electron"] = self._term("hydrogenic_recoil", "recoil", "recoil")._replace(
            citation=_RECOIL
        )
        self.electron = higher_loops.alone(Z, n, archive.alpha)
        if electrons != HYDROGEN_LIKE:
            self.electron = self.electron._replace(q3=elements.q(Z).n, delta=elements.delta(Z).n)
            terms |= self._exchange() | self._screening(potential)
            screening = self._term("recoil_screening", "total", "recoil")
            terms["recoil_screening"] = screening._replace(citation=_BEYOND_BREIT)
        self.terms = owned(terms | self._higher_loops(terms["se_one_electron"].value.n), self.owner)
        self.nearby = {key: self._changes(*shown_by) for key, shown_by in _NEARBY.items() if key in terms}
        self.muon_loop = self._records["closed_loop"].results["g_muon_loop"].value
        recoil = self._records["hydrogenic_recoil"].results["recoil"]
        self.recoil_size_shift = (recoil.budget or {}).get("finite_nucleus", recoil.uncertainty)

    def _requests(self, n: int, potential: str) -> dict[Any, Request]:
        """The records at the element's radius, by their commands."""

        def request(command: str, archive: Archive = self._archive, **settings: Any) -> Request:
            return archive.request(command, self._Z, **self._nucleus, **settings)

        requests = [
            request(each, state=f"{n}s") for each in ("hydrogenic_recoil", "closed_loop", "hydrogenic")
        ]
        if n > 1:
            requests += [
                *map(request, ("recoil_screening", "closed_loop_screening", "uehling_screening")),
                request("more_photons", potential=potential),
                request("two_photon_exchange", self._archive.coarser(), potential=potential),
            ]
        return {each.command: each for each in requests}

    def _nearby_requests(self, n: int) -> dict[Any, Request]:
        """The records that show the dependence on the radius, by their commands and their radii over the element's."""
        coarser, larger = self._archive.coarser(), NEARBY_RADII["larger"]
        asked = [
            (each, x, {"state": f"{n}s"})
            for each in ("hydrogenic", "closed_loop")
            for x in NEARBY_RADII.values()
        ]
        if n > 1:
            screenings = ("screening", "uehling_screening")
            asked += [(each, x, {"potential": "kohn-sham"}) for each in screenings for x in (1, larger)]
        return {
            (command, x): coarser.request(command, self._Z, **default_nucleus(Ion(self._Z), x), **settings)
            for command, x, settings in asked
        }

    def _changes(self, command: str, key: str) -> dict[float, UFloat]:
        here: Record = self._records.get((command, 1)) or self._records[command]
        return {
            x: term_of(self._records[command, x], key).value - term_of(here, key).value
            for x in NEARBY_RADII.values()
            if (command, x) in self._records
        }

    def _term(self, command: str, key: str, tag: str = "numerical") -> Term:
        return term_of(self._records[command], key, tag)

    def _with_heavy_loops(self, command: str, prefix: str) -> Term:
        muon = self._term(command, f"{prefix}muon_loop")
        hadrons = self._term(command, f"{prefix}hadron_loop").value
        return Term(
            muon.value + hadrons.n + math.copysign(hadrons.s, hadrons.n) * _HADRONS,
            "estimate",
            f"The muon's loop is computed. {HADRONS_ESTIMATED}",
        )

    def _one_electron(self, n: int) -> dict[str, Term]:
        dirac = point_g(self._Z * self._archive.alpha, n)
        finite = self._term("hydrogenic", "g_dirac")
        return {
            "dirac": Term(dirac + 0 * finite.value, "computed"),
            "finite_size": finite._replace(value=finite.value - dirac),
            "se_one_electron": self._term("hydrogenic", "g_se"),
            "vp_uehling": self._term("hydrogenic", "g_uehling"),
            "vp_wichmann_kroll": self._term("closed_loop", "g_wichmann_kroll"),
            "vp_magnetic_loop": self._term("closed_loop", "g_magnetic_loop"),
            "vp_heavy_loops": self._with_heavy_loops("closed_loop", "g_"),
        }

    def _exchange(self) -> dict[str, Term]:
        terms = {
            key: self._term("two_photon_exchange", key) for key in ("zeroth", "one_photon", "two_photon")
        }
        rest = self._term("more_photons", "less_hylleraas", "more_photons")
        binding = binding_term(self._archive, self._Z, self._archive.alpha)
        return terms | {"more_photons": rest._replace(value=rest.value + binding, citation=MORE_PHOTONS)}

    def _screening(self, potential: str) -> dict[str, Term]:
        """The self-energy and the Uehling loop are taken in the same potential as the exchange."""
        own = screening_in(potential, self._archive, self._elements, self._Z, **self._nucleus).self_energy
        uehling, others = (
            self._term("uehling_screening", "uehling"),
            self._term("closed_loop_screening", "total"),
        )
        beyond, details = beyond_first_order(
            self._archive,
            self._elements,
            self._Z,
            0.0,
            uehling.value,
            others.value,
            potential,
            **self._nucleus,
        )
        self_energy = own.value.n + (beyond.value - beyond.value.n)
        higher_orders = details[f"higher_order_{potential.replace('-', '_')}"].n - own.value.n
        heavy = self._with_heavy_loops("closed_loop_screening", "").value
        polarisation = uehling.value + others.value + higher_orders + heavy
        return {
            "se_screening": Term(self_energy, own.source, _IN_POTENTIAL, own.missed_target),
            "vp_screening": Term(polarisation, own.source, None, others.missed_target),
        }

    def _higher_loops(self, g_se: float) -> dict[str, Term]:
        electron = self.electron
        free = FREE_ELECTRON.beyond(1, electron.alpha) + 0 * _HADRONS
        terms = {"free_loops": Term(free, "literature", _FREE_LOOPS)}
        for key, (value, shared, own) in {
            "two_loops": higher_loops.two_loops(electron, FREE_ELECTRON, g_se),
            "more_loops": higher_loops.more_loops(electron, FREE_ELECTRON),
        }.items():
            errors = shared * smooth_in_z(key, self._Z) + own * deviate(key, self.owner)
            terms[key] = Term(value + errors, "literature", _TWO_LOOPS if key == "two_loops" else _MORE_LOOPS)
        return terms
