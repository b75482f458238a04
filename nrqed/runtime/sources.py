"""A fingerprint of the code behind a module, for the keys of caches."""

import hashlib
import re
from functools import cache
from pathlib import Path

__all__: list[str] = []

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(
    r"^\s*(?:from|import) ((?:nrqed|allorder|fits|gscreen)[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE
)


@cache
def _text(module: str) -> str | None:
    stem = _ROOT.joinpath(*module.split("."))
    for path in (stem.with_suffix(".py"), stem / "__init__.py"):
        if path.is_file():
            return path.read_text(encoding="utf-8")
    return None


def _imported(text: str) -> set[str]:
    """The project's modules that a source imports. All imports in the project are absolute."""
    modules = set()
    for package, names in _IMPORT.findall(text):
        candidates = [f"{package}.{name}" for name in re.findall(r"\w+", names)] or [package]
        modules |= {package if _text(candidate) is None else candidate for candidate in candidates}
    return modules


@cache
def source_digest(module: str) -> str:
    """A hash of the source of a module and of every module of the project that it imports, at any depth."""
    texts: dict[str, str] = {}
    pending = {module}
    while pending:
        name = pending.pop()
        texts[name] = _text(name) or ""
        pending |= _imported(texts[name]) - texts.keys()
    return hashlib.sha256(repr(sorted(texts.items())).encode()).hexdigest()[:16]
