"""The terms of the whole g factor that the isotopes of an element share, at the radius of its default isotope.

A term is an `uncertainties` number, and the tag of each of its errors names that error's source.
"""

from typing import Any, NamedTuple

from uncertainties import UFloat, ufloat

from gscreen.archive.lookup import Archive, Wish
from gscreen.budgets.binding_term import MORE_PHOTONS, binding_term
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.polarisation import HADRONS_ESTIMATED
from gscreen.budgets.potentials import beyond_first_order, screening_in, wishes_in
from gscreen.inputs.ions import HYDROGEN_LIKE, Ion
from gscreen.inputs.radii import default_nucleus
from gscreen.literature.g_factors import FREE_ELECTRON, FREE_ELECTRON_CITATION
from gscreen.records.record import Source
from gscreen.records.uncertain import number
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.expansion import higher_loops
from nrqed.expansion.dirac_value import point_g

__all__: list[str] = []

_EXPANSIONS = "the published expansions in Zα, with an estimate of their next order"
_RECOIL = "the nuclear size enters only the potential, so its whole effect is in the uncertainty"
_BEYOND_BREIT = "in the Breit approximation, with an estimate of what lies beyond it"
_IN_POTENTIAL = (
    "its uncertainty is that of vp_screening too, and holds the spread over three potentials and an estimate of "
    "what all of them miss"
)


class BudgetTerm(NamedTuple):
    value: UFloat
    source: Source
    citation: str | None = None
    missed_target: float | None = None


def estimated(
    estimate: higher_loops.Estimate, error: UFloat, citation: str, source: Source = "estimate"
) -> BudgetTerm:
    """`error` is the deviate of its uncertainty, which other terms may share."""
    return BudgetTerm(estimate.value + estimate.uncertainty * error, source, citation)


