"""The recoil correction against closed forms and published values."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from allorder import Atom, SphereNucleus
from allorder.calculations.recoil import hydrogenic_recoil, recoil_screening
from allorder.orbitals.dirac import coulomb_energy
from nrqed.errors import InputError

SILICON_MASS = 50984.83273  # M/m, and all rows below, from Table IV of Phys. Rev. A 102, 022815 (2020)


@pytest.fixture(scope="module")
def silicon():
    return recoil_screening(Atom(14)).values


@pytest.mark.parametrize("Z", [1, 2.5, *range(4, 101, 6)])
def test_the_bar_of_the_lower_order_part_covers_its_rounding(Z):
    """The closed form of Shabaev, Phys. Rev. A 64, 052104, for ε = 1 + W."""
    atom = Atom(Z)
    W = coulomb_energy(atom.coupling, 2, -1)
    low = hydrogenic_recoil(atom, "2s", precision="quick").values["recoil_low"]
    assert abs(low.n + W * (3 + 2 * W) / 1.5) < 2 * low.s < 1e-10


# Shabaev and Yerokhin, Phys. Rev. Lett. 88, 091801 (2002), and Shabaev et al. (2017); recalled, not seen in print.
@pytest.mark.parametrize(("Z", "published"), [(6, 10.49395), (14, 7.16223)])
def test_the_published_recoil_function_of_1s(Z, published):
    result = hydrogenic_recoil(Atom(Z))
    assert result.values["P_recoil"].n == pytest.approx(published, abs=5e-5)
    assert not result.missed


def test_table_iv_one_electron():
    values = hydrogenic_recoil(Atom(14), "2s", precision="quick").values
    assert values["recoil"].n / SILICON_MASS == pytest.approx(0.051510e-6, abs=1e-12)
    assert values["P_recoil"].n == pytest.approx(7.6447, abs=1e-3)


def test_table_iv_between_electrons(silicon):
    assert silicon["zeroth"].n == 0
    assert silicon["first_order"].n / SILICON_MASS == pytest.approx(-0.007585e-6, abs=2e-12)
    assert silicon["higher_orders"].n / SILICON_MASS == pytest.approx(-0.000256e-6, abs=1e-11)
    assert silicon["higher_orders"].s / SILICON_MASS < 1e-11


def test_the_parts_add_up(silicon):
    rest = silicon["total"] - sum(value for key, value in silicon.items() if key != "total")
    assert abs(rest.n) + rest.s < 1e-17


def test_a_finite_nucleus_shifts_the_value_by_its_own_uncertainty():
    with ThreadPoolExecutor(1) as executor:
        point, finite = (
            hydrogenic_recoil(atom, precision="quick", executor=executor)
            for atom in (Atom(82), Atom(82, nucleus=SphereNucleus(5.5)))
        )
    shift = point.values["recoil"].n - finite.values["recoil"].n
    assert 0.01 < shift / point.values["recoil"].n < 0.1
    assert finite.budget.loc["recoil", "finite_nucleus"] == pytest.approx(shift, rel=0.02, abs=0)
    assert point.budget.loc["recoil", "finite_nucleus"] == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: hydrogenic_recoil(Atom(6), "2p"), "state"),
        (lambda: hydrogenic_recoil(Atom(6), precision="best"), "precision"),
        (lambda: recoil_screening(Atom(2)), "Z ≥ 3"),
        (lambda: recoil_screening(Atom(6), potential="yukawa"), "potential"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.slow
@pytest.mark.parametrize("Z", [3, 20])
def test_the_breit_approximation_does_not_depend_on_the_potential(Z):
    """In Dirac–Slater and core-Hartree orbitals, each of the three orders differs, and their sum must not."""
    one, other = (
        recoil_screening(Atom(Z), potential=name).values for name in ("core-hartree", "dirac-slater")
    )
    gap = (one["total"] - one["beyond_breit"]) - (other["total"] - other["beyond_breit"])
    assert abs(gap.n) < gap.s < 0.2 * abs(one["higher_orders"].n - other["higher_orders"].n)
    assert abs(one["total"].n - other["total"].n) < one["total"].s
