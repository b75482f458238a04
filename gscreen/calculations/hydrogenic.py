"""The QED corrections of one electron."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import allorder
from allorder.numerics.frames import Rows
from gscreen.budgets.polarisation import HADRONS_ESTIMATED
from gscreen.calculations.each_ion import Report, computed, gathered, one_or_many, requests_for
from gscreen.inputs.ions import Ions
from gscreen.solvers.all_order import Calculation, calculate, completed, run_engine
from gscreen.solvers.request import Radius, Request
from nrqed.constants import ALPHA_INVERSE

if TYPE_CHECKING:
    from allorder import LocalPotential

__all__: list[str] = []

_OTHERS = ("closed_loop", "hydrogenic_recoil")  # Their shipped records are separate ones.
_RECOIL_NUCLEUS = (
    "In P_recoil the finite nucleus enters the potential, but not the photon that it absorbs. Its uncertainty is "
    "numerical, and leaves that out."
)


def _all_results(asked: Request, executor: Executor) -> "allorder.Result":
    """The results of three calculations as one. The subterms and the partial waves are the self-energy's."""
    own, loops, recoil = (
        run_engine(replace(asked, command=each), executor) for each in (asked.command, *_OTHERS)
    )
    values = own.values | loops.values | {"P_recoil": recoil.values["P_recoil"]}
    rows = {key: row for each in (own, loops, recoil) for key, row in each.rows_of("budget").rows.items()}
    budget, missed = (
        Rows("result", {key: rows[key] for key in values}),
        own.missed | loops.missed | recoil.missed,
    )
    fields: dict[str, Any] = {**vars(own), "values": values, "budget": budget, "missed": missed}
    return allorder.Result(**fields)


def _hydrogenic(asked: Request, executor: Executor) -> Calculation:
    if asked.observable != "g":
        return calculate(asked, executor)
    calculation = calculate(asked, executor, _all_results)
    if hadrons := calculation.results.get("g_hadron_loop"):
        calculation.results["g_hadron_loop"] = replace(hadrons, source="estimate", citation=HADRONS_ESTIMATED)
    return completed(calculation, {}, *[_RECOIL_NUCLEUS] * (asked.nucleus != "point"))


@one_or_many
def hydrogenic(
    ion: Ions,
    state: str = "1s",
    *,
    precision: str = "standard",
    nucleus: str = "point",
    radius: Radius = None,
    alpha_inverse: float = ALPHA_INVERSE,
    observable: "str | LocalPotential" = "g",
    executor: Executor | None = None,
    report: Report = None,
) -> Calculation | list[Calculation]:
    """The one-loop corrections and the g factor of a hydrogen-like ion.

    state: an s, p or d state up to n = 5, such as "2s", "2p1/2" or "3d5/2".

    The results are F_se, with ΔE = (α/π) (Zα)⁴ F/n³; the Dirac value g_dirac; its self-energy correction
    g_se, which includes the anomaly; and the Uehling correction g_uehling. The closed electron loop also gives
    F_wichmann_kroll, g_wichmann_kroll and g_magnetic_loop. g_muon_loop and the estimate g_hadron_loop are Uehling
    loops. (m/M) (Zα)⁵ P_recoil/n³ is the recoil beyond the Breit approximation. The arguments are those of `screening`.

    With the `observable` "energy" or an `allorder.LocalPotential`, the results are dirac and its corrections
    self_energy and uehling. They are in eV, or plain numbers for a potential's shift of g.

    >>> gscreen.hydrogenic("Ne", "2s", precision="quick").values["F_se"]  # doctest: +SKIP
    """
    shared = {
        "precision": precision,
        "nucleus": nucleus,
        "alpha_inverse": alpha_inverse,
        "observable": observable,
    }
    requests = requests_for("hydrogenic", ion, radius=radius, state=state, **shared)
    return gathered(ion, computed(requests, _hydrogenic, executor, also=_OTHERS), report)
