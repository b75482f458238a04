"""gscreen regenerate."""

from pathlib import Path

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import require_accuracy
from gscreen.runs import Run

__all__: list[str] = []


@click.command()
@click.argument("folder", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--keep-records", is_flag=True, help="Compute only missing records, even if the source has changed."
)
@options.run
def regenerate(folder: Path, keep_records: bool, run: Run) -> None:
    """Remake the records, tables and figure of a folder like tables/.

    Computes each record that is missing or was made by other source, which can take hours. The same command
    resumes.
    """
    records = gscreen.regenerate(folder, keep_records=keep_records, fresh=run.fresh, executor=run)
    click.echo(f"wrote Tables I to IV and the figure to {folder}, from {len(records)} records")
    require_accuracy(records)
