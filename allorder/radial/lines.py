"""The kernel for lines: Green functions K(r, r′) = u(r<) v(r>)ᵀ exp(−∫λ dr) of the radial Dirac equation.

u′ = (A − λ)u is solved outward and v′ = (A + λ)v inward, with A = [[−κ/r, E + m − V], [−(E − m − V), κ/r]],
and u₁v₂ − u₂v₁ = 1. A photon has ω² for E − m and 1 for E + m.
"""

from typing import NamedTuple

from allorder.numerics.arrays import Index, Real
from allorder.radial.panel import DERIVATIVE, INFLOW, NODES, OUTFLOW, SQUARE
from allorder.radial.simd import Pack, Packs, advance, constant, multiply_add, packs, reciprocal, scratch
from nrqed.runtime.jit import kernel

__all__: list[str] = []

FUNCTIONS_PER_LINE = 4  # u₁, u₂, v₁, v₂
LINE = FUNCTIONS_PER_LINE * NODES  # the packs of a line on a panel
EDGE = FUNCTIONS_PER_LINE + 2  # the packs that it carries from edge to edge
NOT_GIVEN = -1


class Mesh(NamedTuple):
    """What the kernels know of the radial grid, and the functions on it."""

    half_widths: Real
    jacobian: Real
    matching: int
    potentials: Real  # [bound or not, node]: zero, and V
    profiles: Real  # [panel, profile, node]


class LineData(NamedTuple):
    """Arrays over lines, and packs whose first index is the block of frequencies."""

    kappas: Real
    roles: Index  # [line, (is bound, family, place in `standing` or NOT_GIVEN)]
    order: Index  # [place, (a line to solve for, whether it differs from the last in more than κ)]
    # [block, line, (E − m, E + m, a factor for v, u₁ and u₂ at the first edge, v₁ and v₂ at the last)]
    constants: Real
    decay: Real  # [block, family, node]: λ dr/dτ
    standing: Real  # [block, wave, component, node]: u of the lines that are not solved for; v is the factor times u


@kernel()
def eliminate(matrix: Packs) -> None:
    """LU factors in place, with the pivots inverted. The upwind matrices need no pivoting."""
    for k in range(NODES):
        pivot = reciprocal(matrix[k * NODES + k])
        matrix[k * NODES + k] = pivot
        for i in range(k + 1, NODES):
            factor = -1.0 * (matrix[i * NODES + k] * pivot)
            matrix[i * NODES + k] = factor
            for j in range(k + 1, NODES):
                matrix[i * NODES + j] = multiply_add(factor, matrix[k * NODES + j], matrix[i * NODES + j])


@kernel()
def substitute(factors: Packs, vector: Packs) -> None:
    """Solve in place with the factors from `eliminate`."""
    for k in range(NODES):
        for i in range(k + 1, NODES):
            vector[i] = multiply_add(factors[i * NODES + k], vector[k], vector[i])
    for k in range(NODES - 1, -1, -1):
        vector[k] = vector[k] * factors[k * NODES + k]
        for i in range(k):
            vector[i] = vector[i] - factors[i * NODES + k] * vector[k]


@kernel()
def _derivative(values: Packs, i: int) -> Pack:
    """(D y)_i."""
    total = constant(0.0)
    for j in range(NODES):
        total = multiply_add(DERIVATIVE[i, j], values[j], total)
    return total


@kernel()
def _fill_second_derivative(beta: Packs, out: Packs) -> None:
    """D β D, which is a third of a line's work and the same for every κ."""
    row = scratch(NODES)
    for i in range(NODES):
        for j in range(NODES):
            row[j] = constant(0.0)
        for m in range(NODES):
            left = DERIVATIVE[i, m] * beta[m]
            for j in range(NODES):
                row[j] = multiply_add(DERIVATIVE[m, j], left, row[j])
        for j in range(NODES):
            out[i * NODES + j] = row[j]


