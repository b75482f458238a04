import json
import shutil
from concurrent.futures import Executor

import pytest
from click.testing import CliRunner

from gscreen.archive.files import shipped_folder
from gscreen.cli import main


class Idle(Executor):
    def submit(self, fn, /, *args, **kwargs):
        raise AssertionError("the shipped records should have answered")


@pytest.fixture
def idle():
    return Idle()


@pytest.fixture
def invoke(monkeypatch):
    """Runs a command that must compute nothing."""
    monkeypatch.setattr("gscreen.runs.Run.submit", Idle.submit)
    return lambda line: CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.fixture
def copied(tmp_path):
    """A copy of the shipped records."""
    return shutil.copytree(shipped_folder(), tmp_path / "tables" / "records")


@pytest.fixture
def edit(copied):
    """edit(file, Z, change) lets `change` alter one record of the copy, and drops it if that returns False."""

    def edit(file, Z, change):
        records = json.loads((copied / file).read_text())
        kept = [record for record in records if record["Z"] != Z or change(record) is not False]
        (copied / file).write_text(json.dumps(kept))
        return copied

    return edit
