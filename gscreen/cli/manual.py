"""Where the manual explains each command. Its help ends with that."""

__all__: list[str] = []

_EVERY_COMMAND = "docs/reference/commands.md"
PAGES = {
    "cache": ("docs/reference/runs.md",),
    "check": ("docs/guides/check.md", "docs/reference/checks.md"),
    "derive": ("docs/guides/derive.md", "docs/reference/derivations.md"),
    "energy": ("docs/guides/energies.md", "docs/theory/energies.md"),
    "exchange": ("docs/theory/exchange.md", "docs/theory/more-photons.md"),
    "fermi": ("docs/guides/hylleraas-state.md", "docs/theory/hylleraas.md"),
    "fit": ("docs/guides/fits.md", "docs/reference/tables-to-fit.md"),
    "g": ("docs/guides/g.md", "docs/guides/measurements.md", "docs/theory/index.md"),
    "hyperfine": ("docs/theory/hyperfine.md",),
    "hydrogenic": (
        "docs/theory/self-energy.md",
        "docs/reference/accuracy.md",
        "docs/theory/closed-loop.md",
        "docs/theory/recoil.md",
    ),
    "plot": ("docs/guides/tables.md",),
    "qed": ("docs/reference/qed.md", "docs/theory/potentials.md"),
    "regenerate": ("docs/reference/qed.md",),
    "screening": ("docs/theory/self-energy.md", "docs/theory/potentials.md", "docs/reference/accuracy.md"),
    "table": ("docs/guides/tables.md",),
    "trap": ("docs/guides/measurements.md",),
}


def pointer(command: str) -> str:
    pages = ", ".join([*PAGES.get(command, ()), _EVERY_COMMAND])
    return f"The manual, in the source of gscreen: {pages}."
