"""The rings of a partial wave as a function of the photon's frequency: what the kernel needs, and its call."""

from typing import NamedTuple

import numpy as np
from scipy.special import spherical_jn

from allorder.diagrams.loop_rings import Line, Rings
from allorder.numerics.arrays import Complex, Real
from allorder.orbitals.space import Space
from allorder.radial.grid import Grid
from allorder.radial.panel import NODES
from allorder.radial.program import REGISTERS_PER_LINE, compile_rings
from allorder.radial.simd import empty_packs, from_packs, to_packs
from allorder.radial.sweep import LineData, Mesh, Workspace, sweep

__all__: list[str] = []

_LONGEST_RECURRENCE = 40


class Lines(NamedTuple):
    """The inputs of `LineData`, as complex arrays whose first index is the frequency."""

    kinetic: Complex
    ends: Complex
    decay: Complex
    standing: Complex


def _local_solution(kappa: Real, r: float, below: Complex, above: Complex) -> tuple[Complex, Complex]:
    """The growing eigenvector of A at one radius, with E − m − V = `below` and E + m − V = `above`."""
    large = np.sqrt((kappa / r) ** 2 - below * above) + np.abs(kappa) / r
    return np.where(kappa < 0, 1, above / large), np.where(kappa < 0, -below / large, 1)


def _hankel_ratio(L: int, z: Complex) -> Complex:
    """h_(L+1)(z)/h_L(z)."""
    ratio = 1 / z - 1j
    for order in range(1, L + 1):
        ratio = (2 * order + 1) / z - 1 / ratio
    return ratio


class Integrand:
    """Σ rings with the photon iω j_L(ωr<) h_L(ωr>), or, if `standing`, its jump 2iω j_L j_L across the cut."""

    def __init__(self, space: Space, rings: Rings, J: int, outputs: int) -> None:
        self.space = space
        self.rings = rings
        self.J = J
        self.outputs = outputs
        self.program = compile_rings(rings)
        self.kappas = np.array([line.kappa for line in rings.lines], dtype=float)
        self.kinds = np.array([(line.energy is None, line.bound) for line in rings.lines], dtype=np.int32)

    def mesh(self, grid: Grid) -> Mesh:
        binding = self.space.binding
        profiles = self.space.grid.interpolator(grid.r)(np.array(self.rings.profiles))
        return Mesh(
            grid.half_widths,
            grid.jacobian,
            int(np.clip(np.searchsorted(grid.edges, -np.log(binding.coupling)), 1, grid.panels - 1)),
            np.array([0 * grid.r, binding.potential(grid.r)]),
            np.ascontiguousarray(profiles.reshape(-1, grid.panels, NODES).swapaxes(0, 1)),
        )

    def lines(self, grid: Grid, frequencies: Complex, standing: bool) -> Lines:
        lines: list[Line] = self.rings.lines
        is_photon, bound = self.kinds.T.astype(bool)
        omega = frequencies[:, None]
        kinetic = np.where(is_photon, omega, np.array([line.energy or 0.0 for line in lines]) - omega)

        radii = np.exp(grid.edges[[0, -1]])
        below = kinetic - bound * self.space.binding.potential(radii)[:, None, None]
        above = below + 2 * ~is_photon
        u1, u2 = _local_solution(self.kappas, radii[0], below[0], above[0])
        v1, v2 = _local_solution(-self.kappas, radii[1], below[1], above[1])
        ends = np.stack([u1, u2, v1, -v2], axis=-1)
        orders = {place: -line.kappa - 1 for place, line in enumerate(lines) if line.energy is None}
        for place, L in orders.items():
            # A slow photon of low L does not forget where it starts, so that must be exact.
            if L < _LONGEST_RECURRENCE:
                ends[:, place, 2], ends[:, place, 3] = 1, -_hankel_ratio(L, frequencies * radii[1])

        # λ need only be roughly right, so one serves all electron lines, and one all photon lines.
        mean = np.mean(list({line.energy for line in lines if line.energy is not None})) - omega
        barrier = ((self.J + 0.5) / grid.r) ** 2
        electron = np.sqrt(barrier - mean * (2 + mean))
        photon = 0 * electron if standing else np.sqrt(barrier + omega.imag**2)
        waves = [grid.r * spherical_jn(L, omega * grid.r) for L in orders.values() if standing]
        given = np.array(waves, dtype=complex).reshape(-1, *electron.shape).swapaxes(0, 1)
        return Lines(kinetic, ends, np.stack([electron, photon], axis=1) * grid.jacobian, given)

    def __call__(self, grid: Grid, frequencies: Complex, *, standing: bool) -> Complex:
        """[frequency, output]."""
        data = LineData(self.kappas, self.kinds, *map(to_packs, self.lines(grid, frequencies, standing)))
        work = Workspace(
            empty_packs(grid.panels, len(self.kappas), REGISTERS_PER_LINE, NODES),
            empty_packs(self.program.registers, NODES),
            empty_packs(len(self.program.steps)),
        )
        out = to_packs(np.zeros((len(frequencies), self.outputs), dtype=complex))
        sweep(self.program, data, self.mesh(grid), work, out)
        return photon_factor(frequencies, standing)[:, None] * from_packs(out, len(frequencies))


def photon_factor(frequencies: Complex, standing: bool) -> Complex:
    """What turns the photon's line into its propagator: iω j_L h_L = −K₁₁/(ω r r′)."""
    return 2j * frequencies if standing else -1 / frequencies
