"""From an ion and a state to its nonrelativistic record, by way of the Hylleraas solver."""

import math
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from uncertainties import UFloat

from gscreen.inputs.ions import HELIUM_LIKE, LITHIUM_LIKE, Ion, ions_of, parse_ion
from gscreen.inputs.masses import mass_ratio
from gscreen.records.record import Quantity, Record
from gscreen.runs import Run
from gscreen.solvers.request import request
from nrqed.choices import PRECISIONS
from nrqed.errors import InputError
from nrqed.hylleraas.levels import GROUND, LEVELS, Level, level_named
from nrqed.hylleraas.solver import bound_state, checked_charge, checked_order, checked_recoil
from nrqed.hylleraas.state import State, arrays_of, state_of
from nrqed.hylleraas.stored import Arrays, from_arrays
from nrqed.hylleraas.tasks import Progress

__all__: list[str] = []

# The observable of a record with a finite mass, which the tables and the g factor must never draw on.
_WITH_MASS = "nonrelativistic, finite mass"

# Relative, at each precision: of ⟨δ⟩_F for 1s² 2s, whose basis is made for it, and otherwise of the energy.
_TARGETS = dict(zip(PRECISIONS, (1e-4, 2e-6, 2e-7), strict=True))
_ENERGY_TARGETS = {
    LITHIUM_LIKE: dict(zip(PRECISIONS, (1e-6, 1e-8, 1e-10), strict=True)),
    HELIUM_LIKE: dict(zip(PRECISIONS, (1e-8, 3e-11, 1e-12), strict=True)),
}
_LOWEST = {LITHIUM_LIKE: GROUND, HELIUM_LIKE: LEVELS["1S"]}
_OPERATOR_RESULTS = {"operator": False, "operator_fermi": True}
_MASS_DECIMALS = 6  # so that the output can give the very mass that was used


class _Problem(NamedTuple):
    """The checked input for one ion. The mass is in electron masses."""

    ion: Ion
    level: Level
    precision: str
    mass: float
    operator: str | None


@dataclass(init=False, eq=False)
class _Means:
    """How a task runs. That does not change its result, so it is in no field and stays out of the task's key."""

    def __init__(self, threads: int | None, progress: Progress | None = None) -> None:
        self.threads, self.progress, self.abandoned = threads, progress, False

    def __reduce__(self) -> tuple[Any, ...]:
        return _Means, (self.threads,)  # Another process cannot call back.

    def report(self, stage: str, fraction: float) -> None:
        if self.abandoned:
            raise CancelledError
        if self.progress is not None:
            self.progress(stage, fraction)


def _solved(Z: float, state: str, precision: str, mass: float, means: _Means) -> Arrays:
    """The whole wave function is the result, so that the store spares a later operator the solving."""
    return arrays_of(
        bound_state(Z, state, precision, mass=mass, workers=means.threads, progress=means.report)
    )


def _elements(arrays: Arrays, operator: str, means: _Means) -> Arrays:
    """The value and the uncertainty of the plain and of the Fermi element."""
    state = state_of(*from_arrays(arrays))
    found = {
        key: state.expectation(operator, fermi, workers=means.threads, progress=means.report)
        for key, fermi in _OPERATOR_RESULTS.items()
    }
    return {key: np.array([element.nominal_value, element.std_dev]) for key, element in found.items()}


def named_ions(names: Sequence[Any], state: str | None, *, lists: bool = True) -> list[Ion]:
    """A name without a charge stands for the ion that has the state, and "He" for the atom.

    "Li" is the atom too, lest its 3S be mistaken for its 3s. With `lists`, text may hold lists and ranges.
    """

    def read(*electrons: int) -> list[Ion]:
        return ions_of(names, electrons) if lists else [parse_ion(name, electrons) for name in names]

    lithium = any(re.fullmatch(r"[\d ]*(li|lithium)[\d -]*", str(name), re.IGNORECASE) for name in names)
    as_two = read(HELIUM_LIKE, LITHIUM_LIKE)
    if state is not None and level_named(state).electrons == HELIUM_LIKE and not lithium:
        return as_two
    light = {ion.Z: ion.electrons for ion in as_two if GROUND.lowest_Z > ion.Z}
    ions = (
        replace(ion, electrons=light.get(ion.Z, ion.electrons)) for ion in read(LITHIUM_LIKE, HELIUM_LIKE)
    )
    return list(dict.fromkeys(ions))


def _nuclear_mass(ion: Ion, mass: bool | float) -> float:
    if not isinstance(mass, bool | np.bool_):
        return mass
    return round(1 / mass_ratio(ion), _MASS_DECIMALS) if mass else math.inf


