"""The ground state, against exact limits and identities; and what the solver refuses."""

import math
import subprocess
import sys

import numpy as np
import pytest

from nrqed.errors import InputError, NumericalError
from nrqed.expansion import series
from nrqed.hylleraas import ground_state, matrices, sequence, solver
from nrqed.hylleraas.basis import Sector, nest
from nrqed.hylleraas.layout import make_basis, optimised_exponents
from nrqed.hylleraas.operators import Hamiltonian
from nrqed.hylleraas.optimiser import energy_and_gradient, optimise
from nrqed.hylleraas.state import uncertainty
from nrqed.hylleraas.tasks import Team, team_of

SMALL = {"pair": (1.0, 1.0, 0.5), "r13": (1.1, 0.9, 0.6), "compact triplet": (1.2, 1.0, 0.7)}


def results(basis, hamiltonian, team):
    return sequence.sequence_of(sequence.wave_of(basis, hamiltonian, team), team)


@pytest.fixture(scope="module")
def reports():
    return []


@pytest.fixture(scope="module")
def between_elements(reports):
    """An ion that no table lists."""
    return ground_state(4.7, order=6, workers=2, progress=lambda *report: reports.append(report))


def test_the_energy_falls_as_the_basis_grows(between_elements):
    sequence = between_elements.sequence
    assert list(sequence.index) == [3, 4, 5, 6]
    assert (np.diff(sequence["size"]) > 0).all()
    assert (np.diff(sequence["energy"]) < 0).all()
    assert between_elements.energy.n == sequence["energy"].iloc[-1]


def test_the_virial_theorem_is_approached(between_elements):
    defects = (between_elements.sequence["virial"] - 2).abs()
    assert defects[6] < 5e-8 < 1e-4 < defects[3]


def test_the_direct_and_the_regularised_density_agree(between_elements):
    difference = between_elements.delta - between_elements.delta_direct
    assert abs(difference.n) < min(difference.s, 2e-4 * between_elements.delta.n)
    assert between_elements.delta.s < between_elements.delta_direct.s


def test_progress_runs_through_each_stage_to_its_end(between_elements, reports):
    assert list(dict(reports).items()) == [
        (stage, 1.0) for stage in ("matrices", "factorisation", "eigenstates", "properties")
    ]
    assert all(0 <= fraction <= 1 for _, fraction in reports)


@pytest.mark.parametrize("Z", [3, 7.25, 100])
def test_without_repulsion_the_state_is_hydrogenic(Z):
    last = results(make_basis(Z, 3, SMALL), Hamiltonian(Z, repulsion=0), Team()).iloc[-1]
    assert last["energy"] == pytest.approx(-9 / 8 * Z**2, rel=1e-14)
    assert last["virial"] == pytest.approx(2, rel=1e-11)
    assert last["q3"] == pytest.approx(Z**2 / 24, rel=1e-10)
    assert last["g2"] == pytest.approx(-(Z**2) / 6, rel=1e-10, abs=0)
    assert [last["delta"], last["delta_direct"]] == pytest.approx([Z**3 / (8 * math.pi)] * 2, rel=1e-10)


def test_the_first_two_coefficients_in_one_over_z_are_the_exact_ones():
    """A repulsion ±λ at Z = 100 is the ion with Z = ±100/λ, so a central difference gives the coefficients."""
    Z, step = 100, 1 / 64
    basis = make_basis(
        Z, 6, {**optimised_exponents(Z), "triplet": (1.2, 1.2, 0.5), "near triplet": (4, 1.2, 0.6)}
    )
    up, down = (results(basis, Hamiltonian(Z, s), Team()).iloc[-1] for s in (step, -step))
    zeroth, first = (up + down) / 2, (up - down) / (2 * step)
    assert zeroth["energy"] / Z**2 == pytest.approx(-9 / 8, rel=2e-8)
    assert first["energy"] / Z == pytest.approx(5965 / 5832, rel=2e-8)
    assert zeroth["q3"] / Z**2 == pytest.approx(1 / 24, rel=1e-7)
    assert first["q3"] / Z == pytest.approx(-274 / 2187, rel=1e-6)
    assert zeroth["g2"] / Z**2 == pytest.approx(-1 / 6, rel=1e-7, abs=0)
    assert first["g2"] / Z == pytest.approx(940 / 2187, rel=1e-6, abs=0)
    assert zeroth["delta"] / Z**3 == pytest.approx(1 / (8 * math.pi), rel=1e-6)
    assert first["delta"] / Z**2 == pytest.approx(float(series.c1()) / (8 * math.pi), rel=1e-5)


