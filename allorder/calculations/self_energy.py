"""The calculations with a self-energy or a Uehling loop, and their results in terms of the engine's terms."""

import math
from concurrent.futures import Executor
from dataclasses import replace

from allorder.calculations.problems import HydrogenLike, SelfEnergyScreening, UehlingScreening
from allorder.calculations.settings import checked_gauge, g_target, resolution_of
from allorder.integration.engine import solve
from allorder.orbitals.atom import Atom
from allorder.result import Result, make_result
from nrqed.errors import one_of

__all__: list[str] = []

_F_TARGETS = {"quick": 1e-3, "standard": 1e-5, "high": 1e-6}
_SHELLS = {"1s": 1, "2s": 2}
_COLUMNS = {
    "po": ("po1", "po2"),
    "vrzee": ("vrzee",),
    "vrscr": ("vrscr_vertex", "vrscr_reducible"),
    **{term: (term,) for term in ("d_zee", "d_scr", "dd_se", "dver")},
}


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
    sums = solve(SelfEnergyScreening(atom, checked_gauge(gauge)), resolution_of(precision), executor)
    targets = dict.fromkeys([*_COLUMNS, "total"], g_target(precision, atom, photons=2))
    return make_result(sums, screening_results(atom), targets)


def uehling_screening(atom: Atom, *, precision: str = "standard", executor: Executor | None = None) -> Result:
    """The Uehling screening of order 1/Z of the g factor of the state 1s² 2s, to all orders in Zα.

    The results are `uehling`, with the loop both in the nuclear field and in the exchanged photon, and `one_photon`.
    """
    sums = solve(UehlingScreening(atom), resolution_of(precision), executor, loops=False)
    results = {
        "uehling": {"perturbed_orbitals": 1.0, "exchanged_photon": 1.0},
        "one_photon": {"one_photon": 1.0},
    }
    return make_result(sums, results, {"uehling": g_target(precision, atom, photons=2)})


def hydrogenic(
    atom: Atom, state: str = "1s", *, precision: str = "standard", executor: Executor | None = None
) -> Result:
    """The self-energy and the g factor of one electron in the state "1s" or "2s".

    The results are F_se, with ΔE = (α/π) (Zα)⁴ F/n³ mc²; the Dirac value g_dirac; its self-energy correction g_se,
    which includes α/π; and its Uehling correction g_uehling.
    """
    n, base = _SHELLS[one_of("state", state, _SHELLS)], resolution_of(precision)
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
    targets = {"F_se": _F_TARGETS[precision], "g_se": g_target(precision, atom, photons=1)}
    return make_result(solve(HydrogenLike(atom, n), resolution, executor), results, targets)
