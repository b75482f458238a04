"""The interaction of the electrons through second order, in full QED."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import ClassVar

from allorder.calculations.settings import checked_gauge, g_target, resolution_of
from allorder.contributions import two_photon
from allorder.contributions.one_photon import one_photon
from allorder.contributions.pairs import LithiumLike
from allorder.contributions.three_electron import SecondOrder
from allorder.diagrams.boxes import Box
from allorder.integration.engine import solve_boxes
from allorder.integration.tasks import Resolution
from allorder.orbitals.atom import Atom, Binding
from allorder.orbitals.photon import Exchange
from allorder.orbitals.screened_atom import Potential, ScreenedAtom, in_potential, screening_operator
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator
from allorder.orbitals.variation import Variation
from allorder.result import Result, make_result
from nrqed.choices import Gauge

__all__: list[str] = []

_SECOND_ORDER = (
    "ladder",
    "crossed",
    "core_poles",
    "three_electron",
    "photon_and_potential",
    "potential_twice",
)
_SHARE_OF_TARGET = 0.5  # of that of the self-energy screening
_WIDER_STEP = 1.4  # The partial waves fall as J⁻⁴ from the start, so fewer samples do.
_HIGHEST_RANK = 2  # The field mixes d_3/2 into an s state.


def _dirac_g(space: Space) -> float:
    valence = space.state(2, -1, 0.5)
    return space.element(valence, space.zeeman, valence)


@dataclass(frozen=True)
class TwoPhotonExchange:
    """The g factor of 1s² 2s through second order in I − U, and the energy of that order."""

    atom: Binding
    gauge: Gauge

    terms: ClassVar = (
        *("zeroth", "one_photon", "potential_once"),
        *_SECOND_ORDER,
        *(f"{term}_energy" for term in _SECOND_ORDER),
    )

    def perturbation(self, space: Space) -> Operator:
        return space.zeeman

    def boxes(self, space: Space) -> Iterable[Box]:
        return two_photon.boxes(Variation(space, self.perturbation(space)))

    def without_loop(self, space: Space) -> dict[str, float]:
        V, U = self.perturbation(space), screening_operator(space)
        real, imaginary = (
            Exchange(space, self.gauge, imaginary=part, highest_rank=_HIGHEST_RANK) for part in (False, True)
        )
        ion = SecondOrder(Variation(space, V), real, imaginary)
        second_order = {
            "core_poles": ion.core_poles(),
            "three_electron": ion.three_electron(),
            "photon_and_potential": -1 * ion.photon_and_potential(U),
            "potential_twice": ion.potential_twice(U),
        }
        bare = Space(self.atom.bare, space.grid.order) if isinstance(self.atom, ScreenedAtom) else space
        return {
            "zeroth": _dirac_g(space) - _dirac_g(bare),
            "one_photon": one_photon(LithiumLike(space, real, V)),
            "potential_once": -ion.potential_once(U).slope,
            **{term: energy.slope for term, energy in second_order.items()},
            **{f"{term}_energy": energy.value for term, energy in second_order.items()},
        }


def box_resolution(precision: str) -> Resolution:
    resolution = resolution_of(precision)
    return replace(resolution, wave_step=_WIDER_STEP * resolution.wave_step)


def two_photon_results(alpha: float) -> dict[str, dict[str, float]]:
    return {
        "zeroth": {"zeroth": 1.0},
        "one_photon": {"one_photon": 1.0, "potential_once": 1.0},
        "two_photon": dict.fromkeys(_SECOND_ORDER, 1.0),
        "two_photon_energy": {f"{term}_energy": 1 / alpha**2 for term in _SECOND_ORDER},
    }


def two_photon_exchange(
    atom: Atom,
    *,
    potential: Potential = "coulomb",
    precision: str = "standard",
    gauge: str = "feynman",
    executor: Executor | None = None,
) -> Result:
    """The exchange of one and two photons in the g factor of the state 1s² 2s, to all orders in Zα.

    The results are `zeroth`, the Dirac value in the potential less that in the field of the nucleus; `one_photon` and
    `two_photon`, each with its counterterms; and `two_photon_energy`, the second order of the 2s electron's energy in
    hartree. The arguments are those of `screening`.
    """
    problem = TwoPhotonExchange(in_potential(atom, potential), checked_gauge(gauge))
    sums = solve_boxes(problem, box_resolution(precision), executor)
    target = _SHARE_OF_TARGET * g_target(precision, atom, photons=2)
    return make_result(sums, two_photon_results(atom.alpha), {"two_photon": target})
