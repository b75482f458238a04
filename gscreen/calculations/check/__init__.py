"""The consistency check: all-order results against the Zα expansion, Hylleraas results against the 1/Z series,
and the tables against the paper."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from gscreen.archive.lookup import Folder, open_archive
from gscreen.calculations.check import finite_size, published, recomputed, series, users_table, whole_g
from gscreen.calculations.check.verdicts import Check
from gscreen.calculations.user_data import require_no_data_options, user_data
from gscreen.display.checks import checks_html
from gscreen.display.notebook import Shown
from gscreen.inputs.reader import TableSource
from nrqed.errors import InputError

__all__: list[str] = []

_OF_RECORDS = (
    series.one_electron,
    series.z_alpha,
    series.summed_columns,
    series.contact_operators,
    series.hylleraas,
    finite_size.smoothness,
    published.tables,
    whole_g.free_electron,
    whole_g.hydrogen_like,
    whole_g.lithium_like,
)


def check(
    *,
    precision: str = "standard",
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
    recompute: bool = True,
    data: "TableSource | None" = None,
    order: int | None = None,
    **reading: Any,
) -> list[Check]:
    """Compare the solvers with the derived expansions and with the paper. Each test gives a `Check`.

    The all-order fits use every Z from 1 to 100, so a fresh check takes about an hour on one core.

    recompute: also compute silicon with each solver, and compare it with its records. Without that, a fault in the
        installed solvers goes unseen.
    data: your own table of the screening, as for `fit`. Then only that is tested, with a `Check` for its χ² and one
        for each known coefficient of the Zα expansion. See docs/guides/check.md.
    order: for that table, as for `fit`; by default 3, or 5 for a table that is precise enough to test g51.
    reading: how to read it: `part`, `ions`, `unit`, `alpha_inverse`, `coverage` and the columns, as for `fit`.

    The other arguments are those of `qed`.
    """
    if data is not None:
        if fresh or records is not None:
            raise InputError(
                "the check of your own table uses no records, so --fresh and --records do not apply"
            )
        return Shown(users_table.coefficients(user_data(data, **reading), order), checks_html)
    require_no_data_options(reading if order is None else {"order": order})
    with open_archive(precision, fresh=fresh, records=records, executor=executor) as archive:
        groups = (*_OF_RECORDS, recomputed.one_ion) if recompute else _OF_RECORDS
        checks = archive.carry_out(lambda records: [each for group in groups for each in group(records)])
        source = "stored" if archive.has_stored else "computed"
        return Shown((replace(each, source=source) for each in checks), checks_html)
