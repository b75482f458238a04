"""Which record serves a request, and what a user hears about a folder of their own."""

import json

import pytest

import gscreen
from gscreen.archive.lookup import open_archive
from gscreen.catalogue import CATALOGUE
from gscreen.catalogue.declaration import Setting
from nrqed.errors import InputError


@pytest.mark.parametrize(
    ("archive", "settings", "fits"),
    [
        ({}, {}, True),
        ({"precision": "high"}, {}, True),
        ({"fresh": True}, {}, False),
        ({"alpha_inverse": 137.036}, {}, False),
        ({}, {"gauge": "coulomb"}, False),
        ({}, {"nucleus": "fermi", "radius": 4.6393}, True),
        ({"precision": "high"}, {"nucleus": "fermi", "radius": 4.6393}, False),
        ({}, {"nucleus": "fermi", "radius": 4.6394}, False),
        ({}, {"nucleus": "sphere", "radius": 4.6393}, False),
    ],
)
def test_a_record_answers_only_its_own_inputs(idle, archive, settings, fits):
    with open_archive(**archive, executor=idle) as opened:
        assert (opened.find("screening", 50, **settings) is not None) == fits


@pytest.mark.parametrize("content", ["", "{}x", "[1]", '[{"format": 2}]', '{"format": 1}'])
def test_a_damaged_file_is_named(tmp_path, idle, content):
    (tmp_path / "broken.json").write_text(content)
    with pytest.raises(InputError, match=r"broken\.json"):
        gscreen.table(2, records=tmp_path, executor=idle)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda record: record["results"].pop("total"), "lacks the result 'total'"),
        (lambda record: record["inputs"].pop("precision"), "lacks the input 'precision'"),
        (lambda record: record["inputs"].update(precision="best"), "must be one of"),
        (lambda record: record["inputs"].pop("radius_fm"), "lacks the value of 'radius_fm'"),
        (lambda record: record["inputs"]["radius_fm"].pop("uncertainty"), "lacks the uncertainty"),
        (lambda record: record["results"]["po"].pop("value"), "value"),
        (lambda record: record["results"]["po"].update(value="1e-6"), "str"),
        (lambda record: record.pop("inputs"), "inputs"),
        (lambda record: record.update(Z="14"), "a number Z"),
    ],
)
def test_a_missing_key_is_named_with_its_file(edit, invoke, change, cause):
    folder = edit("screening/fermi.json", 14, change)
    result = invoke(f"qed Si --records {folder}")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert "fermi.json" in result.stderr
    assert cause in result.stderr


def test_files_that_are_passed_over_are_named(copied, invoke):
    (copied / "row.json").write_text(invoke("qed Si --json").stdout)
    (copied / "silicon.txt").write_text("[]")
    result = invoke(f"table 2 Si --records {copied} --json")
    assert "row.json is not used" in result.stderr
    assert "silicon.txt" in result.stderr
    assert json.loads(result.stdout)[0]["diagnostics"]["records_folder"] == str(copied)
    shipped = invoke("table 2 Si --json")
    assert (shipped.stderr, json.loads(shipped.stdout)[0]["diagnostics"]) == ("", {})


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"precision": "quick"}, "its precision is quick, not standard"),
        ({"alpha_inverse": 137.0}, "its alpha_inverse is 137.0, not 137.03"),
        ({"radius_fm": {"value": 3.1224, "uncertainty": 0.0024}}, "--radius 3.1224"),
    ],
)
def test_a_record_that_does_not_fit_is_explained(edit, idle, inputs, reason):
    folder = edit("screening/fermi.json", 14, lambda record: record["inputs"].update(inputs))
    with pytest.warns(UserWarning, match=f"fermi.json does not fit.*{reason}"), pytest.raises(AssertionError):
        gscreen.qed("Si", records=folder, executor=idle)


def test_a_record_older_than_a_setting_has_its_default(idle, monkeypatch):
    setting = Setting("bare", ("bare", "dressed"), takes_function=True)
    monkeypatch.setitem(CATALOGUE["screening"].settings, "dressing", setting)
    with open_archive(executor=idle) as archive:
        assert archive.find("screening", 50) is archive.find("screening", 50, dressing="bare") is not None
        assert archive.find("screening", 50, dressing="dressed") is None
        assert archive.find("screening", 50, dressing=abs) is None


def test_a_sum_of_stored_parts_has_one_label_in_every_table(idle):
    (row,), (budget,) = (gscreen.table(number, "Si", executor=idle).records for number in (3, 4))
    mixed = [
        *(row.results[key] for key in ("vp", "H0", "H1")),
        *(budget.results[f"one_loop_{n}"] for n in "01"),
    ]
    assert {result.source for result in mixed} == {"stored"}
