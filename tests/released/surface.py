"""What programs can rely on: public names and their arguments, commands and their flags, JSON keys, CSV columns.

To hold a release to its word, run `python surface.py FOLDER` with that release on the path. FOLDER gets its
surface, some of its records and a few files of its store. test_released.py tests every such folder beside it.
"""

import csv
import dataclasses
import importlib
import inspect
import io
import json
import pkgutil
import shutil
import sys
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner

from gscreen.cli import main

PACKAGES = ("nrqed", "allorder", "fits", "gscreen")
EXAMPLE = Path(__file__).parents[2] / "examples" / "published_screening.csv"
COMPUTING = [
    "screening Si --precision quick --nucleus sphere --json",
    "hydrogenic Ne --precision quick --json",
    "fermi Li --precision quick --json",
    "exchange Ne --precision quick --json",
    "check --json",
]
INSTANT = [
    "qed Si --json",
    "g 28Si11+ --compare --json",
    "g 28Si13+ --json",
    "g 40Ca 48Ca --difference --json",
    "fit EXAMPLE --unit 1e-6 --json",
    "derive g30 --json",
    "derive --json",
    *(f"table {number} Si --compare {form}" for number in "1234" for form in ("--json", "--format csv")),
]
RECORDS = ("screening", "hydrogenic", "exchange", "fermi", "qed", "g ", "fit", "table 4")


def arguments(function):
    """Each as "name" or "name=default", in two lists: those with a position, and those by keyword only."""
    found = {"positional": [], "keyword": []}
    for each in inspect.signature(function).parameters.values():
        plain = isinstance(each.default, str | int | float | tuple | None)
        default = "" if each.default is each.empty else f"={each.default!r}" if plain else "=..."
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            found["keyword" if each.kind == each.KEYWORD_ONLY else "positional"].append(each.name + default)
    return found


def public(thing):
    """The arguments of a function under "", or those of a class and each of its members."""
    if not inspect.isclass(thing):
        return {"": arguments(thing)} if inspect.isfunction(inspect.unwrap(thing)) else {}
    if issubclass(thing, Exception):
        return {f"is a {base.__name__}": None for base in thing.__mro__}
    names = {
        *dir(thing),
        *(field.name for field in (dataclasses.is_dataclass(thing) and dataclasses.fields(thing)) or ()),
    }
    members = {name: getattr(thing, name, None) for name in sorted(names) if not name.startswith("_")}
    return {"": arguments(thing)} | {
        name: arguments(member) if inspect.isfunction(member) else None for name, member in members.items()
    }


def public_names():
    modules = [importlib.import_module(package) for package in PACKAGES]
    for package in list(modules):
        found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        modules += [importlib.import_module(module.name) for module in found]
    return {
        f"{module.__name__}:{name}": public(getattr(module, name))
        for module in modules
        for name in getattr(module, "__all__", ())
    }


def flags(name):
    """Of one command: each flag, or argument by its place."""
    found = {}
    for each in main.get_command(click.Context(main), name).params:
        places = sum(key.startswith("argument") for key in found)
        default = (
            each.default
            if isinstance(each.default, str | int | float) and each.default is not False
            else None
        )
        for key in each.opts if isinstance(each, click.Option) else [f"argument {places + 1}"]:
            found[key] = {
                "values": 0 if getattr(each, "is_flag", False) else each.nargs,
                "required": each.required,
                "default": default,
                "choices": list(getattr(each.type, "choices", ())),
            }
    return found


def output(line, store):
    words = [str(EXAMPLE) if word == "EXAMPLE" else word for word in line.split()]
    extra = ["--store", str(store)] if "--store" in flags(words[0]) else []
    result = CliRunner().invoke(main, words + extra, catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def _paths(data, path=""):
    if isinstance(data, dict | list):
        for key, entry in data.items() if isinstance(data, dict) else (("[]", entry) for entry in data):
            yield from _paths(entry, f"{path}/{key}")
    else:
        yield f"{path}: {'number' if type(data) in (int, float) else type(data).__name__}"


def keys(line, text):
    """The columns of a CSV table in their order, or the path and the type of every JSON value."""
    return next(csv.reader(io.StringIO(text))) if "csv" in line else sorted(set(_paths(json.loads(text))))


def capture(folder):
    with tempfile.TemporaryDirectory() as store:
        outputs = {line: output(line, store) for line in INSTANT + COMPUTING}
        files = sorted(Path(store).rglob("*.npz"), key=lambda path: path.stat().st_size)
        for path in (files[0], files[len(files) // 2], files[-1]):
            (copy := folder / "store" / path.relative_to(store)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
    surface = {
        "names": public_names(),
        "commands": {name: flags(name) for name in main.list_commands(click.Context(main))},
        "outputs": {line: keys(line, text) for line, text in outputs.items()},
    }
    for part, entries in surface.items():
        lines = (f"{json.dumps(key)}: {json.dumps(entry)}" for key, entry in entries.items())
        (folder / f"{part}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    texts = (text for line, text in outputs.items() if line.startswith(RECORDS) and "--json" in line)
    (folder / "records.json").write_text(
        "[\n" + ",\n".join(json.dumps(json.loads(t)[0]) for t in texts) + "\n]\n"
    )


if __name__ == "__main__":
    capture(Path(sys.argv[1]))
