"""The rule for the uncertainty of a result in screening potentials, where the truth is known; and two more studies.

    python benchmarks/potentials.py rule [Z ...]    # every Z from 3 to 100 takes a few minutes
    python benchmarks/potentials.py breit|size|cost [Z ...]

`rule` takes ⟨δ⟩_F and the orders α² and α³ of g through first order in the three potentials, as `qed` takes the QED
screening, and holds them against the Hylleraas solver. It exits 1 if the rule does not cover a distance.
`breit` does the same in heavy ions for one-photon exchange, where two-photon exchange gives the next order.
`cost` times a run in a potential against one without.
`size` sets the finite-size shift of the self-energy screening in a potential beside that of order 1/Z.
"""

import math
import resource
import sys
import time

import pandas as pd

import allorder
import gscreen
from allorder import Atom, FermiNucleus
from allorder.contributions.leading_order import through_first_order
from allorder.orbitals.screened_atom import in_potential
from fits.potentials import mean_of_potentials, missed_correlation
from gscreen.archive.lookup import open_archive
from gscreen.budgets.binding_term import g2
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import default_radius
from nrqed.choices import SCREENING_POTENTIALS


def rule(charges: list[int]) -> int:
    rows = []
    with open_archive() as archive:
        elements = FermiElements(archive)
        for Z in charges:
            held = [through_first_order(in_potential(Atom(Z), name), 14) for name in SCREENING_POTENTIALS]
            for name, exact, bare, values in (
                ("α²", g2(archive, Z).nominal_value, -(Z**2) / 6, [one.g_breit for one in held]),
                ("α³", elements.q(Z).nominal_value, Z**2 / 24, [one.q for one in held]),
                ("⟨δ⟩_F", elements.delta(Z).nominal_value, Z**3 / (8 * math.pi), [one.delta for one in held]),
            ):
                mean = mean_of_potentials(values)
                # Without the allowance for relativity, which these quantities do not need.
                missed = missed_correlation(Z, mean - bare, alpha=0.0)
                distance, unit = abs(mean.nominal_value - exact), abs(mean.nominal_value - bare) / Z
                rows.append(
                    {
                        "quantity": name,
                        "Z": Z,
                        "share missed by one potential": max(abs(value - exact) for value in values) / unit,
                        "by their mean": distance / unit,
                        "distance / spread": distance / mean.std_dev,
                        "distance / uncertainty": distance / (mean + missed).std_dev,
                    }
                )
    table = pd.DataFrame(rows).set_index(["quantity", "Z"]).sort_index()
    print(table.round(3).to_string())
    print(f"\nAt most:\n{table.groupby('quantity').max().round(3).to_string()}")
    return int((table["distance / uncertainty"] > 1).any())


def breit(charges: list[int]) -> int:
    ratios = []
    with open_archive("quick") as archive:
        for Z in charges:
            radius, held = default_radius(Ion(Z)).value, {}
            for name in SCREENING_POTENTIALS:
                results = archive.get("screening", Z, nucleus="fermi", radius=radius, potential=name).results
                held[name] = sum(
                    results[f"one_photon{part}"].value for part in ("_zeroth", "", "_counterterm")
                )
            second = allorder.two_photon_exchange(
                Atom(Z, nucleus=FermiNucleus(radius)),
                potential="kohn-sham",
                precision="quick",
                executor=archive.executor,
            ).values["two_photon"]
            mean = mean_of_potentials(list(held.values()))
            distance = abs(held["kohn-sham"] + second.nominal_value - mean.nominal_value)
            ratios.append(distance / (mean + missed_correlation(Z, mean, alpha=archive.alpha)).std_dev)
            share = distance * Z / mean.nominal_value
            print(f"Z = {Z}: share missed by the mean {share:.3f}, distance / uncertainty {ratios[-1]:.2f}")
    return int(max(ratios) > 1)


def cost(charges: list[int]) -> int:
    def seconds(Z: int, **settings: str) -> float:
        start = time.process_time()
        with gscreen.Run(workers=1, store=False) as run:
            gscreen.screening(Z, executor=run, **settings)
        return time.process_time() - start

    seconds(100, precision="quick")  # loads the kernels
    for Z in charges:
        print(f"Z = {Z}: {seconds(Z, potential='kohn-sham') / seconds(Z):.2f} times the CPU time")
    print(f"At most {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB (on Linux)")
    return 0


def size(charges: list[int]) -> int:
    print("Z, then in 1e-6: order 1/Z, the paper's rule, Kohn–Sham; and the share of the excess that is left")
    for Z in charges:
        point, finite = (
            gscreen.screening(Z, potential="kohn-sham", **nucleus).values["all_orders"]
            for nucleus in ({}, {"nucleus": "fermi", "radius": default_radius(Ion(Z)).value})
        )
        row = gscreen.qed(Z).results
        direct, scaled = row["se_fns"].value, row["se_fns_scaled"].value
        left = (finite - point - scaled) / (direct - scaled)
        print(
            Z, f"{1e6 * direct:.6f} {1e6 * scaled:.6f} {1e6 * (finite - point):.2uS} {left:.2uS}", flush=True
        )
    return 0


def main() -> int:
    study, default = {
        "rule": (rule, range(3, 101)),
        "size": (size, (32, 54, 92)),
        "breit": (breit, (54, 92)),
        "cost": (cost, (14,)),
    }[sys.argv[1]]
    return study([int(word) for word in sys.argv[2:]] or list(default))


if __name__ == "__main__":
    sys.exit(main())
