"""The independent tasks of the exchange of three and more photons: pure functions that return plain arrays.

`orders` holds the coefficients of λ⁰, λ¹ and λ², and all the rest. They are of g less its value without relativity, or
of the energy in units of mc², less that of the core.
"""

from dataclasses import dataclass

import numpy as np

from allorder.correlation import omissions
from allorder.correlation.basis import BasisModel, LaguerreBasis
from allorder.correlation.determinants import Excitations, Level
from allorder.correlation.solver import ENERGY_RESIDUAL, Solution
from allorder.numerics.angular import orbital_l, total_j
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.configuration import LITHIUM_LIKE, Configuration, Orbital
from allorder.orbitals.nucleus import PointNucleus
from allorder.orbitals.screened_atom import ScreenedAtom
from nrqed.expansion.g2_orders import g2_orders

__all__: list[str] = []

# The Zα that stands for zero. It leaves 1e-7 of the α² term, and a smaller one would leave more rounding.
_VANISHING_COUPLING = 3e-4


@dataclass(frozen=True)
class Subject:
    """What is computed. The observable is "g" or "energy"."""

    binding: Atom | ScreenedAtom
    configuration: Configuration = LITHIUM_LIKE
    observable: str = "g"

    @property
    def atom(self) -> Atom:
        return _bare(self.binding)

    @property
    def valence_l(self) -> int:
        return orbital_l(self.configuration.outer[0].kappa)


@dataclass(frozen=True)
class Truncation:
    """The states of each κ, the highest l, and the fields of `Excitations`. By default there is no limit on those."""

    size: int
    highest_l: int
    excitations: tuple[int, int] | None = None


def _bare(binding: Atom | ScreenedAtom) -> Atom:
    return binding.bare if isinstance(binding, ScreenedAtom) else binding


def _charge(binding: Atom | ScreenedAtom, r: Real) -> Real:
    """N(r), for r in units of ħ/mc."""
    return binding.charge(r) if isinstance(binding, ScreenedAtom) else np.zeros_like(r)


def model_of(binding: Atom | ScreenedAtom, valence_l: int = 0) -> BasisModel:
    atom, coupling = _bare(binding), binding.coupling
    return BasisModel(
        Z=atom.Z,
        c=1 / max(coupling, _VANISHING_COUPLING),
        nuclear=lambda r: atom.potential(r / coupling) / coupling**2,
        screening=lambda r: _charge(binding, r / coupling) / (atom.Z * r),
        reach=binding.outer_coupling / coupling,
        breaks=tuple(coupling * r for r in atom.breaks()),
        valence_l=valence_l,
    )


def _with_point_nucleus(model: BasisModel) -> BasisModel:
    return model._replace(nuclear=lambda r: -1 / r, breaks=())


def level_of(orbitals: tuple[Orbital, ...]) -> Level:
    """Closed shells, and at most one electron beside them, which comes first."""
    return Level(tuple(each[:2] for each in orbitals), total_j(orbitals[0].kappa) * (len(orbitals) % 2))


def _orders(subject: Subject, model: BasisModel, truncation: Truncation, retarded: bool) -> Real:
    """Scaled by the leading power of α, from the model's α to the true one."""
    basis = LaguerreBasis(model, truncation.size, truncation.highest_l)
    excitations = Excitations(*truncation.excitations) if truncation.excitations else None
    core, coupling = subject.configuration.core, subject.binding.coupling
    level = level_of(subject.configuration.orbitals)
    if subject.observable == "g":
        lande = (2 * level.J + 1) / (2 * subject.valence_l + 1)
        return (model.c * coupling) ** 2 * Solution(basis, level, excitations, retarded=retarded).g_factor(
            lande
        )

    def energy(of: Level) -> Real:
        return Solution(basis, of, excitations, retarded=retarded, residual=ENERGY_RESIDUAL).energy

    return coupling**2 * (energy(level) - (energy(level_of(core)) if core else 0))


def relativistic(subject: Subject, truncation: Truncation, retarded: bool) -> dict[str, Real]:
    return {"orders": _orders(subject, model_of(subject.binding, subject.valence_l), truncation, retarded)}


def size_effect(subject: Subject, truncation: Truncation) -> dict[str, Real]:
    """What the size of the nucleus adds to each order, at the same U and without retardation."""
    if isinstance(subject.atom.nucleus, PointNucleus):
        return {"orders": np.zeros(4)}
    model = model_of(subject.binding, subject.valence_l)
    finite, point = (_orders(subject, one, truncation, False) for one in (model, _with_point_nucleus(model)))
    return {"orders": finite - point}


def limit(subject: Subject, truncation: Truncation) -> dict[str, Real]:
    """The leading terms in α, in the same basis: for a point nucleus, and with the same U in atomic units."""
    model = _with_point_nucleus(model_of(subject.binding, subject.valence_l))
    return {"orders": _orders(subject, model._replace(c=1 / _VANISHING_COUPLING), truncation, retarded=False)}


def nonrelativistic(binding: Atom | ScreenedAtom, intervals: int, highest_l: int) -> dict[str, Real]:
    """The α² term in the orders 0, 1 and 2 of the g of 1s² 2s, converged."""
    alpha = binding.alpha
    series = g2_orders(
        _bare(binding).Z,
        lambda bohr: _charge(binding, bohr / alpha),
        binding.outer_coupling / alpha,
        intervals=intervals,
        highest_l=highest_l,
    )
    return {"g": alpha**2 * series.g2}


def soft_photons(binding: Atom | ScreenedAtom) -> dict[str, Real]:
    return {"g": np.array([omissions.soft_photons(binding, _bare(binding).Z)])}
