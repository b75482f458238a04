"""`gscreen derive`: the derivations of nrqed, on the command line."""

import json

import click

from gscreen.display.plain import GAP, columns

__all__: list[str] = []


@click.command("derive")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--all", "everything", is_flag=True, help="Run every derivation.")
@click.option("--latex", is_flag=True, help="Print a LaTeX fragment, not text.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, not text.")
def derive(names: tuple[str, ...], everything: bool, latex: bool, as_json: bool) -> None:
    """Derive the paper's formulas and check each by a second route.

    Prints the steps, the result and the checks of each NAME. Without a name, lists the derivations.
    """
    if latex and as_json:
        raise click.UsageError("give --latex or --json, not both")
    if everything and names:
        raise click.UsageError("give names or --all, not both")
    if latex and not (names or everything):
        raise click.UsageError("--latex needs a name or --all")

    # SymPy is slow to load, and --help does not need it.
    from nrqed.derivations import Derivation, registry

    titles = registry.catalogue()
    if not (names or everything):
        _print_catalogue(titles, as_json)
        return
    for name in names:
        registry.require_known(name)
    finished: list[Derivation] = []
    for name in names or titles:
        derivation = registry.derive(name)
        if not as_json:
            click.echo(("\n" if finished else "") + (derivation.latex() if latex else derivation.text()))
        finished.append(derivation)
    if as_json:
        click.echo(json.dumps([derivation.to_dict() for derivation in finished], indent=2, allow_nan=False))
    if failed := [derivation.name for derivation in finished if not derivation.checked]:
        raise click.ClickException(f"a check failed in {', '.join(failed)}")


def _print_catalogue(titles: dict[str, str], as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps([{"name": name, "title": title} for name, title in titles.items()], indent=2))
        return
    click.echo("\n".join(line.removeprefix(GAP) for line in columns(list(titles.items()))))
