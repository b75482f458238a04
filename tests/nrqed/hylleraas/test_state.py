"""Each state as an object, against published energies, identities, the 1/Z series and its own second routes."""

import math
from functools import cache
from itertools import product

import numpy as np
import pytest
from uncertainties.unumpy import nominal_values

from nrqed.errors import InputError
from nrqed.expansion import series
from nrqed.hylleraas import State, bound_state
from nrqed.hylleraas.levels import LEVELS

slow = pytest.mark.slow
EVERY_STATE = ["1S", "3S", *(pytest.param(name, marks=slow) for name in ("2s", "3s", "2p"))]


@cache
def small(name):
    """For an ion that no table lists."""
    return bound_state(4.3, name, order=5 if LEVELS[name].electrons == 3 else 8, workers=1)


def close(found, expected, digits=0.0):
    """Within the uncertainty, and the last of the expected value's digits."""
    return abs((found - expected).n) <= (found - expected).s + digits


@pytest.mark.parametrize(
    ("Z", "name", "published", "digits", "target"),
    [
        # Drake's values for helium and those of Yan, Drake and others for lithium, quoted from memory.
        (2, "1S", -2.903724377034, 5e-13, 1e-12),
        (2, "3S", -2.175229378237, 5e-13, 1e-12),
        pytest.param(3, "2p", -7.4101565318, 1e-9, 1e-7, marks=slow),
        pytest.param(3, "3s", -7.354098421, 1e-9, 1e-6, marks=slow),
    ],
)
def test_the_energy_is_the_published_one(Z, name, published, digits, target):
    state = bound_state(Z, name, workers=1)
    assert close(state.energy, published, digits)
    assert state.energy.n > published - digits
    assert state.energy.s < target
    assert state.sequence["virial"].iloc[-1] == pytest.approx(2, abs=target)


@slow
def test_lithium_has_the_published_size_and_isotope_shift():
    assert close(bound_state(3, precision="quick", workers=1).expectation("r^2", workers=1), 18.3546145, 1e-7)
    assert close(bound_state(3, mass=12786.3922, workers=1).energy, -7.4774519307, 1e-10)


@pytest.mark.parametrize("name", EVERY_STATE)
def test_a_users_hamiltonian_gives_the_energy(name):
    state = small(name)
    assert state.expectation("p^2/2 - Z/r + 1/r12", workers=1).n == pytest.approx(state.energy.n, rel=1e-11)


@pytest.mark.parametrize("name", ["1S", "3S", pytest.param("2p", marks=slow)])
def test_the_densities_give_the_elements_of_a_random_operator(name):
    """Quadrature of the wave function, against the tables of integrals."""
    state, random = small(name), np.random.default_rng(len(name) + ord(name[0]))
    k, c = int(random.integers(-1, 3)), round(random.uniform(0.5, 2), 2)
    logarithms, step = np.linspace(-9, 2.8, 36, retstep=True)
    r = np.exp(logarithms)
    for fermi, density in ((False, state.radial_density), (True, state.spin_density)):
        weighted = step * r ** (k + 1) * np.exp(-c * r) * nominal_values(density(r, workers=1))
        element = state.expectation(f"r^({k})*exp(-{c}*r)", fermi, workers=1).n
        spin = LEVELS[name].unpaired if fermi else 1
        assert weighted.sum() == pytest.approx(spin * element, rel=2e-5, abs=1e-12)


@pytest.mark.parametrize("name", ["1S", "3S"])
@pytest.mark.parametrize("distance", ["r", "r12"])
def test_a_broken_power_joins_the_whole_ones(name, distance):
    whole, broken = (small(name).expectation(f"{distance}^{k}", workers=1) for k in (1, 1 + 1e-9))
    assert close(broken, whole.n, 1e-8)
    assert broken.n == pytest.approx(whole.n, rel=1e-5)


