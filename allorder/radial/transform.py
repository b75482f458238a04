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
# Rounding errors go as q^−bias, so small and large q each get their own. r^(1 − bias) f must have faded at the grid's
# first edge, or else that edge rings at all q. An orbital that a singular operator has perturbed needs the lower bias.
_SMALL_Q_BIAS = 0.5
_LARGE_Q_BIASES = (1.9, 0.9)
_FADED = 1e-5
_PERIOD = 112.0  # in ln r
_SAMPLES_PER_ORDER = (
    256  # The step follows the order of the orbitals' grid, so that refining one refines both.
)


@kernel(fastmath={"contract"})
def _interpolate(tables: Real, positions: Real) -> Real:
    """Lagrange interpolation in evenly spaced tables [function, sample], at fractional indices."""
    values, basis = np.empty((len(tables), len(positions))), np.empty(_STENCIL)
    for i, position in enumerate(positions):
        first = min(max(int(position) - _STENCIL // 2 + 1, 0), tables.shape[1] - _STENCIL)
        x, product = position - first, 1.0
        for k in range(_STENCIL):
            basis[k] = _WEIGHTS[k] * product
            product *= x - k
        product = 1.0
        for k in range(_STENCIL - 1, -1, -1):
            basis[k] *= product
            product *= x - k
        for function in range(len(tables)):
            total = 0.0
            for k in range(_STENCIL):
                total += basis[k] * tables[function, np.uintp(first + k)]
            values[function, i] = total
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
        self.powers = {bias: self.x**-bias for bias in (_SMALL_Q_BIAS, *_LARGE_Q_BIASES)}
        self.inside = (self.x * self.length > grid.r[0]) & (self.x * self.length < grid.r[-1])
        self.interpolate = grid.interpolator(self.x[self.inside] * self.length)


_sampling = lru_cache(maxsize=8)(_Sampling)


class BesselTransform:
    """q ↦ ∫ f(r) j_L(qr) dr, for one f, or for rows of them with an L each.

    An f with a kink aliases, and needs `oversampling` times the usual samples.
    """

    def __init__(self, grid: Grid, values: Real, L: int | tuple[int, ...], oversampling: int = 1) -> None:
        self._grid = grid
        self._values = values
        self._orders = L if isinstance(L, tuple) else (L,)
        self._oversampling = oversampling

    @cached_property
    def _tables(self) -> Real:
        sampling = _sampling(self._grid, self._oversampling)
        samples = np.zeros((len(self._orders), sampling.count))
        samples[:, sampling.inside] = sampling.interpolate(self._values * self._grid.r)

        def has_faded(bias: float) -> bool:
            sizes = np.abs(samples * sampling.powers[bias]).max(axis=0)[sampling.inside]
            return bool(sizes[:_STENCIL].max() <= _FADED * sizes.max())

        def biased(bias: float) -> Real:
            power = sampling.powers[bias]
            spectra = np.fft.rfft(np.fft.ifftshift(samples * power, -1))
            spectra *= [_mellin(L, bias, sampling.count) for L in self._orders]
            return np.fft.fftshift(np.fft.irfft(spectra.conj()), -1) * power

        usual, singular = _LARGE_Q_BIASES
        return np.where(
            sampling.x < 1, biased(_SMALL_Q_BIAS), biased(usual if has_faded(usual) else singular)
        )

    def __call__(self, q: Real) -> Real:
        sampling = _sampling(self._grid, self._oversampling)
        positions = np.log(q * sampling.length) / sampling.step + sampling.count // 2
        return _interpolate(self._tables, positions.ravel()).reshape(self._values.shape[:-1] + q.shape)
