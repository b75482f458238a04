"""The one-loop QED screening of an ion, as a record."""

from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial

from gscreen.archive.lookup import Archive, Folder, open_archive
from gscreen.budgets.qed_screening import HigherOrders, screening_results, screening_terms
from gscreen.budgets.sized import SizedIon
from gscreen.calculations.each_ion import Report, checked_ions, gathered, one_or_many
from gscreen.inputs.ions import Ion, Ions
from gscreen.records import Record
from gscreen.solvers.request import Radius
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []


def qed_records(
    archive: Archive,
    ions: Sequence[Ion],
    nucleus: str = "fermi",
    radius: Radius = None,
    keys: Collection[str] | None = None,
) -> Iterator[Record]:
    """Check the input for every ion, and then yield their records in turn, with all results or those of `keys`."""
    sized = [SizedIon(archive, ion, nucleus, radius) for ion in ions]
    higher = HigherOrders(archive)
    for each in sized:
        results = screening_results(screening_terms(archive, each, higher, keys))
        is_mixed = archive.has_stored and any(result.source == "computed" for result in results.values())
        diagnostics = {**archive.origin, **({"in_part_stored": True} if is_mixed else {})}
        yield each.request.record(results, __name__, diagnostics=diagnostics)


@one_or_many
def qed(
    ion: Ions,
    *,
    precision: str = "standard",
    nucleus: str = "fermi",
    radius: Radius = None,
    alpha_inverse: float = ALPHA_INVERSE,
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
    report: Report = None,
) -> Record | list[Record]:
    """The one-loop QED screening of the g factor of a Li-like ion, for Z from 3 to 100.

    precision: the least precision of the results that enter. Those in screening potentials may be one lower.
    fresh: use no shipped record. The default executor then resumes no task either.
    records: a folder of records to use in place of the shipped ones.

    The other arguments are those of `screening`. The results are se_point, se_fns, vp, higher_order, their
    total, and the remainders H0 and H1. Then come the paper's estimate se_fns_scaled, the two parts of vp, and
    the three parts of the paper's rule for higher_order; two parts of vp_remainder; and vp_muon and vp_hadrons,
    which are in no sum. Last are higher_order_paper and total_paper, by that rule, and higher_order in each
    screening potential, with its spread. The `source` of each says whether it is computed or estimated.

    >>> gscreen.qed("Si").values["total"]  # doctest: +SKIP
    """
    ions = checked_ions("qed", ion, radius)
    with open_archive(precision, alpha_inverse, fresh, records, executor) as archive:
        work = partial(qed_records, ions=ions, nucleus=nucleus, radius=radius)
        return gathered(ion, archive.carry_out(work), report)
