"""Published figures; gscreen/literature/published.py has the citations."""

import math

import pytest

import allorder
from allorder import Atom, FermiNucleus
from gscreen.literature import published
from nrqed.constants import ALPHA
from nrqed.expansion.one_loop import G, hydrogenic_g

slow = pytest.mark.slow


@pytest.mark.parametrize(
    "Z", [Z if Z in (6, 14, 54, 92) else pytest.param(Z, marks=slow) for Z in published.TABLE_II]
)
def test_table_ii(screening, Z):
    """A single column's printed error can be too small, so each is held to that of its row's total."""
    result, row = screening(Z, "standard"), published.TABLE_II[Z]
    for key, printed in row.items():
        assert abs(result.values[key].n - printed.value) <= row["total"].uncertainty, key
        assert result.values[key].s <= 2e-11, key
    assert not result.missed


def test_table_iv_one_photon_exchange(screening):
    printed = published.TABLE_IV["Electron-electron interaction", "1/Z^1"]
    assert screening(14, "standard").values["one_photon"].n == pytest.approx(printed.value, abs=5e-13)


@pytest.mark.parametrize("state", ["1s", "2s"])
@pytest.mark.parametrize("Z", [10, pytest.param(20, marks=slow), 90])
def test_self_energy_of_shabaev_2013(Z, state):
    row = published.SELF_ENERGY_F[Z]
    point, finite = (
        allorder.hydrogenic(atom, state, precision="quick").values["F_se"].n
        for atom in (Atom(Z), Atom(Z, nucleus=FermiNucleus(row["radius_fm"].value)))
    )
    assert point == pytest.approx(row[state].value, abs=1e-5)
    assert finite - point == pytest.approx(row[f"shift_{state}"].value, abs=1e-5)


@pytest.mark.parametrize(("state", "n"), [("1s", 1), ("2s", 2)])
@pytest.mark.parametrize("Z", [1, 2.5])
def test_one_electron_g_follows_the_z_alpha_expansion(Z, state, n):
    values, x = allorder.hydrogenic(Atom(Z), state).values, Z * ALPHA
    # The first term that the expansion lacks is α(Zα)⁶ ln²(Zα)⁻², with a coefficient of a few.
    unknown = 3 * ALPHA / math.pi * x**6 / n**3 * math.log(x**-2) ** 2
    assert abs(values["g_se"].n - hydrogenic_g(Z, n)) < unknown + values["g_se"].s
    assert values["g_se"].s < 1e-13
    # Breit's formula, and the Uehling terms −16/15 + 5πZα/9 (Karshenboim 2001).
    energy = 1 / math.hypot(1, x / (n - 1 + math.sqrt(1 - x**2)))
    assert values["g_dirac"].n == pytest.approx(2 / 3 * (1 + 2 * energy), abs=1e-14)
    scaled = values["g_uehling"].n / (ALPHA / math.pi * x**4 / n**3)
    assert scaled == pytest.approx(-16 / 15 + 5 * math.pi * x / 9, abs=2 * x**2 * math.log(x**-2))


@pytest.mark.parametrize("Z", [1, pytest.param(2, marks=slow), pytest.param(3.5, marks=slow)])
def test_screening_joins_the_z_alpha_expansion(screening, Z):
    """The paper puts what its g₅₀ lacks at about 0.2; the logarithmic term is 20 times that."""
    computed, x = screening(Z, "standard").values["G"], Z * ALPHA
    assert 0.1 < (computed.n - G(x)) / x**2 < 0.3
    assert computed.s / x**2 < 0.05
