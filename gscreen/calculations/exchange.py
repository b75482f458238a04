"""The interaction of the electrons, by the number of photons that they exchange."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from gscreen.archive.lookup import open_archive
from gscreen.budgets.binding_term import MORE_PHOTONS, binding_term
from gscreen.budgets.more_photons import more_photons_term
from gscreen.calculations.each_ion import Report, computed, gathered, one_or_many, requests_for, require_bound
from gscreen.calculations.screening import level_notes
from gscreen.inputs.ions import Ions
from gscreen.records.uncertain import Term, made_of
from gscreen.solvers.all_order import Calculation, calculate, completed, run_engine
from gscreen.solvers.request import Radius, Request
from nrqed.constants import ALPHA_INVERSE

if TYPE_CHECKING:
    from allorder import LocalPotential

__all__: list[str] = []

_ORDERS = ("zeroth", "one_photon", "two_photon")
_NOT_COMPUTED = "This is not computed. Its uncertainty is estimated from the sizes of one and two photons."


def _more_photons(asked: Request, calculation: Calculation, executor: Executor) -> Term:
    if asked.observable not in ("g", "energy"):
        return Term(calculation.values["more_photons"], "estimate", _NOT_COMPUTED)
    own = replace(asked, command="more_photons", settings={"potential": asked.settings["potential"]})
    values = run_engine(own, executor).values
    if not asked.is_g_of_lithium_like:
        return more_photons_term(own, calculation.values["two_photon"], values)
    with open_archive(executor=executor) as archive:
        binding = binding_term(archive, asked.ion.Z, asked.atom.alpha)
    return Term(values["less_hylleraas"] + binding, citation=MORE_PHOTONS)


def _exchange(asked: Request, executor: Executor) -> Calculation:
    """Two photons in full QED, completed with all further ones. The subterms and partial waves are the former's."""
    calculation = calculate(asked, executor)
    more = _more_photons(asked, calculation, executor)
    total = made_of(sum(calculation.values[key] for key in _ORDERS) + more.value, more)
    terms = {"more_photons": more, "total": total}
    return completed(calculation, terms, *level_notes(asked), last="two_photon_energy")


@one_or_many
def exchange(
    ion: Ions,
    *,
    precision: str = "standard",
    nucleus: str = "point",
    radius: Radius = None,
    alpha_inverse: float = ALPHA_INVERSE,
    gauge: str = "feynman",
    potential: str | Callable[[np.ndarray], np.ndarray] = "coulomb",
    observable: "str | LocalPotential" = "g",
    state: str | None = None,
    executor: Executor | None = None,
    report: Report = None,
) -> Calculation | list[Calculation]:
    """What the photons between its electrons add to the g factor or the energy of an ion, for Z from 3 to 100.

    The results are zeroth, the Dirac value in the screening potential less that without it; one_photon and two_photon,
    in full QED and with their counterterms; more_photons; and their total. more_photons comes from configuration
    interaction; for other observables it is zero with an estimated uncertainty. two_photon_energy is the second order
    of the energy, in hartree. The arguments and units are those of `screening`.

    >>> gscreen.exchange("Si", potential="kohn-sham", precision="quick").values["total"]  # doctest: +SKIP
    """
    shared = {
        "precision": precision,
        "nucleus": nucleus,
        "alpha_inverse": alpha_inverse,
        "observable": observable,
        "state": state,
    }
    requests = requests_for("exchange", ion, radius=radius, gauge=gauge, potential=potential, **shared)
    require_bound(requests, "the exchange of all photons")
    return gathered(ion, computed(requests, _exchange, executor, also=("more_photons",)), report)
