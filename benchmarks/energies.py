"""Ionisation and transition energies against the published ones, with the CPU time of each.

python benchmarks/energies.py 10 92               # about three minutes of CPU for each Z
python benchmarks/energies.py 10 --potentials     # a transition in each potential
python benchmarks/energies.py 50 --speed          # a transition from nothing, against `g --fresh`
"""

import resource
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import click

import gscreen
from gscreen.inputs.ions import Ion
from nrqed.choices import POTENTIALS


def timed(compute: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return compute(), time.process_time() - start


def show(run: gscreen.Run, ion: Ion, **settings: Any) -> None:
    record, seconds = timed(partial(gscreen.energy, str(ion), compare=True, executor=run, **settings))
    others = [
        f"{record.values[key]:.2uS} {sigma:+.1f}σ" for key, sigma in record.diagnostics["sigma"].items()
    ]
    total, largest = record.values["total"], record.diagnostics["largest_source"]
    cells = [record.ion, record.configuration, record.inputs.get("potential", ""), f"{total:.2uS}", *others]
    print(*cells, largest, f"{seconds:.0f} s", sep=" | ", flush=True)


def compare_speed(ion: Ion) -> None:
    with gscreen.Run(workers=1, store=False) as run:
        own = timed(partial(gscreen.energy, str(ion), to="2p1/2", fresh=True, executor=run))[1]
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        print(f"{ion}: a transition takes {own:.0f} s and {memory:.1f} GB", flush=True)
        of_g = timed(partial(gscreen.g, str(ion), fresh=True, executor=run))[1]
    print(f"g takes {of_g:.0f} s; the ratio is {own / of_g:.2f}")


@click.command(help=__doc__)
@click.argument("charges", nargs=-1, type=click.IntRange(3, 100), required=True)
@click.option("--potentials", is_flag=True)
@click.option("--speed", is_flag=True)
def main(charges: tuple[int, ...], potentials: bool, speed: bool) -> None:
    for Z in charges:
        if speed:
            compare_speed(Ion(Z))
            continue
        with gscreen.Run(workers=1) as run:
            for potential in POTENTIALS * potentials:
                show(run, Ion(Z), to="2p1/2", potential=potential)
            for electrons in (1, 2, 3) * (not potentials):
                show(run, Ion(Z, electrons))
            for state in ("2p1/2", "2p3/2") * (not potentials):
                show(run, Ion(Z), to=state)


if __name__ == "__main__":
    main()
