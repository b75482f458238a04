"""The QED corrections of one electron."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import allorder
from allorder.numerics.frames import Rows
from gscreen.budgets.polarisation import HADRONS_ESTIMATED
from gscreen.solvers.all_order import Calculation, Request, with_results
from gscreen.solvers.catalogue import CATALOGUE
from gscreen.solvers.conditions import Radius
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []

_ESTIMATES = {"g_hadron_loop": HADRONS_ESTIMATED}
_RECOIL_NUCLEUS = (
    "In P_recoil the finite nucleus enters the potential, but not the photon that it absorbs. Its uncertainty is "
    "numerical, and leaves that out."
)


def _all_results(atom: allorder.Atom, **settings: Any) -> "allorder.Result":
    """The results of three calculations as one. The subterms and the partial waves are the self-energy's."""
    own, loops = allorder.hydrogenic(atom, **settings), allorder.closed_loop(atom, **settings)
    recoil = allorder.hydrogenic_recoil(atom, **settings)
    values = own.values | loops.values | {"P_recoil": recoil.values["P_recoil"]}
    rows = {key: row for each in (own, loops, recoil) for key, row in each.rows_of("budget").rows.items()}
    budget, missed = (
        Rows("result", {key: rows[key] for key in values}),
        own.missed | loops.missed | recoil.missed,
    )
    fields: dict[str, Any] = {**vars(own), "values": values, "budget": budget, "missed": missed}
    return allorder.Result(**fields)


class HydrogenicRequest(Request):
    """The self-energy, with the closed loops and the recoil, whose shipped records are separate ones."""

    def load(self) -> None:
        for command in ("hydrogenic", "closed_loop", "hydrogenic_recoil"):
            CATALOGUE[command].load()

    def engine(self) -> Callable[..., "allorder.Result"]:
        return _all_results

    def compute(self, executor: Executor | None = None) -> Calculation:
        calculation = super().compute(executor)
        results = {
            key: replace(result, source="estimate", citation=_ESTIMATES[key]) if key in _ESTIMATES else result
            for key, result in calculation.results.items()
        }
        notes = {} if self.inputs["nucleus"] == "point" else {"notes": [_RECOIL_NUCLEUS]}
        return with_results(calculation, results, diagnostics=notes)


def hydrogenic(
    ion: str | float,
    state: str = "1s",
    *,
    precision: str = "standard",
    nucleus: str = "point",
    radius: Radius = None,
    alpha_inverse: float = ALPHA_INVERSE,
    executor: Executor | None = None,
) -> Calculation:
    """The one-loop corrections and the g factor of the state "1s" or "2s" of a hydrogen-like ion.

    The results are F_se, with ΔE = (α/π) (Zα)⁴ F/n³; the Dirac value g_dirac; its self-energy correction
    g_se, which includes α/π; and the Uehling correction g_uehling. The closed electron loop also gives
    F_wichmann_kroll, g_wichmann_kroll and g_magnetic_loop. g_muon_loop and the estimate g_hadron_loop are Uehling
    loops. (m/M) (Zα)⁵ P_recoil/n³ is the recoil beyond the Breit approximation. The arguments are those of `screening`.
    """
    settings = {"state": state, "precision": precision, "nucleus": nucleus}
    request = HydrogenicRequest("hydrogenic", ion, radius=radius, alpha_inverse=alpha_inverse, **settings)
    return request.compute(executor)
