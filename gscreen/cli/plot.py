"""gscreen plot."""

from pathlib import Path
from typing import Any

import click

import gscreen
from gscreen.cli import data_options, options
from gscreen.runs import Run

__all__: list[str] = []


@click.command()
@options.optional_ions
@click.option(
    "--output",
    "-o",
    type=click.Path(path_type=Path, readable=False),
    default="screening.png",
    show_default=True,
    metavar="FILE",
    help="A PNG, PDF or SVG file.",
)
@options.choice(
    "--figure",
    "screening",
    "higher-order",
    "g-uncertainty",
    "g-comparison",
    default="screening",
    help="What to draw.",
)
@data_options.data
@data_options.reading
@options.precision
@options.alpha_inverse
@options.records
@options.run
def plot(ions: tuple[str, ...], output: Path, run: Run, data: str | None, **settings: Any) -> None:
    """The figure of G(Zα) against its Zα expansion, or another figure.

    Without an ION, every Z up to 100. Uses the records that ship with gscreen where they fit, and computes
    the rest. The legend says which. With --data, draws your own table beside the series, for the IONs or for all rows.
    """
    if files := [ion for ion in ions if ion.lower().endswith((".png", ".pdf", ".svg"))]:
        raise click.UsageError(f"{files[0]} is not an ion; name the file with --output {files[0]}")
    table = None if data is None else data_options.source(data)
    gscreen.plot(output, ions or None, fresh=run.fresh, executor=run, data=table, **options.stated(settings))
    click.echo(f"wrote {output}")
