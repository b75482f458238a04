"""The derivative of any diagram in λ, when λX is added to the one-electron Hamiltonian.

With G′ the reduced Green function, and δE the change of the orbital energies in E, the factors of a diagram change by

    an orbital a            G′Xa,
    an electron line G(E)   G(E) (X − δE) G(E),
    a photon I(ω)           δω I′(ω),

and their products by the product rule. The slope of a loop gains a tag after its term, which says what has changed:
`.bra`, `.ket`, `.insertion`, `.line` for X and `.energy` for δE. Without a new tag, its weight has.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from allorder.orbitals.configuration import Orbital
from allorder.orbitals.states import Operator
from allorder.rules.dual import Dual, DualState, product_rule, total
from allorder.rules.feynman import Diagrams, Number, Photon, Potential, Rules, State

__all__: list[str] = []

_NOTHING = Operator(0, {})


class Perturbation(NamedTuple):
    """An operator X that keeps the projection of a state.

    A screening potential stands for electrons that a closed loop meets through their photons, so it does not
    `reach_closed_loops`.
    """

    operator: Operator
    reaches_closed_loops: bool = True


def _values(factors: Sequence[Dual]) -> tuple[Any, ...]:
    return tuple(factor.value for factor in factors)


class Varied(Rules):
    """Rules whose every object is a `Dual` of two objects of `base`. That may itself be varied."""

    def __init__(self, base: Rules, perturbation: Perturbation) -> None:
        super().__init__(base.space, base.configuration, base.gauge, base.photon)
        self._base = base
        self._perturbation = perturbation
        self._X = base.constant(perturbation.operator)
        self.one = self.constant(base.space.identity)
        self.potential = Dual(base.potential, self._X)
        self._states, self._fields = cache(self._make_state), cache(self._make_field)

    def _make_state(self, orbital: Orbital) -> State:
        base, a = self._base, self._base.state(orbital)
        source = base.apply(self._X, a)
        return DualState(a, base.green(a, source), base.overlap(a, source))

    def state(self, orbital: Orbital) -> State:
        return self._states(orbital)

    def energy(self, state: State) -> Number:
        return Dual(self._base.energy(state.value), state.shift)

    def constant(self, operator: Operator) -> Potential:
        return Dual(self._base.constant(operator), self._base.constant(_NOTHING))

    def linear(self, function: Callable[..., Any], *factors: Any) -> Any:
        return product_rule(partial(self._base.linear, function), *factors)

    def apply(self, operator: Potential, ket: State) -> State:
        applied = product_rule(self._base.apply, operator, ket)
        return DualState(applied.value, applied.slope, ket.shift)

    def _driven(self, source: State, solution: State, shift: Number) -> State:
        """What drives the slope of the solution y of (E − H) y = s. It is s′ + (X − δE) y."""
        return source.slope + self._base.apply(self._X, solution) - shift * solution

    def green(self, reference: State, source: State) -> State:
        """The state n that is left out changes too: G′ has the slope G′(X − δE)G′ − G′|δn⟩⟨n| − |n⟩⟨δn|G′."""
        base, n, delta = self._base, reference.value, reference.slope
        y = base.green(n, source.value)
        driven = self._driven(source, y, reference.shift) - base.overlap(n, source.value) * delta
        return DualState(y, base.green(n, driven) - base.overlap(delta, y) * n, reference.shift)

    def resolvent(self, energy: Number, source: State) -> State:
        solve = partial(self._base.resolvent, energy.value)
        y = solve(source.value)
        return DualState(y, solve(self._driven(source, y, energy.slope)), energy.slope)

    def _make_field(self, b: State, d: State, derivative: int, photon: Photon | None) -> Potential:
        field = product_rule(partial(self._base.field, derivative=derivative, photon=photon), b, d)
        if not (shift := d.shift - b.shift):
            return field
        return Dual(
            field.value, field.slope + shift * self._base.field(b.value, d.value, derivative + 1, photon)
        )

    def field(self, b: State, d: State, derivative: int = 0, photon: Photon | None = None) -> Potential:
        return self._fields(b, d, derivative, photon)

    def loop(
        self,
        term: str,
        bra: State,
        insertions: tuple[Potential, ...],
        ket: State,
        *,
        lines: tuple[State, ...] = (),
        symmetric: bool = False,
    ) -> Diagrams:
        lines = lines or (bra, ket)[: len(insertions) + 1]
        loop, a, c = self._base.loop, bra.value, ket.value
        inner, energies = _values(insertions), _values(lines)

        slopes = [(1 + symmetric) * loop(f"{term}.ket", a, inner, ket.slope, lines=energies)]
        if not symmetric:
            slopes.append(loop(f"{term}.bra", bra.slope, inner, c, lines=energies))
        for k, insertion in enumerate(insertions):
            if insertion.slope:
                changed, stays = (*inner[:k], insertion.slope, *inner[k + 1 :]), symmetric and len(inner) == 1
                slopes.append(loop(f"{term}.insertion", a, changed, c, lines=energies, symmetric=stays))
        for k, line in enumerate(lines):
            # In a symmetric loop, each later line stands for an earlier one too.
            count = (2 * k >= len(inner)) + (2 * k > len(inner)) if symmetric else 1
            split, stays = energies[: k + 1] + energies[k:], symmetric and count == 1
            for tag, weight, operator in (("line", 1, self._X), ("energy", -1 * line.shift, self._base.one)):
                longer = (*inner[:k], operator, *inner[k:])
                if count:
                    slopes.append(
                        count * (weight * loop(f"{term}.{tag}", a, longer, c, lines=split, symmetric=stays))
                    )
        return Dual(loop(term, a, inner, c, lines=energies, symmetric=symmetric), total(slopes))

    def box(
        self, term: str, crossed: bool, a: State, b: State, c: State, d: State, **changes: Any
    ) -> Diagrams:
        """A box equals its mirror image, in which bras and kets change places. In exchange, so do the lines.

        That does not hold for the exchange of two electrons of one energy, whose contour treats the lines unequally.
        """
        if changes:
            raise NotImplementedError("a box takes one perturbation")
        box: Callable[..., Diagrams] = partial(self._base.box, term, crossed)
        outer = _values((a, b, c, d))
        first, second = (self._X - line.shift * self._base.one for line in (a, d if crossed else b))
        bras = box(a.slope, *outer[1:]) + box(a.value, b.slope, *outer[2:])
        slope = (c.shift - a.shift) * box(*outer, derivative=True)
        if a is c:
            slope += 2 * bras + box(*outer, in_first=first) + box(*outer, in_second=second)
        elif self._base.energy(a.value) != self._base.energy(c.value):
            slope += 2 * bras + box(*outer, in_first=first + second)
        else:
            kets = box(*outer[:2], c.slope, d.value) + box(*outer[:3], d.slope)
            slope += bras + kets + box(*outer, in_first=first) + box(*outer, in_second=second)
        return Dual(box(*outer), slope)

    def closed_loop(
        self, term: str, fields: tuple[Potential, ...], frequency: Number | None = None, **changes: Any
    ) -> Diagrams:
        """The field that has changed goes first, where the loops that differ only in it become one."""
        if changes:
            raise NotImplementedError("a closed loop takes one perturbation of its own lines or frequency")
        loop, values = self._base.closed_loop, _values(fields)
        omega = None if frequency is None else frequency.value
        slope = loop(f"{term}.insertion", (fields[0].slope, *values[1:]), omega)
        if frequency is not None:
            slope += loop(f"{term}.insertion", (fields[1].slope, values[0]), -1 * frequency.value)
            slope += frequency.slope * loop(f"{term}.energy", values, omega, derivative=True)
        if self._perturbation.reaches_closed_loops:
            slope += loop(f"{term}.line", values, omega, uniform=self._X)
        return Dual(loop(term, values, omega), slope)


def vary(diagram: Callable[[Rules], Any], rules: Rules, *perturbations: Perturbation) -> Any:
    """The mixed derivative of a diagram's energy, once in each perturbation. Without any, it is the energy."""
    for perturbation in reversed(perturbations):
        rules = Varied(rules, perturbation)
    result = diagram(rules)
    for _ in perturbations:
        result = result.slope
    return result
