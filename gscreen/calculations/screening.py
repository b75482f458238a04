"""The screening of the self-energy by the other electrons."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import TYPE_CHECKING

import numpy as np

from fits.potentials import leading_rest
from gscreen.archive.lookup import open_archive
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.calculations.each_ion import Report, computed, gathered, one_or_many, requests_for, require_bound
from gscreen.inputs.ions import Ions
from gscreen.records.uncertain import Term
from gscreen.solvers.all_order import Calculation, calculate, completed
from gscreen.solvers.request import Radius, Request
from nrqed.constants import ALPHA_INVERSE

if TYPE_CHECKING:
    from allorder import LocalPotential

__all__: list[str] = []

_ONE_POTENTIAL = (
    "The uncertainty of {} is numerical. It leaves out the dependence on the potential, and the "
    "correlation that every potential misses"
)
_NO_FIELD = "The energy has no magnetic field in it, so only po and vrscr differ from zero."
SHARES = "The results are shares of the Dirac splitting of the valence electron alone. The nuclear dipole is a point."
VALENCE = (
    "The results are those of the {} electron with the core. The energy of the core alone is not in them."
)


def level_notes(asked: Request) -> list[str]:
    *core, valence = asked.kind.configuration.split()
    if asked.observable == "hyperfine":
        return [SHARES]
    return [VALENCE.format(valence)] if asked.observable != "g" and core else []


def _screening(asked: Request, executor: Executor) -> Calculation:
    """In a screening potential, the g factor is completed with ⟨Q⟩_F of the shipped Hylleraas records."""
    calculation, screened = calculate(asked, executor), asked.settings["potential"] != "coulomb"
    if not (screened and asked.is_g_of_lithium_like):
        notes = [_NO_FIELD] * (asked.observable == "energy") + level_notes(asked)
        return completed(
            calculation, {}, *notes, *[_ONE_POTENTIAL.format("through_first_order") + "."] * screened
        )
    with open_archive(executor=executor) as archive:
        q = FermiElements(archive).q(asked.ion.Z)
    rest = leading_rest(q, calculation.values["Q1"], alpha=asked.atom.alpha)
    missed = calculation.results["through_first_order"].missed_target
    terms = {
        "leading_rest": Term(rest, citation="This uses ⟨Q⟩_F of the Hylleraas records."),
        "all_orders": Term(calculation.values["through_first_order"] + rest, missed_target=missed),
    }
    return completed(calculation, terms, _ONE_POTENTIAL.format("all_orders") + "; the command qed has both.")


@one_or_many
def screening(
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
    """The screening of the self-energy by one exchanged photon, to all orders in Zα, in the g factor or the energy.

    ion: a name such as "Si" or "28Si11+", or Z, which need not be an integer. A list of ions gives a list of results,
        one for each different ion. It is Li-like, unless its charge makes it He-like or B-like.
    precision: "quick", "standard" or "high". A result that misses its target has `missed_target` set.
    nucleus: "point", "sphere" or "fermi".
    radius: the rms charge radius in fm, as 3.1224, "3.1224(24)" or a ufloat; by default, the isotope's.
    alpha_inverse: 1/α; by default, that of CODATA 2018.
    gauge: "feynman" or "coulomb", for the exchanged photon.
    potential: "coulomb", which gives the order 1/Z; "core-hartree", "kohn-sham" or "dirac-slater"; or a function
        N(r) of an array of radii in bohr, for the screening potential N(r)/r in atomic units.
    observable: "g"; "energy", for the shift of the level in eV; "hyperfine", for shares of the Dirac splitting of 2s by
        a point dipole; or an `allorder.LocalPotential`, for its shift of the level in eV. A He-like ion has no g.
    state: that of the valence electron, "2s", "2p1/2" or "2p3/2"; by default, the lowest that is free.
    executor: where the tasks run; by default a `Run()`, with all cores and the user's store.
    report: a function that is called with each ion's result as soon as it is done.

    The results are po, vrzee, vrscr, d_zee, d_scr, dd_se, dver, their total, and the one-photon exchange correction
    one_photon. The g factor also has G = total/(α² Zα). Impossible input raises InputError before any work.

    In a screening potential, all_orders = zeroth + total + counterterm + leading_rest is the screening of the g of
    1s² 2s to all orders in 1/Z. `allorder.screening` explains the other results.

    >>> gscreen.screening("U90+", observable="energy", nucleus="fermi").values["total"]  # doctest: +SKIP
    """
    shared = {
        "precision": precision,
        "nucleus": nucleus,
        "alpha_inverse": alpha_inverse,
        "observable": observable,
        "state": state,
    }
    requests = requests_for("screening", ion, radius=radius, gauge=gauge, potential=potential, **shared)
    if potential != "coulomb":
        require_bound(requests, "a screening potential")
    return gathered(ion, computed(requests, _screening, executor), report)
