"""The plain scalar sweep: one frequency and one ring at a time. The vector kernel is tested against it.

With S the set of vertices inside r, and F_S the integral over their positions,

    F_S′ = −Λ_S F_S + Σ_{k∈S} w_k F_(S∖k),    F_∅ = 1,    the ring = F_all(∞).

Λ_S adds λ over the lines that leave S. w_k takes v from a line whose other end is in S, and u otherwise.
Nothing is shared between rings but the lines and the inverses on each panel.
"""

import numpy as np

from allorder.diagrams.loop_rings import Ring
from allorder.numerics.arrays import Complex, Real
from allorder.radial.grid import Grid
from allorder.radial.integrand import Integrand, photon_factor
from allorder.radial.panel import DERIVATIVE, INFLOW, NODES, OUTFLOW
from nrqed.runtime.jit import kernel

__all__: list[str] = []


def _solve_outward(matrix: Complex, start: Complex) -> tuple[Complex, Complex]:
    """y at the nodes and at the edges, for dy/dτ = matrix · y with matrix[row, column, node]."""
    on_panels = matrix.reshape(2, 2, -1, NODES)
    blocks = np.einsum("abpi,ij->paibj", on_panels, np.eye(NODES)).reshape(-1, 2 * NODES, 2 * NODES)
    responses = np.linalg.solve(np.kron(np.eye(2), DERIVATIVE) - blocks, np.kron(np.eye(2), INFLOW[:, None]))
    nodes, edges = [], [start]
    for response in responses:
        nodes.append((response @ edges[-1]).reshape(2, NODES))
        edges.append(nodes[-1] @ OUTFLOW)
    return np.hstack(nodes), np.array(edges)


def green_function(
    grid: Grid, kappa: float, below: Complex, above: Complex, decay: Complex, ends: Complex
) -> Complex:
    """[u or v, component, node], with E ∓ m − V = `below` and `above`, and λ dr/dτ = `decay`."""
    A = np.array([[-kappa / grid.r, above], [-below, kappa / grid.r]]) * grid.jacobian
    damping = np.eye(2)[:, :, None] * decay
    u, u_edges = _solve_outward(A - damping, ends[:2])
    v, v_edges = _solve_outward(-(A + damping)[..., ::-1], ends[2:])
    (u1, u2), (v1, v2) = u_edges[grid.panels // 2], v_edges[::-1][grid.panels // 2]
    return np.array([u, v[:, ::-1] / (u1 * v2 - u2 * v1)])


@kernel()
def _sweep(w: Complex, inverses: Complex, jacobian: Real, weights: Real) -> complex:
    """w[vertex, side of the line before, side of the line after, node].

    Line k follows vertex k, and the last is the photon.
    inverses[electron lines that leave S, photon lines that do, panel] is (D + Λ_S)⁻¹.
    """
    size = len(w)
    F = np.ones((2**size, len(jacobian)), dtype=np.complex128)
    source = np.empty(len(jacobian), dtype=np.complex128)
    for S in range(1, 2**size):
        source[:] = 0
        electrons = photons = 0
        for k in range(size):
            inside, before, after = S >> k & 1, S >> (k - 1) % size & 1, S >> (k + 1) % size & 1
            if inside:
                for node in range(len(source)):
                    source[node] += w[k, before, after, node] * F[S - (1 << k), node]
            if inside != after:
                electrons += k < size - 1
                photons += k == size - 1
        if 2**size - 1 == S:
            break
        edge = 0j
        for panel in range(len(jacobian) // NODES):
            inverse, first, inflow, edge = inverses[electrons, photons, panel], panel * NODES, edge, 0j
            for j in range(NODES):
                source[first + j] = source[first + j] * jacobian[first + j] + INFLOW[j] * inflow
            for i in range(NODES):
                value = 0j
                for j in range(NODES):
                    value += inverse[i, j] * source[first + j]
                F[S, first + i] = value
                edge += OUTFLOW[i] * value
    return (source * weights).sum()


def _ring(ring: Ring, vertices: list[Complex], inverses: Complex, grid: Grid) -> complex:
    *others, last = (vertices[vertex] for vertex in ring.vertices)
    return ring.weight * _sweep(
        np.array([*others, last.swapaxes(0, 1)]), inverses, grid.jacobian, grid.weights
    )


def scalar_integrand(integrand: Integrand, grid: Grid, frequencies: Complex, *, standing: bool) -> Complex:
    """What `integrand(grid, frequencies, standing=standing)` computes."""
    rings, mesh = integrand.rings, integrand.mesh(grid)
    profiles = mesh.profiles.swapaxes(0, 1).reshape(len(rings.profiles), -1)
    totals = np.zeros((len(frequencies), integrand.outputs), dtype=complex)
    for total, kinetic, ends, decay, waves in zip(
        totals, *integrand.lines(grid, frequencies, standing), strict=True
    ):
        lines, given = [], iter(waves)
        for place, (is_photon, bound) in enumerate(integrand.kinds):
            if is_photon and standing:
                lines.append(np.broadcast_to(next(given), (2, 2, len(grid.r))))
            else:
                below = kinetic[place] - mesh.potentials[bound]
                above = below + 2 * (1 - is_photon)
                kappa = integrand.kappas[place]
                lines.append(green_function(grid, kappa, below, above, decay[is_photon], ends[place]))
        vertices = [
            np.sum(
                [c * profiles[f] * lines[left][:, None, i] * lines[right][:, j] for f, i, j, c in entries],
                axis=0,
            )
            for left, right, entries in rings.vertices
        ]
        inverses = np.zeros((4, 2, grid.panels, NODES, NODES), dtype=complex)
        for electrons, photons in ((2, 0), (1, 1), (3, 1)):
            damping = (electrons * decay[0] + photons * decay[1]).reshape(-1, NODES, 1)
            inverses[electrons, photons] = np.linalg.inv(DERIVATIVE + damping * np.eye(NODES))
        for ring in rings.rings:
            total[ring.output] += _ring(ring, vertices, inverses, grid)
    return photon_factor(frequencies, standing)[:, None] * totals
