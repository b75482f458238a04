"""Uncertainties with an identity.

A deviate is a random number of mean 0 and variance 1, and a result is its value plus a signed multiple of each of some
deviates. The identity of a deviate is its source, such as "nuclear_radius", and its owner, such as "120Sn". One
identity is one deviate in every call, so results that share an error are correlated wherever they come from.
"""

import hashlib
import math
from collections.abc import Mapping
from typing import Any, TypeAlias

from uncertainties import UFloat, ufloat

__all__: list[str] = []

Components: TypeAlias = dict[str, dict[str, float]]  # by source, and then by owner


class Identity(str):
    """The tag of a deviate. It reads as the source, which is what budgets list."""

    owner: str

    def __new__(cls, source: str, owner: str = "") -> "Identity":
        identity = super().__new__(cls, source)
        identity.owner = owner
        return identity


_DEVIATES: dict[tuple[str, str], UFloat] = {}


def deviate(source: str, owner: str) -> UFloat:
    """The one deviate of this identity."""
    if (source, owner) not in _DEVIATES:
        _DEVIATES.setdefault((source, owner), ufloat(0, 1, Identity(source, owner)))  # Threads may race here.
    return _DEVIATES[source, owner]


def fingerprint(*facts: Any) -> str:
    """A few letters that tell one computation from another, for an owner that has no name in physics."""
    return hashlib.blake2s(repr(facts).encode(), digest_size=5).hexdigest()


def signed_errors(value: UFloat) -> dict[Any, float]:
    """What each independent variable adds, if it adds anything. Only `uncertainties` 4 gives that with its sign."""
    errors = value.error_components
    if callable(errors):
        errors = {variable: slope * variable.std_dev for variable, slope in value.derivatives.items()}
    return {variable: float(error) for variable, error in errors.items() if error}


def source_of(variable: Any) -> str:
    """The coefficients of a fit have no tag."""
    return str(variable.tag or "fit")


def _combination(value: float, errors: list[tuple[float, UFloat]]) -> UFloat:
    combined = value + sum((size * each for size, each in errors), 0 * deviate("none", ""))
    signed_errors(combined)  # This flattens the lazy sum, whose nesting is too deep to pickle.
    return combined


def identified(values: Mapping[str, UFloat], owner: str) -> dict[str, UFloat]:
    """The same numbers, in which each error that had no identity now belongs to `owner`.

    Such errors are those of a computation. The same computation gives them the same identities, and any other, others.
    """
    errors = {key: signed_errors(value) for key, value in values.items()}
    columns: dict[Any, list[tuple[str, str]]] = {}
    for key, row in errors.items():
        for variable, error in row.items():
            if not isinstance(variable.tag, Identity):
                columns.setdefault(variable, []).append((key, f"{error:.6e}"))
    ordered = sorted(columns, key=lambda variable: (source_of(variable), columns[variable]))
    name = f"{owner} {fingerprint([columns[variable] for variable in ordered])}"
    named = {variable: deviate(source_of(variable), f"{name} #{k}") for k, variable in enumerate(ordered)}
    return {
        key: _combination(
            values[key].nominal_value, [(error, named.get(each, each)) for each, error in row.items()]
        )
        if not named.keys().isdisjoint(row)
        else values[key]
        for key, row in errors.items()
    }


def components_of(value: UFloat) -> Components | None:
    """The signed errors that have an identity, if there are any."""
    components: Components = {}
    for variable, error in signed_errors(value).items():
        if isinstance(variable.tag, Identity):
            components.setdefault(str(variable.tag), {})[variable.tag.owner] = error
    return components or None


def from_components(value: float, uncertainty: float, components: Components | None, tag: str) -> UFloat:
    """What the components leave of the uncertainty is an error of its own. Components that exceed it are not its."""
    errors = [
        (error, deviate(source, owner))
        for source, owners in (components or {}).items()
        for owner, error in owners.items()
    ]
    explained = math.hypot(*(error for error, _ in errors))
    if errors and math.isclose(explained, uncertainty, rel_tol=1e-9):
        return _combination(value, errors)
    if explained > uncertainty:
        errors, explained = [], 0.0
    rest = math.sqrt(uncertainty**2 - explained**2) if errors else uncertainty
    return _combination(value, [*errors, (rest, ufloat(0, 1, tag))])
