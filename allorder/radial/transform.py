"""Spherical Bessel transforms over many decades, through the Mellin transform (FFTLog)."""

import math
from functools import cache, cached_property, lru_cache

import numpy as np
from scipy.special import loggamma

from allorder.numerics.arrays import Complex, Real
from allorder.radial.grid import Grid
from nrqed.runtime.jit import kernel

__all__: list[str] = []

_STENCIL = 12
_WEIGHTS = np.array([1 / math.prod(k - m for m in range(_STENCIL) if m != k) for k in range(_STENCIL)])
_PERIOD = 112.0  # in ln r
_SAMPLES_PER_ORDER = (
    256  # The step follows the order of the orbitals' grid, so that refining one refines both.
)


@kernel(fastmath={"contract"})
def _interpolate(table: Real, positions: Real) -> Real:
    """Lagrange interpolation in an evenly spaced table, at fractional indices."""
    values, before = np.empty(len(positions)), np.empty(_STENCIL)
    for i, position in enumerate(positions):
        first = min(max(int(position) - _STENCIL // 2 + 1, 0), len(table) - _STENCIL)
        x, product, total = position - first, 1.0, 0.0
        for k in range(_STENCIL):
            before[k] = product
            product *= x - k
        product = 1.0
        for k in range(_STENCIL - 1, -1, -1):
            total += _WEIGHTS[k] * table[first + k] * before[k] * product
            product *= x - k
        values[i] = total
    return values


@cache
def _mellin(L: int, bias: float, samples: int) -> Complex:
    """∫ x^(s−1) j_L(x) dx = √π 2^(s−2) Γ((L+s)/2)/Γ((3+L−s)/2), at s = bias + ik."""
    s = bias + 2j * np.pi * np.arange(samples // 2 + 1) / _PERIOD
    return np.sqrt(np.pi) * np.exp((s - 2) * np.log(2) + loggamma((L + s) / 2) - loggamma((3 + L - s) / 2))


class _Sampling:
    """Even steps in ln r, and in ln q, centred on the size of the orbitals."""

    def __init__(self, grid: Grid, oversampling: int) -> None:
        self.count = oversampling * _SAMPLES_PER_ORDER * grid.order
        self.step = _PERIOD / self.count
        self.length = np.exp(grid.edges[-1]) / 50
        self.x = np.exp(self.step * (np.arange(self.count) - self.count // 2))  # r/length, and q·length
        self.inside = (self.x * self.length > grid.r[0]) & (self.x * self.length < grid.r[-1])
        self.interpolate = grid.interpolator(self.x[self.inside] * self.length)


_sampling = lru_cache(maxsize=8)(_Sampling)


class BesselTransform:
    """q ↦ ∫ f(r) j_L(qr) dr. An f with a kink aliases, and needs `oversampling` times the usual samples."""

    def __init__(self, grid: Grid, values: Real, L: int, oversampling: int = 1) -> None:
        self._grid = grid
        self._values = values
        self._L = L
        self._oversampling = oversampling

    @cached_property
    def _table(self) -> Real:
        sampling = _sampling(self._grid, self._oversampling)
        x, samples = sampling.x, np.zeros(sampling.count)
        samples[sampling.inside] = sampling.interpolate(self._values * self._grid.r)

        def biased(bias: float) -> Real:
            spectrum = np.fft.rfft(np.fft.ifftshift(samples * x**-bias)) * _mellin(
                self._L, bias, sampling.count
            )
            return np.fft.fftshift(np.fft.irfft(spectrum.conj())) * x**-bias

        # Rounding errors go as q^−bias, so small and large q each get their own.
        return np.where(x < 1, biased(0.5), biased(1.9))

    def __call__(self, q: Real) -> Real:
        sampling = _sampling(self._grid, self._oversampling)
        positions = np.log(q * sampling.length) / sampling.step + sampling.count // 2
        return _interpolate(self._table, positions.ravel()).reshape(q.shape)
