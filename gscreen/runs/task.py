"""A task: a pure function with its arguments, and the key that names its result."""

import hashlib
import sys
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from enum import Enum
from functools import cache
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np

from nrqed.errors import NumericalError
from nrqed.runtime.sources import source_digest

__all__: list[str] = []

Arrays = dict[str, np.ndarray]


@cache
def _code(module: str) -> str:
    """The fingerprint of a module. Its own file counts too, for a user's module outside the project."""
    path = Path(getattr(sys.modules.get(module), "__file__", None) or "")
    source = path.read_text(encoding="utf-8") if path.suffix == ".py" and path.is_file() else ""
    return hashlib.sha256((source_digest(module) + source).encode()).hexdigest()[:16]


def _name(definition: Any) -> str:
    name = getattr(definition, "__qualname__", "<unnamed>")
    if "<" in name or hasattr(definition, "__self__"):
        raise TypeError(
            f"a task's functions and classes must be defined in a module, not like {definition!r}"
        )
    return f"{definition.__module__}.{name}@{_code(definition.__module__)}"


def _spell(argument: Any) -> str:
    """A repr that leaves nothing out: it has every field, and the code behind each class and function."""
    if isinstance(argument, Enum):
        return f"{_name(type(argument))}.{argument.name}"
    if argument is None or isinstance(argument, str | bytes | Number | np.bool_ | range):
        return repr(argument)
    if is_dataclass(argument) and not isinstance(argument, type):
        entries = (f"{field.name}={_spell(getattr(argument, field.name))}" for field in fields(argument))
        return f"{_name(type(argument))}({', '.join(entries)})"
    if isinstance(argument, tuple):
        kind = "" if type(argument) is tuple else _name(type(argument))
        return f"{kind}({', '.join(map(_spell, argument))})"
    if callable(argument):
        return _name(argument)
    raise TypeError(
        f"a task takes frozen dataclasses, tuples, strings and numbers, not {type(argument).__name__}"
    )


@dataclass(frozen=True)
class Task:
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: tuple[tuple[str, Any], ...] = ()

    def describe(self) -> str:
        """The call, with every input and a fingerprint of all the code. Equal texts mean equal results."""
        return (
            _name(self.function) + _spell(self.arguments) + (_spell(self.keywords) if self.keywords else "")
        )

    def compute(self) -> Arrays:
        """The result, laid out as the store would return it, so that a resumed run has the same bits."""
        result = self.function(*self.arguments, **dict(self.keywords))
        arrays = {name: np.asarray(entry, order="C") for name, entry in result.items()}
        for name, array in arrays.items():
            if array.dtype.kind not in "biufcU":
                raise TypeError(f"{self.function.__name__} returned {name!r}, which is not a plain array")
            if array.dtype.kind in "fc" and not np.isfinite(array).all():
                raise NumericalError(f"{self.function.__name__}{self.arguments} gave a non-finite {name!r}")
        return arrays
