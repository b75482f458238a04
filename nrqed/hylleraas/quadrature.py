"""Integrals of |Ψ|² by Gauss rules: the densities, and the powers that the tables of integrals lack.

The radii are ordered, r1 < r2 < r3, because the angular mean has a kink wherever two are equal. The angles are
r12, r23 and the azimuth φ of electron 3 about r2. So r13, which φ resolves least well, joins the two electrons
that are the furthest apart in radius. Every result comes from two rules, whose difference is its error.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from nrqed.hylleraas.contraction import Wave
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.lanes import WIDTH, fma, load, splat, store
from nrqed.hylleraas.operators import Operator
from nrqed.hylleraas.tasks import Team
from nrqed.hylleraas.values import Expansion, expansion_of, fix_variable, polynomials
from nrqed.runtime.jit import kernel

__all__: list[str] = []

# [electrons] -> the nodes in each radial panel and in each angle, of the rule and of its check
_NODES = {2: (24, 16), 3: (9, 7)}
_FIRST_EDGE, _PANEL_RATIO = 0.3, 2.5  # The first edge is in units of 1/Z.
_LAST_DECAY = 45.0  # The last edge is where the slowest exponential has fallen to exp(−45).
_POINTS_AT_ONCE = 32
_PAIRS = np.array([[0, 1], [1, 2], [0, 2]])


class Estimate(NamedTuple):
    values: Floats  # [..., lane]
    error: Floats  # [...], of the quadrature


class _Angles(NamedTuple):
    """Nodes in [−1, 1] for r12 and r23, their weights with the sum 1, and cos φ."""

    first: Floats
    first_weights: Floats
    second: Floats
    second_weights: Floats
    cosines: Floats


class _Horner(NamedTuple):
    """For r12 and then r23: the power in each term, and the term that it becomes without that power."""

    j12: Integers
    without_j12: Integers
    j23: Integers
    j13: Integers


@cache
def _gauss(nodes: int) -> tuple[Floats, Floats]:
    points, weights = legendre.leggauss(nodes)
    return points, weights / 2


@kernel()
def _side(inner: float, outer: float, node: float) -> tuple[float, float, float]:
    """The distance outer + inner·node of two electrons, and the cosine and sine of the angle between them."""
    cosine = inner * (1 - node**2) / (2 * outer) - node
    return outer + inner * node, cosine, np.sqrt(max(1 - cosine**2, 0.0))


@kernel()
def _square(line: Floats, first: int, carriers: int, r13: float, places: Floats, square: Floats) -> None:
    """|Σ_carrier (its polynomial in r13)·places[carrier]|² for the spin component that starts at `first`."""
    x, y, z = splat(0.0), splat(0.0), splat(0.0)
    for carrier in range(carriers):
        value = splat(0.0)
        for j in range(line.shape[1] - 1, -1, -1):
            value = fma(value, splat(r13), load(line, ((first + carrier) * line.shape[1] + j) * WIDTH))
        x = fma(value, splat(places[carrier, 0]), x)
        y = fma(value, splat(places[carrier, 1]), y)
        z = fma(value, splat(places[carrier, 2]), z)
    store(square, 0, fma(x, x, fma(y, y, z * z)))


@kernel()
def _angular_means(
    e: Expansion, horner: _Horner, angles: _Angles, radii: Floats, pair_factors: Floats, power: float
) -> Floats:
    """The mean of |Ψ|² over the angles, as [point, factor, spin component, lane].

    The factors are 1, pair_factors[point, 0, node] for r12, pair_factors[point, 1, node] for r23, and r13^power.
    """
    coefficients, components = polynomials(e, radii), len(e.spins)
    count, result = components * e.carriers, np.zeros((len(radii), 4, components, WIDTH))
    plane, line = np.empty((count, len(horner.j23), WIDTH)), np.empty((count, horner.j13.max() + 1, WIDTH))
    places, factors, square = np.zeros((3, 3)), np.ones(4), np.empty(WIDTH)
    for point in range(len(radii)):
        r1, r2, r3 = radii[point]
        for i in range(len(angles.first)):
            r12, cos1, sin1 = _side(r1, r2, angles.first[i])
            fix_variable(coefficients[point], horner.without_j12, horner.j12, r12, plane)
            for k in range(len(angles.second)):
                r23, cos3, sin3 = _side(r2, r3, angles.second[k])
                fix_variable(plane, horner.j13, horner.j23, r23, line)
                weight = angles.first_weights[i] * r12 / r2 * angles.second_weights[k] * r23 / r3
                factors[1], factors[2] = pair_factors[point, 0, i], pair_factors[point, 1, k]
                for cosine in angles.cosines:
                    r13 = np.sqrt(r1**2 + r3**2 - 2 * r1 * r3 * (cos1 * cos3 + sin1 * sin3 * cosine))
                    factors[3] = r13**power if power else 1.0
                    places[0, 2] = 1.0
                    if e.carriers > 1:
                        places[0, 0], places[0, 2], places[1, 2] = r1 * sin1, r1 * cos1, r2
                        places[2, 0], places[2, 1] = r3 * sin3 * cosine, r3 * sin3 * np.sqrt(1 - cosine**2)
                        places[2, 2] = r3 * cos3
                    for s in range(components):
                        _square(line, s * e.carriers, e.carriers, r13, places, square)
                        for f in range(4):
                            place = ((point * 4 + f) * components + s) * WIDTH
                            share = splat(weight * factors[f] / len(angles.cosines))
                            store(result, place, fma(load(square, 0), share, load(result, place)))
    return result


def _pair_factors(inner: Floats, outer: Floats, nodes: int, power: float) -> Floats:
    """What stands for d^power at the Gauss nodes of d = outer + inner·ξ, as [point, node].

    It is the projection of d^(power+1) on the polynomials that the nodes span, over d. A rule in ln d finds it.
    """
    low, high = np.log(outer - inner)[:, None], np.log(outer + inner)[:, None]
    points, weights = _gauss(4 * nodes)
    d = np.exp((high + low) / 2 + (high - low) / 2 * points)
    measure = weights * d / (weights * d).sum(axis=1, keepdims=True)
    polynomial = legendre.legvander((d - outer[:, None]) / inner[:, None], nodes - 1)
    moments = np.einsum("pf,pfk->pk", measure * d ** (power + 1), polynomial) * (2 * np.arange(nodes) + 1)
    own = _gauss(nodes)[0]
    return np.asarray(
        moments @ legendre.legvander(own, nodes - 1).T / (outer[:, None] + inner[:, None] * own)
    )


class _Rule:
    """One rule for a wave. A spectator sits at a radius of its own, with one node and the weight 1."""

    def __init__(self, wave: Wave, expansion: Expansion, nodes: int) -> None:
        self.expansion, self.nodes, self.electrons = expansion, nodes, wave.basis.level.electrons
        first = _FIRST_EDGE / wave.hamiltonian.charge
        last = _LAST_DECAY / expansion.exponents[:, : self.electrons].min()
        self.edges = np.geomspace(first, last, 1 + int(np.ceil(np.log(last / first) / np.log(_PANEL_RATIO))))
        others = nodes if self.electrons == 3 else 1
        self.angles = _Angles(
            *_gauss(nodes), *_gauss(others), np.cos(np.pi * (np.arange(others) + 0.5) / others)
        )
        rest, places = np.unique(expansion.pairs[:, :2], axis=0, return_inverse=True)
        self.horner = _Horner(
            expansion.pairs[:, 2].copy(), places.ravel(), rest[:, 0].copy(), rest[:, 1].copy()
        )

    def _below(self, top: float, edges: Floats, graded: bool) -> tuple[Floats, Floats]:
        """A rule on [0, top]. Graded, its nodes crowd towards both ends, where a negative power is singular."""
        inner = edges[edges < (top / 1.3 if graded else top)]
        ends = np.array([0, *(inner if len(inner) or not graded else [top / 2]), top])
        points, weights = _gauss(self.nodes)
        t, slope = np.tile((points + 1) / 2, (len(ends) - 1, 1)), np.ones((len(ends) - 1, self.nodes))
        if graded:
            t[0], slope[0] = t[0] ** 2, 2 * t[0]
            t[-1], slope[-1] = 1 - (1 - t[-1]) ** 2, 2 * (1 - t[-1])
        widths = np.diff(ends)[:, None]
        return (ends[:-1, None] + widths * t).ravel(), (widths * slope * weights).ravel()

    def ordered(self, count: int, edges: Floats, graded: bool) -> tuple[Floats, Floats]:
        """Rows of so many ascending radii, and their weights with each r²."""
        radii, weights = np.array([[edges[-1]]]), np.ones(1)
        for _ in range(count):
            rules = [self._below(top, edges, graded) for top in radii[:, 0]]
            points, own = (np.concatenate(column) for column in zip(*rules, strict=True))
            sizes = [len(rule[0]) for rule in rules]
            radii = np.column_stack([points, radii.repeat(sizes, axis=0)])
            weights = weights.repeat(sizes) * own * points**2
        return radii[:, :-1], weights / self.expansion.norm

    def means(self, radii: Floats, power: float = 0.0) -> Floats:
        """As `_angular_means`, for the pairs' distances to this power."""
        if self.electrons == 2:
            radii = np.column_stack([radii, 2 * radii[:, 1]])
        factors = np.ones((len(radii), 2, self.nodes))
        for side in range(self.electrons - 1 if power else 0):
            factors[:, side] = _pair_factors(radii[:, side], radii[:, side + 1], self.nodes, power)
        return _angular_means(
            self.expansion, self.horner, self.angles, np.ascontiguousarray(radii), factors, float(power)
        )


