"""The calculations of the vacuum polarisation that the electron's Uehling loop leaves out."""

import math
from concurrent.futures import Executor

import numpy as np

from allorder.calculations.closed_problems import (
    SCREENING_TERMS,
    BareValenceLoops,
    OneElectronLoops,
    ScreenedLoops,
)
from allorder.calculations.settings import g_target
from allorder.integration.closed_engine import ClosedResolution, solve_closed
from allorder.orbitals.atom import Atom
from allorder.orbitals.screened_atom import Potential, in_potential
from allorder.result import Result, Sums, make_result
from nrqed.choices import HYDROGENIC_STATES
from nrqed.errors import one_of

__all__: list[str] = []

RESOLUTIONS = {
    "quick": ClosedResolution(digits=6.2, wave_step=0.36, window=35, wave_scale=3, momentum_order=11),
    "standard": ClosedResolution(digits=7.2, wave_step=0.3, window=55, wave_scale=2, momentum_order=13),
    "high": ClosedResolution(digits=8.4, wave_step=0.25, window=100, wave_scale=2, momentum_order=14),
}
_RELATIVE_TARGETS = {"quick": 1e-3, "standard": 1e-4, "high": 1e-5}
# A screening correction needs fewer digits of itself. Its sample ends sooner, where rounding errors are still small.
_SCREENING_RESOLUTIONS = {
    "quick": ClosedResolution(digits=5.0, wave_step=0.45, window=20, wave_scale=15, momentum_order=9),
    "standard": ClosedResolution(digits=6.0, wave_step=0.36, window=35, wave_scale=14, momentum_order=11),
    "high": ClosedResolution(digits=7.2, wave_step=0.28, window=50, wave_scale=12, momentum_order=13),
}


def _with_heavy_loop_errors(sums: Sums) -> Sums:
    """The term `hadrons_uncertainty` becomes an error of the term `hadrons`."""
    row = np.zeros((1, len(sums.terms)))
    row[0, sums.terms.index("hadrons")] = sums.parts["momentum_space"][
        sums.terms.index("hadrons_uncertainty")
    ]
    return sums._replace(errors={**sums.errors, "hadronic_model": row})


def closed_loop(
    atom: Atom, state: str = "1s", *, precision: str = "standard", executor: Executor | None = None
) -> Result:
    """The vacuum polarisation beyond the electron's Uehling loop, for one electron in the state "1s" or "2s".

    The results are F_wichmann_kroll, with ΔE = (α/π) (Zα)⁴ F/n³ mc², and the corrections to g: g_wichmann_kroll and
    g_magnetic_loop, to all orders in Zα; g_muon_loop, the muon's Uehling loop; and g_hadron_loop, an estimate.
    """
    n = 1 + HYDROGENIC_STATES.index(one_of("state", state, HYDROGENIC_STATES))
    resolution = RESOLUTIONS[one_of("precision", precision, RESOLUTIONS)]
    sums = _with_heavy_loop_errors(solve_closed(OneElectronLoops(atom, n), resolution, executor))
    electron = {
        "F_wichmann_kroll": {"energy": n**3 * math.pi / (atom.alpha * atom.coupling**4)},
        "g_wichmann_kroll": {"g_wichmann_kroll": 1.0},
        "g_magnetic_loop": {"g_magnetic_loop": 1.0},
    }
    results = {**electron, "g_muon_loop": {"muon": 1.0}, "g_hadron_loop": {"hadrons": 1.0}}
    values = make_result(sums, results, {}).values
    targets = {key: _RELATIVE_TARGETS[precision] * abs(values[key].nominal_value) for key in electron}
    return make_result(sums, results, targets)


def closed_loop_screening(
    atom: Atom,
    *,
    precision: str = "standard",
    potential: Potential = "coulomb",
    executor: Executor | None = None,
) -> Result:
    """The screening of the vacuum polarisation beyond the electron's Uehling loop, in the g factor of 1s² 2s.

    With one exchanged photon, the results are wichmann_kroll and magnetic_loop; photon_electric and photon_magnetic,
    the bound loop in that photon without and with the external field attached to it; and their `total`. Apart from
    it stand muon_loop and the estimate hadron_loop.

    A screening `potential` adds zeroth, counterterm, and all_orders = zeroth + total + counterterm. The two heavy
    loops then are such sums too.
    """
    resolution = _SCREENING_RESOLUTIONS[one_of("precision", precision, RESOLUTIONS)]
    binding = in_potential(atom, potential)
    sums = solve_closed(ScreenedLoops(atom, binding), resolution, executor)
    results = {term: {term: 1.0} for term in SCREENING_TERMS} | {"total": dict.fromkeys(SCREENING_TERMS, 1.0)}
    if binding != atom:
        sums = sums.less(solve_closed(BareValenceLoops(atom), resolution, executor))
        added = {"zeroth": 1.0, "counterterm": 1.0}
        results |= {term: {term: 1.0} for term in added} | {"all_orders": results["total"] | added}
    targets = dict.fromkeys(results, g_target(precision, atom, photons=2))
    results |= {"muon_loop": {"muon": 1.0}, "hadron_loop": {"hadrons": 1.0}}
    return make_result(_with_heavy_loop_errors(sums), results, targets)
