"""Every public function and class explains itself, and what its examples print is true."""

import doctest
import importlib
import inspect
import math
import re
from pathlib import Path

import numpy as np
import pytest
import sympy

import allorder
import gscreen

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


def examples(name):
    members = public(name)
    for key, member in members.items():
        names = vars(sympy) | vars(inspect.getmodule(member)) | vars(allorder) | members
        names |= {"math": math, "np": np, "gscreen": gscreen, "allorder": allorder}
        yield doctest.DocTestParser().get_doctest(inspect.getdoc(member) or "", names, key, None, 0)


@every_module
def test_an_example_prints_what_it_shows(name):
    for test in examples(name):
        if any(example.want for example in test.examples):
            assert not doctest.DocTestRunner().run(test).failed, test.name


@pytest.mark.slow
@every_module
def test_an_example_without_an_output_runs(name, tmp_path, monkeypatch):
    """`regenerate` would compute every record in an empty folder."""
    monkeypatch.chdir(tmp_path)
    for test in examples(name):
        if test.name != "regenerate":
            exec("".join(example.source for example in test.examples), test.globs)
