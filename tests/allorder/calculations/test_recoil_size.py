"""The recoil with the nuclear size in its photon too, which bounds what `hydrogenic_recoil` leaves out.

A form factor ρ(q²) multiplies the photon's propagator, with q² = k² + y² at the frequency iy (Pachucki and Yerokhin,
2023; recalled, not seen in print). With ρ = Λ²/(Λ² + q²) and Λ² = 6/⟨r²⟩, all is in closed form:

    V = −Zα f₀,    D = Zα [f_y α − ∇∇·α (f_y − f₀)/y²],    f_y = (e^(−yr) − e^(−sr))/r,    s² = y² + Λ².
"""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.special import gammainc

import allorder
from allorder.contributions import recoil_one_electron
from allorder.contributions.recoil_operator import RecoilMomentum
from allorder.integration import recoil_tasks as tasks
from nrqed.constants import ALPHA, COMPTON_WAVELENGTH_FM
from nrqed.expansion.dirac_value import point_g


@dataclass(frozen=True)
class Smeared:
    alpha: float
    coupling: float
    outer_coupling: float
    cutoff: float

    def potential(self, r):
        return self.coupling * np.expm1(-self.cutoff * r) / r

    def breaks(self):
        return tuple(2.0**k / self.cutoff for k in range(-1, 5))


def from_size(cutoff, y, r):
    """What the terms in s add to the two radial functions of `RecoilMomentum`."""
    y = y.real  # The contour of an s state runs along the imaginary axis.
    s = math.hypot(cutoff, y)
    if y < cutoff / 100:  # The differences over y² become derivatives.
        z = r * math.sqrt(cutoff**2 + y**2 / 2)
        return np.array([np.exp(-z) * (1 - z / 2) / 2 - 1.5 * np.exp(-s * r), -np.exp(-z) * (1 + z) / 2])

    def both(mass):
        z = mass * r
        return mass**2 * np.array([np.exp(-z) / 2, -np.exp(-z) / 2 - 3 * gammainc(3, z) / z**2])

    return (both(s) - both(cutoff)) / y**2 - [1.5 * np.exp(-s * r), 0 * r]


def recoil(binding, n):
    parts = tasks.lower_part(binding, n, 20), tasks.higher_part(binding, n, tasks.Fineness(11, 7.0))
    return sum(float(part["value"]) for part in parts)


@pytest.fixture
def true_shift(monkeypatch):
    """Of the recoil from that of a point nucleus, and the nucleus's shift of the Dirac value."""

    def shift(Z, radius_fm, n):
        cutoff = math.sqrt(6) * COMPTON_WAVELENGTH_FM / radius_fm

        class Vertex(RecoilMomentum):
            def photon(self, states):
                return super().photon(states) + self._photon(states, *from_size(cutoff, 0, self.grid.r))

            def retardation(self, states, y):
                change = from_size(cutoff, y, self.grid.r) - from_size(cutoff, 0, self.grid.r)
                return super().retardation(states, y) + self._photon(states, *change)

        point, smeared = recoil(allorder.Atom(Z), n), Smeared(ALPHA, Z * ALPHA, Z * ALPHA, cutoff)
        with monkeypatch.context() as patch:
            patch.setattr(recoil_one_electron, "RecoilMomentum", Vertex)
            return recoil(smeared, n) - point, tasks._electron(
                smeared, n, -1, 20, 1.0, in_field=True
            ).g - point_g(Z * ALPHA, n)

    return shift


def test_a_large_light_nucleus_gives_the_nonrelativistic_limit(true_shift):
    """The binding term is a multiple of ⟨p²⟩. For a point it goes as 1 − 1.5 m/M, where ⟨p²⟩ has the square of the
    reduced mass. The size's shift of ⟨p²⟩ has its fourth power, and so the factor is 1 − 3.5 m/M.
    """
    recoil_shift, size_shift = true_shift(2, 50.0, 1)
    assert recoil_shift == pytest.approx(-3.5 * size_shift, rel=0.02)


@pytest.mark.parametrize(
    ("Z", "radius", "n"),
    [
        (50, 4.64, 2),
        *(
            pytest.param(*case, marks=pytest.mark.slow)
            for case in [(6, 2.47, 1), (14, 3.12, 2), (50, 4.64, 1), (92, 5.86, 1), (92, 5.86, 2)]
        ),
    ],
)
def test_the_uncertainty_bounds_the_true_effect_of_the_size(true_shift, Z, radius, n):
    ours = allorder.hydrogenic_recoil(
        allorder.Atom(Z, nucleus=allorder.FermiNucleus(radius)), f"{n}s"
    ).values["recoil"]
    true = recoil(allorder.Atom(Z), n) + true_shift(Z, radius, n)[0]
    print(f"Z = {Z}, {n}s: {abs(true - ours.n) / ours.s:.2f} of the uncertainty")
    assert abs(true - ours.n) < 0.3 * ours.s
