"""The interaction of the electrons in the g factor of a Li-like ion."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import nullcontext
from typing import Any

import numpy as np
from uncertainties import UFloat

from gscreen.archive.lookup import open_archive
from gscreen.budgets.binding_term import MORE_PHOTONS, binding_term
from gscreen.inputs.ions import Ion
from gscreen.records.uncertain import summary
from gscreen.runs import Run
from gscreen.solvers.all_order import Calculation, Request, with_results
from gscreen.solvers.catalogue import CATALOGUE
from gscreen.solvers.conditions import Radius
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError

__all__: list[str] = []

_ORDERS = ("zeroth", "one_photon", "two_photon", "more_photons")


class ExchangeRequest(Request):
    """Two photons in full QED, completed with all further ones. The subterms and partial waves are the former's."""

    def __init__(self, command: str, ion: str | float | Ion, **settings: Any) -> None:
        super().__init__(command, ion, **settings)
        if self.ion.Z < 3:
            raise InputError(f"the exchange of all photons needs a bound ion, Z ≥ 3, not Z = {self.ion.Z:g}")

    def load(self) -> None:
        super().load()
        CATALOGUE["more_photons"].load()

    def _more_photons(self, executor: Executor) -> UFloat:
        settings = {"potential": self.settings["potential"], "precision": self.inputs["precision"]}
        rest = (
            CATALOGUE["more_photons"]
            .load()(self.atom, executor=executor, **settings)
            .values["less_hylleraas"]
        )
        with open_archive(executor=executor) as archive:
            return rest + binding_term(archive, self.ion.Z, self.atom.alpha)

    def compute(self, executor: Executor | None = None) -> Calculation:
        with nullcontext(executor) if executor else Run() as chosen:
            calculation = super().compute(chosen)
            values = calculation.values | {"more_photons": self._more_photons(chosen)}
        values["total"] = sum(values[key] for key in _ORDERS)
        results = calculation.results | {
            "more_photons": summary(values["more_photons"], "computed", MORE_PHOTONS),
            "total": summary(values["total"], "computed"),
        }
        results = {key: results[key] for key in (*_ORDERS, "total", "two_photon_energy")}
        return with_results(
            calculation, results, command="exchange", values={key: values[key] for key in results}
        )


def exchange(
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
    """What the photons between its electrons add to the g factor of a Li-like ion, for Z from 3 to 100.

    The results are zeroth, the Dirac value in the screening potential less that without it; one_photon and two_photon,
    in full QED and with their counterterms; more_photons; and their total. two_photon_energy is the second order of
    the 2s electron's energy, in hartree. The arguments are those of `screening`.
    """
    settings = {"precision": precision, "nucleus": nucleus, "gauge": gauge, "potential": potential}
    request = ExchangeRequest(
        "two_photon_exchange", ion, radius=radius, alpha_inverse=alpha_inverse, **settings
    )
    return request.compute(executor)
