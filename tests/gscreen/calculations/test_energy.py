"""`gscreen energy`, against measurements and identities; and what it refuses."""

import json
import math

import pytest
from click.testing import CliRunner

import gscreen
from gscreen.budgets import level_estimates
from gscreen.catalogue import CATALOGUE
from gscreen.cli import main
from nrqed.constants import ALPHA


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return tmp_path_factory.mktemp("store")


@pytest.fixture
def run(store):
    with gscreen.Run(workers=1, store=store) as opened:
        yield opened


def invoke(line, store):
    return CliRunner().invoke(main, ["energy", *line.split(), "--workers", "1", "--store", str(store)])


def test_the_rows_add_up_to_the_published_energy_of_helium_like_uranium(store):
    (record,) = json.loads(invoke("U90+ --precision quick --compare --json", store).stdout)
    assert [record[key] for key in ("format", "configuration", "observable", "unit")] == [
        2,
        "1s2",
        "energy",
        "eV",
    ]
    values = {key: result["value"] for key, result in record["results"].items()}
    effects = CATALOGUE["energy"].effects
    assert math.fsum(values[effect] for effect in effects) == pytest.approx(values["total"], rel=1e-14)
    assert values["self_energy"] == pytest.approx(sum(values[term] for term in effects["self_energy"]))
    assert abs(record["diagnostics"]["sigma"]["theory_nist"]) < 1
    assert record["results"]["higher_loops"]["source"] == "estimate"


def test_two_charge_states_share_their_errors(run):
    """The two-electron part of uranium's ground state was measured as 2248(9) eV (recalled)."""
    difference = gscreen.energy("U91+", difference="U90+", precision="quick", executor=run).values["total"]
    assert difference.n == pytest.approx(2248, abs=9)
    assert 3 * difference.s < gscreen.energy("U91+", precision="quick", executor=run).values["total"].s


def test_an_isotope_shift_is_that_of_the_dirac_equation(run):
    shift = gscreen.energy("238U91+", difference="234U91+", precision="quick", executor=run).values[
        "finite_size"
    ]
    heavy, light = (
        gscreen.hydrogenic(ion, nucleus="fermi", observable="energy", precision="quick", executor=run).values[
            "dirac"
        ]
        for ion in ("238U91+", "234U91+")
    )
    assert shift.n == pytest.approx(light.n - heavy.n, rel=0.03)


@pytest.mark.parametrize(
    ("unit", "per_ev"), [("cm-1", 8065.543937), ("hartree", 1 / 27.211386246), ("MHz", 2.417989242e8)]
)
def test_a_unit_changes_only_the_text(store, unit, per_ev):
    line = f"U91+ --precision quick --unit {unit}"
    in_ev = json.loads(invoke(f"{line} --json", store).stdout)[0]["results"]["total"]["value"]
    names, cells = (row.split(",") for row in invoke(f"{line} --format csv", store).stdout.splitlines()[:2])
    assert float(cells[names.index("total")]) == pytest.approx(per_ev * in_ev, rel=1e-9)
    assert cells[names.index("unit")] == unit
    assert f" {unit} " in invoke(line, store).stdout


def test_a_wavelength_is_a_further_line(store):
    printed = invoke("U91+ --precision quick --unit nm --format csv", store).stdout
    row = dict(zip(*(line.split(",") for line in printed.splitlines()[:2]), strict=True))
    assert float(row["wavelength"]) * float(row["total"]) == pytest.approx(1239.841984, rel=1e-9)


def test_the_two_estimates_of_two_loops_meet():
    below, above = (level_estimates.two_loops(Z, ALPHA, 1, -1)[0] for Z in (10, 10 + 1e-9))
    assert below.value == pytest.approx(above.value, rel=0.05)
    assert below.uncertainty == pytest.approx(above.uncertainty, rel=0.05)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Fe22+", "the Li-like ion is Fe23+"),
        ("Fe24+ --state 2s", "ground state"),
        ("Fe24+ --to 2s", "ground state"),
        ("Fe --to 3d5/2", "choose 2s or 2p1/2 or 2p3/2"),
        ("Fe --to 2s", "two levels"),
        ("Fe25+ --to 6s", "up to n = 5"),
        ("He", "needs Z ≥ 3"),
        ("Fe --alpha-inverse 100 --compare", "another α"),
    ],
)
def test_bad_input_is_refused_before_any_work(line, cause, store, monkeypatch):
    monkeypatch.setattr("gscreen.runs.Run.submit", None)
    outcome = invoke(line, store)
    assert (outcome.exit_code, len(outcome.stderr.splitlines())) == (2, 1)
    assert cause in outcome.stderr


@pytest.mark.slow
def test_hydrogen_has_its_measured_energy(run):
    """NIST has 13.598 434 599 7 eV, which rests on the measured lines."""
    total = gscreen.energy("H", precision="quick", executor=run).values["total"]
    assert abs(total.n - 13.5984345997) < total.s < 1e-7


@pytest.mark.slow
def test_the_line_of_lithium_like_uranium_is_the_measured_one_in_two_potentials(run):
    first, second = (
        gscreen.energy("U89+", to="2p1/2", compare=True, potential=potential, precision="quick", executor=run)
        for potential in ("kohn-sham", "core-hartree")
    )
    assert abs(first.diagnostics["sigma"]["experiment"]) < 2
    assert first.values["total"].s < 0.2
    assert first.values["total"].n == pytest.approx(second.values["total"].n, abs=0.03)
