"""What a derivation hands back: its steps, its result, and a way to check any formula against it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from nrqed.derivations.typeset import LATEX_ESCAPES, MARKDOWN_ESCAPES, formula_latex, formula_lines, wrapped
from nrqed.errors import InputError

__all__: list[str] = []


@dataclass(frozen=True)
class Step:
    """A sentence, and the expression that it leads to."""

    text: str
    expression: Any = None


@dataclass(frozen=True)
class Comparison:
    """How far a formula is from a second route. A tolerance of 0 marks a comparison in exact arithmetic."""

    method: str
    deviation: float
    tolerance: float

    @property
    def passed(self) -> bool:
        return bool(self.deviation <= self.tolerance)

    def __str__(self) -> str:
        figures = f"deviation {self.deviation:.1e}, allowed {self.tolerance:.0e}"
        exact = self.tolerance == 0 and self.passed
        return f"{'passed' if self.passed else 'FAILED'}: {self.method} ({'exact' if exact else figures})"


def compare(method: str, derived: Any, reference: Any, tolerance: float, floor: float = 1e-300) -> Comparison:
    """The largest difference of two arrays, over the larger of `floor` and the reference's size."""
    ours, theirs = (np.array(values, dtype=complex).ravel() for values in (derived, reference))
    if ours.shape != theirs.shape:
        return Comparison(method, np.inf, tolerance)
    return Comparison(
        method, float(np.abs(ours - theirs).max() / max(np.abs(theirs).max(), floor)), tolerance
    )


def _entries(values: Any) -> list[Any]:
    return list(values) if isinstance(values, list | sp.MatrixBase) else [values]


def compare_exactly(method: str, derived: Any, reference: Any) -> Comparison:
    """Equality of two rational numbers or functions, or of two lists of them."""
    ours, theirs = _entries(derived), _entries(reference)
    equal = len(ours) == len(theirs) and all(
        sp.simplify(sp.sympify(one) - sp.sympify(other)) == 0 for one, other in zip(ours, theirs, strict=True)
    )
    return Comparison(method, 0.0 if equal else np.inf, 0.0)


def substitute(expression: Any, **values: Any) -> Any:
    """Give symbols their values by name, so that a formula read by `sympify` serves as well."""
    if unknown := sorted({symbol.name for symbol in expression.free_symbols} - values.keys()):
        raise InputError(
            f"the formula has the unknown symbol {unknown[0]}; known are: {', '.join(values) or 'none'}"
        )
    return expression.xreplace(
        {symbol: sp.sympify(values[symbol.name]) for symbol in expression.free_symbols}
    )


def evaluate(expression: Any, **values: Any) -> NDArray:
    """The entries of a formula as complex numbers, in a flat array."""
    # The spare digits absorb cancellations between the terms of an exact formula.
    precise = {name: sp.Float(x, 40) if isinstance(x, float) else x for name, x in values.items()}
    return np.array([complex(sp.N(entry, 20)) for entry in _entries(substitute(expression, **precise))])


@dataclass(frozen=True, eq=False)
class Derivation:
    """`expression` is the result, and `note` says how to read it.

    `verify(formula)` holds any formula in the same symbols against the second routes.
    """

    steps: Sequence[Step] = field(repr=False)
    expression: Any
    verify: Callable[[Any], Sequence[Comparison]] = field(repr=False)
    note: str = ""
    name: str = ""
    title: str = ""

    @cached_property
    def checks(self) -> tuple[Comparison, ...]:
        return tuple(self.verify(self.expression))

    @property
    def checked(self) -> bool:
        return bool(self.checks) and all(check.passed for check in self.checks)

    def _paragraphs(self) -> list[Step]:
        steps = [Step(f"{i}. {step.text}", step.expression) for i, step in enumerate(self.steps, 1)]
        number = (
            isinstance(self.expression, sp.Expr) and self.expression.is_number and not self.expression.is_Atom
        )
        return [
            *steps,
            Step("Result:", self.expression),
            *([Step(f"That is {sp.N(self.expression, 12)}.")] if number else []),
            *([Step(self.note)] if self.note else []),
            *(Step(f"Check {check}.") for check in self.checks),
        ]

    def text(self) -> str:
        lines = wrapped(f"{self.name}: {self.title}", 0, 2)
        for step in self._paragraphs():
            lines += wrapped(step.text, 2, 5)
            if step.expression is not None:
                lines += formula_lines(step.expression)
        return "\n".join(lines)

    def _typeset(self, heading: str, escapes: dict[int, Any], display: Callable[[Any], str]) -> str:
        blocks = [heading % f"{self.name}: {self.title}".translate(escapes)]
        for step in self._paragraphs():
            blocks.append(step.text.translate(escapes))
            if step.expression is not None:
                blocks.append(display(step.expression))
        return "\n\n".join(blocks)

    def latex(self) -> str:
        """A fragment for a document that loads amsmath. Long formulas break to the width of the column."""
        return (
            self._typeset(r"\subsection*{%s}" + "\n{\\raggedright", LATEX_ESCAPES, formula_latex) + "\n\\par}"
        )

    def _repr_markdown_(self) -> str:
        return self._typeset("**%s**", MARKDOWN_ESCAPES, lambda expression: f"$${sp.latex(expression)}$$")

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON. `sympify` reads `expression`."""

        def written(expression: Any) -> str | None:
            return None if expression is None else " ".join(sp.sstr(expression).split())

        return {
            "name": self.name,
            "expression": written(self.expression),
            "checked": self.checked,
            "title": self.title,
            "note": self.note,
            "latex": sp.latex(self.expression),
            "steps": [{"text": step.text, "expression": written(step.expression)} for step in self.steps],
            "checks": [
                {
                    "method": check.method,
                    "passed": check.passed,
                    "deviation": check.deviation if np.isfinite(check.deviation) else None,
                    "tolerance": check.tolerance,
                }
                for check in self.checks
            ],
        }
