"""The floats that stand in for the derivations."""

import subprocess
import sys

import pytest

from nrqed import expansion
from nrqed.expansion import closed_forms, contact, series


def test_each_is_what_its_derivation_gives():
    q = series.q_series()
    derived = [series.c1(), q.zeroth, q.first, contact.d1(), contact.e1(), expansion.hydrogenic_inputs().a41]
    floats = [
        closed_forms.C1,
        closed_forms.Q0,
        closed_forms.Q1,
        closed_forms.D1,
        closed_forms.E1,
        closed_forms.A41,
    ]
    assert floats == pytest.approx([float(x) for x in derived], abs=1e-14)


@pytest.mark.parametrize("complete", [False, True])
def test_both_sets_of_coefficients(complete):
    floats = closed_forms.screening_coefficients(complete=complete)
    derived = expansion.coefficients(complete=complete)
    assert floats == pytest.approx({name: float(x) for name, x in derived.items()}, abs=1e-14)
    assert closed_forms.series_of_G(0.3, floats) == pytest.approx(
        expansion.G(0.3, complete=complete), abs=1e-14
    )
    assert (abs(floats["g51"] + 0.3757) < 5e-5) != complete  # as the paper prints it


def test_the_floats_of_the_one_electron_constant_and_of_the_uehling_screening():
    assert {n: float(expansion.hydrogenic_inputs(n=n).a40) for n in (1, 2)} == closed_forms.A40
    uehling = closed_forms.UEHLING_G50 * (closed_forms.D1 + closed_forms.E1)
    assert float(expansion.coefficients("vp", complete=True)["g50"]) == pytest.approx(uehling, rel=1e-13)


def test_a_row_of_table_iii_loads_no_sympy():
    script = "import sys, gscreen; gscreen.qed(14); gscreen.table(4); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
