"""gscreen check passes on the shipped records, and notices a small error in one of them."""

import json

import pytest

import gscreen
from gscreen.archive.lookup import open_archive
from gscreen.budgets import coefficients

KNOWN = {
    "screening: the paper's g51",
    "screening: the paper's g60",
    "⟨δ⟩_F: the paper's c2",
    "Table III: direct finite size",
}


def test_the_shipped_records_pass(invoke):
    result = invoke("check --json")
    checks = json.loads(result.stdout)
    assert result.exit_code == 0
    assert {each["name"]: each["status"] for each in checks if each["status"] != "passed"} == dict.fromkeys(
        KNOWN, "known difference"
    )
    assert all((each["measure"] <= each["limit"]) == (each["name"] not in KNOWN) for each in checks)


def shift(*keys):
    def change(record):
        for key in keys:
            record["results"][key]["value"] += 1e-9

    return change


@pytest.mark.parametrize(
    ("file", "Z", "keys", "test"),
    [
        ("screening/point.json", 1, ("po", "total"), "screening: χ²"),
        ("screening/point.json", 47, ("po", "total"), "screening: χ²"),
        ("screening/point.json", 100, ("po", "total"), "screening: χ²"),
        ("screening/point.json", 47, ("dver",), "screening: the columns add up"),
        ("screening/fermi.json", 97, ("po", "total"), "self-energy is smooth"),
        ("uehling_screening/fermi.json", 77, ("uehling",), "Uehling is smooth"),
        ("fermi/Z009.json", 9, ("q3",), "⟨Q⟩_F: χ²"),
        ("hydrogenic/point.json", 63, ("g_se",), "one electron: χ²"),
        ("uehling_screening/point.json", 29, ("perturbed_orbitals", "uehling"), "perturbed orbitals: χ²"),
    ],
)
def test_one_input_shifted_by_1e_9_fails(invoke, edit, file, Z, keys, test):
    result = invoke(f"check --records {edit(file, Z, shift(*keys))}")
    assert result.exit_code == 1
    assert any("FAILED" in line and test in line for line in result.stdout.splitlines())


def test_a_difference_is_known_only_while_its_explanation_holds(idle, monkeypatch):
    derived = coefficients.derived()
    wrong = derived._replace(complete={**derived.complete, "g51": -0.43})
    monkeypatch.setattr(coefficients, "derived", lambda: wrong)
    statuses = {each.name: each.status for each in gscreen.check(executor=idle)}
    assert statuses["screening: g51"] == statuses["screening: the paper's g51"] == "failed"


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
