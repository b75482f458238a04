"""The kernel for rings: one outward sweep runs a `Program` on each panel, for eight frequencies at a time."""

from typing import NamedTuple

import numpy as np

from allorder.numerics.arrays import Index, Real
from allorder.radial.lines import eliminate, solve_line, substitute
from allorder.radial.panel import DERIVATIVE, GAUSS_WEIGHTS, INFLOW, NODES, OUTFLOW, SQUARE
from allorder.radial.program import INTEGRATE, NO_PROFILE, REGISTERS_PER_LINE, SOLVE, STORE, Program
from allorder.radial.simd import Packs, advance, constant, multiply_add, packs, scratch
from nrqed.runtime.jit import kernel

__all__: list[str] = []

_COLUMNS = NODES + 1
PROPAGATOR = _COLUMNS * NODES
NOT_GIVEN = -1


class Mesh(NamedTuple):
    """What the kernel knows of the radial grid, and the functions on it."""

    half_widths: Real
    jacobian: Real
    matching: int
    potentials: Real  # [bound or not, node]: zero, and V
    profiles: Real  # [panel, profile, node]


class LineData(NamedTuple):
    """Arrays over lines, and packs whose first index is the block of frequencies."""

    kappas: Real
    roles: Index  # [line, (is bound, family, place in `standing` or NOT_GIVEN)]
    constants: (
        Real  # [block, line, (E − m, E + m, a factor, u₁ and u₂ at the first edge, v₁ and v₂ at the last)]
    )
    decay: Real  # [block, family, node]: λ dr/dτ
    standing: Real  # [block, wave, component, node]: u of the lines that are not solved for; v is the factor times u


class Workspace(NamedTuple):
    lines: Real  # [panel, line, 4, node]
    registers: Real  # [register, node]
    carried: Real  # [step]: F at the edge of the panel
    propagators: Real  # [pair of families, column · NODES + node]


@kernel()
def _fill_lines(block: int, data: LineData, mesh: Mesh, table: Packs) -> None:
    count, panels = len(data.kappas), len(mesh.half_widths)
    stride = count * REGISTERS_PER_LINE * NODES
    for line in range(count):
        bound, family, wave = data.roles[line]
        out, constants = advance(table, line * REGISTERS_PER_LINE * NODES), packs(data.constants[block, line])
        if wave == NOT_GIVEN:
            solve_line(
                data.kappas[line], constants, mesh.potentials[bound], packs(data.decay[block, family]),
                mesh.half_widths, mesh.jacobian, mesh.matching, out, stride,
            )  # fmt: skip
            continue
        for component in range(2):
            given = packs(data.standing[block, wave, component])
            for panel in range(panels):
                u = advance(out, panel * stride + component * NODES)
                for i in range(NODES):
                    u[i] = given[panel * NODES + i]
                    u[2 * NODES + i] = constants[2] * u[i]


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


@kernel()
def _run_panel(
    program: Program,
    profiles: Real,
    jacobian: Real,
    propagators: Packs,
    registers: Packs,
    carried: Packs,
    out: Packs,
) -> None:
    steps, terms, coefficients = program.steps, program.terms, program.coefficients
    total, source = scratch(NODES), scratch(_COLUMNS)
    start = np.uint32(0)
    for step in range(len(steps)):
        kind, target, stop = steps[step, 0], np.intp(steps[step, 1]), np.uint32(steps[step, 2])
        for i in range(NODES):
            total[i] = constant(0.0)
        for term in range(start, stop):
            left, right = (
                advance(registers, terms[term, 0] * NODES),
                advance(registers, terms[term, 1] * NODES),
            )
            coefficient = coefficients[term]
            if terms[term, 2] == NO_PROFILE:
                for i in range(NODES):
                    total[i] = multiply_add(coefficient * left[i], right[i], total[i])
            else:
                profile = np.uint32(terms[term, 2])
                for i in range(NODES):
                    total[i] = multiply_add(coefficient * profiles[profile, i] * left[i], right[i], total[i])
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
    stride = len(data.kappas) * REGISTERS_PER_LINE * NODES
    propagators = packs(work.propagators)
    for block in range(len(out)):
        _fill_lines(block, data, mesh, table)
        for step in range(len(program.steps)):
            carried[step] = constant(0.0)
        for panel in range(len(mesh.half_widths)):
            jacobian = mesh.jacobian[panel * NODES : (panel + 1) * NODES]
            for pair in range(len(program.pairs)):
                first = advance(packs(data.decay[block, program.pairs[pair, 0]]), panel * NODES)
                second = advance(packs(data.decay[block, program.pairs[pair, 1]]), panel * NODES)
                _fill_propagator(first, second, jacobian, advance(propagators, pair * PROPAGATOR))
            for i in range(stride):
                registers[i] = table[panel * stride + i]
            _run_panel(
                program, mesh.profiles[panel], jacobian, propagators, registers, carried, packs(out[block])
            )
