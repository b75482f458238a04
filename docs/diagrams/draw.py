"""Draw the manual's Feynman diagrams into this folder. Run `python docs/diagrams/draw.py`.

Time runs from left to right. Each diagram is drawn in a unit square.
"""

import math
from pathlib import Path
from typing import Any, Self

import matplotlib.pyplot as plt
from feynman import Diagram

Point = tuple[float, float]

UPPER, LOWER = 0.55, 0.15  # the heights of two electrons
LOOP_RADIUS = 0.11


class Sketch:
    """One diagram. Each method adds a part and returns the sketch."""

    def __init__(self, label: str, *electrons: float) -> None:
        self.label = label
        self.lines: list[tuple[Point, Point, dict[str, Any]]] = []
        self.marks: list[tuple[Point, dict[str, Any]]] = []
        for height in electrons:
            self.lines.append(((0.03, height), (0.97, height), {"stroke": "double"}))

    def _join(self, start: Point, end: Point, **style: Any) -> Self:
        self.lines.append((start, end, {"linewidth": 1.1, **style}))
        return self.mark(start).mark(end)

    def mark(self, point: Point, marker: str = "o", size: float = 5.5, **style: Any) -> Self:
        self.marks.append((point, {"marker": marker, "markersize": size, **style}))
        return self

    def photon(self, start: Point, end: Point) -> Self:
        wiggles = max(2, round(11 * math.dist(start, end)))
        return self._join(start, end, flavour="wiggly", nwiggles=wiggles, amplitude=0.018)

    def exchange(self, x: float, upper: float = UPPER, lower: float = LOWER) -> Self:
        return self.photon((x, upper), (x, lower))

    def self_energy(self, start: float, end: float, height: float = UPPER) -> Self:
        arc = {"shape": "elliptic", "nwiggles": round(16 * (end - start)) + 0.5, "amplitude": 0.016}
        return self._join((start, height), (end, height), flavour="wiggly", ellipse_excentricity=1.1, **arc)

    def field(self, start: Point, dx: float = 0.0, dy: float = -0.22) -> Self:
        """The external magnetic field."""
        end = (start[0] + dx, start[1] + dy)
        return self.photon(start, end).mark(end, "^", 10)

    def nucleus(self, start: Point, dx: float = 0.0, dy: float = 0.2) -> Self:
        """One interaction with the nucleus."""
        end = (start[0] + dx, start[1] + dy)
        return self._join(start, end, linestyle="--").mark(end, "X", 10)

    def counterterm(self, point: Point) -> Self:
        return self.mark(point, "o", 13, markerfacecolor="white").mark(point, "x", 9)

    def loop(self, bottom: Point, stroke: str) -> Self:
        style = {"shape": "circular", "stroke": stroke, "circle_radius": LOOP_RADIUS}
        self.lines.append((bottom, bottom, style | ({"linewidth": 1.1} if stroke == "single" else {})))
        return self

    def hung_loop(self, x: float, stroke: str, height: float = 0.25) -> Self:
        return self.photon((x, height), (x, height + 0.22)).loop((x, height + 0.22), stroke)

    def draw(self, axes: plt.Axes) -> None:
        diagram = Diagram(axes)
        for start, end, style in self.lines:
            ends = [diagram.vertex(point, marker="") for point in (start, end)]
            diagram.line(*ends, arrow=False, npoints=160, **{"linewidth": 1.5, **style})
        for order, (point, style) in enumerate(self.marks):
            diagram.vertex(point, zorder=20 + order, **style)
        diagram.plot()
        axes.text(0.5, -0.04, self.label, ha="center", va="top", fontsize=10)
        axes.set(xlim=(0, 1), ylim=(-0.25, 1), aspect="equal")
        axes.axis("off")


def one(label: str, height: float = UPPER) -> Sketch:
    return Sketch(label, height)


def two(label: str) -> Sketch:
    return Sketch(label, UPPER, LOWER)