def _chunks(count: int) -> list[slice]:
    return [slice(first, first + _POINTS_AT_ONCE) for first in range(0, count, _POINTS_AT_ONCE)]


def _by_two_rules(wave: Wave, integrate: Callable[[_Rule], Floats]) -> Estimate:
    expansion = expansion_of(wave)
    fine, coarse = (integrate(_Rule(wave, expansion, nodes)) for nodes in _NODES[wave.basis.level.electrons])
    return Estimate(fine, np.abs(fine - coarse)[..., -1])


def densities(wave: Wave, radii: Sequence[float], team: Team) -> Estimate:
    """⟨Σ δ(r − r_a)⟩ and ⟨Σ σz(a) δ(r − r_a)⟩, as [radius, plain or Fermi]."""

    def at(rule: _Rule, r: float) -> Floats:
        total = np.zeros((2, WIDTH))
        others, weights = rule.ordered(rule.electrons - 1, np.union1d(rule.edges, [r] if r else []), False)
        rows = np.sort(np.column_stack([others, np.full(len(others), r)]), axis=1)
        spins = rule.expansion.spins.T[(others < r).sum(axis=1)]
        for some in _chunks(len(rows)):
            shares = weights[some, None, None] * rule.means(rows[some])[:, 0]
            total += [shares.sum(axis=(0, 1)), np.einsum("psl,ps->l", shares, spins[some])]
        return total * r**2

    return _by_two_rules(
        wave, lambda rule: np.reshape(list(team.map(lambda r: at(rule, r), radii)), (-1, 2, WIDTH))
    )


def power_elements(wave: Wave, operator: Operator, team: Team) -> Estimate:
    """The plain and the Fermi element of any real power from −2 up, of r_a or of r_ab."""
    per_spin = wave.basis.level.weight(fermi=True)

    def integrate(rule: _Rule) -> Floats:
        radii, weights = rule.ordered(rule.electrons, rule.edges, True)
        spins = rule.expansion.spins.T

        def part(some: slice) -> Floats:
            if operator.bodies == 1:
                terms = radii[some, :, None, None] ** operator.power * rule.means(radii[some])[:, :1]
                sigma = spins[: rule.electrons]
            else:
                pairs = _PAIRS[: 3 if rule.electrons == 3 else 1]
                terms = rule.means(radii[some], operator.power)[:, 1 : 1 + len(pairs)]
                sigma = spins[pairs].sum(axis=1)
            return np.einsum("p,pasl,fas->fl", weights[some], terms, [np.ones_like(sigma), sigma * per_spin])

        return np.sum(team.run("quadrature", part, _chunks(len(radii)), lambda _: 1), axis=0)

    return _by_two_rules(wave, integrate)
