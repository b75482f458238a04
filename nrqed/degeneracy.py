"""The public names of `nrqed.expansion.degeneracy`."""

from nrqed.expansion.degeneracy import beyond_first_order, g51_term

__all__ = ["beyond_first_order", "g51_term"]
