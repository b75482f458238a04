"""The radii that a user gives to the nuclei of a budget: one for each, or the difference of two."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeAlias

from uncertainties import UFloat

from gscreen.inputs.numerals import given_number
from gscreen.records.deviates import components_of, deviate, from_components
from gscreen.solvers.request import Radius, Request, radius_input
from nrqed.errors import InputError

__all__: list[str] = []

Radii: TypeAlias = Radius | Sequence[Radius]


def radius_deviate(asked: Request) -> UFloat:
    """The deviate by which the radius grows. One that was given by its difference from another has that one's too."""
    if asked.radius_fm and (components := asked.radius_fm.get("components")):
        uncertainty = asked.radius_fm["uncertainty"]
        return from_components(0.0, uncertainty, components, "nuclear_radius") / uncertainty
    return asked.radius_error()


def listed_radii(radius: Radii) -> list[Radius]:
    if isinstance(radius, Iterable) and not isinstance(radius, str) and getattr(radius, "ndim", 1) > 0:
        return list(radius)
    return [] if radius is None else [radius]


def _less_difference(first: Request, second: Request, difference: Radius) -> Request:
    value, error = given_number(
        difference, "the difference of the radii", "a number of fm, like 0.0126(4)", "fm"
    )
    assert first.radius_fm
    own = (error or 0.0) * deviate("nuclear_radius", f"{first.isotope} less {second.isotope}, {value!r} fm")
    radius = first.radius + first.radius_fm["uncertainty"] * radius_deviate(first) - (value + own)
    if not 0 <= radius.s < radius.n < math.inf:
        raise InputError(
            f"the difference {difference} leaves {second.isotope} no radius above its uncertainty"
        )
    described = radius_input(second.ion, radius) | {
        "citation": f"that of {first.isotope}, less the given difference"
    }
    return replace(second, radius_fm=described | {"components": components_of(radius)})


def with_radii(
    requests: Sequence[Request], radii: Sequence[Radius], difference: Radius = None
) -> list[Request]:
    """One radius serves all ions of one nucleus. With a `difference`, the first less the second, it is the first's."""
    isotopes = list(dict.fromkeys(asked.isotope for asked in requests))
    if difference is not None:
        if len(requests) != 2 or len(isotopes) != 2:
            raise InputError("a difference of radii takes two ions with different nuclei")
        if len(radii) > 1:
            raise InputError("give the two radii or their difference, not both")
        (first,) = with_radii(requests[:1], radii)
        return [first, _less_difference(first, requests[1], difference)]
    if len(radii) == 1 == len(isotopes):
        radii = [*radii] * len(requests)
    if not radii:
        return list(requests)
    if len(radii) != len(requests):
        raise InputError(
            f"a radius applies to one ion: give one for each of the {len(requests)}, not {len(radii)}"
        )
    sized = [
        asked if radius is None else replace(asked, radius_fm=radius_input(asked.ion, radius))
        for asked, radius in zip(requests, radii, strict=True)
    ]
    for asked in sized:
        if any(other.isotope == asked.isotope and other.radius_fm != asked.radius_fm for other in sized):
            raise InputError(f"the nucleus {asked.isotope} was given two radii")
    return sized
