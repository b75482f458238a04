"""The nonrelativistic ground state of a Li-like ion."""

from concurrent.futures import Executor
from contextlib import nullcontext

from gscreen.inputs.ions import parse_ion
from gscreen.records import Record
from gscreen.runs import Run
from gscreen.solvers.hylleraas import fermi_records
from nrqed.hylleraas.tasks import Progress

__all__: list[str] = []


def fermi(
    ion: str | float,
    *,
    precision: str = "standard",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Record:
    """The nonrelativistic ground state of a Li-like ion and its Fermi matrix elements, in atomic units.

    ion: a name such as "Li" or "Si11+", or Z from 3 to 100, which need not be an integer.
    precision: "quick", "standard" or "high", for ⟨δ⟩_F to 1e-4, 2e-6 or 2e-7. A miss sets `missed_target`.
    executor: where the task runs; by default a `Run()`, with all cores and the user's store.
    progress: called as progress(stage, fraction done), unless the task runs in another process.

    The results are energy, delta = ⟨Σδ³(r_a)⟩_F, q3 = ⟨ΣQ_a⁽³⁾⟩_F, and g2 of g = 2 + α² g2 + …. `diagnostics` has
    delta_direct, a second route to delta, and the sequence of bases behind the uncertainties, ready for
    `pandas.DataFrame`.
    """
    parsed = parse_ion(ion)
    with nullcontext(executor) if executor else Run() as chosen:
        (record,) = fermi_records([parsed], precision, chosen, progress)
    return record
