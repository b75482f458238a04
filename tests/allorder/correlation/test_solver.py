"""The configuration interaction, against a dense matrix between determinants, exact limits and its own slopes."""

import math
from itertools import combinations, product

import numpy as np
import pytest

from allorder.correlation import tasks
from allorder.correlation.basis import LaguerreBasis, densities
from allorder.correlation.determinants import Determinants, Excitations, Level
from allorder.correlation.interaction import Interaction
from allorder.correlation.operators import Product
from allorder.correlation.solver import Solution
from allorder.numerics.angular import Component, orbital_l, radial_matrix, sign, total_j, wigner_eckart
from allorder.orbitals.atom import Atom
from nrqed.errors import InputError

S1, S2, P1, P3 = (1, -1), (2, -1), (2, 1), (2, -2)
LEVELS = {
    "1s2": Level((S1, S1), 0),
    "1s 2s, J = 1": Level((S1, S2), 1),
    "1s 2p1/2, J = 0": Level((S1, P1), 0),
    "1s2 2s": Level((S1, S1, S2), 0.5),
    "1s2 2p1/2": Level((S1, S1, P1), 0.5),
    "1s2 2p3/2": Level((S1, S1, P3), 1.5),
    "1s2 2s2": Level((S1, S1, S2, S2), 0),
    "1s2 2s2 2p1/2": Level((S1, S1, S2, S2, P1), 0.5),
    "1s2 2s2 2p3/2": Level((S1, S1, S2, S2, P3), 1.5),
}


def small_basis(size, highest_l, Z=37.5, **changes):
    """The levels of each l are raised, so that 2p lies above 2s as it does in a screening potential."""
    model = tasks.model_of(Atom(Z), valence_l=1)._replace(screening=lambda r: 0.02 * np.exp(-r), **changes)
    basis = LaguerreBasis(model, size, highest_l)
    for kappa, orbitals in basis.positive.items():
        orbitals.energies[:] += 0.15 * orbital_l(kappa)
    return basis


def tensor(basis, rank, power):
    """The reduced elements of r^power C^rank."""
    T, weights = Component(rank, vector=False), basis.exact_grid.weights * basis.exact_grid.r**power
    return {
        (a, b): densities(bra.exact, a, rank, T, b, ket.exact) @ weights
        for (a, bra), (b, ket) in product(basis.positive.items(), repeat=2)
        if radial_matrix(a, rank, T, b)
    }


def between_orbitals(space, operator):
    """⟨pq|W₁₂|rs⟩ from Σ_q (−1)^q T_q(1) T_−q(2), with no coupling of the pair."""
    orbitals, sets = space.orbitals, space.sets
    total = np.zeros((len(orbitals),) * 4)
    for k in range(4):
        sources, fields = {}, {}
        for (p, bra), (r, ket) in product(enumerate(orbitals), repeat=2):
            a, c, m, n = sets[bra.set], sets[ket.set], bra.twice_m / 2, ket.twice_m / 2
            factor = wigner_eckart(a.kappa, m, k, c.kappa, n)
            if factor and (source := operator.source(a, k, c)) is not None:
                place, kind = bra.place * len(c) + ket.place, bra.parity ^ ket.parity
                sources.setdefault((kind, m - n), []).append((p, r, sign(m - n) * factor * source[place]))
                fields.setdefault((kind, n - m), []).append(
                    (p, r, factor * operator.field(a, k, c)[:, place])
                )
        for key in sources:
            (p, r, left), (q, s, right) = (
                map(np.array, zip(*rows[key], strict=True)) for rows in (sources, fields)
            )
            total[p[:, None], q, r[:, None], s] += left @ right.T
    return total


