"""The formulas of Phys. Rev. A 102, 022815 (2020), typed as printed, against the derived ones.

Each test stands behind an entry of docs/theory/paper-differences.md.
"""

import math
from itertools import product

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy.special import spherical_jn

from nrqed import angular
from nrqed.angular.states import HALF, cg, state
from nrqed.expansion import one_loop as expansion
from nrqed.formulas import infrared, perturbation
from nrqed.second_routes import spinors
from nrqed.second_routes.model import Model
from nrqed.symbols import Zalpha, alpha, mu, p1, p2, x12, xi

L_IR, M_IR = alpha / sp.pi * (sp.log(mu / 2) + sp.EulerGamma), alpha / (4 * mu)
POINT = {p1: sp.Rational(4, 5), p2: sp.Rational(17, 10), xi: sp.Rational(-3, 10)}


def same(one, other):
    return sp.expand(sp.expand_log(one - other)) == 0


def test_zeeman_element_and_s_mu():
    for k1, k2, m in product((-1, 1, -2, 2, 3), (-1, 2, -2, -3), (HALF, -HALF)):
        j1, j2 = abs(k1) - HALF, abs(k2) - HALF
        P = 2 * (-k1 - k2) / sp.sqrt(3) * angular.C(1, -k2, k1)
        assert angular.zeeman_element((k1, m), (k2, m)) == (-1) ** (j1 - m) * cg(j2, m, j1, -m, 1, 0) * P
        if P:
            printed = (-1) ** (m - HALF) * cg(j1, m, j2, -m, 1, 0) / cg(j1, HALF, j2, -HALF, 1, 0)
            assert angular.s_mu(k1, k2, m) == printed


def test_dirac_g_of_2s():
    printed = 2 * (sp.sqrt(2 * sp.sqrt(1 - Zalpha**2) + 2) + 1) / 3
    assert abs((angular.dirac_g(2, -1) - printed).subs(Zalpha, sp.Rational(2, 3)).n(30, chop=True)) < 1e-28


def test_J1_lacks_the_distance():
    omega = sp.Symbol("omega", positive=True)
    waves = 2 * sp.I * sp.sin(omega * x12)
    printed = sp.I * alpha / (2 * sp.pi) * sp.integrate(waves / -omega, (omega, 0, sp.oo))
    assert printed == x12 * infrared.J(1)


def test_J2_and_J3():
    assert same(infrared.J(2), L_IR + alpha / sp.pi * sp.log(x12))
    assert same(infrared.J(3), M_IR - alpha * x12 / 4)


def test_infrared_terms_cancel_only_in_the_sum_over_permutations():
    I_0, prime, I_a, I_b, I_c, I_d, V_a, V_b, V_c, V_d = sp.symbols(
        "I_0 Iprime I_a I_b I_c I_d V_a V_b V_c V_d"
    )
    printed = {
        "ver.scr": L_IR * 2 * (I_d + prime * (V_d - V_b) / 2),
        "red.scr": L_IR * -2 * (I_a + I_b + prime * (V_d - V_b) / 2),
        "dver": M_IR * 2 * I_0 * V_c + L_IR * 2 * I_c,
        "d.scr": M_IR * -2 * I_0 * V_c,
        "d.Zee": M_IR * -2 * I_0 * V_a,
        "dd.se": M_IR * 2 * I_0 * V_a,
    }
    assert all(same(value, printed.get(name, 0)) for name, value in infrared.divergent_parts().items())
    assert same(sum(printed.values()), 2 * L_IR * (I_c + I_d - I_a - I_b))
    assert infrared.antisymmetrised(sum(printed.values())) == 0


def test_the_log_term_has_a_stray_ln_Z():
    Z, delta = 14, 88.966913
    one, other = (
        expansion.radiative_correction(Z, 0, delta, "se", a).alpha5_log / a**5 for a in (0.01, 0.02)
    )
    factor_of_ln_alpha = (other - one) / math.log(2)
    assert factor_of_ln_alpha == pytest.approx(-64 / 9 * Z * delta)
    assert factor_of_ln_alpha != pytest.approx(-64 / 9 * Z * math.log(Z) * delta, rel=0.5)


def test_appendix_A_holds_only_for_the_sum_over_permutations():
    model, states = Model(), (1, 0, 0, 1)
    swapped = Model()
    swapped.U, swapped.V = model.V, model.U

    def one_photon(energies, vectors):
        a, b, c, d = (vectors[k] for k in states)
        V = np.frompyfunc(lambda x: mpmath.mpf(x.numerator) / x.denominator, 1, 1)(model.V)
        I0, I1 = (model.photon(energies[states[3]] - energies[states[1]], k) @ d @ c @ b for k in (0, 1))
        others = [n for n in range(model.levels) if n != states[0]]
        irreducible = sum(
            a @ V @ vectors[n] * (I0 @ vectors[n]) / (energies[states[0]] - energies[n]) for n in others
        )
        return irreducible + I1 @ a * (d @ V @ d - b @ V @ b) / 4

    assert abs(model.slope(one_photon, "U") - float(model.perturbed_one_photon(*states))) > 1e-2
    assert model.perturbed_one_photon(*states) != swapped.perturbed_one_photon(*states)
    assert model.antisymmetrised(model.perturbed_one_photon) == swapped.antisymmetrised(
        swapped.perturbed_one_photon
    )


