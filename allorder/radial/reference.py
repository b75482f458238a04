"""The plain scalar sweep: one frequency and one ring at a time. The vector kernel is tested against it.

With S the set of vertices inside r, and F_S the integral over their positions,

    F_S′ = −Λ_S F_S + Σ_{k∈S} w_k F_(S∖k),    F_∅ = 1,    the ring = F_all(∞).

Λ_S adds λ over the lines that leave S. w_k takes v from a line whose other end is in S, and u otherwise.
Nothing is shared between rings but the lines and the inverses on each panel.
"""

from functools import cache

import numpy as np

from allorder.numerics.arrays import Complex, Index, Real
from allorder.radial.grid import Grid
from allorder.radial.integrand import Integrand
from allorder.radial.lines import NOT_GIVEN
from allorder.radial.panel import DERIVATIVE, INFLOW, NODES, OUTFLOW
from allorder.radial.rings import Branch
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
def _sweep(w: Complex, inverses: Complex, choices: Index, jacobian: Real, weights: Real) -> complex:
    """w[vertex, side of the line before, side of the line after, node].

    inverses[choices[S], panel] is (D + Λ_S)⁻¹, where S has a bit for each vertex.
    """
    size = len(w)
    F = np.ones((2**size, len(jacobian)), dtype=np.complex128)
    source = np.empty(len(jacobian), dtype=np.complex128)
    for S in range(1, 2**size):
        source[:] = 0
        for k in range(size):
            inside, before, after = S >> k & 1, S >> (k - 1) % size & 1, S >> (k + 1) % size & 1
            if inside:
                for node in range(len(source)):
                    source[node] += w[k, before, after, node] * F[S - (1 << k), node]
        if 2**size - 1 == S:
            break
        edge = 0j
        for panel in range(len(jacobian) // NODES):
            inverse, first, inflow, edge = inverses[choices[S], panel], panel * NODES, edge, 0j
            for j in range(NODES):
                source[first + j] = source[first + j] * jacobian[first + j] + INFLOW[j] * inflow
            for i in range(NODES):
                value = 0j
                for j in range(NODES):
                    value += inverse[i, j] * source[first + j]
                F[S, first + i] = value
                edge += OUTFLOW[i] * value
    return (source * weights).sum()


@cache
def _leaving(families: tuple[int, ...]) -> tuple[list[tuple[int, ...]], Index]:
    """The sets of families whose lines leave some S, and the place of each S's own. Line k follows vertex k."""
    size = len(families)
    cuts = [
        tuple(sorted(families[k] for k in range(size) if (S >> k ^ S >> (k + 1) % size) & 1))
        for S in range(2**size)
    ]
    distinct = sorted(set(cuts))
    return distinct, np.array([distinct.index(cut) for cut in cuts])


def _sum_rings(integrand: Integrand, grid: Grid, vertices: list[Complex], decay: Complex) -> Complex:
    rings, families = integrand.rings, integrand.rings.line_families()

    @cache
    def inverse(cut: tuple[int, ...]) -> Complex:
        damping = decay[list(cut)].sum(axis=0).reshape(-1, NODES, 1)
        return np.linalg.inv(DERIVATIVE + damping * np.eye(NODES))

    inverses = cache(lambda along: np.array([inverse(cut) for cut in _leaving(along)[0]]))
    totals = np.zeros(rings.outputs, dtype=complex)
    for output, weight, ring in rings.rings:
        w = np.array([vertices[k] if k >= 0 else vertices[~k].swapaxes(0, 1) for k in ring])
        along = tuple(families[rings.vertices[k].right if k >= 0 else rings.vertices[~k].left] for k in ring)
        totals[output] += weight * _sweep(w, inverses(along), _leaving(along)[1], grid.jacobian, grid.weights)
    return totals


def scalar_integrand(integrand: Integrand, grid: Grid, frequencies: Complex, *branches: Branch) -> Complex:
    """What `integrand(grid, frequencies, *branches)` computes."""
    rings, mesh, totals = integrand.rings, integrand.mesh(grid), []
    profiles = mesh.profiles.swapaxes(0, 1).reshape(len(rings.profiles), -1)
    for constants, decay, waves in zip(*integrand.lines(grid, frequencies, branches), strict=True):
        lines = []
        for place, (bound, family, wave) in enumerate(integrand.roles(branches)):
            (below, above, scale), ends, V = (
                constants[place, :3],
                constants[place, 3:],
                mesh.potentials[bound],
            )
            if wave == NOT_GIVEN:
                u, v = green_function(
                    grid, integrand.kappas[place], below - V, above - V, decay[family], ends
                )
            else:
                u = v = waves[wave]
            lines.append(np.array([u, scale * v]))
        vertices = [
            np.sum(
                [c * profiles[f] * lines[left][:, None, i] * lines[right][:, j] for f, i, j, c in entries],
                axis=0,
            )
            for left, right, entries in rings.vertices
        ]
        totals.append(_sum_rings(integrand, grid, vertices, decay))
    return np.array(totals)
