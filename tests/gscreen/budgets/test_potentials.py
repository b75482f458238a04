"""The screening beyond order 1/Z, from the shipped records in three potentials."""

import math

import pytest

import gscreen
from fits.potentials import leading_rest, mean_of_potentials, missed_correlation
from gscreen.archive.lookup import open_archive
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.catalogue.declaration import LITHIUM_AND_UP
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import default_radius
from gscreen.literature.published import TABLE_III
from gscreen.records.uncertain import deviation
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.constants import ALPHA
from nrqed.expansion import degeneracy
from nrqed.expansion.one_loop import radiative_correction


@pytest.fixture
def archive(idle):
    with open_archive("quick", executor=idle) as opened:
        yield opened


def in_each(archive, Z, key):
    nucleus = {"nucleus": "fermi", "radius": default_radius(Ion(Z)).value}
    return [
        archive.get("screening", Z, potential=name, **nucleus).results[key].value
        for name in SCREENING_POTENTIALS
    ]


def test_the_rule_covers_the_hylleraas_values_for_every_z(archive):
    elements = FermiElements(archive)
    for Z in LITHIUM_AND_UP:
        for key, exact, bare in (
            ("Q1", elements.q(Z), Z**2 / 24),
            ("delta1", elements.delta(Z), Z**3 / (8 * math.pi)),
        ):
            mean = mean_of_potentials(in_each(archive, Z, key))
            mean += missed_correlation(Z, mean - bare, alpha=0.0)
            assert abs(mean.n - exact.n) < mean.s, (Z, key)


@pytest.mark.parametrize(("Z", "within"), [(14, 3e-10), (20, 6e-10)])
def test_core_hartree_and_kohn_sham_agree(archive, Z, within):
    q = FermiElements(archive).q(Z).n
    parts = zip(in_each(archive, Z, "through_first_order"), in_each(archive, Z, "Q1"), strict=True)
    core_hartree, kohn_sham, _ = (summed + leading_rest(q, q1, alpha=ALPHA) for summed, q1 in parts)
    assert abs(core_hartree - kohn_sham) < within


def test_the_uncertainty_covers_each_potential(idle):
    for record in gscreen.table(3, "3-100", executor=idle).records:
        mean = record.results["higher_order"]
        for name in SCREENING_POTENTIALS:
            assert abs(deviation(record.results[f"higher_order_{name.replace('-', '_')}"], mean)) < 1, (
                record.Z
            )


@pytest.mark.parametrize("Z", [10, 14, 20, 32])
def test_the_2s_2p_term_explains_most_of_the_distance_to_the_papers_rule(idle, Z):
    row = gscreen.qed(Z, executor=idle).results
    distance = row["higher_order"].value - row["higher_order_paper"].value
    assert 0.5 < degeneracy.beyond_first_order(Z) / distance < 0.8


def test_lithium_agrees_with_nrqed(archive, idle):
    """The 2s–2p term is small there, and the Zα expansion holds all orders in 1/Z."""
    elements = FermiElements(archive)
    whole = radiative_correction(3, elements.q(3).n, elements.delta(3).n)
    alone = radiative_correction(3, 9 / 24, 27 / (8 * math.pi))
    total = gscreen.qed(3, executor=idle).results["total"]
    assert abs(total.value - (whole.value - alone.value)) < math.hypot(total.uncertainty, whole.uncertainty)


@pytest.mark.parametrize("Z", [20, 82, 92])
def test_the_totals_agree_with_volotka_and_others(idle, Z):
    assert abs(deviation(gscreen.qed(Z, executor=idle).results["total"], TABLE_III[Z]["total_2014"])) < 2


@pytest.mark.parametrize("number", [3, 4])
@pytest.mark.parametrize("form", ["text", "csv", "latex", "markdown"])
def test_every_format_says_how_the_two_rules_differ(idle, number, form):
    words = " ".join(gscreen.table(number, 14, executor=idle).render(form).lower().split())
    assert "misses the lifting" in words
    assert "screening potentials" in words


def test_the_figure_draws_the_table(idle):
    figure = gscreen.plot(ions="14,20", figure="higher-order", executor=idle)
    drawn = figure.axes[0].containers[0].lines[0].get_ydata()
    expected = [1e6 * gscreen.qed(Z, executor=idle).results["higher_order"].value for Z in (14, 20)]
    assert list(drawn) == pytest.approx(expected, abs=1e-12)
    with pytest.raises(gscreen.InputError, match="screening, higher-order"):
        gscreen.plot(figure="spread", executor=idle)
