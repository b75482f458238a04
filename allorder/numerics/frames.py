"""Tables that become data frames when they are first read, so that a command never waits for pandas."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from allorder.numerics.arrays import Real

if TYPE_CHECKING:
    import pandas as pd

__all__: list[str] = []


@dataclass
class Rows:
    """`label` names the index. An entry that a row lacks is zero."""

    label: str
    rows: Mapping[Any, Mapping[str, float]]
    least_columns: tuple[str, ...] = ()

    @staticmethod
    def from_columns(label: str, index: Iterable[Hashable], columns: Mapping[str, Real]) -> "Rows":
        rows = {
            key: {name: column[place] for name, column in columns.items()} for place, key in enumerate(index)
        }
        return Rows(label, rows, tuple(columns))

    @cached_property
    def columns(self) -> list[str]:
        return list(
            dict.fromkeys([*(name for row in self.rows.values() for name in row), *self.least_columns])
        )

    def filled(self) -> dict[Hashable, dict[str, float]]:
        return {
            key: {name: float(row.get(name, 0.0)) for name in self.columns} for key, row in self.rows.items()
        }

    @cached_property
    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        index = pd.Index(list(self.rows), name=self.label)
        return pd.DataFrame(list(self.filled().values()), index, self.columns, dtype=float)


class HasFrames:
    """A base of dataclasses. A field that is given `Rows` reads as their data frame."""

    def __getattribute__(self, name: str) -> Any:
        value = super().__getattribute__(name)
        return value.frame if isinstance(value, Rows) else value

    def rows_of(self, name: str) -> Rows:
        """The table of a field, without pandas unless it was given as a frame."""
        value = super().__getattribute__(name)
        return value if isinstance(value, Rows) else Rows(value.index.name, value.to_dict("index"))
