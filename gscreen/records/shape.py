"""What the parts of a record must be. A damaged file is refused as it is read, and not when it is shown."""

import sys
from numbers import Real
from typing import Any

from nrqed.errors import InputError

__all__: list[str] = []

_DEEPEST = 20  # levels of nesting; our own records have 5
_LARGEST = 1e100  # so that a square, in any unit, is still a float
_NULL = type(None)
_NAMES = {Real: "a number", str: "a text", dict: "an object", list: "a list", _NULL: "null"}

# A shape is a type, a tuple of alternatives, [the shape of each item], or a dict with the shapes of those keys that
# are present. The key ... stands for all other keys.
_QUANTITY = {
    "value": Real,
    "uncertainty": Real,
    "source": str,
    "citation": (str, _NULL),
    "budget": ({...: Real}, _NULL),
    "missed_target": (Real, _NULL),
    "components": ({...: {...: Real}}, _NULL),
}
_REQUIRED = ("value", "uncertainty", "sigma")  # wherever a shape has them
_RECORD = {
    "command": str,
    "Z": (Real, _NULL),
    "ion": str,
    **dict.fromkeys(("configuration", "observable", "unit"), (str, _NULL)),
    "inputs": {
        "alpha_inverse": Real,
        "nucleus": str,
        "state": str,
        "radius_fm": _QUANTITY,
        "fixed": {...: Real},
    },
    "results": {...: _QUANTITY},
    "provenance": {"code": str},
    "diagnostics": {
        "notes": [str],
        "records_folder": str,
        "published": {...: {**_QUANTITY, "sigma": Real}},
        "sigma_from_experiment": {...: Real},
    },
}


def _kind(shape: Any) -> type:
    return shape if isinstance(shape, type) else type(shape)


def _place(path: tuple[Any, ...]) -> str:
    return ".".join(str(step)[:40] for step in path) or "a record"


def _check(entry: Any, shape: Any, path: tuple[Any, ...]) -> None:
    if len(path) > _DEEPEST:
        raise InputError(f"{str(path[0])[:40]} is nested more than {_DEEPEST} levels deep")
    choices = shape if isinstance(shape, tuple) else (shape,)
    kind = object if isinstance(entry, bool) else list if isinstance(entry, tuple) else type(entry)
    fitting = [choice for choice in choices if issubclass(kind, _kind(choice))]
    largest = _LARGEST if Real in fitting and path[0] == "results" else sys.float_info.max
    if not fitting or (isinstance(entry, int | float) and not abs(entry) <= largest):
        if fitting:
            raise InputError(f"{_place(path)} is not a finite number, or is too large")
        wanted = " or ".join(_NAMES[_kind(choice)] for choice in choices)
        raise InputError(f"{_place(path)} must be {wanted}, not {type(entry).__name__}")
    if isinstance(entry, dict):
        inner = fitting[0] if isinstance(fitting[0], dict) else {}
        if lacking := [key for key in _REQUIRED if key in inner and key not in entry]:
            raise InputError(f"the record is incomplete: {_place(path)} lacks the {lacking[0]}")
        for key, item in entry.items():
            _check(item, inner.get(key, inner.get(..., object)), (*path, key))
    elif isinstance(entry, list | tuple):
        for index, item in enumerate(entry):
            _check(item, fitting[0][0] if isinstance(fitting[0], list) else object, (*path, index))


def require_shape_of_record(data: Any) -> None:
    if isinstance(data, dict) and isinstance(data.get("Z"), str):
        raise InputError("a record needs a number Z, and not the name of an element")
    _check(data, _RECORD, ())
