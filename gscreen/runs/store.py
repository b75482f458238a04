"""The result store: one checksummed .npz file for each finished task. docs/reference/runs.md has the format."""

import contextlib
import hashlib
import json
import threading
import uuid
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from gscreen.runs.task import Arrays

__all__: list[str] = []

FORMAT = 1
_HEADER = "task.json"


def default_folder() -> Path:
    return user_cache_path("gscreen") / "results"


def description_in(path: Path) -> str:
    """The description of the task that a file holds."""
    with zipfile.ZipFile(path) as archive:
        return json.loads(archive.read(_HEADER))["task"]


def _checksum(arrays: Arrays) -> str:
    digest = hashlib.sha256()
    for name, array in sorted(arrays.items()):
        digest.update(f"{name} {array.dtype.str} {array.shape}".encode() + array.tobytes())
    return digest.hexdigest()


def _header(description: str, arrays: Arrays) -> dict[str, object]:
    return {"format": FORMAT, "task": description, "sha256": _checksum(arrays)}


def _read(path: Path, description: str) -> Arrays:
    arrays = {}
    with zipfile.ZipFile(path) as archive:
        for member in archive.namelist():
            if member != _HEADER:
                with archive.open(member) as stream:
                    arrays[member.removesuffix(".npy")] = np.lib.format.read_array(stream, allow_pickle=False)
        if json.loads(archive.read(_HEADER)) != _header(description, arrays):
            raise ValueError("its checksum or its task is wrong")
    return arrays


def _write(path: Path, description: str, arrays: Arrays) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(_HEADER, json.dumps(_header(description, arrays)))
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as stream:
                np.lib.format.write_array(stream, array, allow_pickle=False)


class Store:
    """Results by the description of their task. Trouble is passed to `report`, and never stops a run."""

    def __init__(self, folder: Path, report: Callable[[str], None]) -> None:
        self._folder = folder
        self._report = report
        self._first_failure = threading.Lock()  # Taken once and never released.

    def path(self, description: str) -> Path:
        key = hashlib.sha256(description.encode()).hexdigest()
        return self._folder / f"v{FORMAT}" / key[:2] / f"{key}.npz"

    def load(self, description: str) -> Arrays | None:
        path = self.path(description)
        try:
            return _read(path, description)
        except (FileNotFoundError, NotADirectoryError):
            return None
        except PermissionError as error:
            self._report_once("read", error)
        except Exception as error:  # Damage can surface as almost any error of zipfile, json or numpy.
            self._report(f"{path} is damaged ({error}); computing it again")
        return None

    def save(self, description: str, arrays: Arrays) -> None:
        """Write beside the final name, then rename: no other run ever sees half a file."""
        path = self.path(description)
        partial = path.with_suffix(f".{uuid.uuid4().hex}.partial")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            _write(partial, description, arrays)
            partial.replace(path)
        except OSError as error:
            with contextlib.suppress(OSError):
                partial.unlink()
            self._report_once("write to", error)

    def _report_once(self, action: str, error: OSError) -> None:
        if self._first_failure.acquire(blocking=False):
            self._report(
                f"cannot {action} the store {self._folder} ({error.strerror}); "
                "the run goes on, but may not be able to resume"
            )
