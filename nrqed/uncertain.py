"""Arguments that may be plain numbers, `uncertainties` numbers, or arrays of either."""

from typing import Any

import numpy as np
from uncertainties import UFloat, nominal_value, umath, unumpy

from nrqed.errors import InputError

__all__: list[str] = []


def finite(name: str, value: Any) -> Any:
    """The value as a float, a `UFloat`, or an array that holds them."""
    try:
        array = np.asarray(value)
        if not any(isinstance(x, UFloat) for x in array.flat if array.dtype == object):
            array = array.astype(float, casting="same_kind" if array.dtype.kind == "c" else "unsafe")
        parts = [unumpy.nominal_values(array), unumpy.std_devs(array)] if array.dtype == object else array
        if np.all(np.isfinite(parts)):
            return array if array.ndim else array.item()
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a real number, not {value!r}") from None
    raise InputError(f"{name} must be finite")


def positive(name: str, value: Any) -> Any:
    checked = finite(name, value)
    if not np.all(nominal(checked) > 0):
        raise InputError(f"{name} must be positive")
    return checked


def nominal(value: Any) -> Any:
    """The value without its uncertainty."""
    return unumpy.nominal_values(value) if isinstance(value, np.ndarray) else nominal_value(value)


def log(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return unumpy.log(value) if value.dtype == object else np.log(value)
    return umath.log(value)
