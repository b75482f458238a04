"""The published g factors, against a second place where they are printed."""

import pytest

from gscreen.literature.g_factors import G_FACTORS
from gscreen.literature.published import FREE_ELECTRON_G, TABLE_IV_TOTALS


@pytest.mark.parametrize("year", [2014, 2019, 2020])
def test_the_compilation_agrees_with_table_iv(year):
    total, binding = G_FACTORS[14, 28, 3].theories[year], TABLE_IV_TOTALS[f"Theory ({year})"]
    assert total.value - FREE_ELECTRON_G.value == pytest.approx(binding.value, abs=0.05 * binding.uncertainty)
    assert total.uncertainty == binding.uncertainty
