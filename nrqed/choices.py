"""The names that all four packages share. This module imports nothing heavy, so that `--help` can list them."""

from typing import Literal, get_args

__all__: list[str] = []

Gauge = Literal["feynman", "coulomb"]

PRECISIONS = ("quick", "standard", "high")  # from the least accurate to the most
GAUGES: tuple[Gauge, ...] = get_args(Gauge)
NUCLEAR_MODELS = ("point", "sphere", "fermi")
HYDROGENIC_STATES = tuple(
    f"{n}{orbital}" for n in range(1, 6) for orbital in ("s", "p1/2", "p3/2", "d3/2", "d5/2")[: 2 * n - 1]
)
VALENCE_STATES = ("2s", "2p1/2", "2p3/2")  # of an electron outside closed shells
# The contributions to the self-energy screening, in the order of Table II of Phys. Rev. A 102, 022815 (2020).
SCREENING_COLUMNS = ("po", "vrzee", "vrscr", "d_zee", "d_scr", "dd_se", "dver")
POTENTIALS = ("coulomb", "core-hartree", "kohn-sham", "dirac-slater")
SCREENING_POTENTIALS = POTENTIALS[1:]
COEFFICIENT_SETS = ("paper", "complete")  # of the Zα expansion
UNITS = {"g": "1", "energy": "eV", "hyperfine": "1"}  # of each observable of the all-order engine
OBSERVABLES = tuple(UNITS)
