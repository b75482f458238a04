"""A task: a pure function with its arguments, and the key that names its result."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gscreen.runs.spelling import Speller
from nrqed.errors import InputError, NumericalError
from nrqed.runtime.garbage import collect_if_due

__all__: list[str] = []

Arrays = dict[str, np.ndarray]
OTHER_CODE = "a worker has other code than this command; install one version on all of them"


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

    def compute_for(self, sender: Description) -> Arrays:
        """In a worker, which may have another version of the code, or have read its files after an edit."""
        if self.describe().imported != sender.imported:
            raise InputError(OTHER_CODE)
        return self.compute()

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


class Order(NamedTuple):
    """For a worker process: a task, its description in the sending process, and the folder that its result goes to."""

    task: Task
    description: Description
    store: Path | None


# A text is a notice, and more follows. The first None says that the worker is ready. A later one declines a task, whose
# sender then computes it, and meets any error itself.
Reply = Arrays | str | None
