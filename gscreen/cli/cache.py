"""gscreen cache."""

import json
from pathlib import Path

import click

import gscreen
from gscreen.cli import options

__all__: list[str] = []


def _size(files: int, size: int) -> str:
    return f"{files} file{'s' * (files != 1)}, {size / 1e6:.1f} MB"


@click.command()
@click.option("--prune", is_flag=True, help="Remove what the installed code cannot use.")
@click.option("--clear", is_flag=True, help="Remove all kernels and stored tasks.")
@click.option(
    "--store",
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    help="Folder of finished tasks.  [default: in the user's cache folder]",
)
@options.as_json
def cache(prune: bool, clear: bool, store: Path | None, as_json: bool) -> None:
    """Show, prune or clear the compiled kernels and the stored tasks.

    Both are made again when they are needed. Records and tables are never touched.
    """
    report = gscreen.cache(store=store, prune=prune, clear=clear)
    if as_json:
        click.echo(json.dumps(report, indent=2))
        return
    for name, found in report.items():
        click.echo(f"{name}: {found['folder']}")
        if prune or clear:
            click.echo(f"  removed   {_size(found['removed_files'], found['removed_bytes'])}")
        click.echo(f"  kept      {_size(found['files'], found['bytes'])}")
        if found["outdated_files"]:
            outdated = _size(found["outdated_files"], found["outdated_bytes"])
            click.echo(f"  outdated  {outdated} of those, which --prune removes")
