"""The public names of `nrqed.formulas.perturbation`."""

from nrqed.formulas.perturbation import FirstOrder, exchange_derivative, first_order

__all__ = ["FirstOrder", "exchange_derivative", "first_order"]
