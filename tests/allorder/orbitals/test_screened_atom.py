"""The screening potentials, apart from any QED."""

import pickle

import numpy as np
import pytest
from scipy.integrate import cumulative_simpson, solve_ivp
from scipy.interpolate import CubicSpline

from allorder import Atom, FermiNucleus, SphereNucleus
from allorder.orbitals.dirac import coulomb_energy
from allorder.orbitals.screened_atom import in_potential, screening_operator
from allorder.orbitals.self_consistent import latter_tail
from allorder.orbitals.space import Space
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.constants import ALPHA
from nrqed.errors import InputError

slow = pytest.mark.slow


def shoot(binding, n, energy):
    """By Runge–Kutta from both ends: ln r, the density, and Newton's step from `energy` to the eigenvalue."""
    x = binding.coupling
    logs = np.linspace(np.log(1e-9 / x), np.log(35 * n / binding.outer_coupling), 12001)
    rV = CubicSpline(logs, np.exp(logs) * binding.potential(np.exp(logs)))
    middle = np.searchsorted(logs, np.log(0.8 * n**2 / x))

    def slope(t, y):
        kinetic = np.exp(t) * energy - rV(t)
        return [y[0] + (kinetic + 2 * np.exp(t)) * y[1], -y[1] - kinetic * y[0]]

    def leg(points, start):
        options = {"method": "DOP853", "rtol": 1e-11, "atol": 1e-30}
        y = solve_ivp(slope, points[[0, -1]], start, t_eval=points, **options).y
        return y / y[0, -1]

    central = -float(rV(logs[0]))
    inner = leg(logs[: middle + 1], [1, -central / (1 + np.sqrt(1 - central**2))])
    outer = leg(logs[: middle - 1 : -1], [1, -np.sqrt(-energy / (2 + energy))])
    orbital = np.hstack([inner, outer[:, -2::-1]])
    assert np.count_nonzero(orbital[0, 1:] * orbital[0, :-1] < 0) == n - 1
    density = (orbital**2).sum(axis=0)
    norm = cumulative_simpson(density * np.exp(logs), x=logs)[-1]
    return logs, density / norm, (inner[1, -1] - outer[1, -1]) / norm


@pytest.mark.parametrize(
    ("atom", "name"),
    [
        (Atom(14, nucleus=FermiNucleus(3.1224)), "core-hartree"),
        (Atom(100), "dirac-slater"),
        *(
            pytest.param(atom, name, marks=slow)
            for atom in (Atom(3), Atom(6.5, 0.02), Atom(92, nucleus=SphereNucleus(5.8571)))
            for name in SCREENING_POTENTIALS
        ),
    ],
    ids=repr,
)
def test_another_solver_finds_the_same_energies_and_makes_the_same_potential(atom, name):
    binding = in_potential(atom, name)
    space, densities = Space(binding, 20), {}
    for n in (2, 1):
        energy = space.level(n, -1)[0]
        logs, density, step = shoot(binding, n, energy)
        assert abs(step / energy) < 1e-9
        densities[n] = logs, density
    t = densities[2][0]
    r = np.exp(t)
    core = np.nan_to_num(CubicSpline(*densities[1], extrapolate=False)(t))
    rho = 2 * core + (name != "core-hartree") * densities[2][1]
    outside = cumulative_simpson(rho, x=t, initial=0)
    charge = cumulative_simpson(rho * r, x=t, initial=0) + r * (outside[-1] - outside)
    if name != "core-hartree":
        strength = {"kohn-sham": 2 / 3, "dirac-slater": 1}[name]
        # Slater's exchange potential is −3 (3n/8π)^(1/3), for the density n in space.
        charge = latter_tail(charge - strength * r * 3 * np.cbrt(3 / (8 * np.pi) * rho / (4 * np.pi * r**2)))
    assert binding.charge(r) == pytest.approx(charge, abs=1e-7)
    assert binding.charge(np.array([1e-30, 1e30])) == pytest.approx([0, 2], abs=1e-11)
    assert binding.charge.form_factor(np.array([1e-7 * atom.coupling])) == pytest.approx(2, abs=1e-9)


