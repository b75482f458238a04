"""Three and more photons: the sum with the lower orders must not depend on the potential."""

import math

import pytest

from allorder import Atom, FermiNucleus, two_photon_exchange
from allorder.calculations.more_photons import more_photons
from allorder.correlation import omissions
from gscreen import Run
from gscreen.archive.lookup import compute, open_archive
from gscreen.budgets.binding_term import g2
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import default_nucleus
from nrqed.constants import ELECTRON_ENERGY_EV
from nrqed.errors import InputError
from nrqed.hylleraas import bound_state


@pytest.fixture
def run():
    with Run(workers=1) as opened:
        yield opened


def test_silicon_has_the_published_leading_order(run):
    with open_archive("quick", executor=run) as archive:
        results, hylleraas = archive.get("more_photons", 14).results, archive.alpha**2 * g2(archive, 14)
    leading = hylleraas.n + results["less_hylleraas"].value - results["relativistic"].value
    # Phys. Rev. A 102, 022815, Table IV. Its uncertainty, 0.0011, stands for the order α⁴.
    assert leading == pytest.approx(0.0942e-6, abs=0.0001e-6)
    budget = results["less_hylleraas"].budget
    assert budget["splines"] < 2e-11
    assert budget["soft_photons"] == pytest.approx(results["soft_photons"].value, abs=1e-20)
    assert budget["missing_qed"] > budget["partial_waves"] > 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"atom": Atom(2)}, "Z ≥ 3"),
        ({"potential": "yukawa"}, "potential must be one of"),
        ({"configuration": "1s2"}, "it gives energy"),
        ({"configuration": "1s2 2s2 2p1/2"}, "choose a screening potential"),
        ({"precision": "best"}, "precision must be one of"),
    ],
)
def test_bad_input_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        more_photons(**{"atom": Atom(14), **change})


@pytest.mark.slow
def test_the_total_does_not_depend_on_the_potential(run):
    """For an ion and an α that no table lists. The Hylleraas term is the same in all, and is left out."""
    atom, totals, soft = Atom(16.5, alpha=0.0075), [], []
    for potential in ("coulomb", "core-hartree", "dirac-slater"):
        qed = two_photon_exchange(atom, potential=potential, precision="quick", executor=run).values
        values = more_photons(atom, potential=potential, executor=run).values
        totals.append(qed["zeroth"] + qed["one_photon"] + qed["two_photon"] + values["less_hylleraas"])
        soft.append(values["soft_photons"])
        defect = qed["two_photon"] - values["two_photon_breit"]
        assert abs(defect.n) < omissions.second_order_defect(atom) + defect.s
    coulomb, hartree, slater = totals
    assert abs((hartree - slater).n) < min(hartree.s, slater.s) <= max(hartree.s, slater.s) < 6e-10
    gap, predicted = slater - coulomb, soft[0] - soft[2]
    assert gap.n == pytest.approx(predicted.n, abs=predicted.s)
    assert abs(gap.n) < gap.s


@pytest.mark.slow
@pytest.mark.parametrize(
    ("atom", "potential"),
    [(Atom(3), "core-hartree"), (Atom(14), "kohn-sham"), (Atom(100, nucleus=FermiNucleus(5.9)), "coulomb")],
)
def test_a_refined_run_lands_inside_the_numerical_uncertainty(run, atom, potential):
    *lower, high = (
        more_photons(atom, potential=potential, precision=precision, executor=run)
        for precision in ("quick", "standard", "high")
    )
    for result in lower:
        numerical = result.budget.drop(columns=["missing_qed", "soft_photons", "nuclear_size"])
        for key in ("less_hylleraas", "relativistic", "one_photon_breit", "two_photon_breit"):
            assert abs(result.values[key].n - high.values[key].n) < math.hypot(*numerical.loc[key]), key


def in_hartree(Z, configuration, precision, run, **settings):
    """At a Zα that stands for zero."""
    atom = Atom(Z, alpha=3e-4 / Z)
    values = more_photons(
        atom, configuration=configuration, observable="energy", precision=precision, executor=run, **settings
    ).values
    return {key: value / (ELECTRON_ENERGY_EV * atom.alpha**2) for key, value in values.items()}


def test_the_energy_of_two_electrons_tends_to_the_hylleraas_one(run):
    """The second order, −0.157 666 429, is that of Baker, Freund, Hill and Morgan, Phys. Rev. A 41, 1247 (1990)."""
    Z, second = 6.5, -0.157666429
    found = in_hartree(Z, "1s2", "quick", run)
    higher = bound_state(Z, "1s2", "quick", workers=1).energy + Z**2 - 5 * Z / 8 - second
    assert found["one_photon_breit"].n == pytest.approx(5 * Z / 8, rel=1e-6)
    assert abs(found["two_photon_breit"].n - second) < found["two_photon_breit"].s < 3e-4
    assert abs(found["more_photons"].n - higher.n) < found["more_photons"].s < 0.05 * higher.n


@pytest.mark.slow
@pytest.mark.parametrize(("state", "name"), [("2s", "2s"), ("2p3/2", "2p")])
def test_the_energy_of_three_electrons_tends_to_the_hylleraas_one(run, state, name):
    """The orders 0 to 2 are the engine's, at an α where relativity and rounding each leave 5e-6 hartree."""
    Z, configuration = 7.5, f"1s2 {state}"
    atom = Atom(Z, alpha=2e-3 / Z)
    qed = two_photon_exchange(
        atom,
        potential="core-hartree",
        configuration=configuration,
        observable="energy",
        precision="quick",
        executor=run,
    ).values
    lower = (qed["zeroth"] + qed["one_photon"] + qed["two_photon"]) / (ELECTRON_ENERGY_EV * atom.alpha**2)
    more = in_hartree(Z, configuration, "quick", run, potential="core-hartree")["more_photons"]
    ion, core = (bound_state(Z, each, "quick", workers=1).energy for each in (name, "1s2"))
    gap = lower + more - Z**2 / 8 - (ion - core)
    print(configuration, more, gap)
    assert abs(gap.n) < gap.s < 0.05 * abs(more.n)


@pytest.mark.slow
def test_the_shipped_g_comes_out_again(run):
    """The records were made by a solver that coupled three electrons in 6j symbols, and had no determinants."""
    with open_archive(executor=run) as archive:
        asked = archive.request("more_photons", 50, potential="kohn-sham", **default_nucleus(Ion(50)))
        shipped = next(archive.get_all([asked])).results
    for key, result in compute(asked, run).results.items():
        assert result.value == pytest.approx(shipped[key].value, abs=0.01 * shipped[key].uncertainty), key
