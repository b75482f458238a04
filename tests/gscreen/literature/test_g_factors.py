"""The published g factors of hydrogen-like ions, against the sum of gscreen's terms."""

import math

import pytest
from uncertainties import ufloat

import allorder
from allorder.calculations.closed_loops import closed_loop
from allorder.calculations.recoil import hydrogenic_recoil
from gscreen.inputs.ions import Ion
from gscreen.inputs.masses import mass_ratio
from gscreen.literature.g_factors import FREE_ELECTRON, G_FACTORS
from gscreen.literature.published import FREE_ELECTRON_G, TABLE_IV_TOTALS
from nrqed.constants import ALPHA
from nrqed.expansion.higher_loops import alone, more_loops, two_loops
from nrqed.expansion.higher_recoil import quadratic_recoil, radiative_recoil


def hydrogen_like_g(Z, A, nucleus, precision):
    atom, electron, ratio = allorder.Atom(Z, nucleus=nucleus), alone(Z, 1, ALPHA), mass_ratio(Ion(Z, 1, A))
    one_loop = allorder.hydrogenic(atom, precision=precision).values
    closed = closed_loop(atom, precision="quick").values
    g_se = one_loop["g_se"].n
    estimates = [
        two_loops(electron, FREE_ELECTRON, g_se),
        more_loops(electron, FREE_ELECTRON),
        radiative_recoil(electron, ratio, g_se),
        quadratic_recoil(electron, ratio),
    ]
    return (
        sum(value for key, value in (one_loop | closed).items() if key.startswith("g_"))
        + FREE_ELECTRON.beyond(1, ALPHA)
        + ratio * hydrogenic_recoil(atom, precision="quick").values["recoil"]
        + sum(ufloat(*estimate) for estimate in estimates)
    )


@pytest.mark.slow
def test_the_theory_of_helium_3():
    ours = hydrogen_like_g(2, 3, allorder.SphereNucleus(1.9661), "high")
    assert ours.n == pytest.approx(G_FACTORS[2, 3, 1].theories[2022].value, abs=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("Z", "A", "radius"), [(6, 12, 2.4702), (8, 16, 2.6991), (14, 28, 3.1224), (50, 118, 4.6393)]
)
def test_heavier_ions_agree_with_theory_and_measurement(Z, A, radius):
    ours, published = hydrogen_like_g(Z, A, allorder.FermiNucleus(radius), "standard"), G_FACTORS[Z, A, 1]
    for other in (published.measured, *published.theories.values()):
        assert abs(ours.n - other.value) < 2 * math.hypot(ours.s, other.uncertainty)


@pytest.mark.parametrize("year", [2014, 2019, 2020])
def test_the_compilation_agrees_with_table_iv(year):
    total, binding = G_FACTORS[14, 28, 3].theories[year], TABLE_IV_TOTALS[f"Theory ({year})"]
    assert total.value - FREE_ELECTRON_G.value == pytest.approx(binding.value, abs=0.05 * binding.uncertainty)
    assert total.uncertainty == binding.uncertainty
