"""A nonrelativistic state of two or three electrons."""

from concurrent.futures import Executor
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any

from gscreen.calculations.each_ion import Report, gathered, is_list, one_or_many
from gscreen.inputs.ions import Ions
from gscreen.records import Record
from gscreen.runs import Run
from gscreen.solvers.hylleraas import fermi_records, named_ions
from nrqed.hylleraas.tasks import Progress

if TYPE_CHECKING:
    import sympy

__all__: list[str] = []


@one_or_many
def fermi(
    ion: Ions,
    *,
    state: str | None = None,
    operator: "str | sympy.Expr | None" = None,
    mass: bool | float = False,
    precision: str = "standard",
    executor: Executor | None = None,
    progress: Progress | None = None,
    report: Report = None,
) -> Record | list[Record]:
    """A nonrelativistic state of a He-like or Li-like ion and its Fermi matrix elements, in atomic units.

    ion: a name such as "He", "Li+" or "Si11+", or Z up to 100, which need not be an integer; or a list of them.
        The charge chooses two or three electrons. Without one the state does, and without either there are three
        from Z = 3 on.
    state: "2s", "3s" or "2p" for three electrons, and "1S" or "3S" for two. The default is the ground state.
    operator: a formula such as "r^2", as for `nrqed.hylleraas.State.expectation`.
    mass: True for the finite mass of the ion's isotope, or a nuclear mass in electron masses.
    precision: "quick", "standard" or "high". For 1s² 2s that is ⟨δ⟩_F to 1e-4, 2e-6 or 2e-7; the other states have
        a target for the energy. A miss sets `missed_target`.
    executor: where the tasks run; by default a `Run()`, with all cores and the user's store.
    progress: called as progress(stage, fraction done), unless the task runs in another process.
    report: called with each record as soon as it is done.

    The results are energy, delta = ⟨Σδ³(r_a)⟩_F, q3 = ⟨ΣQ_a⁽³⁾⟩_F, and for an S state with a spin, g2 of
    g = 2 + α² g2 + …. An operator adds `operator` and `operator_fermi`, its plain and its Fermi element.
    `diagnostics` has delta_direct, a second route to delta, and the sequence of bases behind the uncertainties, ready
    for `pandas.DataFrame`. For example, fermi("He", state="3S", operator="r^2").values["operator"] is 22.93.

    docs/guides/hylleraas-state.md has more examples.
    """
    names: Any = ion if is_list(ion) else [ion]
    ions = named_ions(list(names), state, lists=is_list(ion))
    with nullcontext(executor) if executor else Run() as chosen:
        records = fermi_records(ions, precision, chosen, progress, state=state, operator=operator, mass=mass)
        return gathered(ion, records, report)
