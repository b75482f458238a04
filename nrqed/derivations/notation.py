"""The mathematics of a derivation, as plain text and as LaTeX.

In a sentence, mathematics stands between two $ and code between two `. The mathematics is LaTeX in which Greek
letters, signs, superscripts and subscripts may be the characters themselves, as in $⟨a|V_g|b⟩ = κ²/p₁$. So it also
reads well in a terminal.
"""

import re
import unicodedata
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.pretty.pretty_symbology import greek_unicode

from nrqed.formulas.exchange import DIRECT, EXCHANGE

__all__: list[str] = []

_MARKUP = re.compile(r"(\$[^$]+\$|`[^`]+`)")
_SCRIPTS = {"^": "[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾]+", "_": "[₀₁₂₃₄₅₆₇₈₉]+"}
_SIGNS = str.maketrans(
    {
        **{letter: f"\\{name} " for name, letter in greek_unicode.items() if name != "lamda"},
        **{"⟨": r"\langle ", "⟩": r"\rangle ", "·": r"\cdot ", "×": r"\times ", "⊗": r"\otimes "},
        **{"∫": r"\int ", "∂": r"\partial ", "∇": r"\nabla ", "∞": r"\infty ", "…": r"\ldots "},
        **{"†": r"^\dagger ", "′": "'", "−": "-", "≈": r"\approx ", "→": r"\to ", "ε": r"\epsilon "},
        **{"∑": r"\sum ", "±": r"\pm "},
    }
)
_LATEX_ESCAPES = str.maketrans(
    {
        **{character: f"\\{character}" for character in "&%$#_{}"},
        **{character: f"${character}$" for character in "<>|"},
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "\\": r"\textbackslash{}",
    }
)
_MARKDOWN_ESCAPES = str.maketrans({**{c: f"\\{c}" for c in "*_[]`$"}, "<": "&lt;", ">": "&gt;"})
_SYMBOLS = {
    "Q_F": r"\langle Q\rangle_F",
    "delta_F": r"\langle\delta\rangle_F",
    "Iprime": "I'",
    "rhoprime": r"\rho'",
    "gap": r"\Delta E",
    "ln_k0": r"\ln k_0",
    "ln_k3": r"\ln k_3",
}
_PHOTONS = {DIRECT: "I(0)", **{photon: "I" + "'" * k + r"(\Delta)" for k, photon in enumerate(EXCHANGE)}}


def plain_math(math: str) -> str:
    math = re.sub(
        r"([_^])(?:\{([-−]?\d+)\}|(\d))", _raised_or_lowered, math.replace(r"\slashed{p}", "pslash")
    )
    return re.sub(r"\\(?:mathrm|mathbf|boldsymbol|hat|tilde)(?=\{)|\\[, ]|[{}]", _spelled, math)


def _raised_or_lowered(script: re.Match) -> str:
    characters = _SCRIPTS[script[1]][1:-2]
    plain = unicodedata.normalize("NFKC", characters)
    return (script[2] or script[3]).replace("-", "−").translate(str.maketrans(plain, characters))


def _spelled(command: re.Match) -> str:
    return {r"\,": " ", "\\ ": " ", r"\tilde": "~"}.get(command[0], "")


def latex_math(math: str) -> str:
    for mark, run in _SCRIPTS.items():
        math = re.sub(run, mark + r"{\g<0>}", math)
        math = re.sub(run, lambda script: unicodedata.normalize("NFKC", script[0]), math)
    math = re.sub(r"(?<![\\a-zA-Z])(ln|exp|cos|sin)(?![a-z])", r"\\\1", math)
    return " ".join(math.replace(r"\slashed{p}", r"p\!\!\!/\,").translate(_SIGNS).split())


def _sentence(text: str, words: Callable[[str], str], math: Callable[[str], str], code: Any) -> str:
    return "".join(
        words(piece) if i % 2 == 0 else (math if piece[0] == "$" else code)(piece[1:-1])
        for i, piece in enumerate(_MARKUP.split(text))
    )


def _inline(math: str) -> str:
    return f"${latex_math(math)}$"


def plain_sentence(text: str) -> str:
    return _sentence(text, str, plain_math, str)


def latex_sentence(text: str) -> str:
    def escaped(words: str) -> str:
        return words.translate(_LATEX_ESCAPES)

    return _sentence(text, escaped, _inline, lambda code: rf"\texttt{{{escaped(code)}}}")


def markdown_sentence(text: str) -> str:
    return _sentence(text, lambda words: words.translate(_MARKDOWN_ESCAPES), _inline, "`{}`".format)


class _Printer(LatexPrinter):
    """SymPy's LaTeX in the notation of the field."""

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        return _SYMBOLS.get(symbol.name) or super()._print_Symbol(symbol, style)

    def _print_EulerGamma(self, _: Any) -> str:
        return r"\gamma_{\mathrm{E}}"

    def _print_log(self, log: sp.log, exp: str | None = None) -> str:
        argument, power = self._print(log.args[0]), f"^{{{exp}}}" if exp else ""
        return rf"\ln{power} {argument}" if log.args[0].is_Integer else rf"\ln{power}{_bracketed(argument)}"

    def _print_Ynm(self, harmonic: sp.Ynm, exp: str | None = None, star: str = "") -> str:
        l, m, theta, phi = map(self._print, harmonic.args)
        written = rf"Y_{{{l},{m}}}{star}({theta},{phi})"
        return f"[{written}]^{{{exp}}}" if exp else written

    def _print_conjugate(self, conjugate: sp.conjugate, exp: str | None = None) -> str:
        if isinstance(conjugate.args[0], sp.Ynm):
            return self._print_Ynm(conjugate.args[0], exp, star="^{*}")
        return super()._print_conjugate(conjugate, exp)

    def _print_Function(self, function: sp.Function, exp: str | None = None) -> str:
        if function.func not in _PHOTONS or exp:
            return super()._print_Function(function, exp)
        a, b, c, d = map(self._print, function.args)
        return rf"\langle {a}\,{b}|{_PHOTONS[function.func]}|{c}\,{d}\rangle"


def _bracketed(latex: str) -> str:
    return latex if latex == r"(Z\alpha)" else rf"{{\left({latex} \right)}}"


def latex_formula(expression: Any) -> str:
    return _Printer({"mat_delim": "("}).doprint(expression)
