"""The self-energy screening of the g factor of a Li-like ion."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import Any

import numpy as np

from fits.potentials import leading_rest
from gscreen.archive.lookup import open_archive
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.inputs.ions import Ion
from gscreen.records.uncertain import summary
from gscreen.solvers.all_order import Calculation, Request, with_results
from gscreen.solvers.conditions import Radius
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError

__all__: list[str] = []


_ONE_POTENTIAL = (
    "The uncertainty of all_orders is numerical. It leaves out the dependence on the potential, and the "
    "correlation that every potential misses; the command qed has both."
)


class ScreeningRequest(Request):
    """In a screening potential, the engine's results are completed with ⟨Q⟩_F of the shipped Hylleraas records."""

    def __init__(self, command: str, ion: str | float | Ion, **settings: Any) -> None:
        super().__init__(command, ion, **settings)
        self._screened = self.inputs["potential"] != "coulomb"
        if self._screened and self.ion.Z < 3:
            raise InputError(f"a screening potential needs a bound ion, Z ≥ 3, not Z = {self.ion.Z:g}")

    def compute(self, executor: Executor | None = None) -> Calculation:
        calculation = super().compute(executor)
        if not self._screened:
            return calculation
        with open_archive(executor=executor) as archive:
            q = FermiElements(archive).q(self.ion.Z)
        rest = leading_rest(q, calculation.values["Q1"], alpha=self.atom.alpha)
        values = {"leading_rest": rest, "all_orders": calculation.values["through_first_order"] + rest}
        missed = calculation.results["through_first_order"].missed_target
        results = {
            "leading_rest": summary(
                values["leading_rest"], "computed", "with ⟨Q⟩_F of the Hylleraas records"
            ),
            "all_orders": summary(values["all_orders"], "computed", missed_target=missed),
        }
        return with_results(
            calculation,
            calculation.results | results,
            values=calculation.values | values,
            diagnostics={"notes": [_ONE_POTENTIAL]},
        )


def screening(
    ion: str | float,
    *,
    precision: str = "standard",
    nucleus: str = "point",
    radius: Radius = None,
    alpha_inverse: float = ALPHA_INVERSE,
    gauge: str = "feynman",
    potential: str | Callable[[np.ndarray], np.ndarray] = "coulomb",
    executor: Executor | None = None,
) -> Calculation:
    """The self-energy screening of the g factor of a Li-like ion, with one exchanged photon, to all orders in Zα.

    ion: a name such as "Si" or "28Si11+", or Z, which need not be an integer.
    precision: "quick", "standard" or "high". A result that misses its target has `missed_target` set.
    nucleus: "point", "sphere" or "fermi".
    radius: the rms charge radius in fm, as 3.1224, "3.1224(24)" or a ufloat; by default, the isotope's.
    gauge: "feynman" or "coulomb", for the exchanged photon.
    potential: "coulomb", which gives the order 1/Z; "core-hartree", "kohn-sham" or "dirac-slater"; or a function
        N(r) of an array of radii in bohr, for the screening potential N(r)/r in atomic units.
    executor: where the tasks run; by default a `Run()`, with all cores and the user's store.

    The results are po, vrzee, vrscr, d_zee, d_scr, dd_se, dver, their total, G = total/(α² Zα), and the
    one-photon exchange correction one_photon. Impossible input raises InputError before any work.

    In a screening potential, all_orders = zeroth + total + counterterm + leading_rest is the screening to all orders
    in 1/Z. `allorder.screening` explains the other results.
    """
    settings = {"precision": precision, "nucleus": nucleus, "gauge": gauge, "potential": potential}
    request = ScreeningRequest("screening", ion, radius=radius, alpha_inverse=alpha_inverse, **settings)
    return request.compute(executor)
