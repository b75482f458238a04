"""A user's own screening corrections, checked and scaled to G(Zα), for `fit`, `check` and `plot`."""

import math
from collections.abc import Iterable, Sequence
from statistics import median
from typing import Any, NamedTuple, TypeAlias

from uncertainties import UFloat, ufloat

import fits
from fits.known import PARTS
from gscreen.inputs.columns import Choice
from gscreen.inputs.decoding import MOST_ROWS
from gscreen.inputs.headers import unit_in
from gscreen.inputs.ions import ions_of
from gscreen.inputs.numerals import Unstated, given_number, plain_characters
from gscreen.inputs.reader import Point, TableSource
from gscreen.inputs.screening_data import read_screening
from gscreen.solvers.request import checked_alpha_inverse, require_coupling
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of

__all__: list[str] = []

Column: TypeAlias = str | int
Ions: TypeAlias = str | float | Iterable[str | float] | None

# |G| of the self-energy runs from 0.04 at Z = 1 to 0.2 at Z = 100. That of the vacuum polarisation is near 0.1 (Zα)².
_PLAUSIBLE = (1e-4, 10.0)


UNSTATED = Unstated(1)  # Unlike a 1 that was given, this unit yields to one in the header.


class UserData(NamedTuple):
    """The rows by rising Z, with Δg in plain units. inputs: as a record lists them. reading: how they were read."""

    Z: list[float]
    delta_g: list[UFloat]
    inputs: dict[str, Any]
    reading: list[str]

    @property
    def alpha(self) -> float:
        return float(1 / self.inputs["alpha_inverse"])

    @property
    def x(self) -> list[float]:
        return [Z * self.alpha for Z in self.Z]

    @property
    def G(self) -> list[UFloat]:
        return [
            fits.scaled_screening(*row, alpha=self.alpha) for row in zip(self.Z, self.delta_g, strict=True)
        ]


def _require_plausible(points: list[Point], unit: float, alpha: float, part: str) -> None:
    if len(points) > MOST_ROWS:
        raise InputError(f"too many points: the fit takes at most {MOST_ROWS}, not {len(points)}")
    if points[-1].Z * alpha >= 1:
        raise InputError(f"line {points[-1].line}: Z = {points[-1].Z:g} gives Zα ≥ 1")
    require_coupling(points[0].Z, 1 / alpha)
    power, scale = (2, "α² (Zα)³") if part == "vp" else (0, "α² Zα")
    typical = median(
        abs(fits.scaled_screening(p.Z, p.value * unit, alpha=alpha)) / (p.Z * alpha) ** power for p in points
    )
    if not _PLAUSIBLE[0] < typical < _PLAUSIBLE[1]:
        raise InputError(
            f"with the unit {unit:g}, |Δg|/({scale}) is about {typical:.1g}, not {0.1 if power else 0.05}; "
            "give the unit of the values, such as --unit 1e-6, and their --part"
        )


def _positive(given: float | str, name: str, example: str) -> float:
    number = given_number(given, name, f"a positive number, like {example}").value
    if not 0 < number < math.inf:
        raise InputError(f"{name} must be a positive number, not {number}")
    return number


def _choice(
    Z: Column | None, value: Column | None, errors: Column | Sequence[Column] | None, coverage: float | None
) -> Choice:
    several = [errors] if isinstance(errors, str | int) else errors or []
    return Choice(
        None if Z is None else plain_characters(str(Z)),
        None if value is None else plain_characters(str(value)),
        tuple(plain_characters(str(name)) for name in several),
        None if coverage is None else _positive(coverage, "the coverage factor", "2"),
    )


def _among(points: list[Point], ions: Ions) -> list[Point]:
    """A Z that is not whole is kept if it lies between two that were asked for."""
    charges = {ion.Z for ion in ions_of(ions)}
    kept = [p for p in points if p.Z in charges or charges >= {max(math.floor(p.Z), 1), math.ceil(p.Z)}]
    if not kept:
        raise InputError(
            f"the table has none of these ions; its Z runs from {points[0].Z:g} to {points[-1].Z:g}"
        )
    return kept


def require_no_data_options(given: Iterable[str]) -> None:
    for name in given:
        if name not in (*user_data.__kwdefaults__, "order"):  # type: ignore[misc]
            raise TypeError(f"unexpected keyword argument {name!r}")
        raise InputError(
            f"--{name.replace('_', '-')} applies only to a table of your own; name one with --data"
        )


def user_data(
    source: TableSource,
    *,
    part: str = "se",
    ions: Ions = None,
    unit: float | str = UNSTATED,
    alpha_inverse: float = ALPHA_INVERSE,
    z_column: Column | None = None,
    value_column: Column | None = None,
    uncertainty_column: Column | Sequence[Column] | None = None,
    coverage: float | None = None,
) -> UserData:
    """`gscreen.fit` explains the arguments."""
    one_of("part", part, PARTS)
    alpha_inverse = checked_alpha_inverse(alpha_inverse)
    given = None if unit is UNSTATED else unit_in(str(unit)) or _positive(unit, "the unit", "1e-6")
    choice = _choice(z_column, value_column, uncertainty_column, coverage)
    (points, unit, account), recorded = read_screening(source, part, given, choice)
    asked, alpha_inverse = alpha_inverse, checked_alpha_inverse(recorded or alpha_inverse)
    if asked not in (ALPHA_INVERSE, alpha_inverse):
        raise InputError(f"these results are for 1/α = {alpha_inverse}, not {asked}")
    points = points if ions is None else _among(points, ions)
    _require_plausible(points, unit, 1 / alpha_inverse, part)
    inputs = {"unit": unit, "alpha_inverse": alpha_inverse, "column": account.column, "part": part}
    return UserData(
        [point.Z for point in points],
        [point.value * unit + point.uncertainty * unit * ufloat(0, 1) for point in points],
        inputs | {"uncertainty_columns": account.uncertainty},
        account.sentences,
    )
