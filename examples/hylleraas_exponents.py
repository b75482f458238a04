"""Optimise the exponents of the Hylleraas basis, and print them as the module nrqed/hylleraas/exponents.py.

    python examples/hylleraas_exponents.py 3 6 14 100 > exponents.py

Each search starts from the exponents in use at its Z. Charges that are not named keep theirs.
"""

import sys

import click

from nrqed.hylleraas import exponents as shipped
from nrqed.hylleraas.layout import optimised_exponents
from nrqed.hylleraas.optimiser import optimise
from nrqed.hylleraas.tasks import team_of
from nrqed.runtime.machine import usable_cores


@click.command(help=__doc__)
@click.argument("charges", nargs=-1, type=click.IntRange(3, 100))
@click.option("--order", type=click.IntRange(3, 12), default=7, show_default=True)
@click.option("--evaluations", type=click.IntRange(1), default=25, show_default=True)
@click.option("--workers", type=click.IntRange(1), default=usable_cores())
def main(charges: tuple[int, ...], order: int, evaluations: int, workers: int) -> None:
    table = {Z: optimised_exponents(Z) for Z in shipped.OPTIMISED}
    with team_of(workers) as team:
        for Z in charges:
            found, energy = optimise(Z, order, optimised_exponents(Z), evaluations, team)
            table[Z] = dict(found)
            print(f"Z = {Z}: E = {energy:.12f}", file=sys.stderr)
    print(f'"""{shipped.__doc__}"""\n\n__all__: list[str] = []\n\n# [Z][sector] -> electrons 1, 2, 3')
    print("OPTIMISED: dict[int, dict[str, tuple[float, float, float]]] = {")
    for Z, sectors in sorted(table.items()):
        print(f"    {Z}: {{")
        for name, scaled in sectors.items():
            print(f'        "{name}": ({", ".join(f"{x:.3f}" for x in scaled)}),')
        print("    },")
    print("}")


if __name__ == "__main__":
    main()
