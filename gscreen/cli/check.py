"""gscreen check."""

import json
from typing import Any

import click

import gscreen
from gscreen.cli import data_options, options
from gscreen.display.checks import checks_text
from gscreen.runs import Run

__all__: list[str] = []


@click.command()
@click.option("--recompute/--no-recompute", default=True, help="Test the solvers on one ion.  [default: do]")
@data_options.data
@data_options.ions
@click.option(
    "--order", type=int, metavar="N", help="With --data, as for fit.  [default: 3, or 5 for precise data]"
)
@data_options.reading
@options.alpha_inverse
@options.precision
@options.records
@options.run
@options.as_json
def check(run: Run, as_json: bool, data: str | None, **settings: Any) -> None:
    """Compare the solvers with the expansions and with the paper.

    Fits the all-order results to the Zα expansion and the Hylleraas results to the series in 1/Z, compares the
    tables with the published ones, and computes silicon anew. Prints a line for each test, and exits with 1 if one
    fails. Uses the records that ship with gscreen where they fit, and computes the rest.

    With --data, tests your own table instead: each coefficient of its Zα expansion passes, is rejected, or cannot be
    decided.
    """
    table = None if data is None else data_options.source(data)
    checks = gscreen.check(fresh=run.fresh, executor=run, data=table, **options.stated(settings))
    if as_json:
        click.echo(json.dumps([each.to_dict() for each in checks], indent=2, allow_nan=False))
    else:
        stored = f"the records in {folder}" if (folder := settings["records"]) else "stored records"
        ours = stored if checks[0].source == "stored" else "results computed now or resumed from the store"
        click.echo(checks_text(checks, ours if data is None else "your table"))
    if failed := [each.name for each in checks if each.status == "failed"]:
        raise click.ClickException(f"failed: {'; '.join(failed)}")
