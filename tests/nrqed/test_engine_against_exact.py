"""The engine's floating-point angular factors and free operators, against the exact ones."""

import math
from itertools import product

import numpy as np
import pytest
import sympy as sp
from sympy.physics.wigner import wigner_6j

from allorder.free import operators
from allorder.free.triangles import Triangles
from allorder.numerics import angular as engine
from nrqed import angular
from nrqed.angular.states import cg
from nrqed.derivations.free import matrices
from nrqed.derivations.record import evaluate
from nrqed.formulas import free_operators
from nrqed.second_routes import spinors
from nrqed.second_routes.loops import GAMMA, METRIC, slash
from nrqed.symbols import p1, p2, xi

KAPPAS = (-1, 1, -2, 2, -3)
SMALL = list(product(KAPPAS, range(5), KAPPAS))
LARGE = [(-1, 300, 300), (2, 300, -299), (-1, 1500, -1501), (-700, 1, 701), (-700, 1, -700), (900, 2, -902)]


def close(exact):
    return pytest.approx(float(exact), rel=1e-13, abs=1e-15)


@pytest.mark.parametrize("cases", [SMALL, LARGE], ids=["small", "large"])
def test_reduced_elements(cases):
    for kappa1, J, kappa2 in cases:
        assert engine.reduced_harmonic(kappa1, J, kappa2) == close(angular.C(J, kappa1, kappa2))
        for L in range(abs(J - 1), J + 2):
            exact = sp.sqrt(sp.Rational(2 * J + 1, 2 * L + 1)) * angular.S(J, L, kappa2, kappa1)
            assert engine.reduced_spin_harmonic(kappa1, J, L, kappa2) == close(exact)


def test_coupling_coefficients():
    halves = [sp.Rational(n, 2) for n in (1, 3, 5)]
    for j1, j2, k, m in product(halves, halves, range(5), (-halves[1], halves[0])):
        floats = map(float, (j1, m, j2, 0.5, k))
        assert engine.clebsch_gordan(*floats) == close(cg(j1, m, j2, halves[0], k, m + halves[0]))
    for J, ja, rank, shift in product((2, 400), halves[:2], (1, 2), (-1, 0)):
        six = (ja, rank, halves[1], J + halves[0], J, J + halves[0] + shift)
        assert engine.six_j(*map(float, six)) == close(wigner_6j(*six))


def test_the_radial_matrix_of_the_g_factor_operator():
    """V_g = 2 r (r̂ × α)_z = 2√2 r · (−i) [C¹ ⊗ α]¹₀."""
    for kappa1, kappa2, mu in product(KAPPAS, KAPPAS, (0.5, -0.5)):
        matrix = np.zeros((2, 2))
        for row, column, value in engine.radial_matrix(kappa1, 1, engine.Component(1, True), kappa2):
            matrix[row, column] = 2 * math.sqrt(2) * value * engine.wigner_eckart(kappa1, mu, 1, kappa2, mu)
        exact = float(angular.zeeman_element((kappa1, mu), (kappa2, mu)))
        np.testing.assert_allclose(matrix, [[0, exact], [exact, 0]], atol=1e-14)


@pytest.mark.parametrize(("kappa_a", "kappa_c"), [(-1, -1), (-1, 2), (1, -1), (-2, -1), (2, 2)])
def test_the_angular_factors_of_the_free_vertex(kappa_a, kappa_c):
    triangles = Triangles(np.array([0.9, 0.9]), np.array([0.3, 1.4]), np.ones(2), 2)
    k1, k2 = triangles.p1, triangles.p2
    cosine = (k1**2 + k2**2 - triangles.q**2) / (2 * k1 * k2)
    for J in range(abs(abs(kappa_a) - abs(kappa_c)), abs(kappa_a) + abs(kappa_c)):
        b, d = (-1, 0.5), (-J - 1, 0.5)
        scale = float(angular.multipole_weight(J, d, b)) * engine.wigner_eckart(kappa_a, 0.5, J, kappa_c, 0.5)

        def exact(function, ranks, sign_a, sign_c, b=b, d=d):
            coefficient = function(*ranks, (sign_a * kappa_a, 0.5), b, (sign_c * kappa_c, 0.5), d)
            return sp.lambdify((p1, p2, xi), coefficient)(k1, k2, cosine) + 0 * k1

        parity = engine.orbital_l(kappa_a) + engine.orbital_l(kappa_c) + J
        for part in engine.magnetic_components(J) if parity % 2 else engine.electric_components(J):
            found = triangles.angular(kappa_a, J, part, kappa_c, (1.0, 1.0))
            if part.vector:
                expected = [
                    [exact(angular.s_sigma, (J, part.L), s, -s) for s in (1, -1)],
                    [k1 * exact(angular.s_p1, (J, part.L), s, s) for s in (1, -1)],
                    [k2 * exact(angular.s_p2, (J, part.L), s, s) for s in (1, -1)],
                ]
            else:
                expected = 3 * [[exact(angular.t, (J,), s, s) for s in (1, -1)]]
            np.testing.assert_allclose(
                scale * math.sqrt((2 * part.L + 1) / (4 * math.pi)) * found, expected, atol=1e-14
            )


