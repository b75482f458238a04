"""The correlations of the unknown terms, held against one loop, where the engine has the truth."""

import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from uncertainties import correlation_matrix, covariance_matrix, ufloat

import gscreen
from gscreen.archive.files import read_records, shipped_folder
from gscreen.archive.lookup import open_archive
from gscreen.budgets.combining import conditioned, independent
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.shared_errors import ELEMENT_LENGTH, ISOTOPE_LENGTH, along_isotopes, smooth_in_z
from gscreen.inputs.ions import Ion
from gscreen.literature.radii import MEASURED_RADII
from nrqed.constants import ALPHA
from nrqed.expansion import higher_loops as loops
from nrqed.expansion.closed_forms import A40, A41
from nrqed.expansion.dirac_value import point_g
from nrqed.nuclear_size import estimated_radius

CHARGES = range(10, 101, 5)
# Each one-loop term, with the logarithm and the constants of its order (Zα)⁴.
NONE = 0.0, {1: 0.0, 2: 0.0}
TERMS = {
    "g_se": (A41, A40),
    "g_uehling": (0.0, {1: -16 / 15, 2: -16 / 15}),
    "g_wichmann_kroll": NONE,
    "g_magnetic_loop": NONE,
}


@pytest.fixture(scope="module")
def truth():
    """By (Z, n, key)."""
    files = {
        1: ("hydrogenic/fermi-1s", "closed_loop/fermi-1s"),
        2: ("hydrogenic/fermi", "closed_loop/fermi-2s"),
    }
    return {
        (record.Z, n, key): result.value
        for n, names in files.items()
        for name in names
        for record in read_records(shipped_folder() / f"{name}.json")
        for key, result in record.results.items()
    }


def leading_and_remainder(truth, Z, n, key):
    electron, value = loops.alone(Z, n, ALPHA), truth[Z, n, key]
    leading = loops.leading_contact(electron, 1, *TERMS[key])
    return leading, (loops.self_energy_contact(electron, value) if key == "g_se" else value) - leading


@pytest.mark.parametrize("Z", [14, 32, 50])
def test_the_density_of_2s_is_that_of_the_dirac_equation(truth, Z):
    """The closed form is for a vanishing nucleus. In uranium, the real one changes the excess by 1.6%."""
    ground, excited = (n**3 * (truth[Z, n, "g_dirac"] - point_g(Z * ALPHA, n)) for n in (1, 2))
    assert loops.density_excess(Z * ALPHA, 2) == pytest.approx(excited / ground - 1, rel=0.01)


def test_a_one_loop_term_of_2s_follows_from_that_of_1s(truth):
    pulls = []
    for Z in CHARGES:
        excess = loops.density_excess(Z * ALPHA, 2)
        for key in TERMS:
            (leading, ground), (_, excited) = (leading_and_remainder(truth, Z, n, key) for n in (1, 2))
            miss = 8 * excited - (1 + loops.DENSITY_SHARE * excess) * ground
            pulls.append(miss / (loops.DENSITY_SHARE_SPREAD * excess * math.hypot(leading, ground)))
    print(f"rms {np.sqrt(np.mean(np.square(pulls))):.2f}, at most {np.abs(pulls).max():.2f}")
    assert 0.7 < np.sqrt(np.mean(np.square(pulls))) < 1.1
    assert np.abs(pulls).max() < 2.5


def test_the_screening_of_the_one_loop_contact_term_lies_within_the_rule(truth, idle):
    pulls = []
    with open_archive(executor=idle) as archive:
        elements = FermiElements(archive)
        for Z in (14, 20, 32, 50, 82):
            electron = loops.alone(Z, 2, ALPHA)
            change = elements.delta(Z).n / electron.delta - 1
            leading, remainder = leading_and_remainder(truth, Z, 2, "g_se")
            screening = gscreen.g(Z, executor=idle).results["se_screening"].value
            true = screening - ALPHA**3 / math.pi * (elements.q(Z).n - electron.q3)
            constant = ALPHA / math.pi * electron.coupling**4 / 8 * A40[2]
            allowed = loops.CONTACT_SCREENING * change * math.hypot(constant, remainder)
            pulls.append((true - change * (leading + remainder)) / allowed)
    print(np.round(pulls, 2))
    assert np.abs(pulls).max() < 1.5


