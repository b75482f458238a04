"""Every calculation, declared once: its command, its function, its labels and its shipped records."""

from gscreen.catalogue import budgets, energy, exchange, fermi, fit, hyperfine, one_electron, screening
from gscreen.catalogue.declaration import Label

__all__: list[str] = []

CATALOGUE = {
    declaration.command: declaration
    for module in (fermi, screening, one_electron, exchange, budgets, energy, hyperfine, fit)
    for declaration in module.DECLARATIONS
}


def label(command: str, key: str) -> Label:
    """A result without a label is shown in plain numbers."""
    labels = CATALOGUE[command].labels if command in CATALOGUE else {}
    return labels.get(key) or labels.get("*") or Label("")
