"""Sentences and formulas of a derivation as lines of text and as LaTeX."""

import re
import textwrap
from itertools import accumulate
from typing import Any

import sympy as sp

__all__: list[str] = []

_WIDTH = 100
_LONGEST_DISPLAY = 36  # visible characters that are sure to fit one column of two
_LONGEST_FRACTION = 22

LATEX_ESCAPES = str.maketrans(
    {
        **{character: f"\\{character}" for character in "&%$#_{}"},
        **{character: f"${character}$" for character in "<>|"},
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "\\": r"\textbackslash{}",
    }
)
MARKDOWN_ESCAPES = str.maketrans({**{c: f"\\{c}" for c in "*_[]`"}, "<": "&lt;", ">": "&gt;"})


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


def formula_lines(expression: Any) -> list[str]:
    rows = expression.tolist() if isinstance(expression, sp.MatrixBase) else [expression]
    return [line for row in rows for line in wrapped(str(row), 6, 8)]


def _visible_length(latex: str) -> int:
    bare = re.sub(r"\\(left|right|frac|operatorname|(begin|end)\{\w+\})", "", latex)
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
    else:
        above = "" if first == "1" else rf"\left[{_unboxed(first)}\right]\allowbreak "
        fraction = rf"{above}\left[{_unboxed(second)}\right]^{{-1}}\allowbreak "
    return latex[: found.start()] + fraction + _unboxed(rest)


def _breakable(expression: Any) -> str:
    """Nor does it break between \\left and \\right, so brackets get a fixed size."""
    latex = re.sub(
        r"\\(left|right)(?![a-z])", lambda side: rf"\big{side[1][0]}", _unboxed(sp.latex(expression))
    )
    return re.sub(r"(,|\\bigr\)) (?![-+])", r"\1\\allowbreak ", latex)


def formula_latex(expression: Any) -> str:
    """A display if that fits a narrow column. Otherwise TeX breaks the lines, and a matrix goes entry by entry."""
    latex = sp.latex(expression)
    if max(map(_visible_length, latex.split(r"\\"))) <= _LONGEST_DISPLAY:
        return rf"\[ {latex} \]"
    if isinstance(expression, sp.MatrixBase):
        places = [(i, j) for i in range(expression.rows) for j in range(expression.cols)]
        lines = [rf"({i + 1},{j + 1})\colon\ {_breakable(expression[i, j])}" for i, j in places]
    else:
        lines = [_breakable(expression)]
    body = "\n\n".join(rf"\hangindent=2em $\displaystyle {line}$" for line in lines)
    return "\n".join(
        [
            r"\begin{flushleft}\setlength{\lineskip}{4pt}\setlength{\lineskiplimit}{4pt}",
            body,
            r"\end{flushleft}",
        ]
    )
