import json
import os

import numpy as np
import pytest

import gscreen
from allorder import Atom
from gscreen.runs.store import Store
from gscreen.runs.task import Task
from nrqed.runtime.sources import source_digest


@pytest.fixture
def kept(tmp_path, monkeypatch):
    """Files by what should become of them."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    store = Store(tmp_path / "store", print)
    current = Task(len, (Atom(14),)).describe().text
    older = current.replace(source_digest(Atom.__module__), "0" * 16)
    tasks = (current, older, f"allorder.gone.f@{'1' * 16}()", "to be damaged")
    for description in tasks:
        store.save(description, {"x": np.ones(3)})
    usable, *outdated = map(store.path, tasks)
    running, abandoned = (usable.with_suffix(f".{digit * 32}.partial") for digit in "12")
    kernels = tmp_path / "kernels"
    files = {
        "usable": [usable, running, kernels / source_digest("allorder.radial.sweep") / "f-1.kernel"],
        "outdated": [
            *outdated,
            abandoned,
            kernels / ("0" * 16) / "f-1.kernel",
            kernels / ("2" * 16) / "a_1/f.nbi",
        ],
        "foreign": [tmp_path / "store/mine.npz", usable.with_name("notes.txt"), kernels / "mine/f.kernel"],
    }
    for path in (path for paths in files.values() for path in paths if not path.exists()):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("x")
    outdated[-1].write_bytes(b"")
    os.utime(abandoned, (0, 0))
    return files


@pytest.mark.parametrize(
    ("flag", "left"),
    [("", {"usable", "outdated", "foreign"}), ("--prune", {"usable", "foreign"}), ("--clear", {"foreign"})],
)
def test_only_what_was_asked_for_is_removed(kept, tmp_path, invoke, flag, left):
    report = json.loads(invoke(f"cache --store {tmp_path / 'store'} {flag} --json").stdout)
    for kind, paths in kept.items():
        assert [path.exists() for path in paths] == [kind in left] * len(paths), kind
    totals = {
        key: sum(part[key] for part in report.values())
        for key in ("files", "outdated_files", "removed_files")
    }
    assert list(totals.values()) == {"": [9, 6, 0], "--prune": [3, 0, 6], "--clear": [0, 0, 9]}[flag]
    assert (tmp_path / "kernels" / ("2" * 16)).exists() == (not flag)


def test_the_text_names_both_places(kept, tmp_path, invoke):
    text = invoke(f"cache --store {tmp_path / 'store'}").stdout
    assert f"kernels: {tmp_path / 'kernels'}\n  kept      3 files" in text
    assert f"tasks: {tmp_path / 'store'}\n  kept      6 files" in text


def test_bad_input_removes_nothing(kept, tmp_path):
    for settings in ({"store": tmp_path / "absent"}, {"store": tmp_path / "store", "prune": True}):
        with pytest.raises(gscreen.InputError):
            gscreen.cache(clear=True, **settings)
    assert all(path.exists() for paths in kept.values() for path in paths)
