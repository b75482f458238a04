"""Fill the reference pages from the code: the help of every command, and the docstring of every public name.

A page asks for them with the comment <!-- every command --> or <!-- public names of PACKAGE -->.
"""

import ast
import importlib
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from sphinx.application import Sphinx

from gscreen.cli import main

_ARGUMENT = re.compile(r"\n(?=\w+(?:, \w+)*: )")


def _commands() -> Iterator[str]:
    top = click.Context(main, info_name="gscreen", terminal_width=90)
    for name in main.list_commands(top):
        command = main.get_command(top, name)
        assert command
        yield f"## gscreen {name}\n\n```\n{click.Context(command, top, name).get_help()}\n```"


def _public_modules(package: str) -> Iterator[str]:
    """Those with names in `__all__`. They are found without an import, since most have none."""
    folder = Path(importlib.import_module(package).__path__[0])
    for path in folder.rglob("*.py"):
        found = re.search(r"^__all__ = (\[.*?\])", path.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
        if found and ast.literal_eval(found[1]):
            yield ".".join(path.relative_to(folder.parent).with_suffix("").parts).removesuffix(".__init__")


def _public_names(package: str) -> Iterator[str]:
    """A class or function that two modules export is described under the first."""
    described: dict[int, str] = {}
    for module in map(importlib.import_module, sorted(set(_public_modules(package)) - {"gscreen.cli"})):
        own, elsewhere = [], []
        for name in module.__all__:
            member, path = getattr(module, name), f"{module.__name__}.{name}"
            setattr(module, name, member)  # Autodoc does not see a name that loads on first use.
            first = described.setdefault(id(member), path) if callable(member) else path
            if first == path:
                own.append(name)
            else:
                elsewhere.append(f"`{name}` is the same as {{py:obj}}`{first}`.")
        members = f"   :members: {', '.join(own)}\n   :undoc-members:\n" if own else ""
        yield f"## {module.__name__}\n\n```{{eval-rst}}\n.. automodule:: {module.__name__}\n{members}```"
        yield from elsewhere


def _fill(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = re.sub(
        r"<!-- (?:every command|public names of (\w+)) -->",
        lambda found: "\n\n".join(_public_names(found[1]) if found[1] else _commands()),
        source[0],
    )


def _sentences(text: str) -> str:
    """Only `code` is markup in our docstrings. Every other sign, as in |ω| or r_<, stands for itself."""
    pieces = re.split(r"`([^`]+)`", " ".join(text.split()))
    return "".join(rf"\ ``{piece.strip()}``\ " if i % 2 else _words(piece) for i, piece in enumerate(pieces))


def _words(text: str) -> str:
    """The path of a page becomes a link to it, so the build fails if that page is gone."""
    pieces = re.split(r"\bdocs(/[\w/-]+)\.md\b", text)
    return "".join(
        rf"\ :doc:`{piece}`\ " if i % 2 else re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", piece)
        for i, piece in enumerate(pieces)
    )


def _as_rst(app: Sphinx, kind: str, name: str, member: Any, options: Any, lines: list[str]) -> None:
    blocks = []
    for paragraph in filter(str.strip, re.split(r"\n\s*\n", "\n".join(lines))):
        if paragraph.startswith((" ", ">>>")):
            language = "pycon" if paragraph.lstrip().startswith(">>>") else "none"
            blocks += [f".. code-block:: {language}", textwrap.indent(textwrap.dedent(paragraph), "   ")]
        else:
            blocks += map(_sentences, _ARGUMENT.split(paragraph))
    lines[:] = [*"\n\n".join(blocks).splitlines(), ""]


def _is_noise(app: Sphinx, kind: str, name: str, member: Any, skip: bool, options: Any) -> bool | None:
    """The fields of a named tuple are in its signature already."""
    return str(getattr(member, "__doc__", "")).startswith("Alias for field number") or None


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _fill)
    app.connect("autodoc-process-docstring", _as_rst)
    app.connect("autodoc-skip-member", _is_noise)
    return {"parallel_read_safe": True}
