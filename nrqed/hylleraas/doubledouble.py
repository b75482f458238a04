"""Double-double arithmetic for kernels: a number is a pair (high, low) of floats, or of lanes, with 106 bits.

Sums are accurate to 2⁻¹⁰⁴ of the larger operand, and products, quotients and roots to 2⁻¹⁰² of the result.
The error-free steps are Knuth's and Dekker's; they do not survive `fastmath`.

A *bundle* is an array of shape (..., 2, 8): the high parts of eight numbers, then their low parts.
"""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from nrqed.hylleraas.lanes import WIDTH, fma, load, load_one, splat, store
from nrqed.runtime.jit import kernel

__all__: list[str] = []

Pair = tuple[Any, Any]
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
BUNDLE = 2 * WIDTH

inlined = register_jitable(forceinline=True, error_model="numpy", _nrt=False)


@inlined
def two_sum(a: Any, b: Any) -> Pair:
    """a + b, exactly."""
    total = a + b
    share = total - a
    return total, (a - (total - share)) + (b - share)


@inlined
def _renormalise(high: Any, low: Any) -> Pair:
    total = high + low
    return total, low - (total - high)


@inlined
def add(a: Pair, b: Pair) -> Pair:
    high, low = two_sum(a[0], b[0])
    return two_sum(high, low + (a[1] + b[1]))


@inlined
def subtract(a: Pair, b: Pair) -> Pair:
    return add(a, (-b[0], -b[1]))


@inlined
def multiply(a: Pair, b: Pair) -> Pair:
    high = a[0] * b[0]
    return _renormalise(high, fma(a[0], b[1], fma(a[1], b[0], fma(a[0], b[0], -high))))


@inlined
def scale(a: Pair, factor: Any) -> Pair:
    """a times a plain float."""
    high = a[0] * factor
    return _renormalise(high, fma(a[1], factor, fma(a[0], factor, -high)))


@inlined
def accumulate(total: Pair, a: Pair, b: Pair) -> Pair:
    """total + a·b, with the low part left to grow. Pass the end of a long sum through `settle`."""
    product = a[0] * b[0]
    error = fma(a[0], b[1], fma(a[1], b[0], fma(a[0], b[0], -product)))
    high, low = two_sum(total[0], product)
    return high, total[1] + (low + error)


@inlined
def settle(a: Pair) -> Pair:
    return two_sum(a[0], a[1])


@register_jitable(error_model="numpy")
def divide(a: Pair, b: Pair) -> Pair:
    """a/b, for floats only."""
    first = a[0] / b[0]
    return _renormalise(first, subtract(a, scale(b, first))[0] / b[0])


@register_jitable(error_model="numpy")
def ratio(a: float, b: float) -> Pair:
    """The quotient of two plain numbers."""
    first = a / b
    return first, fma(-first, float(b), float(a)) / b


@register_jitable(error_model="numpy")
def square_root(a: Pair) -> Pair:
    """√a for a > 0, for floats only."""
    first = math.sqrt(a[0])
    return _renormalise(first, (fma(-first, first, a[0]) + a[1]) / (2 * first))


@inlined
def zeros() -> Pair:
    return splat(0.0), splat(0.0)


@inlined
def spread(a: Pair) -> Pair:
    """One number in every lane."""
    return splat(a[0]), splat(a[1])


@inlined
def read(array: Floats, index: int, gap: int) -> Pair:
    """Eight numbers, whose high parts start at a flat index and whose low parts lie `gap` further on."""
    return load(array, index), load(array, index + gap)


@inlined
def read_one(array: Floats, index: int, gap: int) -> Pair:
    """Like `read`, but one number in every lane."""
    return load_one(array, index), load_one(array, index + gap)


@inlined
def write(array: Floats, index: int, gap: int, value: Pair) -> None:
    store(array, index, value[0])
    store(array, index + gap, value[1])


@inlined
def get(bundles: Floats, number: int) -> Pair:
    """The bundle of that number."""
    return read(bundles, number * BUNDLE, WIDTH)


@inlined
def put(bundles: Floats, number: int, value: Pair) -> None:
    write(bundles, number * BUNDLE, WIDTH, value)


@kernel()
def add_multiple(total: Floats, high: float, low: float, bundles: Floats) -> None:
    """total += (high + low)·bundles, for two arrays of bundles of one shape."""
    for i in range(total.size // BUNDLE):
        put(total, i, add(get(total, i), multiply(spread((high, low)), get(bundles, i))))


@kernel()
def add_weighted(total: Floats, weights: Floats, bundles: Floats) -> None:
    """total[i] += weights[i]·bundles[i]."""
    for i in range(len(weights)):
        put(total, i, add(get(total, i), scale(get(bundles, i), splat(weights[i]))))


def split(value: Fraction) -> tuple[float, float]:
    """The double-double nearest to an exact number."""
    high = float(value)
    return high, float(value - Fraction(high))


def aligned_zeros(*shape: int) -> Floats:
    """An array of zeros that starts on a cache line, so that no bundle straddles two."""
    size = math.prod(shape)
    memory = np.zeros(size + WIDTH)
    start = -memory.ctypes.data // 8 % WIDTH
    return memory[start : start + size].reshape(shape)
