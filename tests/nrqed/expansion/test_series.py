"""The 1/Z series of any operator, against exact limits and a numerical route that shares no formula with it."""

import random

import numpy as np
import pytest
import sympy as sp
from uncertainties import ufloat

from nrqed.errors import InputError
from nrqed.expansion.series import Series, energy_series, expectation
from nrqed.second_routes import orbitals as numerical
from nrqed.symbols import delta3, r

CORE = ((1, 0, 1), (1, 0, -1))
STATES = {
    "1s2 2s": (*CORE, (2, 0, 1)),
    "1s2 2p": (*CORE, (2, 1, 1)),
    "1s2 3s": (*CORE, (3, 0, 1)),
    "1s2 4f": (*CORE, (4, 3, 1)),
    "1s2": CORE,
    "1s 2s 3S": ((1, 0, 1), (2, 0, 1)),
    "1s 2s 1S": ((1, 0, -1), (2, 0, 1)),
    "1s 3p 1P": ((1, 0, -1), (3, 1, 1)),
    "1s 3d 3D": ((1, 0, 1), (3, 2, 1)),
    "3p": ((3, 1, 1),),
}
every_state = pytest.mark.parametrize("state", STATES)


def floats(series):
    return [float(series.zeroth), float(series.first)]


@pytest.mark.parametrize(
    ("state", "energy", "f", "expected"),
    [
        ("1s2 2s", 1.022805213, "exp(-r)", [0.03125, -0.077921725]),
        ("1s2 2p", 1.093526139, "exp(-r)", [0.03125, -0.132982798]),
        ("1s2 2p", 1.093526139, "1/r", [0.25, -0.432860842]),
        ("1s2 3s", 0.818206787, "exp(-r)", [0.008704, -0.023894373]),
        ("1s 2s 3S", 0.187928669, "exp(-r)", [0.327546296, -0.048065022]),
    ],
)
def test_values_from_separate_numerical_trials(state, energy, f, expected):
    """Their last digit is uncertain by two or three."""
    assert float(energy_series(state).first) == pytest.approx(energy, abs=5e-10)
    assert floats(expectation(f, state, fermi=state.startswith("1s2"))) == pytest.approx(expected, abs=3e-9)


def test_the_density_of_helium_at_the_nucleus():
    series = expectation(delta3(r), "1s2")
    assert sp.expand(series.first / series.zeroth) == 3 * sp.log(2) / 4 - sp.Rational(19, 16)


@every_state
def test_the_energy_and_the_theorem_of_hellmann_and_feynman(state):
    energy = energy_series(state)
    assert floats(energy) == pytest.approx(numerical.energy_series(STATES[state]), abs=1e-11)
    assert expectation(-1 / r, state) == (0, 2 * energy.zeroth, energy.first)
    assert expectation(1, state) == (0, len(STATES[state]), 0)


def agrees(f, state, fermi, contact=0):
    series = expectation(f + contact * delta3(r), state, fermi)
    expected = numerical.expectation(sp.lambdify(r, f, ["scipy", "numpy"]), STATES[state], fermi, contact)
    assert floats(series) == pytest.approx(expected, abs=1e-9 * np.abs(expected).max()), f
    return series


@every_state
def test_operators_drawn_at_random(state):
    draw = random.Random(state)
    for fermi in {False, sum(spin for _, _, spin in STATES[state]) > 0}:
        f = sum(
            draw.choice([-3, -1, 2, 5])
            * r ** sp.Rational(draw.randint(-2 * q, 3 * q), q)
            * sp.exp(-sp.Rational(draw.randint(0, 12), 5) * r)
            for q in (1, 1, draw.choice([2, 3]))
        )
        assert agrees(f, state, fermi, contact=draw.randint(-2, 2)).exact


@pytest.mark.parametrize("f", [sp.exp(-(r**2)), 1 / (1 + r), sp.log(r), (1 - sp.exp(-r)) / r**2 / (2 + r)])
def test_an_operator_without_a_closed_form_gives_a_marked_number(f):
    series = agrees(f, "1s2 2p", fermi=True)
    assert not series.exact
    assert "numerical" in str(series)
    assert "numerical" in sp.latex(series)


def test_the_ways_to_write_an_operator_and_a_state():
    x, expected = sp.Symbol("x"), expectation(sp.exp(-3 * r / 2), "1s2 2s")
    assert expectation(sp.exp(-1.5 * x), "1s² 2s") == expectation("exp(-1.5*r)", " 1s^2  2s 2S") == expected
    assert expectation(sp.exp(x) * delta3(2 * x) * 8, "1s2 1S") == expectation("delta(r)", "1s2")


def test_a_series_prints_and_evaluates():
    series = energy_series("1s2")
    assert str(series) == "-Z**2 + 5*Z/8 + O(1)"
    assert sp.latex(series) == r"- Z^{2} + \frac{5 Z}{8} + O\left(1\right)"
    assert str(Series(0, sp.S(2), sp.S(-5) / 8)) == "2 - 5/(8*Z) + O(Z**(-2))"
    assert series.at([2, 4]) == pytest.approx([-2.75, -13.5])
    assert series.at(ufloat(2, 0.1)).std_dev == pytest.approx(0.3375)


@pytest.mark.parametrize(
    ("f", "state", "message"),
    [
        ("1/r^3", "1s2 2s", "diverges at the nucleus"),
        ("1/r^3", "1s2 2p", "diverges at the nucleus"),  # through the polarised core alone
        ("1/(r^3 + r^4)", "1s2 2s", "diverges at the nucleus"),
        ("exp(r)", "1s2 2s", "diverges at large r"),
        ("exp(r^2/1000)", "1s2 2s", "diverges at large r"),
        ("r^r^r^r", "1s2 2s", "diverges at large r"),
        ("delta(r)/r", "1s2 2s", "diverges"),
        ("1/(r - 1.5)", "1s2 2s", "singular near r = 1.5"),
        ("sqrt(1 - r)", "1s2 2s", "not real"),
        ("delta(r - 1)", "1s2 2s", "at the nucleus"),
        ("delta(r)^2", "1s2 2s", "linearly"),
        ("exp(-x)", "1s2 2s", "unknown name x"),
        (sp.Symbol("a") * r, "1s2 2s", "one symbol"),
        (sp.DiracDelta(sp.Symbol("r")), "1s2 2s", "delta3"),
        (sp.Function("f")(r), "1s2 2s", "explicit"),
        (np.exp, "1s2 2s", "SymPy expression"),
        ("r", "1s2", "singlet"),
        ("r", "1s 2s", "1S or 3S"),
        ("r", "1s2 2p 2S", "its term, 2P"),
        ("r", "1s2 2s2", "not supported"),
        ("r", "2s 2p 3P", "not supported"),
        ("r", "1s2 1s", "not supported"),
        ("r", "1s2 2d", "no shell"),
        ("r", 2, "not supported"),
    ],
)
def test_what_cannot_be_computed_is_refused_in_one_line(f, state, message):
    with pytest.raises(InputError, match=message) as refusal:
        expectation(f, state, fermi=True)
    assert "\n" not in str(refusal.value)
