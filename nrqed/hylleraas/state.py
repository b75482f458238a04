"""A solved state, and all that can be asked of it. Every number has its uncertainty from the nested bases."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from uncertainties import UFloat, ufloat

from nrqed.errors import InputError, NumericalError
from nrqed.hylleraas import stored
from nrqed.hylleraas.contraction import Wave
from nrqed.hylleraas.doubledouble import Floats
from nrqed.hylleraas.expectation import Element, elements, in_tables
from nrqed.hylleraas.lanes import WIDTH
from nrqed.hylleraas.levels import GROUND
from nrqed.hylleraas.operators import Operator
from nrqed.hylleraas.quadrature import Estimate, densities, power_elements
from nrqed.hylleraas.tasks import Progress, team_of
from nrqed.hylleraas.values import wave_function

if TYPE_CHECKING:
    import sympy

__all__: list[str] = []

_SLOWEST_RATE = 3.0  # An order cuts the error by at least this factor, on average.
_SLOW_ORDER = 9
_ROUNDING = 1e-13  # relative; the last sums are in float64
_FARTHEST = 1e6  # bohr; the powers of a distance must not overflow
_STEPS = 3  # Most results are not variational, and can stay at one error for three orders.


def uncertainty(values: Sequence[float] | Floats, steps: int = 2) -> float:
    """The error of the last of a sequence: the largest of its last steps, divided by 3 for each later one.

    The error of ⟨δ⟩_F changes sign from order to order, so one step alone can be small by chance.
    """
    latest_first = np.abs(np.diff(values))[::-1][:steps]
    carried = latest_first / _SLOWEST_RATE ** np.arange(len(latest_first))
    return float(max(carried.max(), _ROUNDING * abs(values[-1])))


def _number(value: float, error: float, tag: str) -> UFloat:
    if not (math.isfinite(value) and math.isfinite(error)):
        raise NumericalError(f"a result is not a finite number: {value} ± {error} ({tag})")
    return ufloat(value, error, tag) if error else value + 0 * ufloat(0, 1, tag)  # `ufloat` warns of a zero.


def _finite(given: ArrayLike, name: str) -> Floats:
    try:
        array = np.asarray(given)
    except ValueError:  # rows of different lengths
        array = np.asarray(None)
    if array.dtype.kind not in "iuf" or not (np.abs(array) <= _FARTHEST).all():
        raise InputError(f"the {name} must be an array of real numbers, none larger than {_FARTHEST:g}")
    return array.astype(float)


@dataclass(frozen=True, eq=False)
class State:
    """A nonrelativistic state of two or three electrons, in atomic units. `bound_state` and `State.load` make one.

    Z, configuration, mass: the nuclear charge; the state, as "1s2 2p"; and the nuclear mass in electron masses.
    energy: an upper bound. This and all other results are `uncertainties` numbers.
    delta: ⟨Σδ³(r_a)⟩_F, by Drachman's identity. `delta_direct` is the same from the wave function at the nucleus.
    q3: ⟨ΣQ_a⁽³⁾⟩_F.
    g2: the term α² g2 of the g factor. It is None for a singlet or a P state, and if `sequence` lacks it.
    sequence: a row for each basis, indexed by its order, with the columns size, energy, delta, delta_direct,
        q3, g2, and virial = −⟨V⟩/⟨T⟩. The results are its last row; nothing is extrapolated.

    The methods that take `workers` use so many threads, by default all cores. docs/guides/hylleraas-state.md has
    an example of each.
    """

    Z: float
    sequence: pd.DataFrame = field(repr=False)
    _: KW_ONLY
    _wave: Wave | None = field(default=None, repr=False)
    configuration: str = field(init=False, default=GROUND.configuration)
    mass: float = field(init=False, default=math.inf)
    energy: UFloat = field(init=False)
    delta: UFloat = field(init=False)
    delta_direct: UFloat = field(init=False)
    q3: UFloat = field(init=False)
    g2: UFloat | None = field(init=False, default=None)
    # The values in each lane, and the error of any quadrature.
    _elements: dict[Element, tuple[Floats, float]] = field(init=False, default_factory=dict, repr=False)
    # One quadrature gives both densities.
    _densities: dict[tuple[float, ...], Estimate] = field(init=False, default_factory=dict, repr=False)
    # The same question gets the same number, so that its uncertainty cancels in a difference.
    _answers: dict[Any, UFloat] = field(init=False, default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if self._wave is not None:
            recoil = self._wave.hamiltonian.recoil
            object.__setattr__(self, "configuration", self._wave.basis.level.configuration)
            object.__setattr__(self, "mass", 1 / recoil if recoil else math.inf)
        counted = {"energy": 2, "delta": _STEPS, "delta_direct": _STEPS, "q3": _STEPS, "g2": _STEPS}
        if self.configuration == GROUND.configuration:
            # Its basis is made for these results. The regularised density slows once its first fast fall is over.
            counted |= {"q3": 2, "g2": 2, "delta": _STEPS if self.sequence.index[-1] >= _SLOW_ORDER else 2}
        for name, steps in counted.items():
            if name != "g2" or name in self.sequence:
                values = self.sequence[name].tolist()
                object.__setattr__(
                    self, name, _number(values[-1], uncertainty(values, steps), f"basis, {name}")
                )

    def _solved(self) -> Wave:
        if self._wave is None:
            raise InputError("this state was made from a sequence alone, and has no wave function")
        return self._wave

    def _numbers(self, lanes: Floats, errors: ArrayLike, name: str) -> Any:
        """One number, or an array of them, from values[..., lane] and the errors of the quadrature."""
        rows = lanes.reshape(-1, WIDTH)[:, : len(self.sequence)]
        extra = np.broadcast_to(errors, lanes.shape[:-1]).ravel()
        numbers = [
            _number(float(row[-1]), math.hypot(uncertainty(row, _STEPS), error), f"basis, {name}")
            for row, error in zip(rows, extra, strict=True)
        ]
        return np.array(numbers, object).reshape(lanes.shape[:-1])[()]

    def _find(self, operators: list[Operator], workers: int | None, progress: Progress | None) -> None:
        """A pass gives the plain and the Fermi element at nearly the cost of one, so both are kept."""
        wave = self._solved()
        missing = [operator for operator in operators if Element(operator) not in self._elements]
        tabulated = [operator for operator in missing if in_tables(operator, wave.basis)]
        if any(operator.damping for operator in missing if operator not in tabulated):
            raise InputError(
                "at this order, the power of r beside exp(-c*r) is too high; choose a lower order"
            )
        with team_of(workers, progress) as team:
            wanted = [Element(operator, fermi) for operator in tabulated for fermi in (False, True)]
            self._elements.update({key: (lanes, 0.0) for key, lanes in elements(wave, wanted, team).items()})
            for operator in (operator for operator in missing if operator not in tabulated):
                values, errors = power_elements(wave, operator, team)
                self._elements[Element(operator, True)] = values[1], errors[1]
                self._elements[Element(operator)] = values[0], errors[0]

    def expectation(
        self,
        operator: "str | sympy.Expr",
        fermi: bool = False,
        *,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> UFloat:
        """The expectation value of an operator such as "r^2" or "p^2/2 - Z/r + 1/r12", in atomic units.

        operator: a sum of multiples of r^k, r^k*exp(-c*r), delta(r) and p^2, which are summed over the electrons,
            and of r12^k, delta(r12) and p1*p2, which are summed over the pairs. k runs from −2 to 10, and is whole
            beside exp. Z is the nuclear charge. A SymPy expression in symbols of these names will do too.
        fermi: give the Fermi element. That weights each electron with σz/2S at M_S = S, and each pair with the sum
            of its two weights. A singlet has no spin, and gives zero.
        progress: called as progress(stage, fraction done).

        An operator that diverges, cannot be read or is not supported raises InputError.
        """
        from nrqed.hylleraas.user_operator import read_operator  # It loads SymPy.

        level = self._solved().basis.level
        coefficients = read_operator(operator, self.Z, level)
        if fermi and not level.unpaired:
            coefficients = {}  # The Fermi elements of a singlet vanish.
        self._find(list(coefficients), workers, progress)
        total, error = np.zeros(WIDTH), 0.0
        for each, coefficient in coefficients.items():
            lanes, own = self._elements[Element(each, bool(fermi))]
            total += coefficient * lanes
            error += abs(coefficient) * (own + _ROUNDING * abs(lanes[-1]))
        question = frozenset(coefficients.items()), bool(fermi)
        return self._answers.setdefault(question, self._numbers(total, error, "operator"))

    def _density(self, r: ArrayLike, fermi: int, workers: int | None) -> Any:
        radii, wave = _finite(r, "radii"), self._solved()
        if (radii < 0).any():
            raise InputError("the radii must not be negative")
        if (points := tuple(radii.ravel().tolist())) not in self._densities:
            with team_of(workers) as team:
                self._densities[points] = densities(wave, points, team)
        values, errors = self._densities[points]
        lanes = values[:, fermi].reshape(*radii.shape, WIDTH)
        return self._numbers(lanes, errors[:, fermi].reshape(radii.shape), "density")

    def radial_density(self, r: ArrayLike, *, workers: int | None = None) -> Any:
        """⟨Σ δ(r − r_a)⟩ in 1/bohr, at a radius or an array of radii in bohr.

        This is 4πr² times the mean density on the sphere, and its integral over r is the number of electrons.
        """
        return self._density(r, 0, workers)

    def spin_density(self, r: ArrayLike, *, workers: int | None = None) -> Any:
        """⟨Σ σz(a) δ(r − r_a)⟩ at M_S = S: the `radial_density` of spin up less spin down. Its integral is 2S."""
        return self._density(r, 1, workers)

    def wave_function(self, positions: ArrayLike, spins: Sequence[int] | None = None) -> Any:
        """The antisymmetric wave function with M_S = S and M_L = 0, at one point or at an array of points.

        positions: [..., electron, axis], in bohr from the nucleus.
        spins: σz of each electron, 1 or −1. The default is (1, −1, 1), (1, −1) for the singlet and (1, 1) for
            the triplet.

        The sum of |Ψ|² over all spins has the integral 1. The overall sign has no meaning.
        """
        wave, points = self._solved(), _finite(positions, "positions")
        level = wave.basis.level
        if points.shape[-2:] != (level.electrons, 3):
            raise InputError(
                f"the positions must have the shape (..., {level.electrons}, 3), not {points.shape}"
            )
        default = (1, 1) if level.unpaired == 2 else (1, -1, 1)[: level.electrons]
        sigma = _finite(default if spins is None else spins, "spins")
        if sigma.shape != (level.electrons,) or (np.abs(sigma) != 1).any():
            raise InputError(f"the spins must be {level.electrons} numbers, each 1 or -1, not {spins!r}")
        values = wave_function(wave, points.reshape(-1, level.electrons, 3), sigma)
        return self._numbers(values.reshape(*points.shape[:-2], WIDTH), 0.0, "wave function")

    def save(self, file: stored.File) -> None:
        """Write the state, with all its nested bases, to a NumPy .npz archive of exactly this name."""
        stored.write(file, arrays_of(self))

    @staticmethod
    def load(file: stored.File) -> "State":
        """The state that `save` wrote to a file. Any other file raises InputError; nothing in it is ever run."""
        return state_of(*stored.read(file))


class GroundState(State):
    """The `State` 1s² 2s. GroundState(Z, sequence) gives the results of a sequence, without a wave function.

    `ground_state(3)` returns one.
    """


def state_of(wave: Wave, sequence: pd.DataFrame) -> State:
    kind = GroundState if wave.basis.level == GROUND else State
    return kind(wave.hamiltonian.charge, sequence, _wave=wave)


def arrays_of(state: State) -> stored.Arrays:
    return stored.to_arrays(state._solved(), state.sequence)
