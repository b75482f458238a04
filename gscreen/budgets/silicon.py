"""The budget of the g factor of ²⁸Si¹¹⁺: Table IV of Phys. Rev. A 102, 022815 (2020)."""

import math
from dataclasses import replace
from typing import NamedTuple

from uncertainties import UFloat

from gscreen.archive.lookup import Archive
from gscreen.budgets.polarisation import with_retired_errors
from gscreen.budgets.qed_screening import (
    BY_PAPERS_RULE,
    HigherOrders,
    one_electron_qed,
    screening_terms,
)
from gscreen.budgets.sized import SizedIon
from gscreen.budgets.whole_g import PARTLY_COMPUTED
from gscreen.inputs.ions import Ion
from gscreen.inputs.masses import mass_ratio
from gscreen.literature.published import FREE_ELECTRON_G, TABLE_IV, TABLE_IV_TOTALS, TOTAL_G
from gscreen.records.deviates import components_of, deviate
from gscreen.records.notation import concise
from gscreen.records.prose import MILLIONTH, Number, Prose
from gscreen.records.record import Quantity, Record
from gscreen.records.uncertain import added, deviation, made_of, summary

__all__: list[str] = []

SILICON = Ion(14, mass_number=28)


class Effect(NamedTuple):
    name: str
    order: str


EFFECTS = {
    "dirac": Effect("Electron-electron interaction", "1/Z^0"),
    "one_photon": Effect("Electron-electron interaction", "1/Z^1"),
    "two_photon": Effect("Electron-electron interaction", "1/Z^2"),
    "more_photons": Effect("Electron-electron interaction", "1/Z^3+"),
    "finite_size_0": Effect("Finite nuclear size", "1/Z^0"),
    "finite_size_1": Effect("Finite nuclear size", "1/Z^1"),
    "one_loop_0": Effect("One-loop QED", "1/Z^0"),
    "one_loop_1": Effect("One-loop QED", "1/Z^1"),
    "one_loop_2": Effect("One-loop QED", "1/Z^2+"),
    "two_loop_0": Effect("Two-loop QED", "1/Z^0"),
    "two_loop_1": Effect("Two-loop QED", "1/Z^1"),
    "three_loop_0": Effect("Three-loop QED", "1/Z^0"),
    "recoil_0": Effect("Recoil", "1/Z^0"),
    "recoil_1": Effect("Recoil", "1/Z^1"),
    "recoil_2": Effect("Recoil", "1/Z^2+"),
    "radiative_recoil_0": Effect("Radiative recoil", "1/Z^0"),
    "radiative_recoil_1": Effect("Radiative recoil", "1/Z^1+"),
    "quadratic_recoil_0": Effect("Quadratic recoil", "1/Z^0"),
}
_POINT_RECOIL = (
    "This is for a point nucleus, and treats the interaction of the electrons in the Breit approximation."
)
_RECOIL = {
    "recoil_0": ("hydrogenic_recoil", "recoil"),
    "recoil_1": ("recoil_screening", "first_order"),
    "recoil_2": ("recoil_screening", "higher_orders"),
}
_ELECTRON_LOOP = "This is the self-energy and the electron's loop, without the loops of muons and hadrons."
TOTALS = {
    "total": "Sum of the above",
    "theory_2014": "Theory (2014)",
    "theory_2019": "Theory (2019)",
    "theory_2020": "Theory (2020)",
    "theory_2021": "Theory (2021)",
    "theory_2022": "Theory (2022)",
    "experiment": "Experiment",
}


def _published_total(name: str) -> Quantity:
    """g minus the free electron's g, whose uncertainty is too small to count."""
    if name in TABLE_IV_TOTALS:
        return TABLE_IV_TOTALS[name]
    return replace(TOTAL_G[14][name], value=TOTAL_G[14][name].value - FREE_ELECTRON_G.value)


def published_rows() -> dict[str, Quantity]:
    """What the paper has for each row that gscreen computes."""
    own = ("dirac", "one_photon", "finite_size_0", "finite_size_1", "one_loop_0", "one_loop_1", "one_loop_2")
    return {key: TABLE_IV[EFFECTS[key]] for key in (*own, *_RECOIL)} | {
        "total": TABLE_IV_TOTALS["Theory (2020)"]
    }


def _by_rule(ours: UFloat) -> str:
    shown = concise(1e6 * ours.nominal_value, 1e6 * ours.std_dev, exponent=False)
    return Prose(
        f"{BY_PAPERS_RULE} Screening potentials give ",
        Number(shown),
        " × ",
        MILLIONTH,
        " (higher_order of Table III). That is not in this sum, "
        "whose exchange terms are those of the Coulomb potential.",
    )


def budget(archive: Archive) -> Record:
    """Every row that gscreen can compute, the published others, and their sum, which is g − g_e."""
    sized = SizedIon(archive, SILICON)
    dirac, one_loop = sized.point("hydrogenic", "g_dirac"), one_electron_qed(sized)
    screening = screening_terms(archive, sized, HigherOrders(archive))
    own = {
        "dirac": dirac._replace(value=dirac.value - 2),
        "one_photon": sized.point("screening", "one_photon"),
        "finite_size_0": sized.shift("hydrogenic", "g_dirac"),
        "finite_size_1": sized.shift("screening", "one_photon"),
        "one_loop_0": made_of(one_loop.value - archive.alpha / math.pi, one_loop, citation=_ELECTRON_LOOP),
        "one_loop_1": added(
            *(screening[key] for key in ("se_point", "se_fns", "vp")), citation=_ELECTRON_LOOP
        ),
        "one_loop_2": screening["higher_order_paper"]._replace(
            citation=_by_rule(screening["higher_order"].value)
        ),
    }
    for row, (command, key) in _RECOIL.items():
        recoil = sized.point(command, key)
        own[row] = made_of(mass_ratio(SILICON) * recoil.value, recoil, citation=_POINT_RECOIL)
    results = {key: summary(*own[key]) if key in own else TABLE_IV[row] for key, row in EFFECTS.items()}
    published = {
        key: result.value + result.uncertainty * deviate("literature", f"{key} of Table IV")
        for key, result in results.items()
        if key not in own
    }
    total = sum(own[key].value if key in own else published[key] for key in EFFECTS)
    results["total"] = summary(total, "estimate", PARTLY_COMPUTED)
    results = with_retired_errors(results, ("one_loop_0", "one_loop_1", "one_loop_2", "total"))
    results |= {key: _published_total(name) for key, name in TOTALS.items() if key != "total"}
    gaps = {key: deviation(results[key], results["experiment"]) for key in TOTALS if key != "experiment"}
    results |= {
        key: replace(results[key], components=components_of(value)) for key, value in published.items()
    }
    diagnostics = {"sigma_from_experiment": gaps, **archive.origin}
    return sized.request.record(results, __name__, command="table", diagnostics=diagnostics)
