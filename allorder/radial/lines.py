"""The kernel for lines: Green functions K(r, r′) = u(r<) v(r>)ᵀ exp(−∫λ dr) of the radial Dirac equation.

u′ = (A − λ)u is solved outward and v′ = (A + λ)v inward, with A = [[−κ/r, E + m − V], [−(E − m − V), κ/r]],
and u₁v₂ − u₂v₁ = 1. A photon has ω² for E − m and 1 for E + m.
"""

from allorder.numerics.arrays import Real
from allorder.radial.panel import DERIVATIVE, INFLOW, NODES, OUTFLOW, SQUARE
from allorder.radial.simd import Pack, Packs, advance, constant, multiply_add, reciprocal, scratch
from nrqed.runtime.jit import kernel

__all__: list[str] = []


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
def _cross_panel(k: float, l: Packs, beta: Packs, c: Packs, edge: Packs, P: Packs, Q: Packs) -> None:
    """Solve P′ = −(l + k)P + Q/β and Q′ = −(l − k)Q − cP on [−1, 1], and carry `edge` across.

    With Q eliminated, the matrix is (D + l − k) β (D + l + k) + c. That squares the condition of D, so a second
    pass solves for the residual: near a pole, rounding errors here limit the result.
    """
    matrix, row, change = scratch(SQUARE), scratch(NODES), scratch(NODES)
    plus, minus = scratch(NODES), scratch(NODES)
    for i in range(NODES):
        plus[i], minus[i] = beta[i] * (l[i] + constant(k)), l[i] - constant(k)
        P[i], Q[i] = constant(0.0), -INFLOW[i] * (beta[i] * edge[0])
    for i in range(NODES):
        for j in range(NODES):
            row[j] = DERIVATIVE[i, j] * multiply_add(beta[i], minus[i], plus[j])
        for m in range(NODES):
            left = DERIVATIVE[i, m] * beta[m]
            for j in range(NODES):
                row[j] = multiply_add(DERIVATIVE[m, j], left, row[j])
        for j in range(NODES):
            matrix[i * NODES + j] = row[j]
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
def solve_line(
    kappa: float,
    constants: Packs,
    potential: Real,
    decay: Packs,
    half_widths: Real,
    jacobian: Real,
    matching: int,
    out: Packs,
    stride: int,
) -> None:
    """Fill out[panel · stride + (u₁, u₂, v₁, v₂) · NODES + node].

    `constants` are E − m, E + m, a factor for v, then u at the first edge and v at the last. `decay` is λ dr/dτ.
    The scheme conserves the Wronskian from edge to edge; it is read at the edge `matching`.
    """
    panels, below, above, ends = len(half_widths), constants[0], constants[1], advance(constants, 3)
    l, beta, c = scratch(NODES), scratch(NODES), scratch(NODES)
    P, Q, edge, matched = scratch(NODES), scratch(NODES), scratch(2), scratch(4)
    for inward in range(2):
        # Inward, the equations are those for −κ and −Q.
        direction = 1.0 - 2.0 * inward
        edge[0], edge[1] = ends[2 * inward], direction * ends[2 * inward + 1]
        for step in range(panels):
            panel = panels - 1 - step if inward else step
            for i in range(NODES):
                node = panel * NODES + (NODES - 1 - i if inward else i)
                l[i] = decay[node]
                c[i] = jacobian[node] * (below - constant(potential[node]))
                beta[i] = reciprocal(jacobian[node] * (above - constant(potential[node])))
            _cross_panel(direction * kappa * half_widths[panel], l, beta, c, edge, P, Q)
            target = advance(out, panel * stride + 2 * inward * NODES)
            for i in range(NODES):
                place = NODES - 1 - i if inward else i
                target[place], target[NODES + place] = P[i], direction * Q[i]
            if panel + 1 - inward == matching:
                matched[2 * inward], matched[2 * inward + 1] = edge[0], direction * edge[1]
    norm = constants[2] * reciprocal(matched[0] * matched[3] - matched[1] * matched[2])
    for panel in range(panels):
        v = advance(out, panel * stride + 2 * NODES)
        for i in range(2 * NODES):
            v[i] = v[i] * norm
