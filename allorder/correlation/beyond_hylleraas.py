"""What three and more photons add to the g factor of 1s² 2s, beyond the order α² that the Hylleraas solver gives.

Each basis is solved twice, the second time for α → 0. The difference is free of the basis error of the order α².
"""

from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from allorder.correlation import omissions, tasks
from allorder.correlation.extrapolation import SIZE_ACCURACY
from allorder.correlation.solver import STATE_RESIDUAL
from allorder.correlation.tasks import Subject, Truncation
from allorder.numerics.arrays import Real
from allorder.result import Result, Sums, make_result

__all__: list[str] = []


class _Bases(NamedTuple):
    """sizes: the states of each κ, for s and p waves alone. The higher waves take the first size.
    splines: the intervals and the highest l of the nonrelativistic orders, coarse and fine.
    """

    sizes: tuple[int, int, int]
    highest_l: int
    splines: tuple[tuple[int, int], tuple[int, int]]


_BASES = {
    "quick": _Bases((8, 10, 12), 2, ((40, 5), (50, 6))),
    "standard": _Bases((9, 12, 15), 2, ((50, 6), (70, 7))),
    "high": _Bases((10, 15, 20), 3, ((70, 7), (110, 9))),
}
_SIZE_RATE = 5.0  # The least that a step in the size gains on the step before.
_WAVE_RATE = 4.0  # The same for a step in l.
_FIRST_WAVE_RATE = 8.0  # The p wave also brings the Breit interaction, so the d wave gains this much more.
# The f wave adds 3% to 7% of the first order of the retardation, over Z for each further photon.
_BEYOND_D = 0.1

_ALPHA2 = ("alpha2_zeroth", "alpha2_first", "alpha2_second")
_RESTS = ("rest_zeroth", "rest_first", "rest_second", "rest_higher")
_TERMS = (*_ALPHA2, *_RESTS, "soft_photons")
_RESULTS = {
    "less_hylleraas": {**dict.fromkeys(_ALPHA2, -1.0), "rest_higher": 1.0},
    "relativistic": {"rest_higher": 1.0},
    "soft_photons": {"soft_photons": 1.0},
    "one_photon_breit": {"alpha2_first": 1.0, "rest_first": 1.0},
    "two_photon_breit": {"alpha2_second": 1.0, "rest_second": 1.0},
}


def _row(names: tuple[str, ...], values: Real | list[float]) -> Real:
    row = np.zeros(len(_TERMS))
    row[[_TERMS.index(name) for name in names]] = values
    return row


def _wave_error(steps: Real, retardation: float, Z: float) -> Real:
    """Of each order, from its steps in l and the retardation of one photon.

    The Breit interaction and its retardation can cancel in one step, so the latter sets a floor from order 2 on.
    """
    beyond_d = len(steps) - 2
    rate = _WAVE_RATE if beyond_d else _WAVE_RATE * _FIRST_WAVE_RATE
    tail = np.maximum(abs(steps[-1]), abs(steps[-2]) / rate) / (_WAVE_RATE - 1)
    floor = _BEYOND_D * abs(retardation) / _WAVE_RATE**beyond_d * np.array([0, 0, 1 / Z, 1 / Z**2])
    return np.maximum(tail, floor)


def beyond_hylleraas(subject: Subject, precision: str, executor: Executor) -> Result:
    """The results of `more_photons` for the g of 1s² 2s."""
    atom, binding, bases = subject.atom, subject.binding, _BASES[precision]
    by_size = [Truncation(size, 1) for size in bases.sizes]
    by_wave = [Truncation(bases.sizes[0], l) for l in range(bases.highest_l + 1)]
    # Long tasks go first.
    pending = {
        one: (
            executor.submit(tasks.relativistic, subject, one, True),
            executor.submit(tasks.limit, subject, one),
        )
        for one in dict.fromkeys([by_wave[-1], *by_size[::-1], *by_wave])
    }
    unretarded = executor.submit(tasks.relativistic, subject, by_size[0], False)
    alpha2_tasks = [executor.submit(tasks.nonrelativistic, binding, *splines) for splines in bases.splines]
    size_task = executor.submit(tasks.size_effect, subject, by_size[1])
    soft_task = executor.submit(tasks.soft_photons, binding)

    def rest(truncation: Truncation) -> Real:
        whole, limit = pending[truncation]
        return whole.result()["orders"] - limit.result()["orders"]

    size_steps, wave_steps = (np.diff([rest(one) for one in row], axis=0) for row in (by_size, by_wave))
    radial = np.maximum(abs(size_steps[-1]), abs(size_steps[-2]) / _SIZE_RATE)
    coarse, fine = (task.result()["g"] for task in alpha2_tasks)
    retardation = pending[by_size[0]][0].result()["orders"] - unretarded.result()["orders"]
    angular = _wave_error(wave_steps, retardation[1], atom.Z)
    soft, higher = soft_task.result()["g"], _RESTS[-1:]
    parts = {
        "nonrelativistic": _row(_ALPHA2, fine),
        "s_and_p_waves": _row(_RESTS, rest(by_size[-1])),
        "higher_waves": _row(_RESTS, wave_steps[1:].sum(axis=0)),
        "estimate": _row(("soft_photons",), soft),
    }
    errors = {
        "splines": np.diag(_row(_ALPHA2, fine - coarse)),
        "radial_basis": np.diag(_row(_RESTS, radial)),
        "partial_waves": np.diag(_row(_RESTS, angular)),
        "nuclear_size": np.diag(_row(_RESTS, SIZE_ACCURACY * size_task.result()["orders"])),
        # The eigensolver sums the orders. It stops within ten residuals, to which g responds as to the first order.
        "orders": np.diag(
            _row(higher, [10 * STATE_RESIDUAL * pending[by_size[-1]][0].result()["orders"][1]])
        ),
        "missing_qed": np.diag(_row(higher, [omissions.missing_qed(atom, retardation)])),
        "soft_photons": np.diag(_row(higher, soft) + _row(("soft_photons",), omissions.SOFT_ACCURACY * soft)),
    }
    nonzero = {name: rows[rows.any(axis=1)] for name, rows in errors.items()}
    return make_result(Sums(_TERMS, parts, nonzero, {}, np.zeros(0)), _RESULTS, {})
