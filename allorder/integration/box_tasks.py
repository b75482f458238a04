"""The independent tasks of a calculation with two exchanged photons."""

import threading
from functools import lru_cache

import numpy as np

from allorder.diagrams.box_rings import build_box_rings
from allorder.diagrams.boxes import Boxes, Frame, reduce_boxes
from allorder.diagrams.loop_rings import Wave
from allorder.integration.box_wave import BoxWave
from allorder.integration.problem import Problem
from allorder.integration.resolutions import Resolution
from allorder.numerics.arrays import Real
from allorder.orbitals.space import Space

__all__: list[str] = []


_reducing = threading.Lock()


@lru_cache(maxsize=4)
def _reduced(problem: Problem, orbital_order: int) -> tuple[Space, dict[Frame, Boxes]]:
    space = problem.space(orbital_order)
    return space, reduce_boxes(problem.diagrams("box", space))


def box_waves(problem: Problem, orbital_order: int, wave: Wave) -> list[BoxWave]:
    """A multipole of each frame of the problem."""
    with _reducing:  # The first thread reduces the boxes, while the others wait.
        space, frames = _reduced(problem, orbital_order)
    return [
        BoxWave(space, build_box_rings(space, frame, boxes, problem.terms, wave, problem.gauge), wave, frame)
        for frame, boxes in frames.items()
    ]


def partial_wave(problem: Problem, resolution: Resolution, wave: Wave) -> dict[str, Real]:
    """A multipole's share of each term, with its errors."""
    frames = box_waves(problem, resolution.orbital_order, wave)
    shares = [frame.refined(resolution.digits, resolution.corner_factor) for frame in frames]
    return {name: np.sum([share[name] for share in shares], axis=0) for name in shares[0]}
