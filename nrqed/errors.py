"""The two ways in which a calculation refuses to give a number."""

__all__ = ["InputError", "NumericalError"]


class InputError(ValueError):
    """The request is impossible or out of range. The message is one line that names the cause."""


class NumericalError(ArithmeticError):
    """The arithmetic broke down: a non-finite number, a lost pivot, an iteration that did not settle."""
