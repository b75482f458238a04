"""The exchange of photons in each potential, and what the interaction behind `more_photons` misses at second order.

Run as `python benchmarks/more_photons.py 14 20`. An ion takes about a minute of CPU.
"""

import sys
import time

from allorder import Atom, two_photon_exchange
from allorder.calculations.more_photons import more_photons
from allorder.correlation.omissions import second_order_defect
from gscreen import Run
from gscreen.archive.lookup import open_archive
from gscreen.budgets.binding_term import g2
from nrqed.choices import POTENTIALS
from nrqed.constants import ALPHA

COLUMNS = ("relativistic", "soft_photons", "two_photon_breit")


def main(charges: list[float]) -> None:
    print("In 1e-9: Z, potential,", ", ".join(COLUMNS), end=", ")
    print("full QED less two_photon_breit, its bound, total; and the CPU seconds of more_photons")
    with Run(store=False, workers=1) as run, open_archive(executor=run) as archive:
        for Z in charges:
            atom, hylleraas = Atom(Z), ALPHA**2 * g2(archive, Z)
            for potential in POTENTIALS:
                qed = two_photon_exchange(atom, potential=potential, precision="quick", executor=run).values
                start = time.process_time()
                values = more_photons(atom, potential=potential, executor=run).values
                seconds = time.process_time() - start
                defect = qed["two_photon"] - values["two_photon_breit"]
                total = (
                    qed["zeroth"]
                    + qed["one_photon"]
                    + qed["two_photon"]
                    + hylleraas
                    + values["less_hylleraas"]
                )
                cells = [f"{1e9 * value:.2uS}" for value in (*(values[key] for key in COLUMNS), defect)]
                bound = f"{1e9 * second_order_defect(atom):.2f}"
                print(f"{Z:g}", potential, *cells, bound, f"{1e9 * total:.2uS}", f"{seconds:.1f}", flush=True)


if __name__ == "__main__":
    main([float(argument) for argument in sys.argv[1:]] or [14, 20])
