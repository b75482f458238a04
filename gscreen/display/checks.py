"""The outcome of `check` as text and for a notebook."""

from collections import Counter
from collections.abc import Sequence
from typing import Protocol

from gscreen.display.notebook import html_table
from gscreen.display.plain import columns, wrapped

__all__: list[str] = []

_MARKS = {"passed": "ok", "failed": "FAILED", "known difference": "known", "undecided": "open"}


class Outcome(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def status(self) -> str: ...

    @property
    def figure(self) -> str: ...


def checks_text(checks: Sequence[Outcome], origin: str) -> str:
    counts = Counter(each.status for each in checks)
    listed = [status for status in _MARKS if counts[status] or status in ("passed", "failed")]
    tally = f"{', '.join(f'{status}: {counts[status]}' for status in listed)}; from {origin}"
    return "\n".join(
        [*columns([(_MARKS[each.status], each.name, each.figure) for each in checks]), *wrapped(tally)]
    )


def checks_html(checks: Sequence[Outcome]) -> str:
    return html_table(
        ["Status", "Test", "Figures"], [(each.status, each.name, each.figure) for each in checks]
    )