class ElementTerms:
    """`terms` are plain numbers, and `recoil` is in units of m/M. Making one computes what the archive lacks."""

    def __init__(
        self, archive: Archive, elements: FermiElements, Z: float, electrons: int, potential: str
    ) -> None:
        self._archive, self._elements, self._Z = archive, elements, Z
        self._nucleus = default_nucleus(Ion(Z))
        self.radius_fm: float = self._nucleus["radius"]
        n = 1 if electrons == HYDROGEN_LIKE else 2
        wishes = self._wishes(n, potential)
        self._records = dict(zip(wishes, archive.get_all(list(wishes.values())), strict=True))
        self.terms = self._one_electron(n)
        alone = self._term("hydrogenic_recoil", "recoil", "recoil")
        self.recoil = {"recoil_one_electron": alone._replace(citation=_RECOIL)}
        self.electron = higher_loops.alone(Z, n, archive.alpha)
        if electrons != HYDROGEN_LIKE:
            self.electron = self.electron._replace(q3=elements.q(Z).n, delta=elements.delta(Z).n)
            self.terms |= self._exchange() | self._screening(potential)
            screening = self._term("recoil_screening", "total", "recoil")
            self.recoil["recoil_screening"] = screening._replace(citation=_BEYOND_BREIT)
        self.terms |= self._higher_loops()

    def _wishes(self, n: int, potential: str) -> dict[str, Wish]:
        """Every record of the engine that enters, so that the missing ones are computed side by side."""

        def wish(command: str, archive: Archive = self._archive, **settings: Any) -> Wish:
            return archive.wish(command, self._Z, **self._nucleus, **settings)

        wishes = [
            wish(command, state=f"{n}s") for command in ("hydrogenic_recoil", "closed_loop", "hydrogenic")
        ]
        if n == 1:
            return {each.command: each for each in wishes}
        wishes += [
            wish(command) for command in ("recoil_screening", "closed_loop_screening", "uehling_screening")
        ]
        wishes += [
            wish("more_photons", potential=potential),
            wish("two_photon_exchange", self._archive.coarser(), potential=potential),
        ]
        return {each.command: each for each in wishes} | {
            f"{each.command} in {name}": each
            for name in SCREENING_POTENTIALS
            for each in wishes_in(name, self._archive, self._Z, **self._nucleus)
        }

    def _term(self, command: str, key: str, tag: str = "numerical") -> BudgetTerm:
        result = self._records[command].results[key]
        return BudgetTerm(number(result, tag), result.source, None, result.missed_target)

    def _with_heavy_loops(self, command: str, prefix: str) -> BudgetTerm:
        muon = self._term(command, f"{prefix}muon_loop")
        hadrons = self._term(command, f"{prefix}hadron_loop", "hadrons")
        return BudgetTerm(muon.value + hadrons.value, "estimate", f"the hadrons' loop is {HADRONS_ESTIMATED}")

    def _one_electron(self, n: int) -> dict[str, BudgetTerm]:
        dirac = point_g(self._Z * self._archive.alpha, n)
        finite = self._term("hydrogenic", "g_dirac")
        return {
            "dirac": BudgetTerm(dirac + 0 * finite.value, "computed"),
            "finite_size": finite._replace(value=finite.value - dirac),
            "se_one_electron": self._term("hydrogenic", "g_se"),
            "vp_uehling": self._term("hydrogenic", "g_uehling"),
            "vp_wichmann_kroll": self._term("closed_loop", "g_wichmann_kroll"),
            "vp_magnetic_loop": self._term("closed_loop", "g_magnetic_loop"),
            "vp_heavy_loops": self._with_heavy_loops("closed_loop", "g_"),
        }

    def _exchange(self) -> dict[str, BudgetTerm]:
        terms = {
            key: self._term("two_photon_exchange", key) for key in ("zeroth", "one_photon", "two_photon")
        }
        rest = self._term("more_photons", "less_hylleraas", "more_photons")
        binding = binding_term(self._archive, self._Z, self._archive.alpha)
        return terms | {"more_photons": rest._replace(value=rest.value + binding, citation=MORE_PHOTONS)}

    def _screening(self, potential: str) -> dict[str, BudgetTerm]:
        """The self-energy and the Uehling loop are taken in the same potential as the exchange."""
        own = screening_in(potential, self._archive, self._elements, self._Z, **self._nucleus)
        uehling, others = (
            self._term("uehling_screening", "uehling"),
            self._term("closed_loop_screening", "total"),
        )
        mean, details, *_ = beyond_first_order(
            self._archive, self._elements, self._Z, 0.0, uehling.value, others.value, **self._nucleus
        )
        # The values are those of one potential, and the uncertainty is that of the mean over all three.
        self_energy = own.self_energy.n + (mean - mean.n)
        higher_orders = details[f"higher_order_{potential.replace('-', '_')}"].n - own.self_energy.n
        heavy = self._with_heavy_loops("closed_loop_screening", "").value
        polarisation = uehling.value + others.value + higher_orders + heavy
        return {
            "se_screening": BudgetTerm(self_energy, own.source, _IN_POTENTIAL, own.missed_target),
            "vp_screening": BudgetTerm(polarisation, own.source, None, others.missed_target),
        }

    def _higher_loops(self) -> dict[str, BudgetTerm]:
        electron, g_se = self.electron, self.terms["se_one_electron"].value.n
        free = FREE_ELECTRON.beyond(1, electron.alpha)
        two, more = ufloat(0, 1, "two_loops"), ufloat(0, 1, "more_loops")
        return {
            "free_loops": BudgetTerm(free + 0 * two, "literature", FREE_ELECTRON_CITATION),
            "two_loops": estimated(
                higher_loops.two_loops(electron, FREE_ELECTRON, g_se), two, _EXPANSIONS, "literature"
            ),
            "more_loops": estimated(
                higher_loops.more_loops(electron, FREE_ELECTRON), more, _EXPANSIONS, "literature"
            ),
        }
