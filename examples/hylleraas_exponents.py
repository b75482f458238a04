"""Optimise the exponents of the Hylleraas basis, and print them as the module nrqed/hylleraas/exponents.py.

    python examples/hylleraas_exponents.py 3 6 14 100 --state 2p > exponents.py

Each search starts from the exponents in use at its Z. Charges and states that are not named keep theirs.
"""

import sys
from collections.abc import Mapping

import click

from nrqed.hylleraas import exponents as shipped
from nrqed.hylleraas.layout import Exponents, optimised_exponents
from nrqed.hylleraas.levels import LEVELS
from nrqed.hylleraas.optimiser import optimise
from nrqed.hylleraas.tasks import team_of
from nrqed.runtime.machine import usable_cores


def module_text(tables: Mapping[str, Mapping[int, Exponents]]) -> str:
    lines = [f'"""{shipped.__doc__}"""\n\n__all__: list[str] = []\n\n# [state][Z][sector] -> each electron']
    lines.append("OPTIMISED: dict[str, dict[int, dict[str, tuple[float, ...]]]] = {")
    for state, table in tables.items():
        lines.append(f'    "{state}": {{')
        for Z, sectors in sorted(table.items()):
            lines.append(f"        {Z}: {{")
            for name, scaled in sectors.items():
                lines.append(f'            "{name}": ({", ".join(f"{x:.3f}" for x in scaled)}),')
            lines.append("        },")
        lines.append("    },")
    return "\n".join([*lines, "}"])


@click.command(help=__doc__)
@click.argument("charges", nargs=-1, type=click.IntRange(1, 100))
@click.option("--state", type=click.Choice(list(LEVELS)), default="2s", show_default=True)
@click.option("--order", type=click.IntRange(3, 12), default=7, show_default=True)
@click.option("--evaluations", type=click.IntRange(1), default=25, show_default=True)
@click.option("--workers", type=click.IntRange(1), default=usable_cores())
def main(charges: tuple[int, ...], state: str, order: int, evaluations: int, workers: int) -> None:
    level = LEVELS[state]
    if min(charges, default=level.lowest_Z) < level.lowest_Z:
        raise click.UsageError(f"the state {state} starts at Z = {level.lowest_Z}")
    table: dict[int, Exponents] = dict(shipped.OPTIMISED[state])
    with team_of(workers) as team:
        for Z in charges:
            table[Z], energy = optimise(Z, order, optimised_exponents(Z, level), evaluations, team, level)
            print(f"Z = {Z}: E = {energy:.12f}", file=sys.stderr)
    print(module_text({**shipped.OPTIMISED, state: table}))


if __name__ == "__main__":
    main()
