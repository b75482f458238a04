"""A fingerprint of the code behind a module, for the keys of caches.

It is made from syntax trees, so comments, docstrings and layout do not count, and everything else does. Parsing
takes longer than a command that only reads records, so the kernel cache keeps what each file's content gave.
"""

import ast
import hashlib
import json
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from nrqed.runtime.checked_files import DamagedFile, kernel_folder, read_checked, write_checked

__all__: list[str] = []

PACKAGES = ("nrqed", "allorder", "fits", "gscreen")
_ROOT = Path(__file__).parents[2]
# These decide where work runs and where it is kept, but never its result.
_HOUSEKEEPING = {__name__, *(f"nrqed.runtime.{name}" for name in ("garbage", "kernel_cache", "machine"))}


class _Source(NamedTuple):
    digest: str
    imports: frozenset[str]
    spec: object  # that of the module when its file was read; a reload makes a new one


def in_project(module: str) -> bool:
    return module.partition(".")[0] in PACKAGES


@cache
def path_of(module: str) -> Path | None:
    """The file of a module of the project, or of any other that is loaded."""
    stem = _ROOT.joinpath(*module.split("."))
    loaded = Path(getattr(sys.modules.get(module), "__file__", None) or "")
    places = (stem.with_suffix(".py"), stem / "__init__.py") if in_project(module) else (loaded,)
    return next((path for path in places if path.suffix == ".py" and path.is_file()), None)


def project_modules() -> Iterator[str]:
    for package in PACKAGES:
        for path in (_ROOT / package).rglob("*.py"):
            yield ".".join(path.relative_to(_ROOT).with_suffix("").parts).removesuffix(".__init__")


def _flatten(node: Any, words: list[Any], imports: set[tuple[str, str]]) -> None:
    """List a tree without its docstrings, as `ast.dump` would at thrice the cost, and note what it imports."""
    kind = type(node)
    if kind is ast.Name:  # by far the commonest; its place tells whether it is read or assigned
        words.append((kind.__name__, node.id))
    elif kind is list:
        for item in node:
            if not (type(item) is ast.Expr and type(item.value) is ast.Constant):
                _flatten(item, words, imports)
        words.append(())
    elif isinstance(node, ast.AST):
        words.append(kind.__name__)
        for name in node._fields:
            # Empty fields are left out, since each version of Python adds some.
            if (child := vars(node).get(name)) or kind is ast.Constant:
                words.append(name)
                _flatten(child, words, imports)
        words.append(())
        if isinstance(node, ast.Import):
            imports.update((alias.name, "") for alias in node.names if in_project(alias.name))
        elif isinstance(node, ast.ImportFrom) and node.module and in_project(node.module):
            imports.update(
                (node.module, alias.name) for alias in node.names
            )  # The project has no relative imports.
    else:
        words.append((node,))


def _imported(module: str, name: str) -> str:
    """The module that `from module import name` brings in. A submodule does not bring in its folder's __init__."""
    # Modules have names in lower case. A file system that ignores case would take Result for result.py.
    is_submodule = name.islower() and _is_package(module) and path_of(f"{module}.{name}")
    return f"{module}.{name}" if is_submodule else module


def _is_package(module: str) -> bool:
    return (path := path_of(module)) is not None and path.stem == "__init__"


def parser_digest() -> str:
    """Names the folder of the kernel cache that has the parsed files."""
    return hashlib.sha256(Path(__file__).read_bytes() + sys.version.encode()).hexdigest()[:16]


class _ParsedFiles:
    """For each module, the hash of its file when it was last parsed, its digest, and its imports."""

    def __init__(self) -> None:
        self._path = kernel_folder() / parser_digest() / "sources.parsed"
        self._entries: dict[str, list[Any]] = {}
        self._changed, self._lock = False, threading.Lock()
        with suppress(OSError, DamagedFile):
            self._entries = json.loads(read_checked(self._path))

    def parse(self, module: str, content: bytes) -> tuple[str, list[tuple[str, str]]]:
        key = hashlib.sha256(content).hexdigest()
        with self._lock:
            if self._entries.get(module, [None])[0] != key:
                words: list[Any] = []
                imports: set[tuple[str, str]] = set()
                _flatten(ast.parse(content), words, imports)
                self._entries[module] = [
                    key,
                    hashlib.sha256(ascii(words).encode()).hexdigest(),
                    sorted(imports),
                ]
                self._changed = True
            return self._entries[module][1], self._entries[module][2]

    def save(self) -> None:
        with self._lock, suppress(OSError):  # The kernels report an unwritable cache, where it matters.
            if self._changed:
                self._changed = False
                write_checked(self._path, json.dumps(self._entries).encode())


_parsed_files = cache(_ParsedFiles)


def _parsed(module: str) -> _Source:
    path = path_of(module)
    digest, imports = _parsed_files().parse(module, path.read_bytes() if path else b"")
    return _Source(digest, frozenset(_imported(*pair) for pair in imports) - _HOUSEKEEPING, _spec(module))


def _spec(module: str) -> object:
    return getattr(sys.modules.get(module), "__spec__", None)


_source = cache(_parsed)


@cache
def modules_behind(module: str) -> frozenset[str]:
    """A module, and every module of the project that it imports, at any depth."""
    found, pending = set(), {module}
    while pending:
        found.add(name := pending.pop())
        pending |= _source(name).imports - found
    _parsed_files().save()
    return frozenset(found)


@cache
def source_digest(module: str) -> str:
    """A hash of the code of `modules_behind`, as it was when this process first asked."""
    digests = [(name, _source(name).digest) for name in sorted(modules_behind(module))]
    return hashlib.sha256(repr(digests).encode()).hexdigest()[:16]


def was_reloaded(module: str) -> bool:
    """Whether one of `modules_behind` was edited and reloaded since, so that `source_digest` no longer holds."""
    return any(
        (spec := _source(name).spec) is not None
        and spec is not _spec(name)
        and _parsed(name).digest != _source(name).digest
        for name in modules_behind(module)
    )


def imports_directly(module: str, other: str) -> bool:
    return other in _source(module).imports
