import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import gscreen

HERE = Path(__file__).parent


class Lab:
    """Starts real processes, each in a group of its own, with a store and a log of the tasks that began."""

    def __init__(self, folder):
        self.folder, self.store, self.log = folder, folder / "store", folder / "log"
        self.log.touch()
        self.processes = []
        self.env = {
            "PYTHONPATH": os.pathsep.join([str(HERE), str(Path(gscreen.__file__).parents[1])]),
            "TOY_LOG": str(self.log),
            "NUMBA_CACHE_DIR": str(folder / "numba"),
        }

    def python(self, *words, env=None, setup=lambda: None, **streams):
        def prepare():
            signal.signal(signal.SIGINT, signal.SIG_DFL)  # A background job would pass on an ignored SIGINT.
            setup()

        process = subprocess.Popen(
            [sys.executable, *map(str, words)],
            env={**os.environ, **self.env, **(env or {})},
            cwd=self.folder,
            text=True,
            start_new_session=True,
            preexec_fn=prepare,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams},
        )
        self.processes.append(process)
        return process

    def start(self, *words, **settings):
        return self.python(HERE / "toy.py", "toy", "--store", self.store, *words, **settings)

    def finish(self, process, status=0):
        out, err = process.communicate(timeout=120)
        assert process.returncode == status, err
        assert "Traceback" not in err
        return out.strip(), err

    def run(self, *words, status=0, **settings):
        return self.finish(self.start(*words, **settings), status)

    def begun(self):
        """(task, process) for each task that began."""
        return [tuple(map(int, line.split())) for line in self.log.read_text().splitlines()]

    def stored(self):
        return sorted(self.store.rglob("*.npz"))

    @staticmethod
    def wait_for(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    @staticmethod
    def expected(tasks=12):
        return float(sum((np.sin(np.arange(2000.0) * n) / n).sum() for n in range(1, tasks + 1))).hex()


@pytest.fixture
def lab(tmp_path):
    if os.name != "posix":
        pytest.skip("needs POSIX signals, process groups and limits")
    lab = Lab(tmp_path)
    yield lab
    for process in lab.processes:
        if process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        with process:  # Closes its pipes and waits for it.
            pass
