"""Given the paper's tables as input, the fits must give what the paper derives from them."""

from math import log, pi

import pytest
from uncertainties import ufloat

import fits
from gscreen.literature.published import COEFFICIENTS, TABLE_I, TABLE_III, TABLE_IV
from nrqed.constants import ALPHA

C1, C2, Q2, Q3 = (COEFFICIENTS[name].value for name in ("c1", "c2", "q2", "q3"))
Q0, Q1 = 1 / 24, -274 / 2187


def number(quantity):
    return ufloat(quantity.value, quantity.uncertainty)


def test_table_i_gives_c1_and_c2():
    fit = fits.fit_delta(list(TABLE_I), [number(row["delta"]) for row in TABLE_I.values()], [1])
    c1, c2 = fit.coefficients.values()
    assert abs(c1.nominal_value - C1) < 5e-5
    assert abs(c2.nominal_value - C2) < 5e-4 + c2.std_dev < 2e-3


def test_table_iv_gives_the_higher_order_term_of_silicon():
    h0 = fits.remainder_h0(14, ALPHA / pi + number(TABLE_IV["One-loop QED", "1/Z^0"]))
    h1 = fits.remainder_h1(14, number(TABLE_IV["One-loop QED", "1/Z^1"]), Q1 / pi)
    beyond = fits.beyond_second_order(14, Q0 * 14**2 + Q1 * 14 + Q2 + Q3 / 14, Q0, Q1, Q2)
    result = fits.higher_order(
        fits.second_order(14, h1, C2 / C1, Q2), fits.second_order(14, h0, C2, Q2), beyond
    )
    printed = TABLE_III[14]["higher_order"]
    assert beyond == pytest.approx(ALPHA**3 / pi * Q3 / 14, rel=1e-9, abs=0)
    assert abs(result.nominal_value - printed.value) < 1e-10  # the last digit
    assert abs(result.std_dev - printed.uncertainty) < 1e-10


@pytest.mark.parametrize("alpha", [ALPHA, 0.02])
def test_both_estimates_are_exact_where_the_correction_follows_the_density(alpha):
    """δg = α/π + α³ ⟨Q⟩/π + α⁵ Z ⟨δ⟩ h, taken apart by its orders in 1/Z."""
    Z, h = 17, 32 / 9 * log(60) - 10
    zeroth, first, second = (
        alpha**3 * q * Z ** (2 - k) / pi + alpha**5 * Z ** (4 - k) * c * h / (8 * pi)
        for k, (q, c) in enumerate([(Q0, 1), (Q1, C1), (Q2, C2)])
    )
    from_h0 = fits.second_order(
        Z, fits.remainder_h0(Z, alpha / pi + zeroth, alpha=alpha), C2, Q2, alpha=alpha
    )
    from_h1 = fits.second_order(
        Z, fits.remainder_h1(Z, first, Q1 / pi, alpha=alpha), C2 / C1, Q2, alpha=alpha
    )
    assert [from_h0, from_h1] == pytest.approx([second, second], rel=1e-10, abs=0)
