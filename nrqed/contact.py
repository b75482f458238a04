"""The public names of `nrqed.expansion.contact`."""

from nrqed.expansion.contact import coefficients, d1, e1

__all__ = ["coefficients", "d1", "e1"]