def test_a_lane_is_the_smaller_basis_and_threads_change_no_bit():
    alone = results(make_basis(5, 4, SMALL), Hamiltonian(5), Team())
    with team_of(3) as team:
        assert results(make_basis(5, 4, SMALL), Hamiltonian(5), team).equals(alone)
    smaller = results(make_basis(5, 3, SMALL), Hamiltonian(5), Team())
    assert smaller.loc[3].tolist() == pytest.approx(alone.loc[3].tolist(), rel=1e-9)


def test_the_gradient_is_the_finite_difference_and_the_search_descends():
    start = {**SMALL, "pair": (1.1, 0.9, 0.3)}
    energy, gradient = energy_and_gradient(3, 3, start, Team())
    direction, step = np.random.default_rng(1).normal(size=(3, 3)), 1e-3
    up, down = (
        energy_and_gradient(
            3, 3, dict(zip(start, list(start.values()) * np.exp(s * direction), strict=True)), Team()
        )[0]
        for s in (step, -step)
    )
    assert (up - down) / (2 * step) == pytest.approx((gradient * direction).sum(), rel=1e-3)

    found, lower = optimise(3, 3, start, 4, Team())
    assert energy_and_gradient(3, 3, found, Team())[0] == pytest.approx(lower, abs=1e-12)
    assert lower < energy - 1e-4


def test_one_small_step_does_not_make_a_small_uncertainty():
    assert uncertainty([5.0, 1.3, 1.0, 1.0]) == pytest.approx(0.1)
    assert uncertainty([2.8, 1.0, 1.0, 1.0], steps=3) == pytest.approx(0.2)
    assert uncertainty([1.3, 1.0, 1.2]) == pytest.approx(0.2)
    assert uncertainty([1.0, 1.0, 1.0]) > 0


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr(sequence, "assemble", lambda *_: pytest.fail("the work began"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        *[({"Z": Z}, "Z from 3 to 100") for Z in (2.99, 101, math.nan, "Li")],
        ({"precision": "best"}, "one of quick, standard, high"),
        *[({"order": order}, "from 5 to 15") for order in (4, 16, 7.5)],
        *[({"workers": workers}, "workers") for workers in (0, 1.5)],
    ],
)
def test_bad_input_is_refused(no_work, arguments, cause):
    with pytest.raises(InputError, match=cause):
        ground_state(**{"Z": 3, **arguments})


@pytest.mark.parametrize(
    ("room", "advice"), [(8e8, r"order 8 \(precision standard\) would fit"), (1e6, "no order")]
)
def test_a_basis_that_would_not_fit_is_refused_before_the_work(no_work, monkeypatch, room, advice):
    monkeypatch.setattr(solver, "available_bytes", lambda: room)
    with pytest.raises(InputError, match=f"order 10 need .* GB.*{advice}"):
        ground_state(3, "high", workers=2)


@pytest.mark.skipif(sys.platform != "linux", reason="limits of Linux")
def test_the_limit_of_ulimit_counts():
    script = (
        "import resource, psutil; from nrqed.hylleraas import ground_state\n"
        "resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 10**9,) * 2)\n"
        "ground_state(3, 'high')"
    )
    error = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert "InputError" in error
    assert "1.0 GB are available" in error


def test_lost_precision_says_what_to_change_and_the_ridge_prevents_it(monkeypatch):
    """Each function is in the basis twice, from order 4 on."""
    once = make_basis(3, 3, SMALL)
    copies = [Sector(s.monomials, 0 * s.orders + 4, s.exponents, s.spin) for s in once.sectors]
    twice = nest([*once.sectors, *copies])
    energies = sequence.solve(twice, Hamiltonian(3), [3, 4], Team()).energies
    assert energies[1] == pytest.approx(energies[0], abs=1e-13)

    monkeypatch.setattr(matrices, "RIDGE", 0.0)
    with pytest.raises(NumericalError, match=r"pivot \d+ of \d+ is not positive; .* an order below 4"):
        sequence.solve(twice, Hamiltonian(3), [3, 4], Team())


def test_a_state_that_misses_its_eigenvalue_is_an_error(monkeypatch):
    monkeypatch.setattr(matrices, "RIDGE", 1e-6)
    with pytest.raises(NumericalError, match="⟨H⟩/E"):
        results(make_basis(3, 3, SMALL), Hamiltonian(3), Team())
