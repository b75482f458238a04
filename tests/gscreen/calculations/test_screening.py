"""The self-energy screening in a screening potential, as the command and the function give it."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

import gscreen
from gscreen.cli import main

slow = pytest.mark.slow


# From a separate prototype of the counterterm and of Q1, with U in closed form. Corrections to g are in 1e-6.
@pytest.mark.parametrize(
    ("Z", "N", "zeta", "expected"),
    [
        (14, 2, 11, (-0.23123, -0.25111, 0.23026, 6.482987, -0.25204)),
        pytest.param(14, 0, 1, (0, -0.25190, 0, 6.412666, -0.24316), marks=slow),
        pytest.param(14, 1, 13.6875, (-0.12058, -0.25390, 0.12029, 6.460971, -0.25144), marks=slow),
        pytest.param(14, 1.6, 13.6875, (-0.19244, -0.25068, 0.19064, 6.479017, -0.25195), marks=slow),
        pytest.param(14, 2, 13.6875, (-0.23991, -0.24814, 0.23641, 6.485890, -0.25197), marks=slow),
        pytest.param(14, 2.4, 10, (-0.27151, -0.25071, 0.27108, 6.488488, -0.25179), marks=slow),
        pytest.param(20, 2, 19.6875, (-0.37015, -0.39574, 0.37134, 14.234168, -0.39488), marks=slow),
        pytest.param(20, 2, 16, (-0.35643, -0.39895, 0.36034, 14.231304, -0.39503), marks=slow),
    ],
)
def test_the_field_of_a_hydrogenic_core(Z, N, zeta, expected):
    def charge(r):
        return N * (1 - (1 + zeta * r) * np.exp(-2 * zeta * r))

    with gscreen.Run(store=False) as run:
        found = gscreen.screening(Z, precision="quick", potential=charge, executor=run)
    value = {key: result.value for key, result in found.results.items()}
    *three, q1, all_orders = expected
    assert [1e6 * value[key] for key in ("zeroth", "total", "counterterm", "all_orders")] == pytest.approx(
        [*three, all_orders], abs=1e-4
    )
    assert value["Q1"] == pytest.approx(q1, abs=1e-6)
    if zeta == 11:
        without_loop = [1e6 * value[f"one_photon{part}"] for part in ("_zeroth", "", "_counterterm")]
        assert without_loop == pytest.approx([337.114322, 308.020191, -329.614524], abs=1e-6)
    parts = sum(found.values[key] for key in ("zeroth", "total", "counterterm", "leading_rest"))
    assert (parts - found.values["all_orders"]).std_dev < 1e-20
    assert np.linalg.norm(found.budget.loc["all_orders"]) == pytest.approx(parts.std_dev, rel=1e-6, abs=0)
    assert found.inputs["potential"] == "function"


@slow
def test_the_command_takes_an_ion_without_a_hylleraas_record(tmp_path):
    line = f"screening P --potential kohn-sham --precision quick --store {tmp_path}".split()
    (record,) = json.loads(CliRunner().invoke(main, [*line, "--json"]).stdout)
    assert record["inputs"]["potential"] == "kohn-sham"
    assert abs(record["results"]["leading_rest"]["value"]) < 1e-9
    assert "every potential misses" in " ".join(CliRunner().invoke(main, line).stdout.split())


@pytest.mark.parametrize(
    ("line", "cause"),
    [("screening Si He --potential core-hartree", "Z ≥ 3"), ("screening Si --potential slater", "kohn-sham")],
)
def test_bad_input_is_refused_before_any_work(invoke, line, cause):
    result = invoke(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