@slow
@pytest.mark.parametrize("name", SCREENING_POTENTIALS)
def test_the_levels_of_every_light_ion_are_in_order(name):
    for Z in np.arange(3, 8, 0.5):
        level = Space(in_potential(Atom(Z), name), 14).level
        energies = [level(*state)[0] for state in ((1, -1), (2, -1), (2, 1), (2, -2), (3, -1))]
        assert energies == sorted(energies)


def test_the_tail_is_latters_cut_but_near_its_kink():
    charge = np.linspace(-0.5, 3, 71)
    stray = np.abs(latter_tail(charge) - np.minimum(charge, 2))
    assert stray.max() < 0.07
    assert stray[abs(charge - 2) > 0.5].max() < 7e-4


@pytest.mark.parametrize("seed", range(3))
def test_a_constant_charge_gives_sommerfelds_levels(seed):
    generator = np.random.default_rng(seed)
    Z = 3 * (100 / 3) ** generator.random()
    charge = generator.uniform(0, 0.7) * Z
    space = Space(in_potential(Atom(Z), lambda r: charge), 20)
    for n, kappa in ((1, -1), (2, -1), (2, -2), (3, -1)):
        exact = coulomb_energy((Z - charge) * ALPHA, n, kappa)
        assert space.level(n, kappa)[0] == pytest.approx(exact, rel=1e-10, abs=0)


def test_a_function_keeps_its_values_and_its_transform_in_another_process():
    def charge(r):
        return 2 * (1 - (1 + 11 * r) * np.exp(-22 * r))

    binding = in_potential(Atom(14), charge)
    sent = pickle.loads(pickle.dumps(binding))
    assert (sent, hash(sent)) == (binding, hash(binding))
    assert sent != in_potential(Atom(14), lambda r: 1.001 * charge(r))
    r, q = np.geomspace(1e-6, 1e6, 50), np.geomspace(1e-5, 1e9, 50)
    assert sent.screening(r) * r == pytest.approx(ALPHA * charge(ALPHA * r), abs=1e-15)
    assert sent.screening_source(q) == pytest.approx(
        2 * ALPHA / (1 + (q / (22 * ALPHA)) ** 2) ** 2, abs=1e-15
    )


def test_a_bare_nucleus_has_no_screening():
    space = Space(in_potential(Atom(14), "coulomb"), 10)
    a = space.state(2, -1, 0.5)
    assert space.element(a, screening_operator(space), a) == 0


@pytest.mark.parametrize(
    ("Z", "potential", "cause"),
    [
        (14, "hartree-fock", "coulomb, core-hartree, kohn-sham, dirac-slater, or a function"),
        (14, 2.0, "or a function"),
        (2, "kohn-sham", "Z ≥ 3"),
        (14, lambda r: np.sqrt(1 - r), "not finite at r = 1"),
        (14, lambda r: np.full_like(r, np.inf), "not finite"),
        (14, lambda r: 14, "binds no 2s"),
        (14, lambda r: 20 * np.tanh(30 * r), "binds no 2s"),
        (14, lambda r: 13.7, "too weakly"),
        (14, lambda r: -14 * np.expm1(-3 * r), "binds no (2p|3s)"),
        (100, lambda r: -10, "above the limit"),
        (14, lambda r: r, "tend to a constant"),
        (14, lambda r: np.minimum(10 * r, 2), "not smooth near r = 0.[12]"),
        (14, lambda r: 2 if r > 1 else 0, "array of radii"),
        (14, lambda r: 2j * np.tanh(r), "one real number"),
        (14, lambda r: r[:3], "one real number"),
    ],
)
def test_a_bad_potential_is_refused_with_its_cause(Z, potential, cause):
    with pytest.raises(InputError, match=cause):
        in_potential(Atom(Z), potential)
