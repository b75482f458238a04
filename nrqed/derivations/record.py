"""What a derivation hands back: its steps, its result, and a way to check any formula against it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from nrqed.derivations.notation import latex_formula, latex_sentence, markdown_sentence, plain_sentence
from nrqed.derivations.typeset import Left, displayed, equations, formula_lines, wrapped
from nrqed.errors import InputError

__all__: list[str] = []

_DIGITS, _DIGITS_OF_INPUTS = 12, 7  # of a closed form, and of one that holds a published decimal number


@dataclass(frozen=True)
class Step:
    """A sentence of a derivation, and the equation that it leads to.

    text: the sentence. Mathematics stands between two $, in LaTeX or with the signs themselves, as in $κ²$.
    expression: the right-hand side, in SymPy.
    left: the left-hand side, as mathematics without the $. A column of formulas may have one for each entry.

    >>> r = Symbol("r")
    >>> Step("The $1s$ density is", 4 * r**2 * exp(-2 * r), left="ρ(r)")
    """

    text: str
    expression: Any = None
    left: Left = ""


@dataclass(frozen=True)
class Comparison:
    """How far a formula is from a second route, as `compare` returns it.

    method: what the second route is.
    deviation: the largest difference from it, relative to the largest entry.
    tolerance: the largest deviation that passes. 0 marks a comparison in exact arithmetic.

    `derive("c1").checks` has an example.
    """

    method: str
    deviation: float
    tolerance: float

    @property
    def passed(self) -> bool:
        """True if the deviation is a number within the tolerance."""
        return bool(self.deviation <= self.tolerance)

    def __str__(self) -> str:
        return plain_sentence(self._verdict(str))

    def _verdict(self, number: Callable[[str], str]) -> str:
        figures = f"deviation {number(f'{self.deviation:.1e}')}, allowed {number(f'{self.tolerance:.0e}')}"
        exact = self.tolerance == 0 and self.passed
        return f"{'passed' if self.passed else 'FAILED'}: {self.method} ({'exact' if exact else figures})"


def compare(method: str, derived: Any, reference: Any, tolerance: float, floor: float = 1e-300) -> Comparison:
    """Compare `derived` with a `reference`, two numbers or arrays, for the `verify` of a `Derivation`.

    The deviation is their largest difference, over the larger of `floor` and the reference's size. It passes up to
    `tolerance`. `method` names the second route.

    >>> compare("the standard library", atan(1), math.pi / 4, 1e-15).passed
    True
    """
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
    """A result with the steps that lead to it, as `derive` returns it. In Jupyter it shows itself in full.

    steps: the `Step`s, in order.
    expression: the result, in SymPy.
    verify: holds any formula in the same symbols against the second routes, and returns their `Comparison`s.
    note: how to read the result. Like `title`, it may hold $mathematics$.
    left: the left-hand side of the result, as for a `Step`.
    parameters: those that `derive` was given.

    >>> derive("g30").equation
    'g_{30} = - \\\\frac{274}{2187 \\\\pi}'
    """

    steps: Sequence[Step] = field(repr=False)
    expression: Any
    verify: Callable[[Any], Sequence[Comparison]] = field(repr=False)
    note: str = ""
    name: str = ""
    title: str = ""
    left: Left = ""
    parameters: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def checks(self) -> tuple[Comparison, ...]:
        """The comparisons of the result with the second routes. They run on first use."""
        return tuple(self.verify(self.expression))

    @property
    def checked(self) -> bool:
        """True if there is a check, and every check has passed."""
        return bool(self.checks) and all(check.passed for check in self.checks)

    @property
    def equation(self) -> str:
        """The result alone, with its left-hand side, in LaTeX for an equation or a gather environment."""
        return " \\\\\n".join(equations(self.left, self.expression))

    def _heading(self) -> str:
        given = ", ".join(f"`{key}={value}`" for key, value in self.parameters.items())
        return f"`{self.name}`" * bool(self.name) + f" ({given})" * bool(given) + f": {self.title}"

    def _paragraphs(self, number: Callable[[str], str]) -> list[Step]:
        steps = [replace(step, text=f"{i}. {step.text}") for i, step in enumerate(self.steps, 1)]
        steps.append(Step("Result:", self.expression, self.left))
        if isinstance(self.expression, sp.Expr) and self.expression.is_number and not self.expression.is_Atom:
            digits = _DIGITS_OF_INPUTS if self.expression.has(sp.Float) else _DIGITS
            steps.append(Step(f"That is {number(str(sp.N(self.expression, digits)))}."))
        steps += [Step(self.note)] if self.note else []
        return steps + [Step(f"Check {check._verdict(number)}.") for check in self.checks]

    def text(self) -> str:
        """The steps, the result and the checks, for a terminal."""
        lines = wrapped(plain_sentence(self._heading()), 0, 2)
        for step in self._paragraphs(str):
            lines += wrapped(plain_sentence(step.text), 2, 5)
            if step.expression is not None:
                lines += formula_lines(step.left, step.expression)
        return "\n".join(lines)

    def _typeset(
        self, heading: str, sentence: Callable[[str], str], display: Callable[[Left, Any], str]
    ) -> str:
        blocks = [heading % sentence(self._heading())]
        for step in self._paragraphs(_as_mathematics):
            blocks.append(sentence(step.text))
            if step.expression is not None:
                blocks.append(display(step.left, step.expression))
        return "\n\n".join(blocks)

    def latex(self) -> str:
        """A fragment for a document that loads amsmath. Long formulas break to the width of the column."""
        return self._typeset(r"\subsection*{%s}" + "\n{\\raggedright", latex_sentence, displayed) + "\n\\par}"

    def _repr_markdown_(self) -> str:
        def display(left: Left, expression: Any) -> str:
            return "\n\n".join(f"$${equation}$$" for equation in equations(left, expression))

        return self._typeset("**%s**", markdown_sentence, display)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON. `sympify` reads `expression`."""

        def written(expression: Any) -> str | None:
            return None if expression is None else " ".join(sp.sstr(expression).split())

        return {
            "name": self.name,
            "expression": written(self.expression),
            "checked": self.checked,
            "title": plain_sentence(self.title),
            "parameters": {key: _plain_data(value) for key, value in self.parameters.items()},
            "note": plain_sentence(self.note),
            "latex": latex_formula(self.expression),
            "equation": self.equation,
            "steps": [
                {"text": plain_sentence(step.text), "expression": written(step.expression)}
                for step in self.steps
            ],
            "checks": [
                {
                    "method": plain_sentence(check.method),
                    "passed": check.passed,
                    "deviation": check.deviation if np.isfinite(check.deviation) else None,
                    "tolerance": check.tolerance,
                }
                for check in self.checks
            ],
        }


def _as_mathematics(number: str) -> str:
    mantissa, _, exponent = number.partition("e")
    if not exponent or not float(mantissa):
        return f"${mantissa}$" if np.isfinite(float(mantissa)) else "not finite"
    return f"${mantissa}×10^{{{int(exponent)}}}$".replace("$1×", "$")


def _plain_data(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain_data(entry) for entry in value]
    return value if isinstance(value, int | float) else str(value)