@pytest.mark.parametrize("rho", [1e-7, 0.02, 0.89, 0.95, 1 + 1e-6, 1.2, 30.0, 1e9])
def test_self_energy(rho):
    a, b = operators.self_energy(np.array([rho]))[:, 0]
    exact = [
        evaluate(free_operators.self_energy(), alpha=4 * sp.pi, rho=sp.Rational(rho), pslash=s)[0].real
        for s in (0, 1)
    ]
    assert [a, b] == pytest.approx([exact[0], exact[1] - exact[0]], rel=1e-13)


def engine_factors(p, p_prime):
    arguments = (1 - p**2 @ METRIC, 1 - p_prime**2 @ METRIC, -((p - p_prime) ** 2) @ METRIC, 1e-13)
    return operators.vertex(*(np.array([value]) for value in arguments))


MOMENTA = {
    "uranium": ([0.93, 0.3, -0.4, 0.2], [0.74, -0.3, 0.1, 0.6]),
    "near the mass shell": ([0.9998, 0.01, 0.0, 0.02], [0.999, -0.03, 0.04, 0.0]),
    "timelike transfer": ([0.93, 0.1, 0.0, 0.0], [0.74, 0.1, 0.05, 0.0]),
    "far tail": ([0.93, 40.0, 0.0, 9.0], [0.93, 0.2, 0.1, 0.0]),
    "equal": ([0.9, 0.5, 0.0, 0.3], [0.9, 0.5, 0.0, 0.3]),
}


@pytest.mark.parametrize("momenta", MOMENTA.values(), ids=MOMENTA)
def test_vertex(momenta):
    p, k = map(np.array, momenta)
    A, B, C, D, E, H, H_prime = engine_factors(p, k)[0]
    found = A * GAMMA + B * slash(p) @ GAMMA @ slash(k)
    found += np.multiply.outer(p, C * slash(p) + D * slash(k) + H * np.eye(4))
    found += np.multiply.outer(k, D * slash(p) + E * slash(k) + H_prime * np.eye(4))
    exact = matrices(free_operators.vertex(), p, k)
    assert np.abs(found - exact).max() < 1e-10 * np.abs(exact).max()


@pytest.mark.parametrize("vector", [False, True])
def test_the_vertex_between_spinors(vector):
    p, k = map(np.array, MOMENTA["uranium"])
    field = np.array([0.0, 0.4, -0.7, 0.2]) if vector else np.array([1.0, 0, 0, 0])
    bra, ket = (
        [spinors.spinor(s * kappa, mu, q[None, 1:]) for s in (1, -1)]
        for kappa, mu, q in ((2, 0.5, p), (-1, -0.5, k))
    )
    plain = np.array([spinors.charge(bra[i], ket[i]) for i in (0, 1)])
    sigma = np.array([spinors.current(bra[i], ket[1 - i]) @ field[1:] for i in (0, 1)])
    products = np.array([sigma if vector else plain, p @ field * plain, k @ field * plain])
    lengths = (np.linalg.norm(q[None, 1:], axis=1) for q in (p, k))
    arguments = (engine_factors(p, k), (p[0], k[0]), *lengths)
    real, imaginary = (
        operators.sandwich(*arguments, part.copy(), vector) for part in (products.real, products.imag)
    )
    vertex = GAMMA[0] @ np.tensordot(field, matrices(free_operators.vertex(), p, k), 1)
    exact = [
        [bra[i][0].conj() @ vertex[2 * i : 2 * i + 2, 2 * j : 2 * j + 2] @ ket[j][0] for j in (0, 1)]
        for i in (0, 1)
    ]
    np.testing.assert_allclose((real + 1j * imaginary)[..., 0], exact, atol=1e-11)
