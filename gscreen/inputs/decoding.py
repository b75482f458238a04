"""From the bytes of a table to lines of plain text, whatever editor, spreadsheet or typesetter wrote them."""

import codecs
import re

from gscreen.inputs.numerals import plain_characters
from nrqed.errors import InputError

__all__: list[str] = []

MOST_ROWS = 10_000
_MOST_LINES = 5 * MOST_ROWS
_LONGEST_LINE = 10_000
_MAY_BE_A_ROW = re.compile(r"[^#%!\d]{0,40}\d")
# A spreadsheet's error, such as #DIV/0!, starts a damaged row and not a comment.
COMMENT = re.compile(r"^\s*(?!#(?:N/A|NV\b|[A-ZÄÖÜ/0]+[!?]))(?:[#%!]|//|```)+")
_MARKS = {  # UTF-32's little-endian mark starts like UTF-16's, so it comes first.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What LaTeX's markup in a row comes to, in the order of replacement.
_LATEX = {
    r"(?<!\\)%.*": "",
    r"\\\\\*?(\[[^]]*\])?": "",
    r"\\(begin|end)\{\w+\*?\}(\{.*\})?": "",
    r"\\(hline|(top|mid|bottom|col|bot)rule|endhead|endfirsthead|left|right|rm|bf|it)(?![a-z])": "",
    r"\\(h?phantom|cline|cmidrule|noalign|footnote|cite|label)\{[^}]*\}|\\rule(\[.*?\])?\{.*?\}\{.*?\}": "",
    r"\\(footnotemark|tablenotemark|tnote)(\[[^]]*\]|\{[^}]*\})?": "",
    r"\\textsuperscript": "^",
    r"\\d?dag(ger)?|\\ast|\\star": "†",
    r"\\multicolumn\{1\}\{[^}]*\}|\\(math|text)[a-z]*|\\(num|mbox|bm)(?![a-z])": "",
    r"(?<=\d)(\\[,;: ]|~)(?=\d)|\\!": "",
    r"\\[,;: ]|~|\\q?quad": " ",
    r"\\pm": "±",
    r"\\times|\\cdot": "×",
    r"\\[Dd]elta *": "Δ",
    r"\\sigma": "σ",
    r"[${}]": "",
    r"--": "-",
    r"\\(?=[%_#])": "",
}


def decoded(data: bytes) -> str:
    """Numbers read the same in all Windows code pages, so a wrong guess can only garble a comment."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive; save the table as CSV")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) / 4:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"the file is not text, or is damaged {encoding.upper()}") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("the file is not text")
    return text


def _without_latex(line: str) -> str:
    """A row's cells, still separated by &. A line that is no row comes out empty."""
    for pattern, replacement in _LATEX.items():
        line = re.sub(pattern, replacement, line)
    return line if "&" in line or re.fullmatch(r"\s*\d[^a-z]*", line) else ""


def lines_of(data: bytes) -> list[str]:
    """Every line of the file keeps its place, so that an error can name it."""
    lines = re.split(r"\r{0,3}\n|\r", decoded(data), maxsplit=_MOST_LINES)
    if len(lines) > _MOST_LINES or sum(bool(_MAY_BE_A_ROW.match(line)) for line in lines) > 1.1 * MOST_ROWS:
        raise InputError(f"too many points: the fit takes at most {MOST_ROWS}")
    lines = ["" if len(line) > _LONGEST_LINE and COMMENT.match(line) else line for line in lines]
    if long := next((n for n, line in enumerate(lines, 1) if len(line.strip()) > _LONGEST_LINE), None):
        raise InputError(f"line {long} is longer than {_LONGEST_LINE} characters")
    lines = [plain_characters(line) for line in lines]
    if any(re.match(r"[\s${]*\d+[\s$}]*&", line) or ("&" in line and "\\\\" in line) for line in lines):
        return [_without_latex(line) for line in lines]
    return lines
