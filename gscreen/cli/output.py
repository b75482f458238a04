"""What a command prints."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import click

from gscreen.display.text import render
from gscreen.records import Record

__all__: list[str] = []


@contextmanager
def printing(as_json: bool, as_text: Callable[[Record], str] = render) -> Iterator[Callable[[Record], None]]:
    """Print text as each record is reported, or one JSON list at the end. Exit 1 if any missed its accuracy."""
    finished: list[Record] = []

    def report(record: Record) -> None:
        if not as_json:
            click.echo(("\n" if finished else "") + as_text(record))
        finished.append(record)

    yield report
    if as_json:
        click.echo(json.dumps([record.to_dict() for record in finished], indent=2, allow_nan=False))
    require_accuracy(finished)


def print_records(records: Iterable[Record], as_json: bool) -> None:
    with printing(as_json) as report:
        for record in records:
            report(record)


def require_accuracy(records: Iterable[Record]) -> None:
    misses = [
        f"{record.ion} {key} has ±{result.uncertainty:.1e}, not ±{result.missed_target:.1e}"
        for record in records
        for key, result in record.results.items()
        if result.missed_target is not None
    ]
    if misses:
        raise click.ClickException(f"the target accuracy was missed: {'; '.join(misses)}")
