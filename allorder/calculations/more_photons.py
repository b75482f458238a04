"""The exchange of three and more photons in the g factor of 1s² 2s. See docs/theory/more-photons.md."""

from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from allorder.correlation import omissions, tasks
from allorder.correlation.tasks import Truncation
from allorder.integration.engine import executor_or_threads
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.screened_atom import Potential, ScreenedAtom, in_potential
from allorder.result import Result, Sums, make_result
from nrqed.errors import InputError, one_of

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
_LIGHTEST = 3
_FEWEST_ORDERS, _ORDERS_TIMES_Z = 5, 24  # An order gains about a factor Z/2.
_SIZE_RATE, _WAVE_RATE = (
    5.0,
    4.0,
)  # The least that a step in the size, and one in l, gains on the step before.
_FIRST_WAVE_RATE = 8.0  # The p wave also brings the Breit interaction, so the d wave gains this much more.
_BEYOND_D = (
    0.1  # The f wave adds 3% to 7% of the first order of the retardation, over Z for each further photon.
)
_SIZE_ACCURACY = 0.5  # The basis does not resolve the nucleus, and overstates its effect by up to this share.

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


def _sums(atom: Atom, binding: Atom | ScreenedAtom, bases: _Bases, executor: Executor) -> Sums:
    orders = _FEWEST_ORDERS + int(_ORDERS_TIMES_Z / atom.Z)
    by_size = [Truncation(size, 1, orders) for size in bases.sizes]
    by_wave = [Truncation(bases.sizes[0], l, orders) for l in range(bases.highest_l + 1)]
    # Long tasks go first.
    pending = {
        one: (
            executor.submit(tasks.relativistic, binding, one, True),
            executor.submit(tasks.limit, binding, one),
        )
        for one in dict.fromkeys([by_wave[-1], *by_size[::-1], *by_wave])
    }
    unretarded = executor.submit(tasks.relativistic, binding, by_size[0], False)
    alpha2_tasks = [executor.submit(tasks.nonrelativistic, binding, *splines) for splines in bases.splines]
    size_task = executor.submit(tasks.size_effect, binding, by_size[1])
    soft_task = executor.submit(tasks.soft_photons, binding)

    def rest(truncation: Truncation, name: str = "g") -> Real:
        whole, limit = pending[truncation]
        return whole.result()[name] - limit.result()[name]

    size_steps, wave_steps = (np.diff([rest(one) for one in row], axis=0) for row in (by_size, by_wave))
    radial = np.maximum(abs(size_steps[-1]), abs(size_steps[-2]) / _SIZE_RATE)
    coarse, fine = (task.result()["g"] for task in alpha2_tasks)
    retardation = pending[by_size[0]][0].result()["g"] - unretarded.result()["g"]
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
        "nuclear_size": np.diag(_row(_RESTS, _SIZE_ACCURACY * size_task.result()["g"])),
        "orders": np.diag(_row(higher, rest(by_size[-1], "last_step"))),
        "missing_qed": np.diag(_row(higher, [omissions.missing_qed(atom, retardation)])),
        "soft_photons": np.diag(_row(higher, soft) + _row(("soft_photons",), omissions.SOFT_ACCURACY * soft)),
    }
    return Sums(
        _TERMS, parts, {name: rows[rows.any(axis=1)] for name, rows in errors.items()}, {}, np.zeros(0)
    )


def more_photons(
    atom: Atom,
    *,
    potential: Potential = "coulomb",
    precision: str = "standard",
    executor: Executor | None = None,
) -> Result:
    """All that the orders 0, 1 and 2 in (photon exchange − U) lack of the g factor of 1s² 2s, for Z from 3 to 100.

    That is α² g2 + less_hylleraas, where g2 is the Hylleraas number of g = 2 + α² g2 + … for this Z. The results are

    less_hylleraas: `relativistic`, less what the three orders hold of α² g2.
    relativistic: the orders α⁴ and higher, from the Coulomb and Breit interactions with the leading retardation. Its
        uncertainty holds an estimate of the QED beyond those, and the whole of `soft_photons`.
    soft_photons: an estimate of what the 2s–2p splitting adds. It is in no other value.
    one_photon_breit, two_photon_breit: the orders 1 and 2 of the same interaction, with numerical errors alone.
    """
    bases = _BASES[one_of("precision", precision, _BASES)]
    if atom.Z < _LIGHTEST:
        raise InputError(f"three and more photons need Z ≥ {_LIGHTEST}, not {atom.Z:g}")
    binding = in_potential(atom, potential)
    with executor_or_threads(executor) as chosen:
        return make_result(_sums(atom, binding, bases, chosen), _RESULTS, {})
