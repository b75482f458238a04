"""Results as they are printed by --json and kept in files. docs/reference/records.md has the formats."""

import copy
import math
import platform
import reprlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, Literal

from gscreen.records.kind import Kind, format_of, implied_kind
from gscreen.records.shape import require_shape_of_record
from gscreen.views import VIEWS
from nrqed.errors import InputError, NumericalError
from nrqed.runtime.sources import source_digest

if TYPE_CHECKING:
    from uncertainties import UFloat

__all__: list[str] = []

FORMATS = (1, 2)
Source = Literal["computed", "stored", "estimate", "literature"]


@dataclass(frozen=True)
class Quantity:
    """A number in plain units, with its uncertainty and where it comes from.

    `budget` splits the uncertainty by source of error. `missed_target` is the uncertainty that the run aimed
    at, if it did not reach it. `components[source][owner]` is how far the value moves, with its sign, when that one
    error moves by its own size. Two results that name the same source and owner share that error.

    `source` is "computed", "stored", "estimate" or "literature", and `citation` is a reference or a note. An example
    is `gscreen.g("Si").results["total"]`.
    """

    value: float
    uncertainty: float
    source: Source = "computed"
    citation: str | None = None
    budget: dict[str, float] | None = None
    missed_target: float | None = None
    components: dict[str, dict[str, float]] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if not (math.isfinite(self.value) and 0 <= self.uncertainty < math.inf):
            raise NumericalError(f"a result is not a finite number: {self.value} ± {self.uncertainty}")
        if self.source == "literature" and not self.citation:
            raise ValueError("a published value needs its citation")

    def to_dict(self) -> dict[str, Any]:
        """The fields that are set, as plain data for JSON."""
        plain = asdict(self) | {"citation": self.citation and str(self.citation)}
        return {name: entry for name, entry in plain.items() if entry is not None}

    @staticmethod
    def from_dict(data: dict[str, Any]) -> "Quantity":
        """The inverse of `to_dict`."""
        return Quantity(**{known.name: data[known.name] for known in fields(Quantity) if known.name in data})


@dataclass(frozen=True, kw_only=True)
class Record:
    """The results of one command for one ion, with all that is needed to repeat it.

    Z is None for a fit over many ions, whose χ² and covariance are in `diagnostics`.

    `configuration`, `observable` and `unit` say what the results are, such as "1s2 2s", "energy" and "eV". They are
    None in a record of an earlier release, where the command says it.

    `inputs` has the settings, `results` a `Quantity` for each key, and `provenance` the code that made them.
    docs/reference/records.md describes each field.
    """

    command: str
    Z: float | None
    ion: str
    configuration: str | None = None
    observable: str | None = None
    unit: str | None = None
    inputs: dict[str, Any]
    results: dict[str, Quantity]
    provenance: dict[str, str] = field(default_factory=dict)
    diagnostics: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def values(self) -> "dict[str, UFloat]":
        """The results as `uncertainties` numbers.

        They are correlated through their `components`, with each other and with the results of other records. A
        result without components, such as one that ships with gscreen, is independent of all others.
        """
        from gscreen.records.deviates import from_components

        return {
            key: from_components(result.value, result.uncertainty, result.components, key)
            for key, result in self.results.items()
        }

    def with_values(self, values: "Mapping[str, UFloat]") -> "Record":
        """A copy in which these correlated numbers are the `values` of their results."""
        other = replace(self)
        object.__setattr__(other, "values", {key: values.get(key, own) for key, own in self.values.items()})
        return other

    def __deepcopy__(self, memo: dict[int, Any]) -> "Record":
        """The copy shares the numbers of `values`: `uncertainties` would copy each without its correlations."""
        memo.update({id(value): value for value in self.values.values()})
        other = copy.copy(self)
        vars(other).update(copy.deepcopy(vars(self), memo))
        return other

    def _repr_html_(self) -> str:
        return VIEWS["html"](self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(VIEWS["text"](self))

    def to_dict(self) -> dict[str, Any]:
        """The record as plain data, ready for `json.dumps`."""
        plain = {known.name: getattr(self, known.name) for known in fields(Record)}
        if notes := self.diagnostics.get("notes"):
            plain["diagnostics"] = self.diagnostics | {"notes": list(map(str, notes))}
        return {
            "format": format_of(kind_of(self), self.command, self.inputs),
            **{name: entry for name, entry in plain.items() if entry or name not in Kind._fields},
            "results": {key: result.to_dict() for key, result in self.results.items()},
        }

    @staticmethod
    def from_dict(data: dict[str, Any]) -> "Record":
        """The inverse of `to_dict`. Keys that a later release may add are passed over."""
        if isinstance(data, dict) and data.get("format") not in FORMATS:
            found = reprlib.repr(data.get("format"))
            raise InputError(f"this release reads records of format 1 or 2, not {found}")
        require_shape_of_record(data)
        try:
            record = unchecked_record(data)
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"the record is incomplete: {error}") from error
        if data["format"] != 1 and (lacking := [name for name in Kind._fields if not data.get(name)]):
            raise InputError(f"the record is incomplete: one of format 2 must name its {lacking[0]}")
        if data["format"] < format_of(kind := kind_of(record), record.command, record.inputs):
            raise InputError(f"a record of format 1 cannot hold {kind.observable} for {kind.configuration}")
        return record


def unchecked_record(data: dict[str, Any]) -> Record:
    """`Record.from_dict`, for data that are known to be whole."""
    plain = {known.name: data[known.name] for known in fields(Record) if known.name in data}
    results = {key: Quantity.from_dict(entry) for key, entry in data["results"].items()}
    return Record(**{**plain, "results": results})


def kind_of(record: Record) -> Kind:
    implied = implied_kind(record.command, record.inputs)
    return Kind(*(getattr(record, name) or getattr(implied, name) for name in Kind._fields))


def provenance(module: str) -> dict[str, str]:
    """Versions, and the fingerprint of the module that computed a result. Nothing here names the machine."""
    versions = {package: version(package) for package in ("gscreen", "numpy", "scipy", "numba")}
    return {**versions, "python": platform.python_version(), "code": source_digest(module)}