@kernel()
def _cross_panel(
    k: float, l: Packs, beta: Packs, c: Packs, second: Packs, edge: Packs, P: Packs, Q: Packs
) -> None:
    """Solve P′ = −(l + k)P + Q/β and Q′ = −(l − k)Q − cP on [−1, 1], and carry `edge` across.

    With Q eliminated, the matrix is (D + l − k) β (D + l + k) + c, and `second` is its D β D. That squares the
    condition of D, so another pass solves for the residual: near a pole, rounding errors here limit the result.
    """
    matrix, change = scratch(SQUARE), scratch(NODES)
    plus, minus = scratch(NODES), scratch(NODES)
    for i in range(NODES):
        plus[i], minus[i] = beta[i] * (l[i] + constant(k)), l[i] - constant(k)
        P[i], Q[i] = constant(0.0), -INFLOW[i] * (beta[i] * edge[0])
    for i in range(NODES):
        left = beta[i] * minus[i]
        for j in range(NODES):
            matrix[i * NODES + j] = multiply_add(DERIVATIVE[i, j], left + plus[j], second[i * NODES + j])
        matrix[i * NODES + i] = multiply_add(minus[i], plus[i], matrix[i * NODES + i] + c[i])
    eliminate(matrix)
    for _ in range(2):
        for i in range(NODES):
            change[i] = INFLOW[i] * edge[1] - multiply_add(
                minus[i], Q[i], multiply_add(c[i], P[i], _derivative(Q, i))
            )
        substitute(matrix, change)
        for i in range(NODES):
            P[i] = P[i] + change[i]
            Q[i] = multiply_add(beta[i], _derivative(change, i), multiply_add(plus[i], change[i], Q[i]))
    edge[0] = edge[1] = constant(0.0)
    for i in range(NODES):
        edge[0] = multiply_add(OUTFLOW[i], P[i], edge[0])
        edge[1] = multiply_add(OUTFLOW[i], Q[i], edge[1])


@kernel()
def _solve_one_way(block: int, data: LineData, mesh: Mesh, inward: int, edges: Packs, table: Packs) -> None:
    """u of every line, or v without its norm. Inward, the equations are those for −κ and −Q.

    edges[line, (u₁, u₂, v₁, v₂ at the edge `matching`, P and Q at the present edge)].
    """
    panels, stride, direction = len(mesh.half_widths), len(data.kappas) * LINE, 1.0 - 2.0 * inward
    l, beta, c, second = scratch(NODES), scratch(NODES), scratch(NODES), scratch(SQUARE)
    P, Q, constants = scratch(NODES), scratch(NODES), packs(data.constants[block])
    for step in range(panels):
        panel = panels - 1 - step if inward else step
        for place in range(len(data.order)):
            line = data.order[place, 0]
            own, matched = advance(constants, line * data.constants.shape[2]), advance(edges, line * EDGE)
            edge = advance(matched, FUNCTIONS_PER_LINE)
            if not step:
                edge[0], edge[1] = own[3 + 2 * inward], direction * own[4 + 2 * inward]
            if data.order[place, 1]:
                decay = packs(data.decay[block, data.roles[line, 1]])
                for i in range(NODES):
                    node = panel * NODES + (NODES - 1 - i if inward else i)
                    potential = constant(mesh.potentials[data.roles[line, 0], node])
                    l[i], c[i] = decay[node], mesh.jacobian[node] * (own[0] - potential)
                    beta[i] = reciprocal(mesh.jacobian[node] * (own[1] - potential))
                _fill_second_derivative(beta, second)
            k = direction * data.kappas[line] * mesh.half_widths[panel]
            _cross_panel(k, l, beta, c, second, edge, P, Q)
            target = advance(table, panel * stride + line * LINE + 2 * inward * NODES)
            for i in range(NODES):
                node = NODES - 1 - i if inward else i
                target[node], target[NODES + node] = P[i], direction * Q[i]
            if panel + 1 - inward == mesh.matching:
                matched[2 * inward], matched[2 * inward + 1] = edge[0], direction * edge[1]


@kernel()
def fill_lines(block: int, data: LineData, mesh: Mesh, edges: Packs, table: Packs) -> None:
    """Fill table[panel, line, (u₁, u₂, v₁, v₂), node]. The scheme conserves the Wronskian from edge to edge."""
    panels, stride = len(mesh.half_widths), len(data.kappas) * LINE
    for inward in range(2):
        _solve_one_way(block, data, mesh, inward, edges, table)
    for line in range(len(data.kappas)):
        wave, factor, at = (
            data.roles[line, 2],
            packs(data.constants[block, line])[2],
            advance(edges, line * EDGE),
        )
        if wave == NOT_GIVEN:
            factor = factor * reciprocal(at[0] * at[3] - at[1] * at[2])
        for panel in range(panels):
            u = advance(table, panel * stride + line * LINE)
            v = advance(u, 2 * NODES)
            if wave != NOT_GIVEN:
                for component in range(2):
                    given = advance(packs(data.standing[block, wave, component]), panel * NODES)
                    for i in range(NODES):
                        u[component * NODES + i] = v[component * NODES + i] = given[i]
            for i in range(2 * NODES):
                v[i] = factor * v[i]
