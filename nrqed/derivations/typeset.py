"""The equations of a derivation, broken into lines that fit a terminal or a column of print."""

import re
import textwrap
from collections.abc import Sequence
from itertools import accumulate, product
from typing import Any

import sympy as sp

from nrqed.derivations.notation import latex_formula, latex_math, plain_math
from nrqed.errors import InputError

__all__: list[str] = []

Left = str | Sequence[str]  # the left-hand side of a formula, or one for each of its entries

_WIDTH = 100
_LONGEST_DISPLAY = 36  # visible characters that are sure to fit one column of two
_LONGEST_FRACTION = 22


def wrapped(text: str, first: int, later: int) -> list[str]:
    """Lines with these indents. A formula without a space to break at is broken after a `*`."""
    pieces = [
        word.replace("*", "* ").replace("* * ", "**") if len(word) > _WIDTH - later else word
        for word in text.split()
    ]
    return textwrap.wrap(
        " ".join(pieces),
        _WIDTH,
        initial_indent=" " * first,
        subsequent_indent=" " * later,
        break_on_hyphens=False,
    )


def _equations(left: Left, expression: Any) -> list[tuple[str, Any]]:
    if isinstance(left, str):
        return [(left, expression)]
    if len(left) != len(expression):
        raise InputError(f"{len(left)} left-hand sides were given for {len(expression)} entries")
    return list(zip(left, expression, strict=True))


def _side(left: str) -> str:
    return f"{left} = " if left else ""


def formula_lines(left: Left, expression: Any) -> list[str]:
    rows = []
    for name, formula in _equations(left, expression):
        side = _side(plain_math(name))
        if isinstance(formula, sp.MatrixBase):
            rows += [side, *formula.tolist()]
        else:
            rows.append(side + sp.sstr(formula, full_prec=False))
    return [line for row in rows for line in wrapped(str(row), 6, 8)]


def equations(left: Left, expression: Any) -> list[str]:
    """Each in LaTeX, without delimiters or line breaks."""
    return [
        _side(latex_math(name)) + latex_formula(formula) for name, formula in _equations(left, expression)
    ]


def _visible_length(latex: str) -> int:
    bare = re.sub(r"\\(left|right|frac|operatorname|mathrm|mathbf|boldsymbol|(begin|end)\{\w+\})", "", latex)
    return len(re.sub(r"[{}^_ ]", "", re.sub(r"\\[a-zA-Z]+", "x", bare)))


def _group(latex: str) -> tuple[str, str]:
    """The content of the braces that the text starts with, and what follows them."""
    depths = accumulate((character == "{") - (character == "}") for character in latex)
    end = next(place for place, depth in enumerate(depths) if depth == 0)
    return latex[1:end], latex[end + 1 :]


def _unboxed(latex: str) -> str:
    """TeX cannot break a fraction or a function's argument, so a long one is written on the line."""
    found = re.search(r"\\frac(?=\{)|(?<![_^\]])(?<!\\sqrt)(?=\{\\left\()", latex)
    if not found:
        return latex
    first, rest = _group(latex[found.end() :])
    if not found[0]:
        return latex[: found.start()] + _unboxed(first) + _unboxed(rest)
    second, rest = _group(rest)
    if max(_visible_length(first), _visible_length(second)) <= _LONGEST_FRACTION:
        fraction = rf"\frac{{{first}}}{{{second}}}"
    elif _visible_length(second) <= _LONGEST_FRACTION:
        fraction = rf"\frac{{1}}{{{second}}}\left[{_unboxed(first)}\right]\allowbreak "
    else:
        above = "" if first == "1" else rf"\left[{_unboxed(first)}\right]\allowbreak "
        fraction = rf"{above}\left[{_unboxed(second)}\right]^{{-1}}\allowbreak "
    return latex[: found.start()] + fraction + _unboxed(rest)


def _breakable(expression: Any) -> str:
    """Nor does it break between \\left and \\right, so brackets get a fixed size."""
    latex = re.sub(
        r"\\(left|right)(?![a-z])", lambda side: rf"\big{side[1][0]}", _unboxed(latex_formula(expression))
    )
    return re.sub(r"(,|\\bigr\)) (?![-+])", r"\1\\allowbreak ", latex)


def _display(left: str, expression: Any) -> str:
    latex, side = latex_formula(expression), _side(latex_math(left))
    if _visible_length(side) + max(map(_visible_length, latex.split(r"\\"))) <= _LONGEST_DISPLAY:
        return rf"\[ {side}{latex} \]"
    if isinstance(expression, sp.MatrixBase):
        name = rf"\bigl[{latex_math(left)}\bigr]" if left else "M"
        places = product(range(expression.rows), range(expression.cols))
        lines = [f"{name}_{{{i + 1},{j + 1}}} = {_breakable(expression[i, j])}" for i, j in places]
    else:
        lines = [side + _breakable(expression)]
    body = "\n\n".join(rf"\hangindent=2em $\displaystyle {line}$" for line in lines)
    return "\n".join(
        [
            r"\begin{flushleft}\setlength{\lineskip}{4pt}\setlength{\lineskiplimit}{4pt}",
            body,
            r"\end{flushleft}",
        ]
    )


def displayed(left: Left, expression: Any) -> str:
    """A display if that fits a narrow column. Otherwise TeX breaks the lines, and a matrix goes entry by entry."""
    return "\n".join(_display(*equation) for equation in _equations(left, expression))