LOOP_TOP = 0.25 + 0.22 + 2 * LOOP_RADIUS
FIGURES = {
    "legend": [
        one("electron, bound\nto the nucleus"),
        one("photon").self_energy(0.25, 0.75),
        one("magnetic field").field((0.5, UPPER)),
        one("nuclear charge").nucleus((0.5, UPPER), dy=-0.22),
    ],
    "self-energy": [
        one("level shift").self_energy(0.25, 0.75),
        one("perturbed orbital").self_energy(0.15, 0.6).field((0.8, UPPER)),
        one("Zeeman vertex").self_energy(0.25, 0.75).field((0.5, UPPER)),
    ],
    "screening": [
        two("perturbed orbitals").self_energy(0.1, 0.5).exchange(0.65).field((0.85, UPPER), dy=0.22),
        two("Zeeman vertex").self_energy(0.12, 0.62).field((0.37, UPPER)).exchange(0.8),
        two("screened vertex").self_energy(0.12, 0.62).exchange(0.37).field((0.82, UPPER), dy=0.22),
        two("double vertex").self_energy(0.18, 0.82).field((0.39, UPPER)).exchange(0.61),
    ],
    "counterterm": [
        one("outside the loop").self_energy(0.1, 0.5).counterterm((0.66, UPPER)).field((0.85, UPPER)),
        one("outside the\nZeeman vertex")
        .self_energy(0.12, 0.62)
        .field((0.37, UPPER))
        .counterterm((0.8, UPPER)),
        one("inside the loop").self_energy(0.12, 0.62).counterterm((0.37, UPPER)).field((0.82, UPPER)),
        one("inside the\nZeeman vertex")
        .self_energy(0.18, 0.82)
        .field((0.39, UPPER))
        .counterterm((0.61, UPPER)),
    ],
    "exchange": [
        two("one photon").exchange(0.5),
        two("ladder").exchange(0.33).exchange(0.67),
        two("crossed").photon((0.25, UPPER), (0.75, LOWER)).photon((0.75, UPPER), (0.25, LOWER)),
        Sketch("three electrons", 0.85, 0.5, LOWER).exchange(0.35, 0.85, 0.5).exchange(0.65, 0.5),
    ],
    "more-photons": [
        two("two electrons").exchange(0.25).exchange(0.5).exchange(0.75),
        Sketch("three electrons", 0.85, 0.5, LOWER)
        .exchange(0.25, 0.85, 0.5)
        .exchange(0.5, 0.5)
        .exchange(0.75, 0.85, 0.5),
        two("with the counterterm").exchange(0.25).counterterm((0.5, UPPER)).exchange(0.75),
    ],
    "vacuum-polarisation": [
        one("Uehling", 0.25).hung_loop(0.4, "single").nucleus((0.4, LOOP_TOP)).field((0.75, 0.25), dy=0.22),
        one("Uehling and\nWichmann–Kroll", 0.25).hung_loop(0.4, "double").field((0.75, 0.25), dy=0.22),
        one("magnetic loop", 0.25).hung_loop(0.5, "double").field((0.5, LOOP_TOP), dy=0.2),
        Sketch("in the exchanged\nphoton", 0.75, 0.09)
        .hung_loop(0.4, "double", 0.09)
        .photon((0.4, 0.31 + 2 * LOOP_RADIUS), (0.4, 0.75))
        .field((0.75, 0.75)),
    ],
    "recoil": [
        one("momenta alone")
        .mark((0.3, UPPER), "s", 9)
        .mark((0.55, UPPER), "s", 9)
        .field((0.8, UPPER), dy=0.22),
        one("one transverse\nphoton")
        .mark((0.3, UPPER), "s", 9)
        .exchange(0.55)
        .mark((0.55, LOWER), "X", 10)
        .field((0.8, UPPER), dy=0.22),
        one("two transverse\nphotons")
        .photon((0.25, UPPER), (0.43, LOWER))
        .photon((0.61, UPPER), (0.43, LOWER))
        .mark((0.43, LOWER), "X", 10)
        .field((0.8, UPPER), dy=0.22),
    ],
    "two-loops": [
        one("nested", 0.4).self_energy(0.1, 0.9, 0.4).self_energy(0.3, 0.7, 0.4).field((0.5, 0.4)),
        one("overlapping", 0.4).self_energy(0.1, 0.65, 0.4).self_energy(0.35, 0.9, 0.4).field((0.5, 0.4)),
        one("with a closed loop", 0.4)
        .photon((0.15, 0.4), (0.5 - LOOP_RADIUS, 0.7))
        .loop((0.5, 0.7 - LOOP_RADIUS), "double")
        .photon((0.5 + LOOP_RADIUS, 0.7), (0.85, 0.4))
        .field((0.5, 0.4)),
    ],
}


def main() -> None:
    plt.rcParams["svg.hashsalt"] = "gscreen"  # The same drawing then gives the same file.
    for name, sketches in FIGURES.items():
        figure, panels = plt.subplots(1, len(sketches), figsize=(1.7 * len(sketches), 2.0))
        for sketch, axes in zip(sketches, panels, strict=True):
            sketch.draw(axes)
        path = Path(__file__).with_name(f"{name}.svg")
        figure.subplots_adjust(0.01, 0.01, 0.99, 0.99, wspace=0.08)
        figure.savefig(path, facecolor="white", metadata={"Date": None, "Creator": None})
        plt.close(figure)


if __name__ == "__main__":
    main()
