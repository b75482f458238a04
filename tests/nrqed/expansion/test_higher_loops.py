"""Higher loops and higher recoil, against the free electron and Table IV of Phys. Rev. A 102, 022815 (2020)."""

import math
import subprocess
import sys

import mpmath
import pytest

from gscreen.literature.g_factors import FREE_ELECTRON
from nrqed.constants import ALPHA
from nrqed.expansion import higher_loops
from nrqed.expansion.closed_forms import Q0, Q1
from nrqed.expansion.higher_loops import alone, more_loops, two_loops
from nrqed.expansion.higher_recoil import quadratic_recoil, radiative_recoil

SILICON = alone(14, 2, ALPHA)
MASS_RATIO = 1 / 50984.83273
# Table IV's one-loop row, less the leading vacuum polarisation, −(16/15) a x⁴/n³ (1 − 1.73 x).
G_SE = ALPHA / math.pi + 1.224449e-6 + 0.0278e-6
SCREENED = SILICON._replace(
    q3=Q0 * 14**2 + Q1 * 14 + 0.0705, delta=88.966913
)  # from the paper's Table I and text


# α and g of CODATA 2022 and 2018. The latter had another C₁₀, and holds only within its uncertainty.
@pytest.mark.parametrize(
    ("inverse", "g", "tolerance"),
    [(137.035999177, 2.00231930436092, 1e-13), (137.035999084, 2.00231930436256, 3.5e-13)],
)
def test_the_loops_add_up_to_the_free_electrons_g(inverse, g, tolerance):
    assert 2 + FREE_ELECTRON.beyond(0, 1 / inverse) == pytest.approx(g, abs=tolerance)


def test_the_two_loop_coefficient_is_sommerfields_and_petermanns_with_the_muons_loop():
    pi, muon = math.pi, 1 / (45 * 206.76828**2)
    electrons = 197 / 144 + pi**2 / 12 - pi**2 * math.log(2) / 2 + 0.75 * float(mpmath.zeta(3))
    assert FREE_ELECTRON.coefficients[1] == pytest.approx(electrons + muon, abs=3e-9)


@pytest.mark.parametrize(("n", "k0", "k3"), [(1, 2.984128556, 3.272806545), (2, 2.811769893, 3.546018666)])
def test_b40_is_its_closed_form_in_the_bethe_logarithms(n, k0, k3):
    """The closed form is recalled too, but apart from the figures."""
    pi2, log2, zeta3 = math.pi**2, math.log(2), float(mpmath.zeta(3))
    shared = 258917 / 19440 - 4 * k0 / 9 - 8 * k3 / 3 + 113 * pi2 / 810 - 379 * (pi2 * log2 / 90 - zeta3 / 60)
    by_state = -985 / 1728 - 5 * pi2 / 144 + 5 * pi2 * log2 / 24 - 5 * zeta3 / 16
    assert higher_loops.B40[n] == pytest.approx(shared + by_state / n, abs=1e-6)


def test_table_iv_loops():
    two, three = two_loops(SILICON, FREE_ELECTRON, G_SE), more_loops(SILICON, FREE_ELECTRON)
    assert two.value == pytest.approx(-0.0019e-6, abs=0.00005e-6)
    assert 0.0002e-6 < two.uncertainty < 0.0003e-6  # printed as (3)
    assert (three.value, three.uncertainty) == pytest.approx((0.000013e-6, 0.000003e-6), abs=0.0000005e-6)
    assert two_loops(SCREENED, FREE_ELECTRON, G_SE).value - two.value == pytest.approx(
        0.0003e-6, abs=0.0001e-6
    )


def test_table_iv_recoil():
    radiative = radiative_recoil(SILICON, MASS_RATIO, G_SE)
    assert radiative.value == pytest.approx(-0.000040e-6, abs=0.0000005e-6)
    assert quadratic_recoil(SILICON, MASS_RATIO).value == pytest.approx(-0.000015e-6, abs=0.0000005e-6)
    screened = radiative_recoil(SCREENED, MASS_RATIO, G_SE, screening=(-0.007585 - 0.000256) / 0.051510)
    assert screened.value - radiative.value == pytest.approx(0.000004e-6, abs=0.000003e-6)


def test_no_sympy_is_loaded():
    modules = "nrqed.expansion.higher_recoil, nrqed.expansion.nucleus"
    subprocess.run(
        [sys.executable, "-c", f"import sys, {modules}; assert 'sympy' not in sys.modules"], check=True
    )
