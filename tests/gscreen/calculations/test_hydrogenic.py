"""`hydrogenic` joins the self-energy, the closed loops and the recoil."""

import pytest

import gscreen


def test_the_loops_and_the_recoil_stand_beside_the_self_energy():
    """The figures are published approximations for 1s of silicon, good to 1e-3, and to 2(Zα)² for the magnetic loop."""
    found = gscreen.hydrogenic("Si", precision="quick")
    expected = {"F_wichmann_kroll": 4.9046e-4, "g_wichmann_kroll": 4.616e-10, "P_recoil": 7.16223}
    assert {key: found.results[key].value for key in expected} == pytest.approx(expected, rel=1e-3, abs=0)
    assert found.results["g_magnetic_loop"].value == pytest.approx(2.535e-9, rel=0.02, abs=0)
    assert list(found.results)[:4] == ["F_se", "g_dirac", "g_se", "g_uehling"]
    assert list(found.budget.index) == list(found.values) == list(found.results)
    assert [key for key, result in found.results.items() if result.source != "computed"] == ["g_hadron_loop"]
