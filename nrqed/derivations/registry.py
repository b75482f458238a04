"""The list of derivations. A new one is a function that returns a Derivation, and a line here."""

import difflib
import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp

from nrqed.derivations import angular, complete, expansion, free, infrared, perturbation, two_photon, vertex
from nrqed.derivations.record import Comparison, Derivation
from nrqed.errors import InputError
from nrqed.expansion.closed_forms import ORDERS

__all__: list[str] = []

_MEANINGS = (
    "the constant",
    "the factor of the logarithm",
    "the factor of Zalpha^2",
    "the factor of Zalpha^3",
)
_STANDING = dict.fromkeys(["g51", "g60"], " (paper; rejected)")
_DERIVATIONS: dict[str, tuple[str, Callable[..., Derivation]]] = {
    "C_L": ("reduced elements of the spherical harmonics", angular.charge_multipoles),
    "S_JL": ("multipoles of the transition current", angular.current_multipoles),
    "V_g": ("matrix elements of the g-factor operator", angular.zeeman_elements),
    "V_g_diagonal": ("the Dirac g factor of any state", angular.dirac_g),
    "s_mu": ("how an element of V_g depends on the projection", angular.projection_factor),
    "R3": ("the integral of three spherical harmonics", angular.three_harmonics),
    "R4": ("the integral of four spherical harmonics", angular.four_harmonics),
    "Y_LM": ("the spherical harmonic of p1 - p2", vertex.difference_harmonic),
    "t": ("angular coefficient of the vertex's time component", vertex.time_coefficient),
    "s_sigma": (
        "angular coefficient of the vertex's terms in sigma",
        partial(vertex.space_coefficient, "sigma"),
    ),
    "s_p1": ("angular coefficient of the vertex's terms in p1", partial(vertex.space_coefficient, "p1")),
    "s_p2": ("angular coefficient of the vertex's terms in p2", partial(vertex.space_coefficient, "p2")),
    "R_tilde": ("the Coulomb-gauge vertex functions R~3 and R~5", vertex.coulomb_gauge),
    "J1": ("the integral over a single pole, with a photon mass", partial(infrared.pole_integral, 1)),
    "J2": ("the integral over a double pole, with a photon mass", partial(infrared.pole_integral, 2)),
    "J3": ("the integral over a triple pole, with a photon mass", partial(infrared.pole_integral, 3)),
    "infrared": ("the infrared terms of all contributions, and their cancellation", infrared.cancellation),
    "perturbed_state": ("the first-order change of a level and its state", perturbation.perturbed_state),
    "reduced_propagator": (
        "the first-order change of the reduced propagator",
        perturbation.reduced_propagator,
    ),
    "full_propagator": ("the first-order change of the full propagator", perturbation.full_propagator),
    "one_photon": ("the one-photon exchange correction to the g factor", perturbation.one_photon),
    "perturbed_one_photon": (
        "the change of one_photon under a potential U",
        perturbation.perturbed_one_photon,
    ),
    "two_photon": ("two-photon exchange in the energy and the g factor", two_photon.two_photon),
    "self_energy": ("the renormalised free self-energy", free.self_energy),
    "vertex": ("the renormalised free vertex", free.vertex),
    "ward": ("the vertex at equal momenta, and the Ward identity", free.ward_identity),
    "Q_F": ("the 1/Z series of the Fermi element of Q", expansion.q_series),
    "c1": ("the 1/Z coefficient of the spin density at the nucleus", expansion.c1),
    "r_F": ("the 1/Z series of the Fermi element of a power of r", expansion.radial_series),
    **{
        f"{order}{suffix}": (
            f"{meaning} in G, for {effect}{_STANDING.get(order + suffix, '')}",
            partial(expansion.coefficient, order, part),
        )
        for part, suffix, effect in (("se", "", "the self-energy"), ("vp", "_vp", "vacuum polarisation"))
        for order, meaning in zip(ORDERS, _MEANINGS, strict=True)
    },
    "g51_complete": ("g51 with all four sources of its logarithm", complete.g51),
    "g60_complete": ("g60 with the screening of the Lamb shift's contact potential", complete.g60),
    "G": ("the paper's Zalpha expansion of the screening correction", expansion.series_of_G),
    "radiative_correction": (
        "the paper's NRQED correction of a Li-like ion through alpha^6",
        expansion.correction,
    ),
}


def catalogue() -> dict[str, str]:
    """The name and the title of every derivation."""
    return {name: title for name, (title, _) in _DERIVATIONS.items()}


def require_known(name: str) -> None:
    if name not in _DERIVATIONS:
        folded = {known.casefold(): known for known in _DERIVATIONS}
        (nearest,) = difflib.get_close_matches(str(name).casefold(), folded, n=1, cutoff=0)
        raise InputError(f"no derivation is named {name!r}; the nearest is {folded[nearest]!r}")


def derive(name: str, /, **parameters: Any) -> Derivation:
    """Run a derivation. `parameters` change its states or its operator; the checks run on first use."""
    require_known(name)
    title, function = _DERIVATIONS[name]
    accepted = inspect.signature(function).parameters
    if unknown := sorted(parameters.keys() - accepted.keys()):
        raise InputError(f"{name} has no parameter {unknown[0]}; it takes: {', '.join(accepted) or 'none'}")
    derivation = function(**parameters)
    return replace(derivation, name=name, title=title, verify=partial(_verify, derivation))


def _verify(derivation: Derivation, formula: Any) -> Sequence[Comparison]:
    """The checks of a formula, which may be a number or text, and must have the shape of the result."""
    try:
        formula = sp.sympify(formula)
    except sp.SympifyError as error:
        raise InputError(f"SymPy cannot read the formula {formula!r}") from error
    expected = getattr(derivation.expression, "shape", None)
    if not isinstance(formula, sp.Expr | sp.MatrixBase) or getattr(formula, "shape", None) != expected:
        raise InputError(f"the formula must be {f'a matrix of shape {expected}' if expected else 'a scalar'}")
    return derivation.verify(formula)
