"""A fingerprint of the code behind a module, for the keys of caches.

It is made from syntax trees, so comments, docstrings and layout do not count, and everything else does.
"""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

__all__: list[str] = []

PACKAGES = ("nrqed", "allorder", "fits", "gscreen")
_ROOT = Path(__file__).parents[2]
# These decide where work runs and where it is kept, but never its result.
_HOUSEKEEPING = {__name__, "nrqed.runtime.kernel_cache", "nrqed.runtime.machine"}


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


def _flatten(node: Any, words: list[Any], imports: set[str]) -> None:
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
            imports.update(alias.name for alias in node.names if in_project(alias.name))
        elif isinstance(node, ast.ImportFrom) and node.module and in_project(node.module):
            # A submodule does not bring in the __init__ of its folder. The project has no relative imports.
            named = (f"{node.module}.{alias.name}" for alias in node.names)
            imports.update(name if _is_submodule(name) else node.module for name in named)
    else:
        words.append((node,))


def _is_submodule(name: str) -> bool:
    """Modules have names in lower case. A file system that ignores case would take Result for result.py."""
    return name.islower() and path_of(name) is not None


def _parsed(module: str) -> _Source:
    words: list[Any] = []
    imports: set[str] = set()
    if path := path_of(module):
        _flatten(ast.parse(path.read_bytes()), words, imports)
    digest = hashlib.sha256(ascii(words).encode()).hexdigest()
    return _Source(digest, frozenset(imports - _HOUSEKEEPING), _spec(module))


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
