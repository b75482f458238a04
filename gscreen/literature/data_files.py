"""The tables of published numbers that lie beside this file."""

from pathlib import Path

__all__: list[str] = []


def rows_of(name: str) -> list[list[float]]:
    """The rows of a CSV file, without its credit and its header."""
    lines = Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()
    return [list(map(float, line.split(","))) for line in lines if line[:1].isdigit()]
