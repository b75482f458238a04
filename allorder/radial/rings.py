"""Rings, the one input of the kernels: radial integrals over vertices that Green functions join in a circle.

A self-energy loop, two exchanged photons and a closed electron loop differ only in their lines.
"""

from dataclasses import dataclass, field
from enum import Enum, IntEnum
from typing import NamedTuple

from allorder.numerics.arrays import Real
from allorder.radial.grid import Grid

__all__: list[str] = []


class Kind(IntEnum):
    """What a line is.

    An electron's line is the 2×2 radial Green function of (E − H)⁻¹ between pairs (P, Q), without V or with it.
    A photon's has κ = −(L + 1) and the entry K₁₁ = r r′ iω j_L(ωr<) h_L(ωr>). The second row or column holds
    (d/dr − L/r) of either Bessel function in its place. A static photon is the limit ω → 0 of that.
    """

    FREE = 0
    BOUND = 1
    PHOTON = 2
    STATIC = 3


class Branch(Enum):
    """Which analytic function of ω a photon is: exp(iωr₁₂)/r₁₂, exp(−iωr₁₂)/r₁₂, or the first less the second."""

    OUTGOING = 1
    INCOMING = -1
    STANDING = 0


class Line(NamedTuple):
    """`energy` + `slope` · ω is E − m of an electron, or the frequency of a photon, when the loop's frequency is ω.

    `photon` tells the photons of a ring apart. A line that is `divided` has the factor 1/frequency² of the Coulomb
    gauge, even if it is static.
    """

    kind: Kind
    kappa: int
    energy: float
    slope: int
    photon: int = 0
    divided: bool = False

    @property
    def is_photon(self) -> bool:
        return self.kind >= Kind.PHOTON

    @property
    def family(self) -> tuple[Kind, int]:
        """The lines of a family fall off alike, so that one λ serves them all."""
        if self.kind == Kind.STATIC:
            return Kind.STATIC, 0
        return (Kind.PHOTON, self.photon) if self.is_photon else (Kind.BOUND, self.slope)


Entry = tuple[int, int, int, float]  # a profile, a row, a column and a coefficient


class Vertex(NamedTuple):
    """The radial matrix between two lines, as the sum of its entries."""

    left: int
    right: int
    entries: tuple[Entry, ...]


class Ring(NamedTuple):
    """Two or more vertices in order, each passed from its left line to its right one, or backwards if written ~k."""

    output: int
    weight: float
    vertices: tuple[int, ...]


@dataclass
class Rings:
    """Rings that add up to `outputs` numbers, with the tables that they index. Profiles are functions on `grid`."""

    grid: Grid
    outputs: int
    lines: list[Line] = field(default_factory=list)
    profiles: list[Real] = field(default_factory=list)
    vertices: list[Vertex] = field(default_factory=list)
    rings: list[Ring] = field(default_factory=list)

    def families(self) -> list[tuple[Kind, int]]:
        return sorted({line.family for line in self.lines})

    def line_families(self) -> tuple[int, ...]:
        """For each line, the place of its family in `families`."""
        families = self.families()
        return tuple(families.index(line.family) for line in self.lines)