def test_the_first_propagator_formula_of_appendix_B():
    e = sp.symbols("e_:3")
    U = sp.Matrix(3, 3, lambda i, j: sp.Symbol(f"U_{min(i, j)}{max(i, j)}"))
    printed = sp.zeros(3)
    for k in (1, 2):
        printed[k, k] += (U[k, k] - U[0, 0]) / (e[0] - e[k]) ** 2
        for l in {0, 1, 2} - {k}:
            printed[k, l] += U[k, l] / ((e[k] - e[l]) * (e[0] - e[k]))
            printed[l, k] += U[l, k] / ((e[k] - e[l]) * (e[0] - e[k]))
    assert (printed - perturbation.first_order(3).reduced_propagator).applyfunc(sp.cancel).is_zero_matrix


def printed_c(l1, l2):
    L, f = l1 + l2, sp.factorial
    q = sp.sqrt(p1**2 + p2**2 - 2 * p1 * p2 * xi)
    return (
        sp.sqrt(4 * sp.pi * f(2 * L + 1) / (f(2 * l1 + 1) * f(2 * l2 + 1)))
        * p1**l1
        * p2**l2
        / q**L
        * (-1) ** l2
    )


def test_the_expansion_of_the_harmonic():
    assert all(
        angular.difference_coefficient(*pair) == printed_c(*pair) for pair in product(range(4), repeat=2)
    )


def printed_sum(operator, J, L, states):
    """The Clebsch-Gordan sums of Appendix C, at POINT."""
    a, b, c, d = map(state, states)
    M, total = d.mu - b.mu, 0
    for (sa, ma, ca), (sc, mc, cc) in product(a.components(), c.components()):
        for q, l1, l in product((0,) if operator == "1" else (-1, 0, 1), range(L + 1), range(c.l + L + 1)):
            spin = int(sa == sc)
            if operator == "sigma":
                spin = sp.sqrt(2) * (-1) ** (HALF - sc) * cg(HALF, -sc, HALF, sa, 1, q)
            outer = 1 if operator == "1" else cg(L, M - q, 1, q, J, M)
            for m1, m in product(range(-l1, l1 + 1), range(-l, l + 1)):
                l2, m2 = L - l1, M - q - m1
                if weight := spin * outer * cg(l1, m1, l2, m2, L, M - q):
                    first = (a.l, ma, l, m, l1, m1)
                    first = angular.R4(*first, 1, q) if operator == "p1" else angular.R3(*first)
                    radial = (sp.legendre(l, xi) * printed_c(l1, l2)).subs(POINT)
                    total += float(weight * ca * cc * radial * first * angular.R3(l, m, c.l, mc, l2, m2))
    norm = 1 / math.sqrt(12 * math.pi) if operator == "p1" else 1 / (4 * math.pi)
    return norm * float(angular.multipole_weight(J, d, b)) * total


@pytest.mark.parametrize(
    ("operator", "function", "J", "L", "kappa_c"),
    [
        ("1", lambda J, L, *states: angular.t(J, *states), 1, 1, -2),
        ("sigma", angular.s_sigma, 1, 1, -2),
        ("sigma", angular.s_sigma, 1, 2, -1),
        ("p1", angular.s_p1, 1, 2, -2),
    ],
)
def test_the_sums_of_appendix_C_put_a_at_p1(operator, function, J, L, kappa_c):
    states = [(2, 1.5), (-1, -0.5), (kappa_c, 0.5), (-1, 0.5)]
    derived = float(function(J, L, *states).subs(POINT))
    assert abs(derived) > 1e-5
    assert printed_sum(operator, J, L, states) == pytest.approx(derived, rel=1e-12)
    # The printed definitions put a at p₂. That exchanges the momenta and reverses q.
    k1, k2, cosine = map(float, POINT.values())
    as_defined = (-1) ** L * spinors.vertex_mean(operator.replace("p1", "p2"), J, L, states, k2, k1, cosine)
    assert as_defined.real != pytest.approx(derived, rel=0.01)


def test_the_coulomb_gauge_functions():
    R1, R2, R3, R4, R5, R6 = sp.symbols("R1:7")
    p12 = p1 * p2 * xi
    printed = sp.Matrix(
        [
            p2 * R1 - p1 * R2 + R3 * (p1**2 - p12) + R4 * (p12 - p2**2),
            -p1 * R1 + p2 * R2 + R5 * (p1**2 - p12) + R6 * (p12 - p2**2),
        ]
    )
    assert (
        (printed - angular.coulomb_gauge_functions() * (p1**2 + p2**2 - 2 * p12))
        .applyfunc(sp.cancel)
        .is_zero_matrix
    )


def gauss(count, start, end):
    x, w = np.polynomial.legendre.leggauss(count)
    return start + (end - start) * (x + 1) / 2, (end - start) * w / 2


