"""A folder of records that someone has damaged gives one line, and no traceback."""

import copy
import json

import pytest

import gscreen
from gscreen.archive.files import read_records, shipped_records


@pytest.fixture(scope="module")
def entry():
    return shipped_records("screening", 14)[0].to_dict()


def changed(entry, path, new):
    entry = inner = copy.deepcopy(entry)
    *above, last = path.split(".")
    for key in above:
        inner = inner[key]
    inner[last] = "NEW"
    return json.dumps([entry]).replace('"NEW"', new)


@pytest.mark.parametrize(
    ("path", "new", "cause"),
    [
        ("diagnostics", "[" * 100_000 + "]" * 100_000, "nested too deeply"),
        ("diagnostics.mine", "[" * 400 + "]" * 400, "diagnostics is nested more than 20"),
        ("results.total.value", "9" * 400, "results.total.value is not a finite number"),
        ("results.total.uncertainty", "1e300", "too large"),
        ("Z", "9" * 10_000, "Z is not a finite number"),
        ("format", json.dumps(list(range(10_000))), "records of format 1"),
        ("diagnostics.mine", "NaN", "diagnostics.mine is not a finite"),
        ("results.total.value", "true", "results.total.value must be a number"),
        ("results.total.missed_target", '"no"', "must be a number or null"),
        ("results.total.budget", '{"tail": []}', "results.total.budget.tail must be a number"),
        ("diagnostics.notes", "[1]", "diagnostics.notes.0 must be a text"),
        ("diagnostics.published", '{"po": {}}', "lacks"),
        ("command", "[]", "command must be a text"),
    ],
    ids=lambda text: text[:24],
)
def test_the_line_names_the_file_and_the_key(invoke, tmp_path, entry, path, new, cause):
    (tmp_path / "mine.json").write_text(changed(entry, path, new))
    result = invoke(f"table 2 Si --records {tmp_path}")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert "mine.json" in result.stderr
    assert cause in result.stderr
    assert len(result.stderr) < 150 + len(str(tmp_path))


def test_any_wrong_type_is_refused_or_does_no_harm(tmp_path, entry):
    paths = [*entry, *(f"{part}.{key}" for part in ("inputs", "provenance") for key in entry[part])]
    paths += [f"results.total.{key}" for key in ("value", "uncertainty", "source", "citation", "budget")]
    paths += ["results.total", *(f"diagnostics.{key}" for key in ("notes", "published", "records_folder"))]
    refused = 0
    for path in paths:
        for new in ("null", "true", "-3", '"x"', "[[]]", '{"a": {}}'):
            (tmp_path / "mine.json").write_text(changed(entry, path, new))
            try:
                (record,) = read_records(tmp_path / "mine.json")
                assert record._repr_html_()
                if record.command == "screening":
                    assert gscreen.Table(2, [record]).render("latex")
            except gscreen.InputError:
                refused += 1
    assert refused > len(paths)
