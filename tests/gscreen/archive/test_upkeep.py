"""Records go stale with their numbers. The engine is mocked by the shipped records, which a test may shift."""

import json
from dataclasses import replace

import pytest

import gscreen
from gscreen.archive import upkeep
from gscreen.archive.files import read_records, shipped_folder
from gscreen.archive.inventory import SERIES
from gscreen.archive.lookup import open_archive

FILE = "hydrogenic/point.json"
(HYDROGENIC,) = (series for series in SERIES if series.records.file == FILE)


class Engine:
    def __init__(self, archive):
        self.archive, self.asked, self.interrupt_at = archive, [], None
        self.shift_in_sigma, self.error_factor = 0.0, 1.0

    def __call__(self, request, executor):
        self.asked.append(request.ion.Z)
        if len(self.asked) == self.interrupt_at:
            raise KeyboardInterrupt
        nucleus = {
            "nucleus": request.nucleus,
            "radius": request.radius or None,
            "observable": request.observable,
        }
        record = self.archive.find(request.command, request.ion.Z, **nucleus, **request.settings)
        results = dict(record.results)
        if g := results.get("g_se"):
            value = g.value + self.shift_in_sigma * g.uncertainty
            results["g_se"] = replace(g, value=value, uncertainty=self.error_factor * g.uncertainty)
        return replace(record, results=results, provenance={"code": "new"})


@pytest.fixture
def engine(monkeypatch, idle):
    with open_archive("quick", executor=idle) as archive:
        monkeypatch.setattr(upkeep, "compute", engine := Engine(archive))
    monkeypatch.setattr(upkeep, "compute_all", lambda requests, run: (engine(each, run) for each in requests))
    monkeypatch.setattr(upkeep, "installed_code", lambda command: "new")
    return engine


def update(folder, fresh=False, keep=False):
    return upkeep.update(folder, HYDROGENIC, None, fresh=fresh, keep=keep)


def test_new_code_with_the_same_numbers_costs_three_records_and_touches_none(copied, engine):
    engine.shift_in_sigma = 1.0
    assert len(update(copied)) == 100
    assert engine.asked == [1, 51, 100]
    assert (copied / FILE).read_bytes() == (shipped_folder() / FILE).read_bytes()


def test_a_missing_record_is_added_and_the_others_keep_their_provenance(edit, engine):
    edit(FILE, 7, lambda record: record.update(a_later_key=1))
    folder = edit(FILE, 50, lambda record: False)
    before = json.loads((folder / FILE).read_text())
    update(folder, keep=True)
    after = json.loads((folder / FILE).read_text())
    assert engine.asked == [50]
    assert after.pop(49)["provenance"] == {"code": "new"}
    assert after == before


@pytest.mark.parametrize(("shift", "factor"), [(50.0, 1.0), (-50.0, 1.0), (0.0, 10.0)])
def test_other_numbers_replace_the_series_even_across_an_interruption(copied, engine, shift, factor):
    engine.shift_in_sigma, engine.error_factor, engine.interrupt_at = shift, factor, 97
    with pytest.raises(KeyboardInterrupt):
        update(copied)
    update(copied)
    assert {record.provenance["code"] for record in read_records(copied / FILE)} == {"new"}
    assert len(engine.asked) == 100 + 3  # the two tests, and the one that was interrupted
    update(copied)
    assert len(engine.asked) == 103


def test_verify_says_whether_the_records_hold_and_writes_nothing(copied, engine, invoke):
    held = invoke("regenerate --verify")
    tested = sum(min(3, len(series.records.charges)) for series in SERIES)
    assert (held.exit_code, held.stdout.count("holds")) == (0, tested)
    engine.shift_in_sigma = 4.0
    before = {path: path.read_bytes() for path in copied.parent.rglob("*") if path.is_file()}
    failed = invoke(f"regenerate {copied.parent} --verify")
    assert failed.exit_code == 1
    assert f"STALE  {FILE}" in failed.stdout
    assert "g_se moved most, by 2.8" in failed.stdout
    assert before == {path: path.read_bytes() for path in copied.parent.rglob("*") if path.is_file()}


def test_verify_refuses_an_incomplete_folder_before_any_work(edit, engine):
    folder = edit("screening/fermi.json", 60, lambda record: False)
    with pytest.raises(gscreen.InputError, match=r"fermi\.json has no record for Z = 60"):
        gscreen.regenerate(folder.parent, verify=True)
    assert engine.asked == []


@pytest.mark.parametrize(("line", "cause"), [("", "name the folder"), ("--verify --keep-records", "both")])
def test_bad_input(invoke, line, cause):
    result = invoke(f"regenerate {line}")
    assert result.exit_code == 2
    assert cause in result.stderr


def test_the_real_engine_finds_a_shifted_record(edit):
    def shift(record):
        record["results"]["uehling"]["value"] *= 1 + 1e-6

    folder = edit("uehling_screening/point.json", 51, shift)
    series = [series for series in SERIES if series.records.file == "uehling_screening/point.json"]
    with gscreen.Run(store=False) as run:
        holds = {
            record.Z: record.diagnostics["verdict"]["holds"] for record in upkeep.verify(folder, series, run)
        }
    assert holds == {1: True, 51: False, 100: True}
