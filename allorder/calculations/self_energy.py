"""The public calculations: their precisions, their targets, and their results in terms of the engine's terms."""

import math
from collections.abc import Collection
from concurrent.futures import Executor
from dataclasses import replace
from typing import cast, get_args

from allorder.calculations.problems import HydrogenLike, SelfEnergyScreening, UehlingScreening
from allorder.integration.engine import solve
from allorder.integration.tasks import Resolution
from allorder.orbitals.atom import Atom
from allorder.orbitals.photon import Gauge
from allorder.result import Result, make_result
from nrqed.constants import ALPHA
from nrqed.errors import InputError

__all__: list[str] = []

RESOLUTIONS = {
    "quick": Resolution(digits=11.4, wave_step=0.44, momentum_order=7),
    "standard": Resolution(digits=13.0, wave_step=0.35, momentum_order=9),
    "high": Resolution(digits=14.7, wave_step=0.26, momentum_order=10),
}
_G_TARGETS = {"quick": 4e-10, "standard": 2e-11, "high": 1e-12}
_F_TARGETS = {"quick": 1e-3, "standard": 1e-5, "high": 1e-6}
_SHELLS = {"1s": 1, "2s": 2}
_COLUMNS = {
    "po": ("po1", "po2"),
    "vrzee": ("vrzee",),
    "vrscr": ("vrscr_vertex", "vrscr_reducible"),
    **{term: (term,) for term in ("d_zee", "d_scr", "dd_se", "dver")},
}


def _chosen(name: str, choice: str, choices: Collection[str]) -> str:
    if choice not in choices:
        raise InputError(f"the {name} must be one of {', '.join(choices)}, not {choice!r}")
    return choice


def _resolution(precision: str) -> Resolution:
    return RESOLUTIONS[_chosen("precision", precision, RESOLUTIONS)]


def _gauge(gauge: str) -> Gauge:
    return cast(Gauge, _chosen("gauge", gauge, get_args(Gauge)))


def _g_target(precision: str, atom: Atom, photons: int) -> float:
    """At fixed Zα, a correction grows with α as its number of photons, and so does its error."""
    return _G_TARGETS[precision] * max(1.0, atom.alpha / ALPHA) ** photons


def screening_results(atom: Atom) -> dict[str, dict[str, float]]:
    columns = {key: dict.fromkeys(terms, 1.0) for key, terms in _COLUMNS.items()}
    total = {term: 1.0 for terms in _COLUMNS.values() for term in terms}
    scaled = dict.fromkeys(total, 1 / (atom.alpha**2 * atom.coupling))
    return {**columns, "total": total, "G": scaled, "one_photon": {"one_photon": 1.0}}


def screening(
    atom: Atom, *, precision: str = "standard", gauge: str = "feynman", executor: Executor | None = None
) -> Result:
    """The self-energy screening of order 1/Z of the g factor of the state 1s² 2s, to all orders in Zα.

    The results are the seven contributions po, vrzee, vrscr, d_zee, d_scr, dd_se and dver of Yerokhin et al.,
    Phys. Rev. A 102, 022815 (2020), their total, G = total/(α² Zα), and the one-photon exchange correction.
    `gauge` is that of the exchanged photon. Tasks go to `executor`; by default, to threads on all cores.
    """
    sums = solve(SelfEnergyScreening(atom, _gauge(gauge)), _resolution(precision), executor)
    targets = dict.fromkeys([*_COLUMNS, "total"], _g_target(precision, atom, photons=2))
    return make_result(sums, screening_results(atom), targets)


def uehling_screening(atom: Atom, *, precision: str = "standard", executor: Executor | None = None) -> Result:
    """The Uehling screening of order 1/Z of the g factor of the state 1s² 2s, to all orders in Zα.

    The results are `uehling`, with the loop both in the nuclear field and in the exchanged photon, and `one_photon`.
    """
    sums = solve(UehlingScreening(atom), _resolution(precision), executor, loops=False)
    results = {
        "uehling": {"perturbed_orbitals": 1.0, "exchanged_photon": 1.0},
        "one_photon": {"one_photon": 1.0},
    }
    return make_result(sums, results, {"uehling": _g_target(precision, atom, photons=2)})


def hydrogenic(
    atom: Atom, state: str = "1s", *, precision: str = "standard", executor: Executor | None = None
) -> Result:
    """The self-energy and the g factor of one electron in the state "1s" or "2s".

    The results are F_se, with ΔE = (α/π) (Zα)⁴ F/n³ mc²; the Dirac value g_dirac; its self-energy correction g_se,
    which includes α/π; and its Uehling correction g_uehling.
    """
    n, base = _SHELLS[_chosen("state", state, _SHELLS)], _resolution(precision)
    # These loops are few and cheap, but larger than a screening term, and F is what is left after (Zα)² cancels.
    # Beyond the two bounds, refining only adds rounding error.
    resolution = replace(
        base,
        digits=min(base.digits + 1 - math.log10(atom.coupling), 15.5),
        wave_step=max(0.8 * base.wave_step, 0.26),
        momentum_order=base.momentum_order + 3,
    )
    results = {
        "F_se": {"self_energy": n**3 * math.pi / (atom.alpha * atom.coupling**4)},
        "g_dirac": {"g_dirac": 1.0},
        "g_se": {"g_irreducible": 1.0, "g_vertex": 1.0},
        "g_uehling": {"g_uehling": 1.0},
    }
    targets = {"F_se": _F_TARGETS[precision], "g_se": _g_target(precision, atom, photons=1)}
    return make_result(solve(HydrogenLike(atom, n), resolution, executor), results, targets)
