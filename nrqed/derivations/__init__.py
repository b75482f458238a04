"""The formulas of the paper, each derived from its definition and checked by a second route.

>>> derive("J2").expression
>>> derive("s_sigma", J=1, L=1, a=(-2, 1.5), b=(-1, -0.5), c=(-2, 0.5), d=(-1, 0.5)).checked
"""

from nrqed.derivations.record import Comparison, Derivation, Step, compare
from nrqed.derivations.registry import catalogue, derive

Check = Comparison  # its name in the first release

__all__ = ["Check", "Comparison", "Derivation", "Step", "catalogue", "compare", "derive"]
