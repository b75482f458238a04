"""The prediction of docs/theory/logarithm.md: g_se of one 2s electron at first order in two smooth potentials.

Computes G(Zα) with the engine, fits it, and prints the fitted coefficients beside the derived ones.
"""

import argparse
import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import sympy as sp

import fits
from allorder import Atom
from allorder.calculations.precisions import resolution_of
from allorder.contributions.self_energy import SELF_ENERGY
from allorder.integration.engine import solve
from allorder.integration.problem import Part, Problem
from allorder.observables.observable import Observable
from allorder.orbitals.configuration import one_electron
from allorder.orbitals.space import scalar_operator
from allorder.orbitals.states import FieldSource, Profile
from allorder.result import make_result
from allorder.rules.varied import Perturbation
from gscreen import Run
from nrqed.choices import PRECISIONS
from nrqed.constants import ALPHA
from nrqed.expansion.local_potential import response
from nrqed.symbols import r

POTENTIALS = {"exp(−r)": (0, sp.Integer(1)), "r exp(−r/2)": (1, sp.Rational(1, 2))}  # k and a of rᵏ exp(−a r)
CHARGES = (2, 3, 4, 6, 8, 10, 13, 16, 20, 24, 28, 33, 38, 44, 50, 56, 63, 70, 77, 84, 92, 100)


def source(k, a, coupling, q):
    """q² U(q)/4π = q ∫ r U sin(qr) dr, for U = α Zα u(Zα r) in units of m."""
    y = q / coupling
    return ALPHA * y * math.factorial(k + 1) * ((a - 1j * y) ** -(k + 2)).imag


@dataclass(frozen=True)
class ShiftOfG(Observable):
    k: int
    a: float

    def perturbations(self, space):
        coupling = space.binding.coupling
        x = coupling * space.grid.r
        values = ALPHA * coupling * x**self.k * np.exp(-self.a * x)
        U = scalar_operator(Profile(values, (FieldSource(1.0, partial(source, self.k, self.a, coupling)),)))
        return Perturbation(U), Perturbation(space.zeeman)


def scaled(Z, precision, run):
    parts = tuple(Part(SELF_ENERGY, ShiftOfG(k, float(a)), name) for name, (k, a) in POTENTIALS.items())
    sums = solve(Problem(Atom(Z), one_electron(2), tuple(POTENTIALS), parts), resolution_of(precision), run)
    scale = fits.scaled_screening(Z, 1.0, alpha=ALPHA)
    return make_result(sums, {name: {name: scale} for name in POTENTIALS}, {}).values


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--precision", choices=PRECISIONS, default="high")
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    with Run(workers=options.workers) as run:
        rows = [scaled(Z, options.precision, run) for Z in CHARGES]

    print("| u(r) | Coefficient | Held fixed | Fitted | Predicted | Deviation |\n|---|---|---|---|---|---|")
    for name, (k, a) in POTENTIALS.items():
        derived = response(r**k * sp.exp(-a * r))
        known = {"g30": float(derived.g30), "g51": float(derived.g51), "g60": float(derived.g60)}
        for count, coefficient in enumerate(known):
            held = dict(list(known.items())[:count])
            fit = fits.fit_z_alpha(np.array(CHARGES) * ALPHA, [row[name] for row in rows], held, order=5)
            found, predicted = fit.coefficients[coefficient], known[coefficient]
            cells = [name, coefficient, ", ".join(held), f"{found:.2uS}", f"{predicted:.8f}"]
            print("|", " | ".join(cells), f"| {(found.n - predicted) / found.s:+.1f}σ |")
