"""gscreen regenerate."""

from pathlib import Path
from typing import Any

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import require_accuracy
from gscreen.runs import Run

__all__: list[str] = []


@click.command()
@click.argument("folder", type=click.Path(path_type=Path, readable=False), required=False)
@click.option("--keep-records", is_flag=True, help="Compute only missing records, and test none.")
@click.option(
    "--verify",
    is_flag=True,
    help="Write nothing: compute a sample of the records again, and say whether they agree. "
    "Without a FOLDER, those that ship with gscreen.",
)
@options.run
def regenerate(folder: Path | None, keep_records: bool, verify: bool, run: Run) -> None:
    """Remake or verify the records and tables of a folder like tables/.

    Computes the records that are missing, and those whose numbers the installed code no longer gives, which can
    take hours. The same command resumes. See docs/reference/qed.md.
    """
    records = gscreen.regenerate(
        folder, keep_records=keep_records, fresh=run.fresh, verify=verify, executor=run
    )
    if verify:
        _report([{"Z": record.Z, **record.diagnostics["verdict"]} for record in records])
    else:
        click.echo(f"wrote Tables I to IV and the figures to {folder}, from {len(records)} records")
        require_accuracy(records)


def _report(verdicts: list[dict[str, Any]]) -> None:
    width = max(len(verdict["file"]) for verdict in verdicts)
    for verdict in verdicts:
        word = "holds" if verdict["holds"] else "STALE"
        click.echo(f"{word}  {verdict['file']:{width}}  Z = {verdict['Z']:<3}  {verdict['figure']}")
    if stale := sum(not verdict["holds"] for verdict in verdicts):
        raise click.ClickException(
            f"{stale} of {len(verdicts)} tested records are stale; `gscreen regenerate FOLDER` replaces their series"
        )
    click.echo(f"all {len(verdicts)} tested records hold")
