"""What the engine must know of a diagram besides its formula."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from allorder.rules.feynman import Rules

__all__: list[str] = []

# What the formula returns: a number, or a sum of what `Rules.uehling`, `loop`, `box` or `closed_loop` give.
Kind = Literal["number", "uehling", "loop", "box", "closed_loop"]


@dataclass(frozen=True)
class Contribution:
    """`energy` is the formula, and `electrons` how many electrons each of its diagrams joins."""

    energy: Callable[[Rules], Any]
    kind: Kind
    electrons: int
