"""The whole QED screening of an ion: a row of Table III of Phys. Rev. A 102, 022815 (2020)."""

from typing import Any, NamedTuple

from uncertainties import UFloat, ufloat

import fits
from fits.polarisation import one_electron_remainder
from fits.scaling import contact_screening, q_from_series
from gscreen.archive.inventory import HYLLERAAS_Z
from gscreen.archive.lookup import Archive
from gscreen.budgets.coefficients import delta_fit, derived, q_fit
from gscreen.budgets.polarisation import screening_remainder
from gscreen.inputs.ions import Ion
from gscreen.records.record import Quantity, Source
from gscreen.records.uncertain import number, origin, summary
from gscreen.solvers.conditions import Radius, checked_conditions
from nrqed.errors import InputError
from nrqed.nuclear_size import size_exponent

__all__: list[str] = []

# A sum with a published part is `literature`, whatever its other parts, and its citation says which part that is.
LEADING_TERMS = "in its leading Wichmann–Kroll and magnetic-loop terms, which are published"
PUBLISHED_REMAINDER = "in its part vp_remainder, from Cakir et al. (2020)"


class Sized(NamedTuple):
    """A result for a point nucleus, and its shift for the finite one."""

    point: UFloat
    shift: UFloat
    source: Source
    missed_target: float | None

    @property
    def finite(self) -> UFloat:
        return self.point + self.shift


class SizedIon:
    """The results of one ion with its nuclear size, whose uncertainty they share. Making one computes nothing."""

    def __init__(self, archive: Archive, ion: Ion, model: str = "fermi", radius: Radius = None) -> None:
        if ion.Z < 3:
            raise InputError(
                f"the QED screening beyond order 1/Z needs a bound ion, Z ≥ 3, not Z = {ion.Z:g}"
            )
        self.inputs = checked_conditions(
            ion,
            precision=archive.precision,
            nucleus=model,
            radius=radius,
            alpha_inverse=archive.alpha_inverse,
        ).inputs
        self.ion, self._archive = ion, archive
        self._radius_error = ufloat(0, 1, "nuclear_radius")

    def result(self, command: str, key: str, **settings: Any) -> Sized:
        """`settings` are the calculation's own. The radius enters the uncertainty by the power law of the shift."""
        Z, radius = self.ion.Z, self.inputs.get("radius_fm")
        point = self._archive.get(command, Z, **settings).results[key]
        value = number(point)
        if radius is None:
            return Sized(value, 0 * value, point.source, point.missed_target)
        finite = self._archive.get(
            command, Z, nucleus=self.inputs["nucleus"], radius=radius["value"], **settings
        ).results[key]
        slope = size_exponent(Z * self._archive.alpha) * radius["uncertainty"] / radius["value"]
        shift = (number(finite) - value) * (1 + slope * self._radius_error)
        return Sized(value, shift, origin(point, finite), point.missed_target or finite.missed_target)


def one_electron_qed(sized: SizedIon, alpha: float) -> UFloat:
    """The one-loop correction to the g factor of 2s, with α/π."""
    computed = sum(sized.result("hydrogenic", key).finite for key in ("g_se", "g_uehling"))
    return computed + one_electron_remainder(sized.ion.Z * alpha, alpha)


class HigherOrders:
    """The screening of order 1/Z² and higher, from the fits to the Hylleraas results."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._c2, self._q = delta_fit(archive).coefficients["c2"], q_fit(archive).coefficients

    def parts(self, Z: float, h0: UFloat, h1: UFloat) -> dict[str, UFloat]:
        exact, q2, alpha = derived(), self._q["q2"], self._archive.alpha
        if Z in HYLLERAAS_Z:
            q = number(self._archive.get("fermi", Z).results["q3"])
        else:
            q = q_from_series(Z, exact.q0, exact.q1, q2, self._q["q3"], self._q["q4"])
        return {
            "from_h1": fits.second_order(Z, h1, self._c2 / exact.c1, q2, alpha=alpha),
            "from_h0": fits.second_order(Z, h0, self._c2, q2, alpha=alpha),
            "beyond": fits.beyond_second_order(Z, q, exact.q0, exact.q1, q2, alpha=alpha),
        }


def screening_values(
    archive: Archive, sized: SizedIon, higher: HigherOrders
) -> tuple[dict[str, UFloat], dict[str, Quantity]]:
    """The results of a row, as correlated numbers and as labelled quantities."""
    Z, alpha = sized.ion.Z, archive.alpha
    se, uehling = sized.result("screening", "total"), sized.result("uehling_screening", "uehling")
    remainder, vp_source, how = screening_remainder(archive, Z, uehling.finite)
    vp = uehling.finite + remainder
    h0 = fits.remainder_h0(Z, one_electron_qed(sized, alpha), alpha=alpha)
    h1 = fits.remainder_h1(Z, se.finite + vp, derived().paper["g30"], alpha=alpha)
    parts = higher.parts(Z, h0, h1)
    higher_order = fits.higher_order(**parts)
    scaling = contact_screening(Z, derived().c1)
    point = archive.get("screening", Z).results["total"]
    borrowed = PUBLISHED_REMAINDER if vp_source == "literature" else "holds vp_remainder"
    rows: dict[str, tuple[UFloat, Source, str | None]] = {
        "se_point": (se.point, point.source, None),
        "se_fns": (se.shift, se.source, None),
        "vp": (vp, vp_source, borrowed),
        "higher_order": (higher_order, "estimate", "from H0, H1 and the Hylleraas series"),
        "total": (se.finite + vp + higher_order, "estimate", "holds higher_order and vp_remainder"),
        "H0": (h0, "literature", LEADING_TERMS),
        "H1": (h1, vp_source, borrowed),
        "se_fns_scaled": (
            sized.result("hydrogenic", "g_se").shift * scaling,
            "estimate",
            "the paper's rule",
        ),
        "vp_uehling": (uehling.finite, uehling.source, None),
        "vp_remainder": (remainder, vp_source, how),
        "second_order_h1": (parts["from_h1"], "estimate", None),
        "second_order_h0": (parts["from_h0"], "estimate", None),
        "beyond_second_order": (parts["beyond"], "estimate", None),
    }
    missed = {
        "se_point": point.missed_target,
        "se_fns": se.missed_target,
        "vp_uehling": uehling.missed_target,
    }
    return {key: row[0] for key, row in rows.items()}, {
        key: summary(*row, missed.get(key)) for key, row in rows.items()
    }
