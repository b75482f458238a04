"""`gscreen derive`: the derivations of nrqed, on the command line."""

import json

import click

from gscreen.display.plain import GAP, columns

__all__: list[str] = []


@click.command("derive")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="KEY=VALUE",
    help="Give each NAME a parameter, such as n=3, complete=true, f='exp(-r)' or a=-2,3/2. May be repeated.",
)
@click.option("--all", "everything", is_flag=True, help="Run every derivation.")
@click.option("--latex", is_flag=True, help="Print a LaTeX fragment, not text.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, not text.")
def derive(
    names: tuple[str, ...], settings: tuple[str, ...], everything: bool, latex: bool, as_json: bool
) -> None:
    """Derive a formula and check it by a second route.

    Prints the steps, the result and the checks of each NAME. Without a name, lists the derivations and their
    parameters.
    """
    if latex and as_json:
        raise click.UsageError("give --latex or --json, not both")
    if everything and names:
        raise click.UsageError("give names or --all, not both")
    if latex and not (names or everything):
        raise click.UsageError("--latex needs a name or --all")
    if settings and not names:
        raise click.UsageError("--set needs the name of a derivation")
    texts = _split(settings)

    # SymPy is slow to load, and --help does not need it.
    from nrqed.derivations import Derivation, registry

    titles = registry.catalogue()
    if not (names or everything):
        _print_catalogue(titles, {name: list(registry.accepted_parameters(name)) for name in titles}, as_json)
        return
    requests = [(name, registry.read_parameters(name, texts)) for name in names or titles]
    finished: list[Derivation] = []
    for name, parameters in requests:
        derivation = registry.derive(name, **parameters)
        if not as_json:
            click.echo(("\n" if finished else "") + (derivation.latex() if latex else derivation.text()))
        finished.append(derivation)
    if as_json:
        click.echo(json.dumps([derivation.to_dict() for derivation in finished], indent=2, allow_nan=False))
    if failed := [derivation.name for derivation in finished if not derivation.checked]:
        raise click.ClickException(f"a check failed in {', '.join(failed)}")


def _split(settings: tuple[str, ...]) -> dict[str, str]:
    texts: dict[str, str] = {}
    for setting in settings:
        key, _, value = (" ".join(part.split()) for part in setting.partition("="))
        if not (key and value):
            raise click.UsageError(f"--set takes KEY=VALUE, such as n=3, not {setting!r}")
        if key in texts:
            raise click.UsageError(f"--set gives {key} twice")
        texts[key] = value
    return texts


def _print_catalogue(titles: dict[str, str], parameters: dict[str, list[str]], as_json: bool) -> None:
    if as_json:
        entries = [{"name": name, "title": titles[name], "parameters": parameters[name]} for name in titles]
        click.echo(json.dumps(entries, indent=2))
        return
    rows = [(name, titles[name] + f" [{', '.join(keys)}]" * bool(keys)) for name, keys in parameters.items()]
    click.echo("\n".join(line.removeprefix(GAP) for line in columns(rows)))
