"""The three differential equations of first-order perturbation theory, solved exactly. Atomic units, Z = 1.

Each solution is put back into its equation before it is returned.
"""

from functools import cache

import sympy as sp
from sympy.physics.hydrogen import R_nl

from nrqed.errors import NumericalError
from nrqed.orbitals.operators import as_radial
from nrqed.orbitals.radial import NoClosedForm, Radial, Shape
from nrqed.orbitals.shells import Shell
from nrqed.symbols import r

__all__: list[str] = []


def energy(shell: Shell) -> sp.Rational:
    return sp.Rational(-1, 2 * shell.n**2)


def _energy_less_hamiltonian(shell: Shell, f: Radial) -> Radial:
    """(E − h) f, with h = −∇²/2 − 1/r."""
    return f.laplacian(shell.l) * sp.S.Half + f.times_power(-1) + f * energy(shell)


def _require_solved(residual: object, what: str) -> None:
    if residual:
        raise NumericalError(f"{what} fails its differential equation")


@cache
def radial_function(shell: Shell) -> Radial:
    """R with (E − h) R = 0, ∫ R² r² dr = 1, and R > 0 near the nucleus."""
    R = as_radial(R_nl(shell.n, shell.l, r, 1))
    _require_solved(_energy_less_hamiltonian(shell, R) or (R * R).integral() - 1, f"the orbital {shell}")
    return R


@cache
def pair_density(a: Shell, b: Shell) -> Radial:
    return radial_function(a) * radial_function(b)


@cache
def pair_potential(a: Shell, b: Shell, k: int = 0) -> Radial:
    """Yᵏ = ∫ R_a R_b r_<ᵏ/r_>ᵏ⁺¹ r′² dr′, for k ≤ l_a + l_b + 1. It obeys ∇ₖ² Y = −(2k + 1) R_a R_b."""
    density = pair_density(a, b)
    inside = Radial.term() * density.times_power(k).integral() - density.times_power(k + 2).tail()
    Y = inside.times_power(-k - 1) + density.times_power(1 - k).tail().times_power(k)
    residual = Y.laplacian(k) + density * (2 * k + 1)
    _require_solved(residual or Y.near_origin(-1), f"the potential of {a} and {b}")
    return Y


def _eliminate(shell: Shell, source: Radial, a: sp.Expr) -> tuple[Radial, sp.Expr]:
    """Solve (E − h) f = source with powers of r times exp(−a r), from the highest power down.

    (E − h) rᵏ exp(−a r) has three powers of r. One power of the source cannot be reached: its factor is returned.
    """
    n, l = shell
    left = {int(shape.power): c for shape, c in source if shape.rate == a}
    resonant = a * n == 1
    solution = []
    for k in range(max(left, default=0) + resonant, -l - 2, -1):
        image = {k: a**2 / 2 + energy(shell), k - 1: 1 - a * (k + 1), k - 2: sp.S((k - l) * (k + l + 1)) / 2}
        if pivot := image[k - resonant]:
            c = sp.expand_mul(left.get(k - resonant, sp.S.Zero) / pivot)
            solution.append((Shape(sp.S(k), a), c))
            left |= {power: left.get(power, 0) - c * factor for power, factor in image.items()}
    return Radial(solution), left.get(n - 2 if resonant else -l - 2, sp.S.Zero)


def _solve(shell: Shell, source: Radial) -> Radial:
    """The δR with (E − h) δR = source for r > 0 that is orthogonal to R and does not grow as exp(r/n).

    This is the sum over the whole spectrum in closed form (the method of Dalgarno and Lewis). The power that
    `_eliminate` leaves is supplied by R ln r at the orbital's own rate, and by R E₁(b r) at a rate that is b higher.
    """
    for k, a, logs, ein in source.terms:
        if logs or ein or not (k.is_Integer and a.is_Rational) or k < -shell.l - 2:
            raise NoClosedForm
    R, solution = radial_function(shell), Radial()
    for a in {shape.rate for shape in source.terms}:
        b, logarithm = a - sp.Rational(1, shell.n), Radial.term(logs=1)
        special = R * (Radial.term(ein=b) - logarithm if b else logarithm)
        powers, missing = _eliminate(shell, source, a)
        special_powers, supplied = _eliminate(shell, _energy_less_hamiltonian(shell, special), a)
        solution += powers + (special - special_powers) * sp.expand_mul(missing / supplied)
    solution -= R * (R * solution).integral()
    _require_solved(_energy_less_hamiltonian(shell, solution) - source, f"the perturbed orbital {shell}")
    return solution


def response(shell: Shell, image: Radial) -> Radial:
    """The first-order change of R under a perturbation V, from image = V R: (E − h) δR = (V − ⟨V⟩) R."""
    R = radial_function(shell)
    change = _solve(shell, image - R * (R * image).integral())
    _require_solved(change.near_origin(-shell.l - 1), f"the perturbed orbital {shell}")
    return change


@cache
def contact_response(shell: Shell) -> Radial:
    """The first-order change of R under δ³(r). As ∇²(1/r) = −4π δ³(r), it has the pole −R(0)/(2π r)."""
    R = radial_function(shell)
    change = _solve(shell, R * (-(R.at_origin() ** 2) / (4 * sp.pi)))
    pole = Radial.term(power=-1) * (-R.at_origin() / (2 * sp.pi))
    _require_solved(change.near_origin(-1) - pole, f"the orbital {shell}, perturbed by δ³(r),")
    return change
