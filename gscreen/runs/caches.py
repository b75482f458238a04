"""The two things that gscreen keeps on disk, compiled kernels and finished tasks: how large they are, and removal.

Only files with the names that gscreen gives are counted or removed, so a store may share a folder with others.
"""

import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from gscreen.runs.store import FORMAT, default_folder, description_in
from nrqed.errors import InputError
from nrqed.runtime import sources
from nrqed.runtime.checked_files import kernel_folder

__all__: list[str] = []

# numba's own files, a folder deeper, are those of release 0.1.0.
_KERNEL_FILE = re.compile(r"[0-9a-f]{16}/([^/]+\.(kernel|parsed|partial)|compiler\.lock|[^/]+/[^/]+\.nb[ic])")
_TASK_FILE = re.compile(r"[0-9a-f]{2}/[0-9a-f]{64}\.(npz|[0-9a-f]{32}\.partial)")
_PROJECT_CODE = re.compile(rf"(?<![\w.])((?:{'|'.join(sources.PACKAGES)})\.[\w.]+)@([0-9a-f]{{16}})")
_ABANDONED_SECONDS = 3600  # A younger .partial file may belong to a run in progress.


def _is_installed(name: str, digest: str) -> bool:
    """`name` is that of a module, or of something in one."""
    while name and not (name.islower() and sources.path_of(name)):
        name = name.rpartition(".")[0]
    return bool(name) and sources.source_digest(name) == digest


def _task_is_outdated(path: Path) -> bool:
    try:
        description = description_in(path)
    except OSError:
        return False
    except Exception:  # Damage can surface as almost any error of zipfile or json.
        return True
    return not all(_is_installed(*code) for code in set(_PROJECT_CODE.findall(description)))


def _files(folder: Path, pattern: re.Pattern[str]) -> Iterator[Path]:
    return (path for path in folder.rglob("*") if pattern.fullmatch(path.relative_to(folder).as_posix()))


def _survey(
    folder: Path, pattern: re.Pattern[str], is_outdated: Callable[[Path], bool], prune: bool, clear: bool
) -> dict[str, Any]:
    counts = dict.fromkeys(
        ["files", "bytes", "outdated_files", "outdated_bytes", "removed_files", "removed_bytes"], 0
    )
    for path in list(_files(folder, pattern)):
        with suppress(FileNotFoundError):  # Another process was quicker.
            status = path.stat()
            abandoned = time.time() - status.st_mtime > _ABANDONED_SECONDS
            outdated = clear or (abandoned if path.suffix == ".partial" else is_outdated(path))
            if outdated and (prune or clear):
                path.unlink()
                _remove_empty_folders(path, folder)
                kinds = ["removed_"]
            else:
                kinds = ["", "outdated_"] if outdated else [""]
            for kind in kinds:
                counts[f"{kind}files"] += 1
                counts[f"{kind}bytes"] += status.st_size
    return counts


def _remove_empty_folders(path: Path, top: Path) -> None:
    with suppress(OSError):
        for folder in path.relative_to(top).parents[:-1]:
            (top / folder).rmdir()


def cache(
    *, store: str | os.PathLike[str] | None = None, prune: bool = False, clear: bool = False
) -> dict[str, dict[str, Any]]:
    """Where the compiled kernels and the stored tasks are, and how large. Either is made again when it is needed.

    store: a folder of tasks; by default, the one in the user's cache folder.
    prune: remove what is outdated: made by other code of gscreen's than is installed, or left by a killed run.
    clear: remove everything.

    Returns "kernels" and "tasks". Each has its `folder`, the `files` and `bytes` that are left, of those the
    `outdated_files` and `outdated_bytes`, and the `removed_files` and `removed_bytes`.

    >>> gscreen.cache()["tasks"]["bytes"]
    """
    if prune and clear:
        raise InputError("give --prune or --clear, not both")
    kernels, tasks = (
        kernel_folder(),
        default_folder() if store is None else Path(store).expanduser(),
    )
    if store is not None and not tasks.is_dir():
        raise InputError(f"the store {tasks} is not a folder")
    modules = (
        name for name in sources.project_modules() if sources.imports_directly(name, "nrqed.runtime.jit")
    )
    installed = {*map(sources.source_digest, modules), sources.parser_digest()}

    def kernel_is_outdated(path: Path) -> bool:
        return path.relative_to(kernels).parts[0] not in installed

    return {
        "kernels": {
            "folder": str(kernels),
            **_survey(kernels, _KERNEL_FILE, kernel_is_outdated, prune, clear),
        },
        "tasks": {
            "folder": str(tasks),
            **_survey(tasks / f"v{FORMAT}", _TASK_FILE, _task_is_outdated, prune, clear),
        },
    }
