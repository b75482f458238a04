"""All that was released keeps working. Each folder here was written by one release, and is never edited."""

import importlib
import json
import runpy
import shutil
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import gscreen
from gscreen.archive.files import read_records
from gscreen.display.text import render
from gscreen.runs.store import Store, description_in

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/names.json"))
RUN_DEFAULTS = dict(
    gscreen.Run.__init__.__kwdefaults__
)  # before the tests' fixture turns worker processes off
surface = SimpleNamespace(**runpy.run_path(str(HERE / "surface.py")))


def released(part, slow=()):
    cases = [
        pytest.param(key, entry, id=f"{folder.name}-{key}", marks=[pytest.mark.slow] * (key in slow))
        for folder in RELEASES
        for key, entry in json.loads((folder / f"{part}.json").read_text()).items()
    ]
    assert cases
    return pytest.mark.parametrize(("key", "then"), cases)


def assert_takes_the_same_calls(then, now):
    def serves(new, old):
        """A default may be added, but not changed."""
        return new == old or new.startswith(f"{old}=")

    count = len(then["positional"])
    assert len(now["positional"]) >= count
    assert all(map(serves, now["positional"], then["positional"])), now
    others = now["positional"][count:] + now["keyword"]
    assert all(any(serves(new, old) for new in others) for old in then["keyword"]), now
    assert all("=" in new or new in then["keyword"] for new in others), now


@released("names")
def test_a_public_name_is_where_it_was_and_takes_the_same_arguments(key, then, monkeypatch):
    monkeypatch.setattr(gscreen.Run.__init__, "__kwdefaults__", RUN_DEFAULTS)
    place, name = key.split(":")
    module = importlib.import_module(place)
    assert name in module.__all__
    now = surface.public(getattr(module, name))
    assert then.keys() <= now.keys()
    for member, arguments in then.items():
        if arguments is not None:
            assert_takes_the_same_calls(arguments, now[member])


@released("commands")
def test_a_command_takes_the_same_flags(key, then):
    now = surface.flags(key)
    for flag, old in then.items():
        new = now[flag]
        assert new["values"] == old["values"], flag
        assert old["default"] in (None, new["default"]), flag
        assert not new["choices"] or set() < set(old["choices"]) <= set(new["choices"]), flag
    assert all(then.get(flag, {}).get("required") for flag in now if now[flag]["required"])


@released("outputs", slow=surface.COMPUTING)
def test_an_output_has_the_same_keys_or_columns(key, then, tmp_path):
    now = surface.keys(key, surface.output(key, tmp_path))
    assert [entry for entry in then if entry not in now] == []
    if "csv" in key:
        assert [column for column in now if column in then] == then


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_old_records_open_whole(folder):
    records = read_records(folder / "records.json")
    assert [record.to_dict() for record in records] == json.loads((folder / "records.json").read_text())
    assert all(
        key in render(record) for record in records if record.command != "table" for key in record.results
    )


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_an_old_record_answers_a_request(folder, tmp_path):
    shutil.copy(folder / "records.json", tmp_path)
    (old,) = (record for record in read_records(folder / "records.json") if record.command == "fermi")
    (new,) = gscreen.table(1, "Li", precision="quick", records=tmp_path).records
    assert (new.results["delta"].value, new.provenance) == (old.results["delta"].value, old.provenance)


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_an_old_store_opens_whole_and_a_new_run_leaves_it_so(folder, tmp_path):
    place = shutil.copytree(folder / "store", tmp_path / "store")
    files = sorted(place.rglob("*.npz"))
    with gscreen.Run(store=place) as run:
        run.submit(dict, x=1.0).result()
    assert len(list(place.rglob("*.npz"))) == len(files) + 1 > 1
    for path in files:
        arrays = Store(place, pytest.fail).load(description_in(path))
        with np.load(folder / "store" / path.relative_to(place)) as original:
            np.testing.assert_equal(
                arrays, {name: original[name] for name in original if name != "task.json"}
            )
