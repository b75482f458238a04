"""The leading coefficients of an infinite series, from values with uncertainties.

    y(x) = Σ a_i φ_i(x) + Σ b_j ψ_j(x),        b_j = 0 ± s ρ^k λ^m / m!   for ψ_j = x^k lnᵐ

The wanted coefficients a are free. The rest of the series is not cut at an order that someone picks: its
many terms stay in the fit, each held near zero by a Gaussian prior that grows with its order k. A size s, a
growth ρ and a weight λ of logarithms make a model, and the data judge each model by its marginal
likelihood. The most likely one gives the values. All that the data allow, and fits over narrower ranges,
give the model uncertainty.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import scipy  # Its submodules load on first use, so that reading records needs none.
from numpy.typing import ArrayLike
from threadpoolctl import ThreadpoolController
from uncertainties import UFloat, correlated_values_norm, covariance_matrix, nominal_value, std_dev, ufloat

from nrqed.errors import InputError

__all__: list[str] = []

_SIZES = np.logspace(-2, 4, 37)  # s, relative to the largest value
_GROWTHS = (1.0, 1.4, 2.0)  # ρ, the inverse of the radius of convergence
_LOG_WEIGHTS = (1.0, 0.3)  # λ: in QED series, a coefficient is often several times that of the next logarithm
# Four standard deviations below the best. Real series cancel more between their terms than random ones do, so
# the likelihood favours too narrow a prior.
_ALLOWED_LOG_LIKELIHOOD = 8.0
_NARROWER_RANGES = (0.75, 0.5)  # shares of the points, from the small end of x
_WORST_CONDITION = 1e15  # of the free terms' matrix
# Threads do not help such small matrices. On a busy machine they wait for each other, and take eight times as long.
_ONE_THREAD = ThreadpoolController().wrap(limits=1)


class Term(NamedTuple):
    """x^order Lᵐ, with L = ln x⁻² and m = logs."""

    name: str
    order: int
    logs: int = 0

    def at(self, x: np.ndarray) -> np.ndarray:
        return x**self.order * (-2 * np.log(x)) ** self.logs


@dataclass(frozen=True)
class Fit:
    """The free coefficients of a series.

    coefficients: correlated `uncertainties` numbers, with both parts of their uncertainty.
    covariance: their covariance matrix, in the same order.
    statistical: the part that comes from the data's uncertainties, taken as independent.
    model: the part that comes from the unknown rest of the series and from the range of the fit.
    chi2, dof: of the data. The rest of the series takes up fractions of a degree of freedom.
    residuals: each value less the fitted curve, over its uncertainty, in the order of the data.
    series: the coefficient of every term of the curve: the free ones, the fixed ones and the rest of the series.

    docs/theory/fitting.md has the method, and `fit_inverse_z` an example.
    """

    coefficients: dict[str, UFloat]
    covariance: np.ndarray
    statistical: dict[str, float]
    model: dict[str, float]
    chi2: float
    dof: float
    residuals: np.ndarray = field(default_factory=lambda: np.zeros(0), repr=False)
    series: Mapping[Term, float] = field(default_factory=dict, repr=False)

    def curve(self, x: ArrayLike) -> np.ndarray:
        """The fitted function at x > 0, which is Zα or 1/Z. Beyond the last point of the data it means nothing."""
        points = np.asarray(x, dtype=float)
        return np.sum([coefficient * term.at(points) for term, coefficient in self.series.items()], axis=0)

    @property
    def p_value(self) -> float:
        """The chance of so large a χ², if the data follow the series within their uncertainties."""
        return float(scipy.special.chdtrc(max(self.dof, 1.0), self.chi2))


class _Solution(NamedTuple):
    log_likelihood: float
    coefficients: np.ndarray
    from_data: np.ndarray  # covariance
    from_tail: np.ndarray  # covariance
    chi2: float
    dof: float
    tail: np.ndarray  # its coefficients
    residuals: np.ndarray


def _solve(
    free: np.ndarray, tail: np.ndarray, y: np.ndarray, sizes: np.ndarray, margin: float = math.inf
) -> Iterator[_Solution]:
    """Least squares for y = free·a + tail·b with unit errors and the prior b = 0 ± s, for each size s.

    The part of y that the free terms cannot reach fixes b. Along each singular direction of the tail there,
    with singular value σ, the fit leaves the share 1/(1 + s²σ²) of y as a residual. A size whose
    log-likelihood is more than `margin` below the best is passed over.
    """
    basis, triangle = np.linalg.qr(free)
    inverse = np.linalg.solve(triangle, basis.T)
    rest = y - basis @ (basis.T @ y)
    left, singular, right = np.linalg.svd(tail - basis @ (basis.T @ tail), full_matrices=False)
    along = left.T @ rest
    beyond = rest - left @ along
    unreached = np.sum(beyond**2)
    leak = inverse @ tail  # What each term of the tail adds to a, if it is not fitted.
    seen = leak @ right.T
    unseen = leak - seen @ right
    # Under a wider prior, the rounding errors of the tail would fit any data, a wrong value included.
    resolved = np.count_nonzero(sizes * singular.max(initial=0) * np.finfo(float).eps < 1)
    shares = 1 / (1 + np.outer(sizes[: max(resolved, 1)], singular) ** 2)
    likelihoods = (np.log(shares).sum(axis=1) - shares @ along**2 - unreached) / 2
    for index in np.flatnonzero(~(likelihoods < likelihoods.max() - margin)):
        size, kept = sizes[index], shares[index]
        gain = seen * size**2 * singular * kept
        bias = size * np.hstack([seen * kept, unseen])
        rough, fitted_tail = inverse @ y - gain @ along, right.T @ (size**2 * singular * kept * along)
        yield _Solution(
            log_likelihood=likelihoods[index],
            # For precise data y is huge, and the rounding of `inverse` would show. One step of refinement removes it.
            coefficients=rough + inverse @ (y - free @ rough - tail @ fitted_tail),
            from_data=inverse @ inverse.T + gain @ gain.T,
            from_tail=bias @ bias.T,
            chi2=np.sum((kept * along) ** 2) + unreached,
            dof=len(y) - free.shape[1] - np.sum(1 - kept),
            tail=fitted_tail,
            residuals=beyond + left @ (kept * along),
        )


def _prior_shapes(tail: Sequence[Term]) -> np.ndarray:
    """ρ^k λ^m/m! for each ρ and λ. The factorial comes from (Zα)^(2γ), an exponential of the logarithm."""
    if not tail:
        return np.zeros((1, 0))
    k, m = np.transpose([(term.order - tail[0].order, term.logs) for term in tail])
    factorials = [math.factorial(term.logs) for term in tail]
    return np.unique([rho**k * weight**m / factorials for rho in _GROWTHS for weight in _LOG_WEIGHTS], axis=0)


def _checked_errors(x: np.ndarray, y: np.ndarray, errors: np.ndarray, unknowns: int) -> np.ndarray:
    if len(x) != len(y):
        raise InputError(f"{len(x)} points were given with {len(y)} values")
    if len(x) <= unknowns:
        raise InputError(
            f"too few points: {unknowns} coefficients need at least {unknowns + 1}, not {len(x)}"
        )
    if not np.isfinite([x, y, errors]).all():
        raise InputError("a fit needs finite numbers")
    if (errors <= 0).any():
        raise InputError("every value in a fit needs a positive uncertainty")
    if len(set(x)) < len(x):
        raise InputError("a point of the fit is repeated")
    return np.maximum(errors, 1e-15 * abs(y))  # No float is better than its rounding.


def _require_distinct(columns: np.ndarray) -> None:
    """Within rounding, many terms on a narrow range of x are combinations of each other."""
    lengths = np.linalg.norm(columns, axis=0)
    if (
        not (np.isfinite(lengths) & (lengths > 0)).all()
        or np.linalg.cond(columns / lengths) > _WORST_CONDITION
    ):
        raise InputError(f"these points cannot tell {columns.shape[1]} free terms apart; leave fewer free")


def measured(value: UFloat | float) -> UFloat:
    """A plain number is good to half of the last decimal that Python prints for it."""
    if isinstance(value, UFloat):
        return value
    number = float(value)
    if not math.isfinite(number):
        raise InputError("a fit needs finite numbers")
    return ufloat(number, 0.5 * 10.0 ** int(Decimal(repr(number)).as_tuple().exponent))


def fit_series(
    x: np.ndarray,
    data: Sequence[UFloat | float],
    leading: Sequence[Term],
    tail: Sequence[Term],
    fixed: Mapping[str, UFloat | float],
) -> Fit:
    """Fit the coefficients of the `leading` terms that are not `fixed`, for a series about x = 0.

    Without a `tail` this is plain weighted least squares, and the uncertainties are the data's alone. For a fixed
    coefficient with an uncertainty, the fit is repeated one standard deviation higher, and the change joins the result.
    """
    points, nominal = list(map(measured, data)), {name: nominal_value(value) for name, value in fixed.items()}
    fit = _fit(x, points, leading, tail, nominal)
    uncertain = {name: value for name, value in fixed.items() if std_dev(value)}
    if not uncertain:
        return fit
    coefficients = dict(fit.coefficients)
    for name, value in uncertain.items():
        moved = _fit(x, points, leading, tail, nominal | {name: nominal[name] + std_dev(value)}).coefficients
        for key, own in fit.coefficients.items():
            coefficients[key] += (moved[key].n - own.n) * (value - nominal[name]) / std_dev(value)
    covariance = np.array(covariance_matrix(list(coefficients.values())))
    return replace(fit, coefficients=coefficients, covariance=covariance)


@_ONE_THREAD
def _fit(
    x: np.ndarray,
    data: Sequence[UFloat],
    leading: Sequence[Term],
    tail: Sequence[Term],
    fixed: Mapping[str, float],
) -> Fit:
    names = [term.name for term in leading]
    free = [term for term in leading if term.name not in fixed]
    if not free or fixed.keys() - names:
        raise InputError(f"fix some but not all of {', '.join(names)}, not {', '.join(fixed)}")
    y = np.array([point.nominal_value for point in data])
    errors = _checked_errors(x, y, np.array([point.std_dev for point in data]), len(free))
    sizes = _SIZES * max(abs(y).max(), errors.min())
    held = {term: float(fixed[term.name]) for term in leading if term.name in fixed}
    y = (y - sum(coefficient * term.at(x) for term, coefficient in held.items())) / errors
    free_columns, tail_columns = (
        np.reshape([term.at(x) / errors for term in terms], (len(terms), len(x))).T for terms in (free, tail)
    )
    _require_distinct(free_columns)
    priors = _prior_shapes(tail)

    def ranked_models(count: int, margin: float) -> list[_Solution]:
        rows = np.argsort(x)[:count]
        solutions = (
            solution._replace(tail=solution.tail * prior)
            for prior in priors
            for solution in _solve(
                free_columns[rows], tail_columns[rows] * prior, y[rows], sizes if tail else sizes[:1], margin
            )
        )
        return sorted(solutions, key=lambda solution: -solution.log_likelihood)

    best, *others = ranked_models(len(x), _ALLOWED_LOG_LIKELIHOOD)
    allowed = [
        m for m in (best, *others) if m.log_likelihood >= best.log_likelihood - _ALLOWED_LOG_LIKELIHOOD
    ]
    counts = [count for share in _NARROWER_RANGES if (count := int(share * len(x))) >= len(free) + 3]
    narrower = [ranked_models(count, 0.0)[0] for count in counts if tail]
    fitted = dict(zip([*free, *tail], [*best.coefficients.tolist(), *best.tail.tolist()], strict=True))
    return replace(
        _summary([term.name for term in free], allowed, narrower),
        residuals=best.residuals[np.argsort(np.argsort(x))],
        series=held | fitted,
    )


def _summary(names: list[str], allowed: list[_Solution], narrower: list[_Solution]) -> Fit:
    """The best model's values, with the largest mean square error that any allowed model gives them."""
    best = allowed[0]
    worst = np.max(
        [np.diag(m.from_data + m.from_tail) + (m.coefficients - best.coefficients) ** 2 for m in allowed],
        axis=0,
    )
    drift = np.max([(m.coefficients - best.coefficients) ** 2 for m in (best, *narrower)], axis=0)
    scatter = max(1.0, best.chi2 / max(best.dof, 1.0))  # Data that scatter too much have too small errors.
    statistical = np.diag(best.from_data) * scatter
    model = np.maximum(worst - np.diag(best.from_data), 0) + drift
    total = np.sqrt(statistical + model)
    posterior = best.from_data + best.from_tail
    correlation = posterior / np.sqrt(np.outer(np.diag(posterior), np.diag(posterior)))
    values = correlated_values_norm(list(zip(best.coefficients, total, strict=True)), correlation)
    return Fit(
        coefficients=dict(zip(names, values, strict=True)),
        covariance=correlation * np.outer(total, total),
        statistical=dict(zip(names, np.sqrt(statistical).tolist(), strict=True)),
        model=dict(zip(names, np.sqrt(model).tolist(), strict=True)),
        chi2=float(best.chi2),
        dof=float(best.dof),
    )
