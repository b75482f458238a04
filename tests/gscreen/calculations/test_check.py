"""gscreen check passes on the shipped records, and notices a small error in one of them."""

import json
import math
from functools import cache
from random import Random
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

import gscreen
from allorder.integration import loops
from allorder.rules.feynman import Rules
from gscreen.archive.lookup import open_archive
from gscreen.budgets import coefficients
from gscreen.calculations.check import finite_size, published, recomputed, series, whole_g
from gscreen.cli import main
from nrqed.constants import ALPHA
from nrqed.expansion import degeneracy

KNOWN = {
    "screening: the paper's g51",
    "screening: the paper's g60",
    "⟨δ⟩_F: the paper's c2",
    "Table III: direct finite size",
    "Table III: our own totals",
}


def test_the_shipped_records_pass(invoke):
    result = invoke("check --no-recompute --json")
    checks = json.loads(result.stdout)
    assert result.exit_code == 0
    assert {each["name"]: each["status"] for each in checks if each["status"] != "passed"} == dict.fromkeys(
        KNOWN, "known difference"
    )
    assert all((each["measure"] <= each["limit"]) == (each["name"] not in KNOWN) for each in checks)
    figures = {each["name"]: each["figure"] for each in checks}
    assert figures["Table III: totals"].startswith("total_paper with the printed value")
    assert "times smaller than the uncertainties" in figures["screening: χ²"]
    assert "(Zα)⁵ free, and priors" in figures["screening: the paper's g51"]


def shift(*keys):
    def change(record):
        for key in keys:
            record["results"][key]["value"] += 1e-9

    return change


def failures(group, idle, records=None):
    with open_archive(executor=idle, records=records) as archive:
        return [each.name for each in group(archive) if each.status == "failed"]


@pytest.mark.parametrize(
    ("file", "Z", "keys", "group", "test"),
    [
        ("screening/point.json", 1, ("po", "total"), series.summed_columns, "columns: χ²"),
        ("screening/point.json", 47, ("po", "total"), series.z_alpha, "screening: χ²"),
        ("screening/point.json", 100, ("dver",), series.summed_columns, "columns: χ²"),
        ("screening/fermi.json", 97, ("po", "total"), finite_size.smoothness, "self-energy is smooth"),
        ("uehling_screening/fermi.json", 77, ("uehling",), finite_size.smoothness, "Uehling is smooth"),
        ("fermi/Z009.json", 9, ("q3",), series.hylleraas, "⟨Q⟩_F: χ²"),
        ("hydrogenic/point.json", 63, ("g_se",), series.one_electron, "one electron: χ²"),
        (
            "uehling_screening/point.json",
            29,
            ("perturbed_orbitals",),
            series.contact_operators,
            "orbitals: χ²",
        ),
    ],
)
def test_one_input_shifted_by_1e_9_fails(idle, edit, file, Z, keys, group, test):
    assert any(test in name for name in failures(group, idle, edit(file, Z, shift(*keys))))


@pytest.mark.parametrize("g51", [-0.30, -0.3757, -0.40])
def test_a_wrong_g51_fails_and_explains_nothing(idle, monkeypatch, g51):
    derived = coefficients.derived()
    wrong = derived._replace(complete={**derived.complete, "g51": g51})
    monkeypatch.setattr(coefficients, "derived", lambda: wrong)
    assert {"screening: g51", "screening: the paper's g51", "screening: δg50"} <= set(
        failures(series.z_alpha, idle)
    )


@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_a_wrong_2s_2p_term_fails(idle, monkeypatch, factor):
    right = degeneracy.finite_size_term
    monkeypatch.setattr(degeneracy, "finite_size_term", lambda *arguments: factor * right(*arguments))
    assert failures(published.tables, idle) == [
        "finite size: scaled + 2s–2p term",
        "Table III: direct finite size",
    ]


def test_our_totals_differ_for_a_known_reason_only_while_that_reason_holds(idle, monkeypatch):
    right = degeneracy.beyond_first_order
    monkeypatch.setattr(degeneracy, "beyond_first_order", lambda *arguments: -right(*arguments))
    assert failures(published.tables, idle) == [
        "Table III: what the paper's rule misses",
        "Table III: our own totals",
    ]