def radial(kappa, r):
    """(g, f) of a model orbital: r^l exp(−r²/2), and 0.6 times that with l̄. Its transform looks the same."""
    return [size * r ** state((k, 0.5)).l * np.exp(-(r**2) / 2) for size, k in ((1, kappa), (0.6, -kappa))]


def exchange_in_space(a, b, c, d):
    """⟨ab|(1 − α₁·α₂)/r₁₂|cd⟩, from the multipoles of the Cartesian four-currents."""
    n, solid = spinors.sphere(14)
    outer, weights = gauss(40, 0, 6.5)
    inner, inner_weights = gauss(24, 0, outer[:, None])
    matrices = np.array([np.eye(4), *spinors.DIRAC_ALPHA])

    def multipole(bra, ket, harmonic, r):
        parts = [
            [
                np.hstack([g * spinors.spinor(k, m, n), 1j * f * spinors.spinor(-k, m, n)])
                for g, f in np.eye(2)
            ]
            for k, m in (bra, ket)
        ]
        return sum(
            np.multiply.outer(
                radial(bra[0], r)[i] * radial(ket[0], r)[j],
                (solid * harmonic) @ spinors.current(parts[0][i], parts[1][j], matrices),
            )
            for i, j in product((0, 1), repeat=2)
        )

    total = 0
    for l, m in [(k, m) for k in range(5) for m in range(-k, k + 1)]:
        Y = spinors.harmonic(l, m, n)
        kernel = (
            (weights * outer ** (1 - l))[:, None] * inner_weights * inner ** (2 + l) * 4 * np.pi / (2 * l + 1)
        )
        for far, near in (((a, c, Y), (b, d, Y.conj())), ((b, d, Y.conj()), (a, c, Y))):
            total += np.einsum(
                "ij,ik,ijk,k", kernel, multipole(*far, outer), multipole(*near, inner), [1, -1, -1, -1]
            )
    return total


def exchange_by_appendix_C(a, b, c, d):
    """The appendix's final formula over α², with Γ_R = (α/4π) γ and Δ = 0."""
    q, q_weights = (array[:, None, None] for array in gauss(32, 0, 9))
    mean, mean_weights = gauss(24, q / 2, q / 2 + 6)
    gap, gap_weights = (array.transpose(0, 2, 1) for array in gauss(24, -q, q))
    k1, k2 = mean + gap / 2, mean - gap / 2
    cosine = (k1**2 + k2**2 - q**2) / (2 * k1 * k2)
    measure = q_weights * mean_weights * gap_weights * k1 * k2 / q
    (g_a, f_a), (g_c, f_c) = (
        [
            (2 * np.pi) ** 1.5 * sign * part
            for sign, part in zip((1, -np.sign(s[0])), radial(s[0], k), strict=True)
        ]
        for s, k in ((a, k1), (c, k2))
    )
    x, x_weights = gauss(60, 0, 7)
    (g_b, f_b), (g_d, f_d) = radial(b[0], x), radial(d[0], x)
    low_a, low_c, shift = (-a[0], a[1]), (-c[0], c[1]), state(c).l - state(a).l

    def at(coefficient):
        return sp.lambdify((p1, p2, xi), coefficient)(k1, k2, cosine)

    def transform(L, function):
        return spherical_jn(L, q[..., None] * x) @ (x_weights * x**2 * function)

    total = 0
    for J in range(abs(b[0]) + abs(d[0])):
        P1 = float(angular.C(J, d[0], b[0])) * transform(J, g_b * g_d + f_b * f_d)
        time = g_a * g_c * at(angular.t(J, a, b, c, d)) + f_a * f_c * at(angular.t(J, low_a, b, low_c, d))
        total += 1j ** (J + shift) * P1 * time
        for L in range(abs(J - 1), J + 2):
            upper, lower = float(angular.S(J, L, b[0], -d[0])), float(angular.S(J, L, -b[0], d[0]))
            space = g_a * f_c * at(angular.s_sigma(J, L, a, b, low_c, d))
            space = space + f_a * g_c * at(angular.s_sigma(J, L, low_a, b, c, d))
            total -= 1j ** (L + shift - 1) * transform(L, g_b * f_d * upper - f_b * g_d * lower) * space
    return np.sum(measure * total) / (2 * np.pi**3)


@pytest.mark.parametrize(
    "states",
    [
        [(-1, 0.5), (-1, -0.5), (-1, -0.5), (-1, 0.5)],
        [(-1, 0.5), (1, 0.5), (-2, 0.5), (-1, 0.5)],
        [(2, 1.5), (-1, -0.5), (-1, 0.5), (-1, 0.5)],
    ],
)
def test_the_final_formula_of_appendix_C_has_one_alpha_from_the_exchanged_photon(states):
    """α² times the formula is (α/4π) ⟨ab|I|cd⟩, so the appendix's first formula needs α where it has α²."""
    in_space = exchange_in_space(*states)
    assert abs(in_space) > 1e-3
    assert exchange_by_appendix_C(*states) == pytest.approx(in_space / (4 * np.pi), rel=1e-7)
