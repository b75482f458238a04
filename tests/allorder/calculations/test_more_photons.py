"""Three and more photons: the sum with the lower orders must not depend on the potential."""

import math

import pytest

from allorder import Atom, FermiNucleus, two_photon_exchange
from allorder.calculations.more_photons import more_photons
from allorder.correlation import omissions
from gscreen import Run
from gscreen.archive.lookup import open_archive
from gscreen.budgets.binding_term import g2
from nrqed.errors import InputError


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
