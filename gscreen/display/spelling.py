"""Symbols spelled out, for a stream whose code page lacks them: α becomes alpha, and (Zα)⁴ becomes (Zalpha)^4."""

import codecs
import re
import sys
import unicodedata

__all__: list[str] = []

SUPERSCRIPTS, SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ", "₀₁₂₃₄₅₆₇₈₉ₐ"
_SIGNS = {
    **dict.fromkeys("−–—‐‑", "-"),
    **{"⟨": "<", "⟩": ">", "≥": ">=", "≤": "<=", "≠": "!=", "≈": "~", "∝": "~", "→": "->", "±": "+/-"},
    **{"×": "x", "·": "*", "…": "...", "′": "'", "″": "''", "½": "1/2", "√": "sqrt", "∞": "inf", "Σ": "sum"},
    **{"∑": "sum", "∫": "integral", "∂": "d", "∇": "grad", "†": "+", "⊗": "x"},
}
_HANDLER = "gscreen.spelled"


def on_the_line(script: str) -> str:
    """Superscripts or subscripts as ordinary characters."""
    return unicodedata.normalize("NFKC", script).replace("−", "-")


def greek_name(character: str) -> str | None:
    """Such as alpha for α, and Delta for Δ."""
    match = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if not match:
        return None
    name = match[2].replace("LAMDA", "LAMBDA")
    return name.lower() if match[1] == "SMALL" else name.capitalize()


def _in_ascii(character: str) -> str:
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SIGNS.get(character) or greek_name(character) or bare or ascii(character)[1:-1]


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def spelled(text: str, encoding: str | None = None) -> str:
    """The text in characters that the encoding has; by default, that of standard output."""
    encoding = encoding or getattr(sys.stdout, "encoding", None) or "utf-8"
    if _fits(text, encoding):
        return text
    # A code page may have ² and lack ⁸, so these go by whole runs. A mass number needs no caret.
    text = re.sub(rf"(?<![^\s(])[{SUPERSCRIPTS}]+", lambda run: on_the_line(run[0]), text)
    text = re.sub(f"[{SUPERSCRIPTS}]+", lambda run: "^" + on_the_line(run[0]), text)
    return "".join(c if _fits(c, encoding) else _in_ascii(c) for c in text)


def _spell_error(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return spelled(f"x{lacking}", "ascii")[
        1:
    ], error.end  # With the x, a power is not taken for a mass number.


def spell_what_streams_lack() -> None:
    """Let standard output and standard error spell out whatever their encodings lack."""
    codecs.register_error(_HANDLER, _spell_error)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=_HANDLER)
