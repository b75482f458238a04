"""Formulas are read as a physicist writes them, and nothing else is."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from nrqed.errors import InputError
from nrqed.formula_text import parse_formula
from nrqed.symbols import delta3, r

SYMBOLS = {"r": r}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("r^2", r**2),
        (" -r^2 + 1/3", sp.Rational(1, 3) - r**2),
        ("2*r^-1", 2 / r),
        ("2^3^2", 512),
        ("r**2*exp(−0.1*r)", r**2 * sp.exp(-r / 10)),
        ("exp(-1e3*r)/r", sp.exp(-1000 * r) / r),
        ("4*π*delta(r) + ln(r)", 4 * sp.pi * delta3(r) + sp.log(r)),
    ],
)
def test_a_formula_is_read_exactly(text, expected):
    assert parse_formula(text, SYMBOLS) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("2r", "every product"),
        ("(r", "brackets"),
        ("r # 2", "no meaning"),
        ("x", "unknown name x; known are pi, r"),
        ("print(1)", "unknown function print"),
        ("r.name", "not made of"),
        ("'r'", "not made of"),
        ("True", "not made of"),
        ("1e999999999", "not made of"),
        ("exp(r, 2)", "one argument"),
        ("1/0", "infinite"),
        ("sqrt(-1)", "not real"),
        ("9^9^9", "exponent"),
        ("(r^90)^90", "exponent"),
        ("exp(1e50*log(3))", "exponent"),
        ("exp(exp(exp(9)))", "exponent"),
        ("(9^99)^99", "digits"),
        ("-" * 300 + "r", "operations"),
        ("r+" * 300 + "r", "longer"),
    ],
)
def test_anything_else_is_refused_in_one_line(text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        parse_formula(text, SYMBOLS)
    assert "\n" not in str(refusal.value)


def test_the_text_is_not_run(tmp_path):
    with pytest.raises(InputError):
        parse_formula(f"open({str(tmp_path / 'made')!r}, 'w')", SYMBOLS)
    assert not list(tmp_path.iterdir())


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"r()+-*/^09.,\0\n", "exp(", "log(", "sqrt("]), max_size=12).map("".join))
def test_any_text_gives_a_formula_or_a_refusal(text):
    try:
        formula = parse_formula(text, SYMBOLS)
    except InputError:
        return
    assert formula.free_symbols <= {r}
