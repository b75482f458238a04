"""The independent tasks of the exchange of three and more photons: pure functions that return plain arrays."""

from dataclasses import dataclass

import numpy as np

from allorder.correlation import omissions
from allorder.correlation.basis import BasisModel, LaguerreBasis
from allorder.correlation.recursion import solve
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.nucleus import PointNucleus
from allorder.orbitals.screened_atom import ScreenedAtom
from nrqed.expansion.g2_orders import g2_orders

__all__: list[str] = []

# The Zα that stands for zero. It leaves 1e-7 of the α² term, and a smaller one would leave more rounding.
_VANISHING_COUPLING = 3e-4


@dataclass(frozen=True)
class Truncation:
    """The states of each κ, the highest l, and the highest order in λ."""

    size: int
    highest_l: int
    highest_order: int


def _bare(binding: Atom | ScreenedAtom) -> Atom:
    return binding.bare if isinstance(binding, ScreenedAtom) else binding


def _charge(binding: Atom | ScreenedAtom, r: Real) -> Real:
    """N(r), for r in units of ħ/mc."""
    return binding.charge(r) if isinstance(binding, ScreenedAtom) else np.zeros_like(r)


def model_of(binding: Atom | ScreenedAtom) -> BasisModel:
    atom, coupling = _bare(binding), binding.coupling
    return BasisModel(
        Z=atom.Z,
        c=1 / max(coupling, _VANISHING_COUPLING),
        nuclear=lambda r: atom.potential(r / coupling) / coupling**2,
        screening=lambda r: _charge(binding, r / coupling) / (atom.Z * r),
        reach=binding.outer_coupling / coupling,
        breaks=tuple(coupling * r for r in atom.breaks()),
    )


def _with_point_nucleus(model: BasisModel) -> BasisModel:
    return model._replace(nuclear=lambda r: -1 / r, breaks=())


def _g_orders(
    binding: Atom | ScreenedAtom, model: BasisModel, truncation: Truncation, retarded: bool
) -> dict[str, Real]:
    """Scaled as α², from the model's α to the true one."""
    basis = LaguerreBasis(model, truncation.size, truncation.highest_l)
    solution = solve(basis, truncation.highest_order, retarded=retarded)
    scale, first = (model.c * binding.coupling) ** 2, solution.g[:3]
    return {
        "g": scale * np.append(first, solution.g_all[-1] - first.sum()),
        "last_step": scale * np.diff(solution.g_all),
    }


def relativistic(binding: Atom | ScreenedAtom, truncation: Truncation, retarded: bool) -> dict[str, Real]:
    """g: the orders 0, 1 and 2 of g − 2, and all the rest. last_step: what the highest order added to that rest."""
    return _g_orders(binding, model_of(binding), truncation, retarded)


def size_effect(binding: Atom | ScreenedAtom, truncation: Truncation) -> dict[str, Real]:
    """What the size of the nucleus adds to each order, at the same U and without retardation."""
    if isinstance(_bare(binding).nucleus, PointNucleus):
        return {"g": np.zeros(4)}
    model = model_of(binding)
    finite, point = (
        _g_orders(binding, one, truncation, False)["g"] for one in (model, _with_point_nucleus(model))
    )
    return {"g": finite - point}


def limit(binding: Atom | ScreenedAtom, truncation: Truncation) -> dict[str, Real]:
    """The α² terms of the same, in the same basis: for a point nucleus, and with the same U in atomic units."""
    model = _with_point_nucleus(model_of(binding))._replace(c=1 / _VANISHING_COUPLING)
    return _g_orders(binding, model, truncation, retarded=False)


def nonrelativistic(binding: Atom | ScreenedAtom, intervals: int, highest_l: int) -> dict[str, Real]:
    """The α² term of the orders 0, 1 and 2, converged."""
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
