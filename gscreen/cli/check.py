"""gscreen check."""

import json
from collections import Counter
from typing import Any

import click

import gscreen
from gscreen.cli import options
from gscreen.display.text import columns
from gscreen.runs import Run

__all__: list[str] = []

_MARKS = {"passed": "ok", "failed": "FAILED", "known difference": "known difference"}


@click.command()
@options.precision
@options.records
@options.run
@options.as_json
def check(run: Run, as_json: bool, **settings: Any) -> None:
    """Hold the two routes against each other and against the paper.

    Prints a line for each test, and exits with 1 if one fails. Uses the records that ship with gscreen where they
    fit, and computes the rest.
    """
    checks = gscreen.check(fresh=run.fresh, executor=run, **settings)
    if as_json:
        click.echo(json.dumps([each.to_dict() for each in checks], indent=2, allow_nan=False))
    else:
        click.echo("\n".join(columns([(_MARKS[each.status], each.name, each.figure) for each in checks])))
        counts: Counter[str] = Counter(each.status for each in checks)
        origin = "stored records" if checks[0].source == "stored" else "results computed in this run"
        click.echo(f"{', '.join(f'{status}: {counts[status]}' for status in _MARKS)}; from {origin}")
    if failed := [each.name for each in checks if each.status == "failed"]:
        raise click.ClickException(f"failed: {'; '.join(failed)}")
