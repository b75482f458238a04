"""A table as LaTeX that needs no package, for one column of text or two.

A table that is too wide is cut into panels, and one that is too long goes on in further `table*` floats: a
`longtable` cannot span two columns. Sizes are estimated for Computer Modern, the widest of the usual fonts.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gscreen.display.grid import Column, Group, TableGrid
from gscreen.display.plain import whole_part
from gscreen.display.spelling import SUBSCRIPTS, SUPERSCRIPTS, greek_name, on_the_line
from gscreen.records.prose import Number, Verbatim, parts_of

__all__: list[str] = []

ARTICLE_WIDTH = 345.0  # pt, of the text in the class `article`
_FONT = r"\fontsize{8}{9.5}\selectfont"  # not \footnotesize, which depends on the class
_EM = 8.6  # pt: 8.5 in that font, and a margin
_COLUMN_GAP, _WIDEST_GAP = 0.7, 1.6  # em
_LINES_IN_A_FLOAT = 54
_LINES_OF_A_HEAD = 2  # the headers, the rules and the space between panels
_LINES_OF_A_CAPTION = 3
_LETTER = 0.52  # em, on the generous side for running text
_NUMERALS = {"-": 0.778, "+": 0.778, ".": 0.278, "(": 0.389, ")": 0.389}  # em; a digit has 0.5

_ESCAPES = {
    **{character: "\\" + character for character in "_%&#${}"},
    **{character: f"${character}$" for character in "<>|"},
    **{"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "/": r"/\allowbreak{}", "–": "--", "−": "$-$"},
    **{"±": r"$\pm$", "×": r"$\times$", "≥": r"$\ge$", "≤": r"$\le$", "…": r"\dots{}", "′": "$'$"},
    **{"⟨": r"$\langle$", "⟩": r"$\rangle$", "≈": r"$\approx$", "∝": r"$\propto$", "·": r"$\cdot$"},
}
# The symbols among the words of running text. A number is never looked for there: it comes as a `Number`.
_FORMULAS = {
    r"1/Z\^(\d\+?)": r"$1/Z^{\1}$",
    r"\bg − g_e\b": "$g - g_e$",
    r"\b([gZ])\b": r"$\1$",
    r"\b(\d*)([A-Z][a-z]?)(\d*\+)(?!\w)": r"$^{\1}$\2$^{\3}$",
}


def _character(character: str) -> str:
    name = greek_name(character)
    return f"$\\{name}$" if name else _ESCAPES.get(character, character)


def _number(number: Number) -> str:
    mantissa, power = number.digits
    if power is None:
        return f"${mantissa}$"
    return f"$10^{{{power}}}$" if mantissa == "1" else rf"${mantissa}\times10^{{{power}}}$"


def escaped(text: str, symbols: Mapping[str, str] | None = None) -> str:
    """Running text in LaTeX. A word that is a key of `symbols` becomes its symbol."""

    def typeset(part: str | Number) -> str:
        if isinstance(part, Number):
            return _number(part)
        if isinstance(part, Verbatim):
            return "".join(map(_character, part)).replace("--", "-{}-")
        return _words(part, symbols)

    return "".join(map(typeset, parts_of(text))).replace(". ", r".\ ")


def _words(text: str, symbols: Mapping[str, str] | None) -> str:
    formulas = {rf"\b{key}\b": "$" + tex.replace("\\", r"\\") + "$" for key, tex in (symbols or {}).items()}
    rules = [(re.compile(pattern), template) for pattern, template in (formulas | _FORMULAS).items()]
    scripts = re.compile(f"([{SUPERSCRIPTS}]+)|[{SUBSCRIPTS}]+")
    pieces, place = [], 0
    while place < len(text):
        found = ((match, template) for rule, template in rules if (match := rule.match(text, place)))
        if first := next(found, None):
            piece, place = first[0].expand(first[1]), first[0].end()
        elif run := scripts.match(text, place):
            piece, place = f"${'^' if run[1] else '_'}{{{on_the_line(run[0])}}}$", run.end()
        else:
            piece, place = _character(text[place]), place + 1
        pieces.append(piece)
    return "".join(pieces).replace("$^{}$", "")


class _Typeset(NamedTuple):
    header: str
    cells: list[str]
    width: float  # em


def _numbers(numbers: Sequence[str]) -> tuple[list[str], float]:
    """Cells whose decimal points line up, by an invisible sign and digits in front, and their width."""
    wholes = [whole_part(number) for number in numbers]
    digits = max(len(whole.lstrip("+-")) for whole in wholes)
    signed = any(whole.startswith(("+", "-")) for whole in wholes)
    cells, widths = [], []
    for number, whole in zip(numbers, wholes, strict=True):
        bare = whole.lstrip("+-")
        padding = "-" * (signed and bare == whole) + "0" * (digits - len(bare))
        cells.append(number and (rf"\phantom{{${padding}$}}" if padding else "") + f"${number}$")
        widths.append(sum(_NUMERALS.get(character, 0.5) for character in padding + number))
    return cells, max(widths)


def _typeset(column: Column, entries: Sequence[str]) -> _Typeset:
    header = f"${column.symbol}$" if column.symbol else escaped(column.header)
    visible = re.sub(r"\\math\w+|[{}_^]", "", column.symbol) or column.header
    header_width = _LETTER * len(re.sub(r"\\[a-zA-Z]+", "x", visible))
    if column.numeric:
        cells, width = _numbers(entries)
        header = rf"\multicolumn{{1}}{{c}}{{{header}}}"
    else:
        cells = [r"\quad " * entry.startswith(" ") + escaped(entry.strip()) for entry in entries]
        width = _LETTER * max(map(len, entries))
    return _Typeset(header, cells, max(width, header_width) + _COLUMN_GAP)


def _group_lines(groups: Sequence[Group], panel: Sequence[_Typeset]) -> Iterator[list[str]]:
    rows = (" & ".join(cells) + r" \\" for cells in zip(*(column.cells for column in panel), strict=True))
    for group in groups:
        heading = rf"\multicolumn{{{len(panel)}}}{{l}}{{{escaped(group.heading)}}} \\"
        yield [heading] * bool(group.heading) + [next(rows) for _ in group.rows]


def _tabulars(grid: TableGrid, panel: Sequence[_Typeset], width: float) -> Iterator[tuple[list[str], int]]:
    """A panel in pieces of nearly equal length that each fit a float, with their heights in lines."""
    groups = list(_group_lines(grid.groups, panel))
    room = _LINES_IN_A_FLOAT - _LINES_OF_A_CAPTION - _LINES_OF_A_HEAD
    gap = min(_COLUMN_GAP + (width - sum(column.width for column in panel)) / len(panel), _WIDEST_GAP)
    head = [
        rf"\setlength{{\tabcolsep}}{{{gap / 2:.2f}em}}",
        rf"\begin{{tabular}}{{{'l' * len(panel)}}}",
        r"\hline\hline",
        r"\rule[-1ex]{0pt}{3.6ex}" + " & ".join(column.header for column in panel) + r" \\ \hline",
    ]
    for count in range(1, len(groups) + 1):
        size = math.ceil(len(groups) / count)
        pieces = [
            [line for group in groups[k : k + size] for line in group] for k in range(0, len(groups), size)
        ]
        if max(map(len, pieces)) <= room:
            break
    for piece in pieces:
        yield [*head, *piece, r"\hline\hline", r"\end{tabular}\par\medskip"], len(piece) + _LINES_OF_A_HEAD


def as_latex(grid: TableGrid, width: float = ARTICLE_WIDTH) -> str:
    """`width` is that of the page's text, in points."""
    room = width / _EM
    columns = [_typeset(*pair) for pair in zip(grid.columns, zip(*grid.rows, strict=True), strict=True)]
    panels = grid.panels([column.width for column in columns], room)
    blocks = [
        block for panel in panels for block in _tabulars(grid, [columns[index] for index in panel], room)
    ]
    for note in grid.notes:
        paragraph = rf"{{\raggedright {escaped(note, grid.symbols)}\par}}"
        blocks.append(([paragraph], math.ceil(_LETTER * len(note) / room)))

    setup = r"\centering" + _FONT
    lines = [r"\begin{table*}", rf"\caption{{{escaped(grid.title)}.}}", setup + r"\smallskip"]
    used = _LINES_OF_A_CAPTION
    for block, height in blocks:
        if used + height > _LINES_IN_A_FLOAT:
            lines += [
                r"\end{table*}",
                r"\begin{table*}",
                setup,
                r"\tablename~\thetable, continued.\par\smallskip",
            ]
            used = 1
        lines += block
        used += height
    return "\n".join([*lines, r"\end{table*}"])
