"""Orbitals, integrals and perturbed orbitals, against textbook formulas, SymPy's own calculus and quadrature."""

import mpmath
import numpy as np
import pytest
import sympy as sp

from nrqed.errors import InputError, NumericalError
from nrqed.orbitals import equations, orbital, perturbed_orbital, radial_integral, slater_integral
from nrqed.orbitals.radial import Radial
from nrqed.second_routes.orbitals import BoxedAtom
from nrqed.symbols import delta3, r

SHELLS = [(1, 0), (2, 1), (3, 0), (4, 2), (8, 7)]


@pytest.mark.parametrize(("n", "l"), SHELLS)
def test_the_textbook_means(n, l):
    means = [radial_integral(f, (n, l)) for f in (1, r, 1 / r, r**-2, delta3(r))]
    third = sp.Rational(2, n**3 * (2 * l + 1))
    assert means == [1, sp.S(3 * n**2 - l * (l + 1)) / 2, sp.S(n) ** -2, third, int(l == 0) / (sp.pi * n**3)]
    assert radial_integral(orbital((n, l)) * orbital((n + 1, l))) == 0


def test_the_textbook_slater_integrals():
    direct = [slater_integral(0, "1s", "1s"), slater_integral(0, "1s", "2p"), slater_integral(2, "2p", "2p")]
    assert direct == [sp.Rational(5, 8), sp.Rational(59, 243), sp.Rational(45, 512)]
    assert slater_integral(1, "2s", "2p", "2p", "2s") == sp.Rational(45, 512)


def test_a_slater_integral_of_four_shells():
    shells, u = [(3, 2), (2, 1), (4, 1), (3, 0)], []
    for n, l in shells:
        atom = BoxedAtom(4, l=l)
        state = atom.states[n - l - 1]
        u.append(state * np.sign(state[np.searchsorted(atom.r, 0.5)]))
    expected = atom.weights @ (u[0] * u[2] * atom.potential(u[1] * u[3], 1))
    assert float(slater_integral(1, *shells)) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    ("f", "exact"),
    [
        (r ** sp.Rational(-5, 2) * sp.exp(-sp.sqrt(2) * r), True),
        (sp.log(3 * r) ** 2 * sp.cosh(r / 4), True),
        ((1 - sp.exp(-r)) ** 2 * sp.log(r) / r**4, True),
        (sp.Ei(-r), True),
        (sp.exp(-(r**2)), False),
        (sp.besselj(0, r) / (1 + r), False),
        (sp.Abs(r - 2) + sp.Heaviside(r - 1), False),
    ],
)
def test_an_integral_agrees_with_tanh_sinh_quadrature(f, exact):
    found = radial_integral(f, "2s", "1s")
    with mpmath.workdps(40):
        integrand = sp.lambdify(r, f * r**2 * (2 - r) * sp.exp(-3 * r / 2) / sp.sqrt(2), "mpmath")
        expected = mpmath.quad(integrand, [0, 1, 2, 10, 60])
    assert float(found) == pytest.approx(float(expected), rel=1e-14)
    assert found.has(sp.Float) != exact


def test_a_number_keeps_only_its_converged_digits():
    """The two orbitals are orthogonal, and the operator is 1 to within 1e-15."""
    nearly_one = (1 + r * (1 + sp.Rational(1, 10**15))) / (1 + r)
    found, expected = (
        radial_integral(nearly_one, "1s", "2s"),
        radial_integral(r / (1 + r), "1s", "2s") / 10**15,
    )
    assert 3 <= len(str(found).split("e")[0].strip("-").replace(".", "")) <= 7
    assert float(found) == pytest.approx(float(expected), rel=1e-3)


@pytest.mark.parametrize(
    ("f", "n", "l"),
    [(r**2, 3, 0), (r**-2, 2, 0), (r**-4, 3, 1), (r * sp.exp(-r / 3), 3, 1), (sp.exp(r / 5) / r, 2, 0)],
)
def test_a_perturbed_orbital_solves_its_equation(f, n, l):
    R, change = orbital((n, l)), perturbed_orbital(f, (n, l))
    u, source = (sp.lambdify(r, r * g, "mpmath") for g in (change, (f - radial_integral(f, (n, l))) * R))
    with mpmath.workdps(40):
        for x in map(mpmath.mpf, (0.3, 4)):
            potential = l * (l + 1) / (2 * x**2) - 1 / x
            assert (
                abs(mpmath.diff(u, x, 2) / 2 - (potential + mpmath.mpf(0.5) / n**2) * u(x) - source(x))
                < 1e-25
            )
    assert radial_integral(R * change) == 0


def test_the_second_order_energies():
    """A change of the charge gives −1/2n²; and −1/2(1 + λ′)², with λ′(λ′ + 1) = 2λ, is exact for λ/r²."""
    assert radial_integral(orbital("3d") * perturbed_orbital("1/r", "3d") / r) == sp.Rational(-1, 18)
    assert radial_integral(orbital("1s") * perturbed_orbital("1/r^2", "1s") / r**2) == -10


def test_the_response_to_a_contact_potential_is_the_reduced_green_function():
    green = sp.exp(-r) / sp.pi * (-1 / r + 2 * sp.log(2 * r) + 2 * sp.EulerGamma - 5 + 2 * r)
    assert sp.expand(perturbed_orbital(delta3(r), "1s") - green) == 0
    assert perturbed_orbital(delta3(r), "2p") == 0


def test_a_wrong_solution_fails_its_own_check(monkeypatch):
    right = equations._eliminate
    monkeypatch.setattr(
        equations, "_eliminate", lambda *given: (right(*given)[0] + Radial.term(3, 1), right(*given)[1])
    )
    with pytest.raises(NumericalError, match="fails its differential equation"):
        perturbed_orbital(r, "1s")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: orbital("2d"), "no shell has n = 2 and l = 2"),
        (lambda: orbital(2), "a shell is a name"),
        (lambda: orbital((2.5, 0)), "a shell is a name"),
        (lambda: orbital("900s"), "up to n ="),
        (lambda: slater_integral(1, "1s", "2s"), "from 0 to 0"),
        (lambda: slater_integral(0, "1s", "2s", "1s"), "a shell is a name"),
        (lambda: perturbed_orbital("1/(1+r)", "2s"), "no closed form"),
        (lambda: perturbed_orbital("sqrt(r)", "2s"), "no closed form"),
        (lambda: perturbed_orbital("1/r^3", "2s"), "diverges at the nucleus"),
        (lambda: radial_integral("1/(1+r)^3"), "diverges at large r"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
