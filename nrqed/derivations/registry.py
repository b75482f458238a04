"""The list of derivations. A new one is a function that returns a Derivation, and a line here."""

import difflib
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp

from nrqed.derivations import (
    angular,
    complete,
    expansion,
    free,
    infrared,
    perturbation,
    series,
    two_photon,
    vertex,
)
from nrqed.derivations.notation import plain_sentence
from nrqed.derivations.record import Comparison, Derivation
from nrqed.errors import InputError, one_of
from nrqed.expansion.closed_forms import ORDERS
from nrqed.formula_text import parse_formula

__all__: list[str] = []

_MEANINGS = ("the constant", "the logarithm", "the $(Zα)²$ term", "the $(Zα)³$ term")
_STANDING = dict.fromkeys(["g51", "g60"], " (paper; rejected)")
_DERIVATIONS: dict[str, tuple[str, Callable[..., Derivation]]] = {
    "C_L": ("reduced elements of the spherical harmonics", angular.charge_multipoles),
    "S_JL": ("multipoles of the transition current", angular.current_multipoles),
    "V_g": ("matrix elements of the $g$-factor operator", angular.zeeman_elements),
    "V_g_diagonal": ("the Dirac $g$ factor of any state", angular.dirac_g),
    "s_mu": ("how an element of $V_g$ depends on the projection", angular.projection_factor),
    "R3": ("the integral of three spherical harmonics", angular.three_harmonics),
    "R4": ("the integral of four spherical harmonics", angular.four_harmonics),
    "Y_LM": (r"the spherical harmonic of $\mathbf{p}₁ − \mathbf{p}₂$", vertex.difference_harmonic),
    "t": ("angular coefficient of the vertex's time component", vertex.time_coefficient),
    "s_sigma": (
        "angular coefficient of the vertex's terms in $σ$",
        partial(vertex.space_coefficient, "sigma"),
    ),
    "s_p1": ("angular coefficient of the vertex's terms in $p₁$", partial(vertex.space_coefficient, "p1")),
    "s_p2": ("angular coefficient of the vertex's terms in $p₂$", partial(vertex.space_coefficient, "p2")),
    "R_tilde": ("the two vertex functions that the Coulomb gauge adds", vertex.coulomb_gauge),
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
    "one_photon": ("the one-photon exchange correction to the $g$ factor", perturbation.one_photon),
    "perturbed_one_photon": (
        "the change of `one_photon` under a potential $U$",
        perturbation.perturbed_one_photon,
    ),
    "two_photon": ("two-photon exchange in the energy and the $g$ factor", two_photon.two_photon),
    "self_energy": ("the renormalised free self-energy", free.self_energy),
    "vertex": ("the renormalised free vertex", free.vertex),
    "ward": ("the vertex at equal momenta, and the Ward identity", free.ward_identity),
    "energy": ("the $1/Z$ series of the energy of a state", series.energy),
    "expectation": ("the $1/Z$ series of any radial operator in a state", series.expectation),
    "Q_F": ("the $1/Z$ series of the Fermi element of $Q$", series.q_series),
    "c1": ("the $1/Z$ coefficient of the spin density at the nucleus", series.c1),
    "r_F": ("the $1/Z$ series of the Fermi element of a power of $r$", series.radial_series),
    "a40": ("the constant of order $(Zα)⁴$ in the self-energy correction to $g$", expansion.a40),
    **{
        f"{order}{suffix}": (
            f"{meaning} in $G$, for {complete.EFFECTS[part]}{_STANDING.get(order + suffix, '')}",
            partial(expansion.coefficient, order, part),
        )
        for part, suffix in (("se", ""), ("vp", "_vp"))
        for order, meaning in zip(ORDERS, _MEANINGS, strict=True)
    },
    "g51_complete": ("$g₅₁$ with all four sources of its logarithm", complete.g51),
    "g60_complete": ("$g₆₀$ with the screening of the Lamb shift's contact potential", complete.g60),
    "G": ("the paper's $Zα$ expansion of the screening", expansion.G),
    "radiative_correction": (
        "the paper's NRQED correction of a Li-like ion through $α⁶$",
        expansion.correction,
    ),
}


def catalogue() -> dict[str, str]:
    """The name and the title of every derivation that `derive` knows, as in `catalogue()["c1"]`."""
    return {name: plain_sentence(title) for name, (title, _) in _DERIVATIONS.items()}


def accepted_parameters(name: str) -> Mapping[str, inspect.Parameter]:
    if name not in _DERIVATIONS:
        folded = {known.casefold(): known for known in _DERIVATIONS}
        (nearest,) = difflib.get_close_matches(str(name).casefold(), folded, n=1, cutoff=0)
        raise InputError(f"no derivation is named {name!r}; the nearest is {folded[nearest]!r}")
    return inspect.signature(_DERIVATIONS[name][1]).parameters


def _require_accepted(name: str, given: Mapping[str, Any]) -> None:
    accepted = accepted_parameters(name)
    if unknown := sorted(given.keys() - accepted.keys()):
        raise InputError(f"{name} has no parameter {unknown[0]}; it takes: {', '.join(accepted) or 'none'}")


def _numbers(text: str) -> Any:
    """A number such as 3 or -1/2, or several with commas between them, in brackets or not."""
    bare = text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text
    numbers = [parse_formula(piece, {}) for piece in bare.removesuffix(",").split(",")]
    plain = [int(number) if number.is_Integer else number for number in numbers]
    return plain if len(plain) > 1 else plain[0]


def read_parameters(name: str, texts: Mapping[str, str]) -> dict[str, Any]:
    """The parameters of a derivation, from the text of `--set`. Each is read as its annotation asks, and never run."""
    _require_accepted(name, texts)
    values: dict[str, Any] = {}
    for key, text in texts.items():
        kind = accepted_parameters(name)[key].annotation
        if kind is bool:
            values[key] = one_of(f"value of {key}", text.lower(), ("true", "false")) == "true"
        else:
            values[key] = text if kind is str else _numbers(text)
        if kind is int and not isinstance(values[key], int):
            raise InputError(f"{key} must be an integer, not {text}")
        if kind == Sequence[int] and not isinstance(values[key], list):
            values[key] = [values[key]]
    return values


def derive(name: str, /, **parameters: Any) -> Derivation:
    """Run the derivation `name` of the `catalogue`. Its checks run on first use.

    parameters: they change its state or its operator. docs/reference/derivations.md lists them.

    >>> derive("g30", n=3).expression
    -3071/(49152*pi)
    """
    _require_accepted(name, parameters)
    title, function = _DERIVATIONS[name]
    derivation = function(**parameters)
    verify = partial(_verify, derivation)
    return replace(
        derivation, name=name, title=derivation.title or title, verify=verify, parameters=parameters
    )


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
