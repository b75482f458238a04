"""Write gscreen/literature/binding_energies.csv from NIST's ionisation energies, as the package mendeleev has them.

Usage: pip install --no-deps mendeleev && python scripts/binding_energies.py. Only its database is read.
"""

import sqlite3
from importlib.metadata import distribution
from pathlib import Path

TARGET = Path(__file__).parents[1] / "gscreen" / "literature" / "binding_energies.csv"
MOST_ELECTRONS = 5
UNSTATED_SHARE = 0.1  # taken as the uncertainty of the few energies that have none

package = distribution("mendeleev")
database = sqlite3.connect(str(package.locate_file("mendeleev/elements.db")))
lines = [
    f"# Ionisation energies of the NIST Atomic Spectra Database, from mendeleev {package.version} (MIT licence).",
    "# A row is the energy that leaves so many electrons, from the row above, or first from the atom.",
    "# The uncertainties of several steps are added linearly, since those of one calculation are not independent.",
    "Z,electrons,energy_ev,uncertainty_ev",
]
for Z in range(1, 101):
    query = "SELECT ionization_energy, uncertainty FROM ionizationenergies WHERE atomic_number = ? ORDER BY ion_charge"
    steps = [(energy, error or UNSTATED_SHARE * energy) for energy, error in database.execute(query, (Z,))]
    assert len(steps) == Z
    done = 0
    for electrons in range(min(Z - 1, MOST_ELECTRONS), -1, -1):
        energy, error = map(sum, zip(*steps[done : Z - electrons], strict=True))
        lines.append(f"{Z},{electrons},{energy:.12g},{error:.2g}")
        done = Z - electrons
TARGET.write_text("\n".join([*lines, ""]), encoding="utf-8")
