"""What the interaction of `kernels` leaves out of the g factor of 1s² 2s at three and more photons."""

from allorder.contributions.leading_order import through_first_order
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.screened_atom import ScreenedAtom
from nrqed.expansion.soft_photons import nonlinear_shift

__all__: list[str] = []

# Full QED less this interaction at second order, over α² (Zα)², is below the first number plus the second times (Zα)⁴.
# `python benchmarks/more_photons.py` measures it.
_DEFECT, _DEFECT_GROWTH = 0.008, 0.5
# The core's exchange with 2p, −112 Z/6561, over the rest of the 2s–2p splitting, 64 Z/729, in hydrogenic orbitals.
EXCHANGE_SHARE = -7 / 36
SOFT_ACCURACY = (
    0.3  # The formula takes hydrogenic dipoles and fine structure, which screening changes by this share.
)


def second_order_defect(atom: Atom) -> float:
    """A bound on what the interaction misses of the two-photon exchange."""
    return (_DEFECT + _DEFECT_GROWTH * atom.coupling**4) * (atom.alpha * atom.coupling) ** 2


def missing_qed(atom: Atom, retardation: Real) -> float:
    """The size of the third order of two-photon terms that are not an iteration: virtual pairs, and the retardation
    of a photon by the force between the electrons.

    One more photon changes them by about the share by which it changes the retardation, whose orders are given.
    That share can vanish by chance, so it counts as at least 1/Z.
    """
    share = abs(retardation[2] / retardation[1]) if retardation[1] else 0.0
    return second_order_defect(atom) * max(share, 1 / atom.Z)


def soft_photons(binding: Atom | ScreenedAtom, Z: float) -> float:
    """The three and more photons in the term S(w) of `nrqed.expansion.degeneracy`, where w is the 2s–2p splitting.

    The self-energy moves w from w₀, its value in the potential, to w₁. The exchange of 2p with the core adds x, and
    two-photon exchange holds x S′(w₀) of that. What is left is S(w₁ + x) − S(w₁) − x S′(w₀).
    """
    limit, alpha = through_first_order(binding), binding.alpha
    start = limit.splitting if isinstance(binding, ScreenedAtom) else 0.0
    own, exchange = limit.own_splitting, EXCHANGE_SHARE * limit.own_splitting
    slope = nonlinear_shift(Z, start, alpha, 1) if start else 0.0
    return nonlinear_shift(Z, own + exchange, alpha) - nonlinear_shift(Z, own, alpha) - exchange * slope
