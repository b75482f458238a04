"""Write gscreen/literature/moments.csv from the nuclear spins and g factors that the package mendeleev lists.

Usage: pip install --no-deps mendeleev && python scripts/nuclear_moments.py. Only its database is read.
"""

import sqlite3
from fractions import Fraction
from importlib.metadata import distribution
from pathlib import Path

TARGET = Path(__file__).parents[1] / "gscreen" / "literature" / "moments.csv"
STORED_DIGITS = 1e-7  # The database holds single precision.

package = distribution("mendeleev")
database = sqlite3.connect(str(package.locate_file("mendeleev/elements.db")))
lines = [
    f"# Ground-state spins and magnetic moments of nuclei, from mendeleev {package.version} (MIT licence).",
    "# The parity is 0 where it is not listed. Moments are in nuclear magnetons.",
    "Z,A,spin,parity,moment,uncertainty",
]
query = """SELECT atomic_number, mass_number, spin, parity, g_factor, g_factor_uncertainty FROM isotopes
    WHERE atomic_number <= 100 AND spin != '0' AND g_factor != 0 AND g_factor_uncertainty > 0 ORDER BY 1, 2"""
for Z, A, written, parity, g, error in database.execute(query):
    spin, sign = float(Fraction(written)), {"+": 1, "-": -1}.get(parity, 0)
    lines.append(f"{Z},{A},{spin:g},{sign},{g * spin:.8g},{spin * max(error, STORED_DIGITS * abs(g)):.2g}")
TARGET.write_text("\n".join([*lines, ""]), encoding="utf-8")
