"""A task: a pure function with its arguments, and the key that names its result."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gscreen.runs.spelling import Speller
from nrqed.errors import NumericalError
from nrqed.runtime.garbage import collect_if_due

__all__: list[str] = []

Arrays = dict[str, np.ndarray]


class Description(NamedTuple):
    """text: the call, with every input and a fingerprint of all the code.
    gap: why the text may miss something. Without one, equal texts mean equal results.
    imported: the fingerprints of the code that a worker must have, since it is not sent with the task.
    is_the_engines: whether it is a task of `allorder` without any code of the user's, which any process can run.
    """

    text: str
    gap: str | None
    imported: frozenset[str]
    is_the_engines: bool


@dataclass(frozen=True)
class Task:
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: tuple[tuple[str, Any], ...] = ()

    def describe(self) -> Description:
        spell = Speller()
        arguments = spell(self.arguments) + (spell(self.keywords) if self.keywords else "")
        spell.trusting = True  # Whoever submits a task promises that its function is pure.
        text = spell(self.function) + arguments
        is_the_engines = text.startswith("allorder.") and not (spell.gaps or spell.met_users_code)
        return Description(text, next(iter(spell.gaps), None), frozenset(spell.imported), is_the_engines)

    def compute(self) -> Arrays:
        """The result, laid out as the store would return it, so that a resumed run has the same bits."""
        collect_if_due()
        result = self.function(*self.arguments, **dict(self.keywords))
        arrays = {name: np.asarray(entry, order="C") for name, entry in result.items()}
        label = getattr(self.function, "__name__", "a task")
        for name, array in arrays.items():
            if array.dtype.kind not in "biufcU":
                raise TypeError(f"{label} returned {name!r}, which is not a plain array")
            if array.dtype.kind in "fc" and not np.isfinite(array).all():
                raise NumericalError(f"{label}{self.arguments} gave a non-finite {name!r}")
        return arrays
