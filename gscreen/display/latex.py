"""A table as LaTeX that needs no package, for one column of text or two, or in the style of Physical Review.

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
REVTEX_WIDTH, REVTEX_COLUMN = 510.0, 246.0
_FONT = r"\fontsize{8}{9.5}\selectfont"  # not \footnotesize, which depends on the class
_EM = 8.6  # pt: 8.5 in that font, and a margin
_RULED_EM = 9.3  # in the 9 pt of REVTeX's tables
_COLUMN_GAP, _WIDEST_GAP = 0.7, 1.6  # em
_LINES_IN_A_FLOAT = 54
_THIN = "\N{THIN SPACE}"
_LINES_OF_A_HEAD = 2  # the headers, the rules and the space between panels
_LINES_OF_A_CAPTION = 3
_LETTER = 0.52  # em, on the generous side for running text
_NUMERALS = {"-": 0.778, "+": 0.778, ".": 0.278, "(": 0.389, ")": 0.389, _THIN: 0.167}  # em; a digit has 0.5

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


class Page(NamedTuple):
    """width: that of the text, in points.
    label, caption: a user's own, in LaTeX.
    ruled: the style of Physical Review, in the font of its tables. It needs REVTeX.
    grouped: whether decimals stand in groups of three.
    narrow: whether the float takes one column of two.
    """

    width: float = ARTICLE_WIDTH
    label: str | None = None
    caption: str | None = None
    ruled: bool = False
    grouped: bool = False
    narrow: bool = False

    @property
    def room(self) -> float:
        """The width in em."""
        return self.width / (_RULED_EM if self.ruled else _EM)


def _spaced(number: str, page: Page) -> str:
    """With thin spaces before the uncertainty and between groups of decimals, where the page has them."""
    if page.grouped:
        number = re.sub(
            r"(?<=\.)\d+", lambda digits: _THIN.join(re.findall(r"\d{1,3}", digits[0])), number, count=1
        )
    return number.replace("(", _THIN + "(") if page.ruled else number


def _numbers(numbers: Sequence[str], page: Page) -> tuple[list[str], float]:
    """Cells whose decimal points line up, by an invisible sign and digits in front, and their width."""
    wholes = [whole_part(number) for number in numbers]
    digits = max(len(whole.lstrip("+-")) for whole in wholes)
    signed = any(whole.startswith(("+", "-")) for whole in wholes)
    cells, widths = [], []
    for number, whole in zip((_spaced(number, page) for number in numbers), wholes, strict=True):
        bare = whole.lstrip("+-")
        padding = "-" * (signed and bare == whole) + "0" * (digits - len(bare))
        cell = (rf"\phantom{{${padding}$}}" if padding else "") + f"${number}$".replace(_THIN, r"\,")
        cells.append(number and cell)
        widths.append(sum(_NUMERALS.get(character, 0.5) for character in padding + number))
    return cells, max(widths)


def _typeset(column: Column, entries: Sequence[str], page: Page) -> _Typeset:
    header = f"${column.symbol}$" if column.symbol else escaped(column.header)
    visible = re.sub(r"\\math\w+|[{}_^]", "", column.symbol) or column.header
    header_width = _LETTER * len(re.sub(r"\\[a-zA-Z]+", "x", visible))
    if column.numeric:
        cells, width = _numbers(entries, page)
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


def _tabular(panel: Sequence[_Typeset], rows: list[str], page: Page) -> list[str]:
    body = [
        rf"\begin{{tabular}}{{{'l' * len(panel)}}}",
        *[r"\hline\hline"] * (not page.ruled),
        r"\rule[-1ex]{0pt}{3.6ex}" + " & ".join(column.header for column in panel) + r" \\ \hline",
    ]
    if page.ruled:
        first = r"\noalign{\smallskip}"
        return [
            r"\begin{ruledtabular}",
            *body,
            first,
            *rows,
            r"\end{tabular}",
            r"\end{ruledtabular}\par\smallskip",
        ]
    gap = min(_COLUMN_GAP + (page.room - sum(column.width for column in panel)) / len(panel), _WIDEST_GAP)
    spacing = rf"\setlength{{\tabcolsep}}{{{gap / 2:.2f}em}}"
    return [spacing, *body, *rows, r"\hline\hline", r"\end{tabular}\par\medskip"]


def _pieces(groups: list[list[str]], most: int, most_in_last: int) -> list[list[str]]:
    """The lines, in the fewest pieces of nearly equal length that each fit a float."""
    for count in range(1, len(groups) + 1):
        size = math.ceil(len(groups) / count)
        pieces = [
            [line for group in groups[k : k + size] for line in group] for k in range(0, len(groups), size)
        ]
        if max(map(len, pieces)) <= most and len(pieces[-1]) <= most_in_last:
            break
    return pieces


def _blocks(grid: TableGrid, page: Page, below: list[str], height: int) -> Iterator[tuple[list[str], int]]:
    """Each tabular with its height in lines. The last takes along those `below`, so no float has only them."""
    columns = [_typeset(*pair, page) for pair in zip(grid.columns, zip(*grid.rows, strict=True), strict=True)]
    panels = [
        [columns[k] for k in panel] for panel in grid.panels([column.width for column in columns], page.room)
    ]
    most = _LINES_IN_A_FLOAT - _LINES_OF_A_CAPTION - _LINES_OF_A_HEAD
    for panel in panels:
        notes, extra = (below, height) if panel is panels[-1] else ([], 0)
        *others, last = _pieces(list(_group_lines(grid.groups, panel)), most, most - extra)
        for piece in others:
            yield _tabular(panel, piece, page), len(piece) + _LINES_OF_A_HEAD
        yield _tabular(panel, last, page) + notes, len(last) + _LINES_OF_A_HEAD + extra


def as_latex(grid: TableGrid, page: Page) -> str:
    """Notes that would fill more than half a float follow it as text."""
    notes = [rf"{{\raggedright {escaped(note, grid.symbols)}\par}}" for note in grid.notes]
    height = sum(math.ceil(_LETTER * len(note) / page.room) for note in grid.notes)
    inside, height, after = (notes, height, []) if height <= _LINES_IN_A_FLOAT / 2 else ([], 0, notes)
    kind = "table" if page.narrow else "table*"
    setup = "" if page.ruled else r"\centering" + _FONT
    caption = f"{escaped(grid.title)}." if page.caption is None else page.caption
    label = "" if page.label is None else rf"\label{{{page.label}}}"
    lines = [rf"\begin{{{kind}}}", rf"\caption{{{caption}}}{label}", setup + r"\smallskip"]
    used = _LINES_OF_A_CAPTION
    for block, lines_of_block in _blocks(grid, page, inside, height):
        if used + lines_of_block > _LINES_IN_A_FLOAT and used > _LINES_OF_A_CAPTION:
            lines += [rf"\end{{{kind}}}", rf"\begin{{{kind}}}", *filter(None, [setup])]
            lines.append(r"\tablename~\thetable, continued.\par\smallskip")
            used = 1
        lines += block
        used += lines_of_block
    return "\n".join([*lines, rf"\end{{{kind}}}", *after])
