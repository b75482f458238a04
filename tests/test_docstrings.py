"""Every public function and class explains itself, and what its examples print is true."""

import doctest
import importlib
import inspect
import re
from pathlib import Path

import pytest
import sympy

PACKAGES = [
    Path(importlib.import_module(name).__path__[0]) for name in ("gscreen", "fits", "allorder", "nrqed")
]
MODULES = sorted(
    ".".join(path.relative_to(folder.parent).with_suffix("").parts).removesuffix(".__init__")
    for folder in PACKAGES
    for path in folder.rglob("*.py")
    if re.search(r'^__all__ = \[\s*"', path.read_text(encoding="utf-8"), re.MULTILINE)
)
# A prompt, a call between backquotes, or a page of the manual.
EXAMPLE = re.compile(r">>> |`[\w.]+\(|docs/[\w/-]+\.md")
every_module = pytest.mark.parametrize("name", [name for name in MODULES if name != "gscreen.cli"])


def public(name):
    module = importlib.import_module(name)
    members = {key: getattr(module, key) for key in module.__all__}
    return {key: member for key, member in members.items() if inspect.getmodule(member) and callable(member)}


@every_module
def test_a_public_name_has_an_example_or_points_to_one(name):
    ours = {key: member for key, member in public(name).items() if member.__module__ != "sympy.core.symbol"}
    assert [key for key, member in ours.items() if not EXAMPLE.search(member.__doc__ or "")] == []


@every_module
def test_an_example_prints_what_it_shows(name):
    """Those that show no output may take long, and are left to the examples of the manual."""
    members, runner = public(name), doctest.DocTestRunner()
    for key, member in members.items():
        names = (
            vars(sympy)
            | vars(inspect.getmodule(member))
            | members
            | {"math": importlib.import_module("math")}
        )
        test = doctest.DocTestParser().get_doctest(inspect.getdoc(member) or "", names, key, None, 0)
        if any(example.want for example in test.examples):
            assert not runner.run(test).failed, key