def test_one_remainder_over_another_changes_with_z_no_faster_than_the_deviate(truth):
    pulls = []
    for key in list(TERMS)[1:]:
        remainders = [
            [leading_and_remainder(truth, Z, 1, each)[1] for each in (key, "g_se")] for Z in CHARGES
        ]
        ratios = np.divide(*np.transpose(remainders))
        ratios = dict(zip(CHARGES, ratios / np.sqrt(np.mean(ratios**2)), strict=True))
        for one, other in combinations(CHARGES, 2):
            pulls.append((ratios[one] - ratios[other]) / (smooth_in_z("x", one) - smooth_in_z("x", other)).s)
    print(f"rms {np.sqrt(np.mean(np.square(pulls))):.2f}, at most {np.abs(pulls).max():.2f}")
    assert 0.5 < np.sqrt(np.mean(np.square(pulls))) < 1
    assert np.abs(pulls).max() < 3


@pytest.mark.parametrize("charges", [range(5, 20), range(20, 50), range(50, 70), range(70, 101)])
def test_isotopes_share_no_more_than_their_radii_do(charges):
    """The departure of a radius from the smooth law comes from the same shells and deformations as the shape."""
    off = {(Z, A): r.value / estimated_radius(A) - 1 for (Z, A), r in MEASURED_RADII.items() if Z in charges}
    pairs = [(Z, A) for Z, A in off if (Z, A + 2) in off]
    measured = np.mean([(off[Z, A] - off[Z, A + 2]) ** 2 for Z, A in pairs]) / np.mean(
        np.square([*off.values()])
    )
    walks = (along_isotopes("x", Ion(Z, 1, A)) - along_isotopes("x", Ion(Z, 1, A + 2)) for Z, A in pairs)
    allowed = np.mean([walk.s**2 for walk in walks])
    print(f"{measured / allowed:.2f}")
    assert 0.1 < measured / allowed < 1


@settings(max_examples=20, deadline=None, derandomize=True)
@given(charges=st.tuples(*[st.floats(1, 100)] * 2), masses=st.tuples(*[st.integers(105, 135)] * 2))
def test_the_deviates_have_their_stated_correlations(charges, masses):
    near = math.exp(-(((math.sqrt(charges[0]) - math.sqrt(charges[1])) / ELEMENT_LENGTH) ** 2) / 2)
    found = covariance_matrix([smooth_in_z("x", Z) for Z in charges])
    assert np.array(found) == pytest.approx(np.array([[1, near], [near, 1]]), abs=1e-3)
    near = math.exp(-abs(math.log(masses[0] / masses[1])) / ISOTOPE_LENGTH)
    found = correlation_matrix([along_isotopes("x", Ion(50, 1, A)) for A in masses])
    assert found[0, 1] == pytest.approx(near)


@pytest.mark.parametrize("seed", range(5))
def test_conditioning_is_that_of_a_joint_normal_distribution(seed):
    random = np.random.default_rng(seed)
    mixing, means = random.normal(size=(4, 6)), random.normal(size=4)
    value, *gaps = means + mixing @ [ufloat(0, 1) for _ in range(6)]
    for gap in independent(gaps):
        value = conditioned(value, gap)
    covariance = mixing @ mixing.T
    gain = np.linalg.solve(covariance[1:, 1:], covariance[1:, 0])
    assert (value.n, value.s**2) == pytest.approx(
        (means[0] - gain @ means[1:], covariance[0, 0] - gain @ covariance[1:, 0])
    )