def _checked(ion: Ion, state: str | None, precision: str, mass: bool | float, operator: Any) -> _Problem:
    level = _LOWEST[ion.electrons] if state is None else level_named(state)
    if level.electrons != ion.electrons:
        own = ", ".join(each.name for each in LEVELS.values() if each.electrons == ion.electrons)
        raise InputError(
            f"the state {level.name} has {level.electrons} electrons, but {ion} has {ion.electrons}; "
            f"its states are {own}, and the case of the letter counts"
        )
    Z, mass = checked_charge(ion.Z, level), _nuclear_mass(ion, mass)
    checked_recoil(mass, checked_order(precision, level=level))
    if operator is not None:
        from nrqed.hylleraas.user_operator import operator_text, read_operator  # It loads SymPy.

        read_operator(operator, Z, level)
        # The text is what the task gets and the record keeps, so it must read as well as the expression.
        read_operator(operator := operator_text(operator), Z, level)
    return _Problem(ion, level, precision, float(mass), operator)


def _quantity(value: float, error: float, target: float = math.inf) -> Quantity:
    missed = target * abs(value) if error > target * abs(value) else None
    return Quantity(value, error, budget={"basis": error}, missed_target=missed)


def _notes(problem: _Problem) -> Iterator[str]:
    if not problem.level.unpaired:
        yield "A singlet has no spin density, so its Fermi elements vanish."
    if math.isfinite(problem.mass):
        yield "The results are for exactly this nuclear mass: its uncertainty is left out."
        if problem.level.unpaired:
            yield "The mass enters the Fermi elements through the wave function alone. They lack the recoil terms of g."


def _record(problem: _Problem, state: State, elements: Arrays) -> Record:
    ion, level, precision, mass, operator = problem
    targets = (
        {"delta": _TARGETS[precision]}
        if level == GROUND
        else {"energy": _ENERGY_TARGETS[level.electrons][precision]}
    )

    def quantity(key: str) -> Quantity:
        result: UFloat = getattr(state, key)
        return _quantity(result.nominal_value, result.std_dev, targets.get(key, math.inf))

    results = {key: quantity(key) for key in ("energy", "delta", "q3", "g2") if key in state.sequence}
    results |= {key: _quantity(*elements[key].tolist()) for key in _OPERATOR_RESULTS if key in elements}
    asked = request("fermi", ion, precision=precision)
    inputs = asked.inputs | ({} if level == GROUND else {"state": level.configuration})
    inputs |= {"nuclear_mass": mass} if math.isfinite(mass) else {}
    inputs |= {} if operator is None else {"operator": operator}
    notes = list(_notes(problem))
    return asked.record(
        results,
        bound_state.__module__,
        configuration=level.configuration,
        observable=_WITH_MASS if math.isfinite(mass) else asked.kind.observable,
        inputs=inputs,
        diagnostics={
            "delta_direct": quantity("delta_direct").to_dict(),
            "sequence": state.sequence.reset_index().to_dict("records"),
            **({"notes": notes} if notes else {}),
        },
    )


def fermi_records(
    ions: Sequence[Ion],
    precision: str,
    executor: Executor,
    progress: Progress | None = None,
    *,
    state: str | None = None,
    operator: Any = None,
    mass: bool | float = False,
) -> Iterator[Record]:
    """Check every ion, and then yield their records in turn. `gscreen.fermi` explains the arguments.

    An ion is one task, and its operator a second. Here a task has all the threads, so that one basis is in memory at
    a time. On a cluster the ions run side by side, each in one worker thread.
    """
    problems = [_checked(ion, state, precision, mass, operator) for ion in ions]
    on_cluster = isinstance(executor, Run) and executor.scheduler is not None
    means = _Means(1 if on_cluster else executor.threads if isinstance(executor, Run) else None, progress)

    def submit(problem: _Problem) -> Future[Arrays]:
        return executor.submit(
            _solved, float(problem.ion.Z), problem.level.name, precision, problem.mass, means
        )

    def with_operator(problem: _Problem, solved: Future[Arrays]) -> tuple[Arrays, Future[Arrays] | None]:
        arrays = solved.result()
        if problem.operator is None:
            return arrays, None
        return arrays, executor.submit(_elements, arrays, problem.operator, means)

    def records() -> Iterator[Record]:
        try:
            futures = map(submit, problems)
            steps = map(with_operator, problems, list(futures) if on_cluster else futures)
            ahead = list(steps) if on_cluster and operator is not None else steps
            for problem, (arrays, elements) in zip(problems, ahead, strict=True):
                yield _record(problem, state_of(*from_arrays(arrays)), elements.result() if elements else {})
        finally:
            means.abandoned = True  # After Ctrl-C, the task's thread stops at its next report.

    return records()
