"""Where the manual explains each command. Its help ends with that."""

__all__: list[str] = []

_EVERY_COMMAND = "docs/commands.md"
PAGES = {
    "cache": ("docs/runs.md",),
    "check": ("docs/check.md",),
    "derive": ("docs/derivations.md",),
    "exchange": ("docs/exchange.md", "docs/more-photons.md"),
    "fermi": ("docs/hylleraas.md",),
    "fit": ("docs/fits.md",),
    "g": ("docs/g.md",),
    "hydrogenic": ("docs/method.md", "docs/accuracy.md", "docs/closed-loop.md", "docs/recoil.md"),
    "plot": ("docs/tables.md",),
    "qed": ("docs/tables.md", "docs/potentials.md"),
    "regenerate": ("docs/tables.md",),
    "screening": ("docs/method.md", "docs/potentials.md", "docs/accuracy.md"),
    "table": ("docs/tables.md",),
}


def pointer(command: str) -> str:
    pages = ", ".join([*PAGES.get(command, ()), _EVERY_COMMAND])
    return f"The manual, in the source of gscreen: {pages}."
