"""The whole QED screening of an ion: a row of Table III of Phys. Rev. A 102, 022815 (2020)."""

import math
from typing import NamedTuple

from uncertainties import UFloat, ufloat

import fits
from gscreen.archive.inventory import HYLLERAAS_Z
from gscreen.archive.lookup import Archive
from gscreen.budgets.coefficients import delta_fit, derived, q_fit
from gscreen.budgets.polarisation import one_electron_remainder, screening_remainder
from gscreen.inputs.ions import Ion
from gscreen.records.record import Quantity, Source
from gscreen.records.uncertain import number, origin, summary
from gscreen.solvers.all_order import Radius, Request
from nrqed.errors import InputError

__all__: list[str] = []

_SCALING_UNCERTAINTY = 0.25  # the paper's


class Sized(NamedTuple):
    """A result for a point nucleus, and its shift for the finite one."""

    point: UFloat
    shift: UFloat
    source: Source
    missed_target: float | None

    @property
    def finite(self) -> UFloat:
        return self.point + self.shift


class Nucleus:
    """One ion's nucleus, whose radius has an uncertainty. Making one checks the inputs and computes nothing."""

    def __init__(self, archive: Archive, ion: Ion, model: str = "fermi", radius: Radius = None) -> None:
        if ion.Z < 3:
            raise InputError(
                f"the QED screening beyond order 1/Z needs a bound ion, Z ≥ 3, not Z = {ion.Z:g}"
            )
        settings = {"precision": archive.precision, "nucleus": model}
        self.inputs = Request(
            "qed", ion, radius=radius, alpha_inverse=archive.alpha_inverse, **settings
        ).inputs
        self.ion, self._archive = ion, archive
        self._radius_error = ufloat(0, 1, "nuclear_radius")

    def result(self, command: str, key: str) -> Sized:
        """The uncertainty of the radius comes from the law shift ∝ R^(2γ), with γ² = 1 − (Zα)²."""
        Z, radius = self.ion.Z, self.inputs.get("radius_fm")
        point = self._archive.get(command, Z).results[key]
        value = number(point)
        if radius is None:
            return Sized(value, 0 * value, point.source, point.missed_target)
        finite = self._archive.get(
            command, Z, nucleus=self.inputs["nucleus"], radius=radius["value"]
        ).results[key]
        slope = 2 * math.sqrt(1 - (Z * self._archive.alpha) ** 2) * radius["uncertainty"] / radius["value"]
        shift = (number(finite) - value) * (1 + slope * self._radius_error)
        return Sized(value, shift, origin(point, finite), point.missed_target or finite.missed_target)


def one_electron_qed(nucleus: Nucleus, alpha: float) -> UFloat:
    """The one-loop correction to the g factor of 2s, with α/π."""
    computed = sum(nucleus.result("hydrogenic", key).finite for key in ("g_se", "g_uehling"))
    return computed + one_electron_remainder(nucleus.ion.Z * alpha, alpha)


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
            # The series converges for Z above 2, so the rest is 2/Z of the last term or so.
            tail = self._q["q3"] / Z + self._q["q4"] / Z**2 * ufloat(1, 2 / Z, "fit")
            q = exact.q0 * Z**2 + exact.q1 * Z + q2 + tail
        return {
            "from_h1": fits.second_order(Z, h1, self._c2 / exact.c1, q2, alpha=alpha),
            "from_h0": fits.second_order(Z, h0, self._c2, q2, alpha=alpha),
            "beyond": fits.beyond_second_order(Z, q, exact.q0, exact.q1, q2, alpha=alpha),
        }


def screening_values(
    archive: Archive, nucleus: Nucleus, higher: HigherOrders
) -> tuple[dict[str, UFloat], dict[str, Quantity]]:
    """The results of a row, as correlated numbers and as labelled quantities."""
    Z, alpha = nucleus.ion.Z, archive.alpha
    se, uehling = nucleus.result("screening", "total"), nucleus.result("uehling_screening", "uehling")
    remainder, vp_source, how = screening_remainder(archive, Z, uehling.finite)
    vp = uehling.finite + remainder
    h0 = fits.remainder_h0(Z, one_electron_qed(nucleus, alpha), alpha=alpha)
    h1 = fits.remainder_h1(Z, se.finite + vp, derived().paper["g30"], alpha=alpha)
    parts = higher.parts(Z, h0, h1)
    higher_order = fits.higher_order(**parts)
    scaling = derived().c1 / Z * ufloat(1, _SCALING_UNCERTAINTY, "scaling")
    point = archive.get("screening", Z).results["total"]
    borrowed = (
        "in its part vp_remainder, from Cakir et al. (2020)"
        if vp_source == "literature"
        else "holds vp_remainder"
    )
    rows: dict[str, tuple[UFloat, Source, str | None]] = {
        "se_point": (se.point, point.source, None),
        "se_fns": (se.shift, se.source, None),
        "vp": (vp, vp_source, borrowed),
        "higher_order": (higher_order, "estimate", "from H0, H1 and the Hylleraas series"),
        "total": (se.finite + vp + higher_order, "estimate", "holds higher_order and vp_remainder"),
        "H0": (h0, "estimate", "holds the leading Wichmann–Kroll and magnetic-loop terms"),
        "H1": (h1, vp_source, borrowed),
        "se_fns_scaled": (
            nucleus.result("hydrogenic", "g_se").shift * scaling,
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
