"""What the key of a task covers, and what the store gives back."""

import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import wait
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from threadpoolctl import threadpool_info, threadpool_limits

import gscreen
import nrqed
from gscreen import Run
from gscreen.runs.store import Store
from gscreen.runs.task import Task


@dataclass(frozen=True)
class Inputs:
    alpha: float = 1 / 137.036
    gauge: str = "feynman"
    precision: tuple = (40, 1e-11)
    radius: float = field(default=3.1224, repr=False)


def echo(inputs):
    return {"inputs": np.array([repr(vars(inputs))]), "matrix": np.arange(6.0).reshape(2, 3).T * 1j, "n": 3}


def blas_threads():
    return {"threads": np.array([library["num_threads"] for library in threadpool_info()])}


@pytest.mark.parametrize(
    "change",
    [
        {"alpha": np.nextafter(1 / 137.036, 1)},
        {"gauge": "coulomb"},
        {"precision": (40, 1e-12)},
        {"radius": 3.1},
    ],
)
def test_a_changed_input_never_returns_an_old_result(tmp_path, change):
    changed = replace(Inputs(), **change)
    with Run(store=tmp_path) as run:
        run.submit(echo, Inputs()).result()
        assert run.submit(echo, changed).result()["inputs"] == echo(changed)["inputs"]
    assert len(list(tmp_path.rglob("*.npz"))) == 2


def test_a_changed_kernel_in_another_file_never_returns_an_old_result(tmp_path):
    for package in (gscreen, nrqed):
        shutil.copytree(package.__path__[0], tmp_path / package.__name__)
    (tmp_path / "nrqed/toy_task.py").write_text(
        "from nrqed.toy_kernel import answer\ndef task():\n    return {'x': answer()}\n"
    )
    script = (
        "import gscreen, nrqed.toy_task as toy\n"
        "with gscreen.Run(store='store') as run: print(run.submit(toy.task).result()['x'])"
    )
    for answer in ("1", "22"):
        (tmp_path / "nrqed/toy_kernel.py").write_text(f"def answer():\n    return {answer}\n")
        assert (
            subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).strip() == answer
        )


def test_a_stored_result_is_laid_out_like_a_fresh_one_and_opens_in_numpy(tmp_path):
    with Run(store=tmp_path) as run:
        fresh = run.submit(echo, Inputs()).result()
        stored = run.submit(echo, inputs=Inputs()).result(), run.submit(echo, Inputs()).result()
    for name, array in fresh.items():
        for other in stored:
            np.testing.assert_array_equal(other[name], array, strict=True)
            assert other[name].strides == array.strides
    with np.load(next(tmp_path.rglob("*.npz")), allow_pickle=False) as file:
        np.testing.assert_array_equal(file["matrix"], fresh["matrix"])


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.floats(0, 1, exclude_max=True), st.integers(1, 255))
def test_no_damaged_byte_changes_a_result(place, mask):
    arrays = Task(echo, (Inputs(),)).compute()
    with tempfile.TemporaryDirectory() as folder:
        reports = []
        store = Store(Path(folder), reports.append)
        store.save("task", arrays)
        data = bytearray(store.path("task").read_bytes())
        data[int(place * len(data))] ^= mask
        store.path("task").write_bytes(data)
        loaded = store.load("task")
    if loaded is None:
        assert "is damaged" in reports[0]
    else:
        np.testing.assert_equal(loaded, arrays)


def test_tasks_get_one_blas_thread():
    with threadpool_limits(2), Run(store=False, workers=2) as run:
        done, _ = wait([run.submit(blas_threads) for _ in range(4)])
    assert {int(n) for future in done for n in future.result()["threads"]} == {1}