def between_determinants(space, elements):
    """Slater and Condon's rules, as Σ over the pairs that two determinants can be reduced by."""
    by_rest, matrix = {}, np.zeros((len(space),) * 2)
    for row, occupied in enumerate(space.occupied.tolist()):
        for i, j in combinations(range(len(occupied)), 2):
            rest = tuple(each for each in occupied if each not in (occupied[i], occupied[j]))
            by_rest.setdefault(rest, []).append((row, occupied[i], occupied[j], sign(i + j)))
    for members in by_rest.values():
        rows, p, q, signs = np.transpose(members)
        direct, exchange = elements[p[:, None], q[:, None], p, q], elements[p[:, None], q[:, None], q, p]
        matrix[np.ix_(rows, rows)] += np.outer(signs, signs) * (direct - exchange)
    return matrix


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (len(level.shells) > 4))
        for name, level in LEVELS.items()
    ],
)
def test_a_dense_matrix_gives_the_same_orders_and_elements(name):
    level, basis = LEVELS[name], small_basis(3, 1, Z=12.5, c=3)
    excitations = Excitations(2, 2) if len(level.shells) > 3 else None
    space, solution = (
        Determinants(basis.positive, level, excitations),
        Solution(basis, level, excitations, retarded=True),
    )
    W = between_determinants(
        space, between_orbitals(space, Interaction(basis, len(level.shells), retarded=True))
    )
    dipoles = Product(1, tensor(basis, 1, 1))
    pair_operator = between_determinants(space, between_orbitals(space, dipoles))
    H0, start = np.diag(space.orbitals.energy[space.occupied].sum(axis=1)), space.reference()[0]

    def at(strength):
        values, vectors = np.linalg.eigh(H0 + strength * W)
        place = np.argmax(abs(start @ vectors))
        return np.array([values[place], vectors[:, place] @ pair_operator @ vectors[:, place]])

    step = 0.01
    down, here, up, whole = map(at, (-step, step / 1e3, step, 1))
    middle = (here + at(-step / 1e3)) / 2
    expected = np.transpose([middle, (up - down) / (2 * step), (up + down - 2 * middle) / (2 * step**2)])
    for found, orders, total in zip(
        (solution.energy, solution.two_electron(dipoles)), expected, whole, strict=True
    ):
        assert found[:3] == pytest.approx(orders, rel=2e-3, abs=1e-7)
        assert found.sum() == pytest.approx(total, rel=1e-7, abs=1e-9)
    assert abs(solution.energy[3]) > 1e-7


@pytest.mark.parametrize("name", ["1s2", "1s2 2p3/2", "1s2 2s2 2p1/2"])
def test_a_one_electron_element_is_the_slope_of_the_energy(name):
    step = 1e-3

    def solved(strength):
        basis = small_basis(3, 1, c=500, nuclear=lambda r: (strength - 1) / r)
        return basis, Solution(basis, LEVELS[name], retarded=False)

    basis, solution = solved(0)
    slope = (solved(step)[1].energy - solved(-step)[1].energy) / (2 * step)
    assert solution.one_electron(0, tensor(basis, 0, -1)) == pytest.approx(slope, rel=1e-4, abs=1e-7)


@pytest.mark.parametrize("name", [name for name, level in LEVELS.items() if level.J])
def test_the_state_has_its_j_and_tends_to_landes_g(name):
    level, c = LEVELS[name], 3e3
    basis = small_basis(4, 2, c=c)
    solution = Solution(basis, level, Excitations(2, 2), retarded=False)
    j = {
        (kappa, kappa): math.sqrt(each * (each + 1) * (2 * each + 1)) * np.eye(4)
        for kappa in basis.positive
        for each in [total_j(kappa)]
    }
    assert solution.one_electron(1, j) == pytest.approx([level.J, 0, 0, 0], abs=1e-13)
    lande = {S2: 2, P1: 2 / 3, P3: 4 / 3}[level.shells[-1]]
    assert 0.01 < abs(solution.g_factor(lande)).sum() * c**2 < 1


def test_more_excitations_lower_the_energy_and_leave_the_second_order():
    basis, level = small_basis(4, 1, Z=12), LEVELS["1s2 2s2 2p1/2"]
    two, three = (Solution(basis, level, Excitations(2, outer), retarded=True) for outer in (2, 3))
    assert three.energy[:3] == pytest.approx(two.energy[:3], rel=1e-11)
    assert three.g_factor(2 / 3)[:3] == pytest.approx(two.g_factor(2 / 3)[:3], rel=1e-8)
    assert three.energy[3] < two.energy[3] - 1e-8


@pytest.mark.parametrize(
    ("level", "cause"),
    [
        (Level((S1,), 0.5), "2 to 5 electrons"),
        (Level((S1, S1, S2, S2, P1, P1), 0), "2 to 5 electrons"),
        (Level((S1, S1, S2), 1.5), "0 levels with J = 1.5"),
        (Level((S1, S2), 0), "lies below"),
        (LEVELS["1s2 2s2 2p1/2"], "screening potential"),
    ],
)
def test_a_level_without_a_series_is_refused(level, cause):
    with pytest.raises(InputError, match=cause):
        Solution(
            LaguerreBasis(tasks.model_of(Atom(10, alpha=1e-4), 1), 12, 1),
            level,
            Excitations(2, 1),
            retarded=False,
        )