def test_a_fault_in_the_installed_engine_fails(monkeypatch):
    right = Rules.loop

    def wrong(rules, term, *factors, **options):
        return (1.001 if term == "vertex.line" else 1) * right(rules, term, *factors, **options)

    monkeypatch.setattr(Rules, "loop", wrong)
    # The engine keeps the loops of its last problems, so it gets a memory that this test discards.
    monkeypatch.setattr(loops, "_remembered", cache(loops.Loops))
    with gscreen.Run(workers=1, store=False) as run, open_archive(executor=run) as archive:
        first = next(recomputed.one_ion(archive))
    assert (first.name, first.status) == ("recomputed: screening", "failed")


def test_a_two_photon_term_that_is_off_by_three_times_the_limit_fails(idle, edit):
    def spoil(record):
        record["results"]["two_photon"]["value"] += 3.3e-8

    records = edit("two_photon_exchange/kohn-sham.json", 14, spoil)
    assert failures(whole_g.lithium_like, idle, records) == ["g: two photons by two routes"]


def test_a_sum_of_loops_that_lacks_its_fourth_fails(idle, monkeypatch):
    right = whole_g.FREE_ELECTRON
    wrong = SimpleNamespace(beyond=lambda loops, alpha: right.beyond(loops, alpha) - right.beyond(3, alpha))
    monkeypatch.setattr(whole_g, "FREE_ELECTRON", wrong)
    assert failures(whole_g.free_electron, idle) == ["g: the loops of a free electron"]


def spoiled(key, value, Z, spoil):
    """What is known without the solvers stays, so that the fits still converge, and to other coefficients."""
    known = {"g_se": ALPHA / math.pi, "energy": -9 / 8 * Z**2, "delta": Z**3 / (8 * math.pi), "q3": Z**2 / 24}
    return value + spoil() * (value - known.get(key, 0))


@pytest.mark.slow
def test_every_check_passes_and_can_fail(copied, tmp_path):
    """All the records are spoiled, smoothly and then at random."""
    arguments = ["check", "--store", str(tmp_path / "store"), "--records", str(copied)]
    clean = CliRunner().invoke(main, arguments)
    assert clean.exit_code == 0
    assert max(map(len, clean.stdout.splitlines())) <= 100
    assert f"therecordsin{copied}" in "".join(clean.stdout.split())

    originals, random, statuses = {path: path.read_text() for path in copied.rglob("*.json")}, Random(1), {}
    for spoil in (lambda: 0.5, lambda: 0.001, lambda: 0.01 * random.random()):
        for path, text in originals.items():
            records = json.loads(text)
            for record in records:
                for key, result in record["results"].items():
                    result["value"] = spoiled(key, result["value"], record["Z"], spoil)
            path.write_text(json.dumps(records))
        for each in json.loads(CliRunner().invoke(main, [*arguments, "--json"]).stdout):
            statuses.setdefault(each["name"], set()).add(each["status"])
    assert [name for name, seen in statuses.items() if "failed" not in seen] == [
        # The first reads no record, and the second has both of its sides spoiled. Each has a test of its own.
        "g: the loops of a free electron",
        "g: two photons by two routes",
    ]


def test_the_fits_are_as_accurate_as_the_manual_needs(idle):
    exact = coefficients.derived().complete
    with open_archive(executor=idle) as archive:
        g30, g51, g50 = (
            coefficients.screening_fit(archive, {key: exact[key] for key in held}).coefficients[name]
            for name, held in {"g30": (), "g51": ("g30",), "g50": ("g30", "g51")}.items()
        )
        c2 = coefficients.delta_fit(archive).coefficients["c2"]
        q2 = coefficients.q_fit(archive).coefficients["q2"]
    assert max(g30.std_dev, abs(g30.nominal_value - exact["g30"])) < 1e-5 * abs(exact["g30"])
    assert max(g51.std_dev, abs(g51.nominal_value - exact["g51"])) < 0.01 * abs(exact["g51"])
    assert g50.std_dev < 0.02
    assert c2.std_dev < 2e-4
    assert q2.std_dev < 2e-6
