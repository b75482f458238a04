"""gscreen qed."""

from pathlib import Path

import click

from gscreen.archive.lookup import open_archive
from gscreen.calculations.qed import qed_records
from gscreen.cli import options
from gscreen.cli.engine import require_one_ion
from gscreen.cli.output import print_records
from gscreen.inputs.ions import parse_ions
from gscreen.runs import Run
from nrqed.choices import NUCLEAR_MODELS

__all__: list[str] = []


@click.command()
@options.ions
@options.precision
@options.choice("--nucleus", *NUCLEAR_MODELS, default="fermi", help="Nuclear charge model.")
@options.radius
@options.alpha_inverse
@options.records
@options.run
@options.as_json
def qed(
    ions: tuple[str, ...],
    precision: str,
    nucleus: str,
    radius: str | None,
    alpha_inverse: float,
    records: Path | None,
    run: Run,
    as_json: bool,
) -> None:
    """The whole QED screening of Li-like ions: a row of Table III.

    Uses the records that ship with gscreen where they fit, and computes the rest. Z runs from 3 to 100.
    An ION is written like 14, Si, silicon, Si-28, 28Si11+, 6-14 or 6,8,10.
    """
    parsed = parse_ions(ions)
    require_one_ion(parsed, radius)
    with open_archive(precision, alpha_inverse, run.fresh, records, run) as archive:
        print_records(qed_records(archive, parsed, nucleus, radius), as_json)
