"""Measured hyperfine splittings, in eV."""

from dataclasses import replace

from gscreen.literature.published import Published, literature
from gscreen.literature.unchecked import cite
from nrqed.constants import MEGAHERTZ_PER_EV

__all__: list[str] = []


def _from_megahertz(printed: str) -> Published:
    given = literature(printed, cite("light_splittings"))
    value, uncertainty = given.value / MEGAHERTZ_PER_EV, given.uncertainty / MEGAHERTZ_PER_EV
    return Published(replace(given, value=value, uncertainty=uncertainty), {})


# By (Z, mass number, electrons).
SPLITTINGS = {
    (1, 1, 1): _from_megahertz("1420.405751768(1)"),
    (2, 3, 1): _from_megahertz("-8665.64986577(26)"),
    (3, 7, 3): _from_megahertz("803.5040866(10)"),
    (83, 209, 1): Published(literature("5.08503(9)", cite("bismuth_splittings")), {}),
    (83, 209, 3): Published(literature("0.797645(15)", cite("bismuth_splittings")), {}),
}
