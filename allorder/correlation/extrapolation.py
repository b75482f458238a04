"""The orders of an energy or a g factor in a complete basis, from a sequence of finite ones."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.special import zeta

from allorder.correlation import tasks
from allorder.correlation.tasks import Subject, Truncation
from allorder.numerics.arrays import Real
from allorder.result import Result, Sums, make_result

__all__: list[str] = []

_EVERY_N = 99


class Plan(NamedTuple):
    """sizes: the states of each κ, for s and p waves alone.
    wave_sizes: the same for the higher waves. The first goes up to `highest_l`, and the second to one wave less.
    excitations: those of `Truncation`. Of three electrons, one may as well stay in an s or a p wave: that changes the
        energy of neon by 1e-8 hartree.
    """

    sizes: tuple[int, int, int]
    wave_sizes: tuple[int, int]
    highest_l: int
    excitations: tuple[int, int] = (_EVERY_N, 2)


PLANS = {
    "quick": Plan((9, 12, 15), (7, 10), 3),
    "standard": Plan((12, 16, 20), (8, 12), 4),
    "high": Plan((16, 20, 25), (10, 14), 5),
}
_FIVE_ELECTRON_PLANS = {
    "quick": Plan((8, 10, 12), (6, 7), 4, (2, 2)),
    "standard": Plan((9, 12, 15), (7, 9), 4, (2, 2)),
    "high": Plan((12, 16, 20), (8, 11), 5, (2, 2)),
}
SIZE_ACCURACY = 0.5  # The basis does not resolve the nucleus, and overstates its effect by up to this share.
# The cusp between two electrons leaves an error of size⁻³ in s and p waves. The higher ones converge more slowly.
_SIZE_POWER, _WAVE_SIZE_POWER = 3, 2
_MULTIPLES_SIZE = 6  # for three and four excited electrons
_F_WAVE = 3
_TAIL_SHARE = 0.1  # The radial basis misses up to this share of its highest waves.

_ORDERS = ("zeroth", "first", "second", "higher")
_TERMS = (*_ORDERS, "second_retardation")
_RESULTS = {
    "more_photons": "higher",
    "one_photon_breit": "first",
    "two_photon_breit": "second",
    "two_photon_retardation": "second_retardation",
}


def plan_of(subject: Subject, precision: str) -> Plan:
    """The waves of a p electron with the core settle one step later than those of an s electron."""
    if len(subject.configuration.core) > 2:
        return _FIVE_ELECTRON_PLANS[precision]
    plan = PLANS[precision]
    later = subject.valence_l and (
        precision == "standard" or (precision, subject.observable) == ("quick", "g")
    )
    return plan._replace(highest_l=plan.highest_l + later)


class Estimate(NamedTuple):
    value: Real
    error: Real


def _beyond_size(sizes: Sequence[int], values: Sequence[Real], power: int = _SIZE_POWER) -> Real:
    """What a complete radial basis adds to the second of two."""
    return (values[1] - values[0]) / ((sizes[1] / sizes[0]) ** power - 1)


def in_complete_basis(sizes: Sequence[int], values: Sequence[Real]) -> Estimate:
    """From three sizes. The error is half of the correction, or its change from the two smaller sizes."""
    earlier, last = _beyond_size(sizes[:2], values[:2]), _beyond_size(sizes[1:], values[1:])
    return Estimate(values[2] + last, np.maximum(abs(last) / 2, abs(values[2] + last - values[1] - earlier)))


def _tail(steps: Real, l: int, powers: Sequence[int]) -> Real:
    """The sum of the waves beyond l, if the last steps are a sum of these inverse powers of l + ½."""
    waves = np.arange(l - len(powers), l) + 1.5
    return zeta(powers, l + 1.5) @ np.linalg.solve(waves[:, None] ** -np.array(powers), steps[-len(powers) :])


def beyond_wave(l: int, whole: Real, limit: Real) -> Estimate:
    """From the last two steps in l of the results and of their limits α → 0.

    The steps of the limit fall as (l + ½)⁻⁴, with a correction in (l + ½)⁻⁶. Those of the rest fall as (l + ½)⁻² for
    the Breit interaction alone, and faster where its retardation begins to count.
    """
    leading, corrected = _tail(limit, l, (4,)), _tail(limit, l, (4, 6))
    slow, fast = _tail(whole - limit, l, (2,)), _tail(whole - limit, l, (4,))
    return Estimate(corrected + (slow + fast) / 2, np.hypot(corrected - leading, slow - fast) / 2)


def _from_one_step(l: int, whole: Real) -> Estimate:
    tail = _tail(whole, l, (4,))
    return Estimate(tail, abs(tail))


class _Runs:
    """Each task is submitted once. A call returns the function that waits for its orders."""

    def __init__(self, subject: Subject, executor: Executor) -> None:
        self._subject, self._executor = subject, executor
        self._futures: dict[tuple[Any, ...], Future[dict[str, Real]]] = {}

    def _submit(self, task: Any, *arguments: Any) -> Callable[[], Real]:
        if (key := (task, *arguments)) not in self._futures:
            self._futures[key] = self._executor.submit(task, self._subject, *arguments)
        return lambda: self._futures[key].result()["orders"]

    def whole(self, truncation: Truncation, retarded: bool = True) -> Callable[[], Real]:
        return self._submit(tasks.relativistic, truncation, retarded)

    def limit(self, truncation: Truncation) -> Callable[[], Real]:
        return self._submit(tasks.limit, truncation)

    def size_effect(self, truncation: Truncation) -> Callable[[], Real]:
        return self._submit(tasks.size_effect, truncation)


def _results(pending: Sequence[Callable[[], Real]]) -> Real:
    return np.array([wait() for wait in pending])


def _multiples(runs: _Runs) -> Callable[[], Estimate]:
    """What three and four electrons beyond n = 2 add to two. They begin at the third order.

    Three are taken with d waves, and half of what those add is the uncertainty. Four count in it with their whole size.
    """

    def with_outer(l: int, *counts: int) -> list[Callable[[], Real]]:
        return [runs.whole(Truncation(_MULTIPLES_SIZE, l, (2, count)), retarded=False) for count in counts]

    with_d, without_d = with_outer(2, 3, 2), with_outer(1, 4, 3, 2)

    def estimate() -> Estimate:
        (triples,), (quadruples, narrow) = (-np.diff(_results(row), axis=0) for row in (with_d, without_d))
        return Estimate(triples + quadruples, np.hypot((triples - narrow) / 2, quadruples))

    return estimate


def extrapolated(subject: Subject, precision: str, unit: float, executor: Executor) -> Result:
    """The results of `more_photons` that rest on the configuration interaction alone."""
    plan, runs = plan_of(subject, precision), _Runs(subject, executor)
    basis = partial(Truncation, excitations=plan.excitations)
    (small, large), top = plan.wave_sizes, plan.highest_l

    # Long tasks go first.
    waves = [runs.whole(basis(small, l)) for l in range(top, top - 3, -1)]
    in_large = [runs.whole(basis(large, l)) for l in (top - 1, 1)]
    limits = [runs.limit(basis(small, l)) for l in range(top, top - 3, -1)]
    multiples = (
        _multiples(runs)
        if len(subject.configuration.core) > 2
        else lambda: Estimate(np.zeros(4), np.zeros(4))
    )
    by_size = [runs.whole(basis(size, 1)) for size in plan.sizes]
    in_small = [runs.whole(basis(small, l)) for l in (top - 1, 1)]
    unretarded = runs.whole(basis(small, 1), retarded=False)
    size_effect = runs.size_effect(basis(plan.sizes[0], 1))

    s_and_p = in_complete_basis(plan.sizes, list(_results(by_size)))
    higher = [np.subtract(*_results(pending)) for pending in (in_small, in_large)]
    radial = _beyond_size(plan.wave_sizes, higher, _WAVE_SIZE_POWER)
    steps, limit_steps = (np.diff(_results(pending)[::-1], axis=0) for pending in (waves, limits))
    # The moment joins p to f, so the f wave of a g factor is far larger than the law of the later waves has it.
    after_f = subject.observable == "g" and top == _F_WAVE + 1
    tail = _from_one_step(top, steps) if after_f else beyond_wave(top, steps, limit_steps)
    excited = multiples()
    parts = {
        "s_and_p_waves": s_and_p.value,
        "higher_waves": higher[1] + radial + steps[-1],
        "tail": tail.value,
        "multiple_excitations": excited.value,
    }
    errors = {
        # A radial basis errs in the same direction in all waves, so these add up.
        "radial_basis": s_and_p.error + abs(radial) / 2 + _TAIL_SHARE * abs(steps[-1] + tail.value),
        "partial_waves": tail.error,
        "excitations": excited.error,
        "nuclear_size": SIZE_ACCURACY * size_effect(),
    }
    rows = {name: np.append(part, 0.0) for name, part in parts.items()}
    rows["s_and_p_waves"][-1] = (in_small[1]() - unretarded())[2]
    deviates = {name: np.diag(np.append(error, 0.0)) for name, error in errors.items()}
    sums = Sums(
        _TERMS, rows, {name: each[each.any(axis=1)] for name, each in deviates.items()}, {}, np.zeros(0)
    )
    return make_result(sums, {key: {term: unit} for key, term in _RESULTS.items()}, {})
