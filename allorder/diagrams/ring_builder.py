"""The lines, profiles and vertices of a set of rings, each made once and known by its number."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from allorder.numerics.angular import Component, radial_matrix
from allorder.orbitals.states import Field, Profile, Radial
from allorder.radial.grid import Grid
from allorder.radial.rings import Entry, Line, Rings, Vertex

__all__: list[str] = []

Directed = tuple[Field, bool]  # a field, and whether the ring passes it backwards


class RingBuilder:
    """Append to `result.rings` the rings that join the vertices made here. A vertex that vanishes is None."""

    def __init__(self, grid: Grid, outputs: int) -> None:
        self.result = Rings(grid, outputs)
        self.line = cache(self._line)
        self.profile = cache(self._profile)
        self.emission = cache(self._emission)
        self.insertion = cache(self._insertion)

    def finished(self) -> Rings:
        """The caches refer back to the builder. Without them, a wave's tables are freed as soon as it ends."""
        result = self.result
        vars(self).clear()
        return result

    def _line(self, line: Line) -> int:
        self.result.lines.append(line)
        return len(self.result.lines) - 1

    def _profile(self, function: Radial | Profile, power: int = 0) -> int:
        """The function times r^power. An orbital takes two places, for P and for Q."""
        first, values = len(self.result.profiles), function.values
        if power:
            values = values * self.result.grid.r**power
        self.result.profiles.extend(values if isinstance(function, Radial) else [values])
        return first

    def vertex(self, left: Line, right: Line, entries: tuple[Entry, ...]) -> int | None:
        if not entries:
            return None
        self.result.vertices.append(Vertex(self.line(left), self.line(right), entries))
        return len(self.result.vertices) - 1

    def _emission(
        self, photon: Line, orbital: Radial, rank: int, component: Component, line: Line
    ) -> int | None:
        """⟨orbital‖T‖line⟩, with the photon on its left. The 1/r takes the factor r out of the photon's line."""
        first, matrix = self.profile(orbital, -1), radial_matrix(orbital.kappa, rank, component, line.kappa)
        return self.vertex(
            photon, line, tuple([(first + row, 0, column, value) for row, column, value in matrix])
        )

    def _entries(self, left: Line, inserted: Field, right: Line) -> tuple[Entry, ...]:
        return tuple(
            (self.profile(profile), *entry)
            for component, profile in inserted.profiles.items()
            for entry in radial_matrix(left.kappa, inserted.rank, component, right.kappa)
        )

    def _insertion(self, left: Line, inserted: Field, right: Line) -> int | None:
        """⟨left‖U‖right⟩."""
        return self.vertex(left, right, self._entries(left, inserted, right))

    def sum_of_insertions(
        self, left: Line, terms: Mapping[Directed, float], right: Line
    ) -> tuple[int | None, float]:
        """A vertex and a factor, whose product is Σ weight · ⟨left‖U‖right⟩. Other rings can share a single field's."""
        if len(terms) == 1:
            (((inserted, backwards), weight),) = terms.items()
            vertex = (
                self.insertion(right, inserted, left) if backwards else self.insertion(left, inserted, right)
            )
            return ~vertex if backwards and vertex is not None else vertex, weight
        total: defaultdict[tuple[int, int, int], float] = defaultdict(float)
        for (inserted, backwards), weight in terms.items():
            ends = (right, left) if backwards else (left, right)
            for profile, row, column, value in self._entries(ends[0], inserted, ends[1]):
                total[(profile, column, row) if backwards else (profile, row, column)] += weight * value
        return self.vertex(left, right, tuple((*place, value) for place, value in total.items())), 1.0
