"""gscreen fermi."""

import sys
import time
from collections.abc import Iterator

import click

from gscreen.cli import options
from gscreen.cli.output import print_records
from gscreen.records import Record
from gscreen.runs import Run

__all__: list[str] = []

_SECONDS_BETWEEN_LINES = 5.0


class _Stages:
    """Lines on standard error for the stages of an ion, which is one long task."""

    def __init__(self) -> None:
        self.begin("")

    def begin(self, label: str) -> None:
        self._label, self._stage = label, ""
        self._started = self._last_line = time.monotonic()

    def __call__(self, stage: str, fraction: float) -> None:
        now = time.monotonic()
        if stage != self._stage or now - self._last_line >= _SECONDS_BETWEEN_LINES:
            self._stage, self._last_line = stage, now
            print(
                f"{self._label}: {stage} {fraction:.0%}, {now - self._started:.1f} s",
                file=sys.stderr,
                flush=True,
            )


@click.command()
@options.ions
@click.option(
    "--state",
    metavar="S",
    help="2s, 3s or 2p for three electrons; 1S or 3S for two. Case counts.  [default: the ground state]",
)
@click.option(
    "--operator",
    metavar="FORMULA",
    help="Add the plain and the Fermi element of a sum of terms r^k, r^k*exp(-c*r), delta(r) and p^2 for each "
    "electron, and r12^k, delta(r12) and p1*p2 for each pair.",
)
@click.option("--mass", is_flag=True, help="Give the nucleus the finite mass of the isotope.")
@options.precision
@options.run
@options.as_json
def fermi(
    ions: tuple[str, ...],
    state: str | None,
    operator: str | None,
    mass: bool,
    precision: str,
    run: Run,
    as_json: bool,
) -> None:
    """Energy and Fermi matrix elements of He-like and Li-like ions.

    Solves the Schrödinger equation in a Hylleraas basis, for Z up to 100.
    An ION is written like 3, He, Li+, 7Li, Si11+, 3-14 or 6,8,10. Its charge chooses two or three electrons.
    """
    from gscreen.solvers.hylleraas import fermi_records, named_ions  # It loads numba, which --help must not.

    parsed, stages = named_ions(ions, state), _Stages()
    records = fermi_records(parsed, precision, run, stages, state=state, operator=operator, mass=mass)

    def in_stages() -> Iterator[Record]:
        for ion in parsed:
            stages.begin(str(ion))
            with run.stage(str(ion)):
                record = next(records)
            yield record

    print_records(in_stages(), as_json)
