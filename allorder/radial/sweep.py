"""The kernel for rings: one outward sweep runs a `Program` on each panel, for eight frequencies at a time."""

from typing import NamedTuple

import numpy as np

from allorder.numerics.arrays import Real
from allorder.radial.lines import LINE, LineData, Mesh, eliminate, fill_lines, substitute
from allorder.radial.panel import DERIVATIVE, GAUSS_WEIGHTS, INFLOW, NODES, OUTFLOW, SQUARE
from allorder.radial.program import INTEGRATE, KIND, NO_VERTEX, SOLVE, STOP, STORE, TARGET, VERTEX, Program
from allorder.radial.simd import Packs, advance, constant, multiply_add, packs, scratch
from nrqed.runtime.jit import kernel

__all__: list[str] = []

_COLUMNS = NODES + 1
PROPAGATOR = _COLUMNS * NODES


class Workspace(NamedTuple):
    lines: Real  # [panel, line, 4, node]
    edges: Real  # [line, EDGE]
    registers: Real  # [register, node]
    carried: Real  # [step]: F at the edge of the panel
    propagators: Real  # [pair of families, column · NODES + node]


@kernel()
def _fill_propagator(first: Packs, second: Packs, jacobian: Real, out: Packs) -> None:
    """The solution of F′ = −(λ₁ + λ₂)F + source on a panel: a column for each node's source, then the inflow's."""
    factors = scratch(SQUARE)
    for i in range(NODES):
        for j in range(NODES):
            factors[i * NODES + j] = constant(DERIVATIVE[i, j])
        factors[i * NODES + i] = factors[i * NODES + i] + first[i] + second[i]
    eliminate(factors)
    for j in range(_COLUMNS):
        column = advance(out, j * NODES)
        for i in range(NODES):
            column[i] = constant(INFLOW[i] if j == NODES else jacobian[j] * (i == j))
        substitute(factors, column)


@kernel(inline="always")
def _weigh(program: Program, step: int, profiles: Real, matrix: Real, lines: Packs, registers: Packs) -> None:
    """The four w = (u or v)ᵀ · matrix · (u or v) of a step's vertex. Most photons need only their first row."""
    vertex, rows = np.uint32(program.steps[step, VERTEX]), 1
    for place in range(4 * NODES):
        matrix[place] = 0.0
    for entry in range(np.uint32(program.vertices[vertex, 2]), np.uint32(program.vertices[vertex, 3])):
        profile, row = np.uint32(program.entries[entry, 0]), program.entries[entry, 1]
        first, value = np.uint32((2 * row + program.entries[entry, 2]) * NODES), program.entry_values[entry]
        for i in range(NODES):
            matrix[first + np.uint32(i)] += value * profiles[profile, i]
        rows = max(rows, row + 1)
    left, right = (
        advance(lines, program.vertices[vertex, 0] * LINE),
        advance(lines, program.vertices[vertex, 1] * LINE),
    )
    for after in range(2):
        first_of, second_of = advance(right, 2 * after * NODES), advance(right, (2 * after + 1) * NODES)
        with_u = advance(registers, program.steps[step, TARGET + after] * NODES)
        with_v = advance(registers, program.steps[step, TARGET + 2 + after] * NODES)
        for i in range(NODES):
            upper = multiply_add(matrix[i], first_of[i], matrix[NODES + i] * second_of[i])
            u, v = left[i] * upper, left[2 * NODES + i] * upper
            if rows == 2:
                lower = multiply_add(matrix[2 * NODES + i], first_of[i], matrix[3 * NODES + i] * second_of[i])
                u, v = multiply_add(left[NODES + i], lower, u), multiply_add(left[3 * NODES + i], lower, v)
            with_u[i], with_v[i] = u, v


@kernel()
def _run_panel(
    program: Program,
    profiles: Real,
    jacobian: Real,
    matrix: Real,
    lines: Packs,
    propagators: Packs,
    registers: Packs,
    carried: Packs,
    out: Packs,
) -> None:
    steps, terms, coefficients = program.steps, program.terms, program.coefficients
    total, source = scratch(NODES), scratch(_COLUMNS)
    start = np.uint32(0)
    for step in range(len(steps)):
        kind, target, stop = steps[step, KIND], np.intp(steps[step, TARGET]), np.uint32(steps[step, STOP])
        if steps[step, VERTEX] == NO_VERTEX:
            for i in range(NODES):
                total[i] = constant(0.0)
        else:
            _weigh(program, step, profiles, matrix, lines, registers)
            for i in range(NODES):
                total[i] = registers[target * NODES + i]
        for term in range(start, stop):
            left, right = (
                advance(registers, terms[term, 0] * NODES),
                advance(registers, terms[term, 1] * NODES),
            )
            coefficient = coefficients[term]
            if coefficient == 1:
                for i in range(NODES):
                    total[i] = multiply_add(left[i], right[i], total[i])
            else:
                for i in range(NODES):
                    total[i] = multiply_add(coefficient * left[i], right[i], total[i])
        start = stop
        if kind == INTEGRATE:
            integral = out[target]
            for i in range(NODES):
                integral = multiply_add(GAUSS_WEIGHTS[i] * jacobian[i], total[i], integral)
            out[target] = integral
            continue
        if kind != STORE:
            propagator = advance(propagators, PROPAGATOR * (kind - SOLVE))
            for i in range(NODES):
                source[i] = total[i]
                total[i] = constant(0.0)
            source[NODES] = carried[step]
            for j in range(_COLUMNS):
                value = source[j]
                for i in range(NODES):
                    total[i] = multiply_add(propagator[j * NODES + i], value, total[i])
            outflow = constant(0.0)
            for i in range(NODES):
                outflow = multiply_add(OUTFLOW[i], total[i], outflow)
            carried[step] = outflow
        for i in range(NODES):
            registers[target * NODES + i] = total[i]


@kernel()
def sweep(program: Program, data: LineData, mesh: Mesh, work: Workspace, out: Real) -> None:
    """Add the rings' integrals to the packs out[block, output]."""
    table, registers, carried = packs(work.lines), packs(work.registers), packs(work.carried)
    stride = len(data.kappas) * LINE
    propagators, matrix = packs(work.propagators), np.empty(4 * NODES)
    for block in range(len(out)):
        fill_lines(block, data, mesh, packs(work.edges), table)
        for step in range(len(program.steps)):
            carried[step] = constant(0.0)
        for panel in range(len(mesh.half_widths)):
            jacobian = mesh.jacobian[panel * NODES : (panel + 1) * NODES]
            for pair in range(len(program.pairs)):
                first = advance(packs(data.decay[block, program.pairs[pair, 0]]), panel * NODES)
                second = advance(packs(data.decay[block, program.pairs[pair, 1]]), panel * NODES)
                _fill_propagator(first, second, jacobian, advance(propagators, pair * PROPAGATOR))
            lines = advance(table, panel * stride)
            _run_panel(
                program,
                mesh.profiles[panel],
                jacobian,
                matrix,
                lines,
                propagators,
                registers,
                carried,
                packs(out[block]),
            )
