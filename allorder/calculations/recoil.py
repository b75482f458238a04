"""The nuclear recoil correction to the g factor, to first order in m/M. docs/theory/recoil.md has the method."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor, Future
from dataclasses import replace
from functools import cache, partial

import numpy as np

from allorder.calculations.precisions import RECOIL
from allorder.calculations.settings import checked_state
from allorder.integration import recoil_tasks as tasks
from allorder.integration.engine import executor_or_threads
from allorder.integration.refinement import NEARBY_ORDERS
from allorder.integration.resolutions import Fineness
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom, Binding, reaching
from allorder.orbitals.finite_basis import Span
from allorder.orbitals.nucleus import PointNucleus
from allorder.orbitals.screened_atom import Potential, in_potential
from allorder.result import Result, Sums, make_result
from nrqed.errors import InputError, one_of

__all__: list[str] = []

_Pending = Future[dict[str, Real]]


_LOWER_PART_ORDERS = 16, 20
_SCREENED_HIGHER_PART = Fineness(8, 3.0), Fineness(9, 4.0)  # far finer than the estimate that it enters
_CORRELATION_CORE = 2.0
_LIGHTEST = 3

# Estimates of what the method leaves out; docs/theory/recoil.md gives the reason for each.
_CONTACT_SCREENING = 4.0  # over Z, of what the basis misses of the zeroth order
_HIGHER_WAVES = 0.5  # of the d orbitals' share
_BEYOND_BREIT = 1.5  # over Z, of the higher-order part of 2s at a point nucleus


def _value(task: _Pending, key: str = "value") -> float:
    return float(task.result()[key])


def _refined(pairs: Mapping[str, list[_Pending]]) -> tuple[dict[str, float], dict[str, float]]:
    """The fine value of each term, and its change from the coarse one."""
    values = {term: _value(fine) for term, (_, fine) in pairs.items()}
    return values, {term: values[term] - _value(coarse) for term, (coarse, _) in pairs.items()}


def _nearby(submit: Callable[..., _Pending], binding: Binding, n: int, kappa: int = -1) -> list[_Pending]:
    """The lower-order part on nearby grids, which show its rounding noise."""
    return [
        submit(tasks.lower_part, binding, n, _LOWER_PART_ORDERS[1] + step, kappa) for step in NEARBY_ORDERS
    ]


def _result(
    terms: Mapping[str, float],
    errors: Mapping[str, list[dict[str, float]]],
    results: Mapping[str, Mapping[str, float]],
    targets: Mapping[str, float],
) -> Result:
    """Each error is a list of independent changes of the terms."""
    changes = {
        source: np.array([[row.get(term, 0.0) for term in terms] for row in rows])
        for source, rows in errors.items()
    }
    sums = Sums(tuple(terms), {"without_loop": np.array(list(terms.values()))}, changes, {}, np.zeros(0))
    return make_result(sums, results, targets)


def _point(atom: Atom) -> Atom:
    return replace(atom, nucleus=PointNucleus())


def hydrogenic_recoil(
    atom: Atom, state: str = "1s", *, precision: str = "standard", executor: Executor | None = None
) -> Result:
    """The recoil correction to the g factor of one electron, to all orders in Zα. `state` is as for `hydrogenic`.

    The results are `recoil` = `recoil_low` + `recoil_high`, in units of m/M, and `P_recoil`, with
    recoil_high = (Zα)⁵ P/n³. A finite nucleus enters the potential, but not the photon that it absorbs. So the whole
    shift from a point nucleus counts as an uncertainty of `recoil`, in the budget's column `finite_nucleus`.

    The other arguments are those of `screening`.

    >>> hydrogenic_recoil(Atom(6), "1s").values["P_recoil"]
    """
    n, kappa, _ = checked_state(state).outer[0]
    atom = reaching(atom, n)
    settings = RECOIL[one_of("precision", precision, RECOIL)]
    with executor_or_threads(executor) as pool:
        submit = cache(pool.submit)  # Equal tasks run once.
        parts = {
            "low": [submit(tasks.lower_part, atom, n, order, kappa) for order in _LOWER_PART_ORDERS],
            "high": [
                submit(tasks.higher_part, atom, n, fineness, kappa) for fineness in settings.higher_part
            ],
        }
        point = {
            "low": submit(tasks.lower_part, _point(atom), n, _LOWER_PART_ORDERS[0], kappa),
            "high": submit(tasks.higher_part, _point(atom), n, settings.higher_part[0], kappa),
        }
        nearby = _nearby(submit, atom, n, kappa)
        terms, changes = _refined(parts)
        noise = [{"low": _value(task) - terms["low"]} for task in nearby]
        shift = sum(_value(coarse) - _value(point[part]) for part, (coarse, _) in parts.items())

    terms["nuclear_model"] = 0.0
    errors = {
        "grid_and_contour": [
            *({term: change} for term, change in changes.items()),
            *noise,
        ],
        "finite_nucleus": [{"nuclear_model": shift}],
    }
    unit = atom.coupling**5 / n**3
    results = {
        "P_recoil": {"high": 1 / unit},
        "recoil_low": {"low": 1.0},
        "recoil_high": {"high": 1.0},
        "recoil": dict.fromkeys(terms, 1.0),
    }
    return _result(terms, errors, results, {"P_recoil": settings.target * abs(terms["high"]) / unit})


def recoil_screening(
    atom: Atom,
    *,
    potential: Potential = "coulomb",
    precision: str = "standard",
    executor: Executor | None = None,
) -> Result:
    """What the 1s² core adds to the recoil correction to the g factor of 2s, in units of m/M.

    Three results are in the Breit approximation: `zeroth`, the lower-order part in `potential` less that in the nuclear
    one; `first_order`, in the interaction less the screening potential; and all `higher_orders`. `beyond_breit` is
    the screening of the higher-order part by the potential alone, an estimate. `total` is the sum of the four.

    The sum is taken in a self-consistent potential: the one given, or else core-Hartree.

    The other arguments are those of `screening`.

    >>> recoil_screening(Atom(14), precision="quick").values["total"]
    """
    settings = RECOIL[one_of("precision", precision, RECOIL)]
    if atom.Z < _LIGHTEST:
        raise InputError(f"the recoil of a Li-like ion needs Z ≥ {_LIGHTEST}, not {atom.Z:g}")
    given = in_potential(atom, potential)
    working = (
        given if isinstance(potential, str) and given is not atom else in_potential(atom, "core-hartree")
    )
    lower = {"low_nuclear": atom, "low_given": given, "low_working": working}
    span = partial(Span, core=_CORRELATION_CORE)

    with executor_or_threads(executor) as pool:
        submit = cache(pool.submit)  # Equal tasks run once.
        with_d, without_d = (submit(tasks.higher_orders, working, span(settings.sizes[0], l)) for l in (2, 1))
        rest = {"rest": [submit(tasks.higher_orders, working, span(size, 1)) for size in settings.sizes]}
        first = {
            f"first_{name}": [submit(tasks.first_order, binding, each) for each in settings.first_order]
            for name, binding in (("given", given), ("working", working))
        }
        single = {
            term: [submit(tasks.lower_part, binding, 2, order) for order in _LOWER_PART_ORDERS]
            for term, binding in lower.items()
        } | {
            f"high_{name}": [submit(tasks.higher_part, binding, 2, each) for each in _SCREENED_HIGHER_PART]
            for name, binding in (("nuclear", atom), ("working", working))
        }
        point = submit(tasks.higher_part, _point(atom), 2, _SCREENED_HIGHER_PART[0])
        nearby = {term: _nearby(submit, binding, 2) for term, binding in lower.items()}

        (terms, grids), (firsts, bases), (rests, correlation) = map(_refined, (single, first, rest))
        terms |= firsts | rests | {"d_orbitals": _value(with_d) - _value(without_d), "two_electron_qed": 0.0}
        missed = {
            term: _CONTACT_SCREENING / atom.Z * (_value(fine, "zeroth") - terms[term.replace("first", "low")])
            for term, (_, fine) in first.items()
        }
        # The share differs from one potential to another, so it cancels only where the two are the same.
        misses = [missed] if given is working else [{term: miss} for term, miss in missed.items()]
        noises = [
            {term: _value(runs[place]) - terms[term] for term, runs in nearby.items()}
            for place in range(len(NEARBY_ORDERS))
        ]
        errors = {
            "grid_and_contour": [grids, *noises],
            "basis": [bases, *misses, correlation],
            "partial_waves": [{"d_orbitals": _HIGHER_WAVES * terms["d_orbitals"]}],
            "beyond_breit": [{"two_electron_qed": _BEYOND_BREIT / atom.Z * _value(point)}],
        }

    breit = {"low_working": 1.0, "first_working": 1.0, "rest": 1.0, "d_orbitals": 1.0}
    beyond = {"high_working": 1.0, "high_nuclear": -1.0, "two_electron_qed": 1.0}
    results = {
        "zeroth": {"low_given": 1.0, "low_nuclear": -1.0},
        "first_order": {"first_given": 1.0},
        "higher_orders": breit | {"low_given": -1.0, "first_given": -1.0},
        "beyond_breit": beyond,
        "total": breit | beyond | {"low_nuclear": -1.0},
    }
    return _result(terms, errors, results, {})
