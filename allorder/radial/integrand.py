"""A set of rings as a function of the loop's frequency: what the kernel needs, and its call."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from allorder.numerics.arrays import Complex, Real
from allorder.radial.bessel import bessel_pair
from allorder.radial.grid import Grid
from allorder.radial.lines import EDGE, FUNCTIONS_PER_LINE, NOT_GIVEN, LineData, Mesh
from allorder.radial.panel import NODES
from allorder.radial.program import compile_rings
from allorder.radial.rings import Branch, Kind, Line, Ring, Rings, Vertex
from allorder.radial.simd import empty_packs, from_packs, to_packs
from allorder.radial.sweep import PROPAGATOR, Workspace, sweep

__all__: list[str] = []

_LONGEST_RECURRENCE = 40  # A photon of higher L forgets within a panel where it started.


class LineArrays(NamedTuple):
    """The packs of `LineData`, as complex arrays whose first index is the frequency."""

    constants: Complex
    decay: Complex
    standing: Complex


def _local_solution(kappa: Real, r: float, below: Complex, above: Complex) -> tuple[Complex, Complex]:
    """The growing eigenvector of A at one radius, with E − m − V = `below` and E + m − V = `above`."""
    large = np.sqrt((kappa / r) ** 2 - below * above) + np.abs(kappa) / r
    return np.where(kappa < 0, 1, above / large), np.where(kappa < 0, -below / large, 1)


def _hankel_ratio(L: int, omega: Complex, r: float) -> Complex:
    """ω h_(L+1)(ωr)/h_L(ωr)."""
    ratio = 1 / r - 1j * omega
    for order in range(1, L + 1):
        ratio = (2 * order + 1) / r - omega**2 / ratio
    return ratio


class Integrand:
    """The sums of rings whose lines all have angular momenta near J.

    `potential` is V(r) of the bound lines. Their Wronskians are read near r = `size`, the size of the atom.
    """

    def __init__(self, rings: Rings, J: float, potential: Callable[[Real], Real], size: float) -> None:
        self.rings = rings
        self.J = J
        self.potential = potential
        self.size = size
        self.program = compile_rings(rings)
        self.kappas = np.array([line.kappa for line in rings.lines], dtype=float)
        self._profiles = np.array(rings.profiles)
        self._kinds = np.array([line.kind for line in rings.lines])

    def mesh(self, grid: Grid) -> Mesh:
        profiles = self.rings.grid.interpolator(grid.r)(self._profiles)
        return Mesh(
            grid.half_widths,
            grid.jacobian,
            int(np.clip(np.searchsorted(grid.edges, np.log(self.size)), 1, grid.panels - 1)),
            np.array([0 * grid.r, self.potential(grid.r)]),
            np.ascontiguousarray(profiles.reshape(-1, grid.panels, NODES).swapaxes(0, 1)),
        )

    def roles(self, branches: tuple[Branch, ...]) -> np.ndarray:
        """[line, (is bound, family, place among the standing waves)]."""
        standing = np.array(
            [
                line.kind == Kind.PHOTON and branches[line.photon] == Branch.STANDING
                for line in self.rings.lines
            ]
        )
        places = np.where(standing, standing.cumsum() - 1, NOT_GIVEN)
        return np.array([self._kinds == Kind.BOUND, self.rings.line_families(), places], np.int32).T.copy()

    def _decay(
        self, family: tuple[Kind, int], r: Real, omega: Complex, branches: tuple[Branch, ...]
    ) -> Real | Complex:
        """λ, which need only be roughly right."""
        (kind, label), barrier = family, ((self.J + 0.5) / r) ** 2 + 0 * omega.real
        if kind == Kind.STATIC:
            return np.sqrt(barrier)
        if kind == Kind.PHOTON:
            return 0 * barrier if branches[label] == Branch.STANDING else np.sqrt(barrier + omega.imag**2)
        energies = {line.energy for line in self.rings.lines if line.family == family}
        mean = sum(energies) / len(energies) + label * omega
        return np.sqrt(barrier - mean * (2 + mean))

    def lines(self, grid: Grid, frequencies: Complex, branches: tuple[Branch, ...]) -> LineArrays:
        lines, omega, is_photon = self.rings.lines, frequencies[:, None], self._kinds >= Kind.PHOTON
        own = np.array([line.energy for line in lines]) + np.array([line.slope for line in lines]) * omega
        # A photon obeys the same two equations as an electron, with ω² for E − m and 1 for E + m.
        below = np.where(is_photon, own**2 * (self._kinds == Kind.PHOTON), own)
        above = np.where(is_photon, 1, own + 2)
        scale = np.where(is_photon, -1 + 0 * own, 1)

        radii = np.exp(grid.edges[[0, -1]])
        first, last = (self._kinds == Kind.BOUND) * self.potential(radii)[:, None]
        u1, u2 = _local_solution(self.kappas, radii[0], below - first, above - first)
        v1, v2 = _local_solution(-self.kappas, radii[1], below - last, above - last)
        waves = []
        for place in np.flatnonzero(is_photon):
            line, frequency = lines[place], own[:, place]
            L, branch, moving = -line.kappa - 1, branches[line.photon], line.kind == Kind.PHOTON
            if branch == Branch.STANDING:
                scale[:, place] = 2j * frequency * moving
                if moving:
                    phase = frequency[:, None] * grid.r
                    bessel, following = bessel_pair(L, phase.ravel()).reshape(2, *phase.shape)
                    waves.append([grid.r * bessel, -phase * following])
            elif L < _LONGEST_RECURRENCE:
                v1[:, place], v2[:, place] = 1, _hankel_ratio(L, branch.value * moving * frequency, radii[1])
            if line.divided:
                scale[:, place] /= frequency**2
        decay = [self._decay(family, grid.r, omega, branches) for family in self.rings.families()]
        return LineArrays(
            np.stack([below, above, scale, u1, u2, v1, -v2], axis=-1),
            np.stack(decay, axis=1) * grid.jacobian,
            np.moveaxis(np.array(waves, dtype=complex).reshape(-1, 2, len(frequencies), len(grid.r)), 2, 0),
        )

    def line_data(self, grid: Grid, frequencies: Complex, branches: tuple[Branch, ...]) -> LineData:
        roles, alike = self.roles(branches), dict[Line, list[int]]()
        for place in np.flatnonzero(roles[:, 2] == NOT_GIVEN).tolist():
            alike.setdefault(self.rings.lines[place]._replace(kappa=0), []).append(place)
        order = np.array(
            [(place, place == group[0]) for group in alike.values() for place in group], np.int32
        )
        return LineData(
            self.kappas, roles, order.reshape(-1, 2), *map(to_packs, self.lines(grid, frequencies, branches))
        )

    def __call__(self, grid: Grid, frequencies: Complex, *branches: Branch) -> Complex:
        """[frequency, output], with a branch for each photon of the rings."""
        out = to_packs(np.zeros((len(frequencies), self.rings.outputs), dtype=complex))
        sweep(
            self.program,
            self.line_data(grid, frequencies, branches),
            self.mesh(grid),
            self.workspace(grid),
            out,
        )
        return from_packs(out, len(frequencies))

    def workspace(self, grid: Grid) -> Workspace:
        return Workspace(
            empty_packs(grid.panels, len(self.kappas), FUNCTIONS_PER_LINE, NODES),
            empty_packs(len(self.kappas), EDGE),
            empty_packs(self.program.registers, NODES),
            empty_packs(len(self.program.steps)),
            empty_packs(len(self.program.pairs), PROPAGATOR),
        )


def load_kernels() -> None:
    """Run the smallest ring, so that a process which waits for its first task has the kernels ready."""
    grid, line = Grid(np.arange(3.0), NODES), Line(Kind.PHOTON, -1, 0.0, slope=1)
    rings = Rings(grid, 1, [line], [grid.r], [Vertex(0, 0, ((0, 0, 0, 1.0),))], [Ring(0, 1.0, (0, 0))])
    Integrand(rings, 0, np.zeros_like, 1.0)(grid, np.array([1j]), Branch.STANDING)