@pytest.mark.parametrize("name", EVERY_STATE)
def test_the_wave_function_is_antisymmetric_and_solves_schroedingers_equation(name):
    state, level = small(name), LEVELS[name]
    spins = {"1S": [1, -1], "3S": [1, 1]}.get(name, [1, -1, 1])
    point = np.array([[0.2, 0.1, -0.15], [-0.1, 0.3, 0.1], [0.5, -0.6, 0.7]])[: level.electrons]
    value = state.wave_function(point).n
    assert state.wave_function(point[::-1], spins[::-1]).n == pytest.approx(-value, rel=1e-9)

    step = 1e-3
    shifts = step * np.eye(point.size).reshape(-1, *point.shape)
    around = nominal_values(state.wave_function(point + np.concatenate([shifts, -shifts])))
    kinetic = -(around - value).sum() / (2 * step**2 * value)
    pairs = [np.linalg.norm(a - b) for i, a in enumerate(point) for b in point[:i]]
    potential = np.reciprocal(pairs).sum() - state.Z * np.reciprocal(np.linalg.norm(point, axis=1)).sum()
    assert kinetic + potential == pytest.approx(state.energy.n, rel=2e-3)


def test_the_wave_function_is_normalised():
    """Gauss–Laguerre in the perimetric coordinates, whose volume is 2π² r₁ r₂ r₁₂ du dv dw."""
    state, (x, w) = small("1S"), np.polynomial.laguerre.laggauss(12)
    nodes, weights = (np.array(list(product(row, repeat=3))) for row in (x / 4, w * np.exp(x) / 4))
    r1, r2, r12 = ((nodes.sum(axis=1) - nodes[:, i]) / 2 for i in range(3))
    cosine = (r1**2 + r2**2 - r12**2) / (2 * r1 * r2)
    points = np.zeros((len(r1), 2, 3))
    points[:, 0, 2], points[:, 1, 2], points[:, 1, 0] = r1, r2 * cosine, r2 * np.sqrt(1 - cosine**2)
    density = 2 * nominal_values(state.wave_function(points)) ** 2  # two spin components
    assert 2 * math.pi**2 * weights.prod(axis=1) @ (r1 * r2 * r12 * density) == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize("name", ["1S", "3S", *(pytest.param(name, marks=slow) for name in ("3s", "2p"))])
def test_a_fit_in_one_over_z_finds_the_toolkits_coefficients(name):
    level, charges = LEVELS[name], np.array([20, 28, 40, 60, 100])
    states = [bound_state(Z, name, order=6 if level.electrons == 3 else 9, workers=1) for Z in charges]
    cases = {"energy": ([s.energy.n / s.Z**2 for s in states], series.energy_series(level.configuration))}
    for fermi in (False, True)[: 1 + bool(level.unpaired)]:
        elements = [s.expectation("exp(-Z*r) + Z*r/10", fermi, workers=1).n for s in states]
        cases[f"fermi={fermi}"] = elements, series.expectation("exp(-r) + r/10", level.configuration, fermi)
    for case, (values, exact) in cases.items():
        zeroth, first, *_ = np.polynomial.polynomial.polyfit(1 / charges, values, 4)
        print(name, case, zeroth - float(exact.zeroth), first - float(exact.first))
        assert zeroth == pytest.approx(float(exact.zeroth), abs=2e-6), case
        assert first == pytest.approx(float(exact.first), rel=2e-4), case


def test_a_saved_state_answers_as_before_and_a_damaged_one_is_refused(tmp_path):
    state, file = bound_state(2, "3S", mass=7294.3, order=6, workers=1), tmp_path / "helium"
    state.save(file)
    loaded = State.load(file)
    assert (loaded.configuration, loaded.mass) == ("1s 2s 3S", pytest.approx(7294.3, rel=1e-15))
    assert repr(loaded.expectation("p1*p2", workers=1)) == repr(state.expectation("p1*p2", workers=1))
    file.write_bytes(file.read_bytes()[:-200])
    with pytest.raises(InputError, match="damaged"):
        State.load(file)


def test_the_same_question_gets_the_same_uncertain_number():
    state = small("3S")
    assert state.expectation("r^2", workers=1).s > 0
    assert (state.expectation("r^2", workers=1) - state.expectation("r*r", workers=1)).s == 0


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda state: state.expectation("r12^-3"), "diverges"),
        (lambda state: state.expectation("exp(r)"), "grows exponentially"),
        (lambda state: state.expectation("r*r12"), "not supported"),
        (lambda state: state.radial_density(-1), "negative"),
        (lambda state: state.spin_density([1, math.nan]), "real numbers"),
        (lambda state: state.wave_function(np.zeros((3, 3))), "shape"),
        (lambda state: state.wave_function(np.zeros((2, 3)), [1, 0]), "spins"),
    ],
)
def test_a_bad_question_is_refused(ask, cause):
    with pytest.raises(InputError, match=cause):
        ask(small("1S"))
