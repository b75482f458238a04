"""The reader of numbers, and the options that use it."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from uncertainties import ufloat

import gscreen
from gscreen.inputs.ions import Ion
from gscreen.inputs.numerals import parse_number
from gscreen.records.notation import concise
from gscreen.solvers.request import checked_alpha_inverse, radius_input


@pytest.mark.parametrize(
    "radius",
    [
        *(
            "3.1224(25) fm",
            "3.1224(25)fm",
            "3.1224+-0.0025",
            "3.1224 fm ± 0.0025 fm",
            "(3.1224 +/- 0.0025) fm",
        ),
        *(
            "3.1224(15)(20)",
            "3.122 4 (15) (20)",
            "3.1224(15)_stat(20)_{syst}",
            "31.224(15)(20)e-1",
            "3,1224(25)",
        ),
        *(
            "3.1224 ± 0.0015 (stat.) ± 0.0020 (syst.)",
            r"3.1224 \pm 0.0025",
            "3.1224(+25/-10)",
            "3.1224(+10)(-25)",
        ),
        *(
            "3.1224^{+0.0025}_{-0.001}",
            "3.1224_{-0.0025}^{+0.001}",
            "3.1224 +0.001 −0.0025",
            "3.1224+25e-4/-1e-3",
        ),
        ufloat(3.1224, 0.0025),
    ],
    ids=str,
)
def test_a_radius_with_its_uncertainty(radius):
    read = radius_input(Ion(14), radius)
    assert (read["value"], read["uncertainty"]) == (3.1224, pytest.approx(0.0025, rel=1e-12))


@pytest.mark.parametrize(
    "text",
    [
        *("137.035999177(21)", "137.035 999 177", "137.035\u2009999\u2009177 (21)", "137.035_999_177"),
        *("137.03599 9177", r"137.035\,999\,177(21)", "137,035 999 177", "1.37035999177×10²"),
    ],
)
def test_alpha_inverse(text):
    assert checked_alpha_inverse(text) == 137.035999177


def test_the_options_read_them(invoke):
    (record,) = json.loads(
        invoke("g Si --alpha-inverse 137.035999084(21) --radius 3.12(3)(4)fm --json").stdout
    )
    assert record["inputs"]["alpha_inverse"] == 137.035999084
    assert record["inputs"]["radius_fm"] == {
        "value": 3.12,
        "uncertainty": pytest.approx(0.05),
        "source": "given",
    }


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("screening Si --alpha-inverse 0.0072973525643", "looks like α itself; its inverse is 137.035999"),
        ("g Si --alpha-inverse 1/137.036", "give 137.036"),
        ("g H --alpha-inverse 10,000", "decimals or thousands"),
        ("g Si --alpha-inverse nan", "positive number"),
        ("g Si --radius 3.1pm", "a number of fm"),
        ("g Si --radius 3.12^{+3}_{-4}", "last digits"),
        ("g Si --radius " + "3" * 5000, "a number of fm"),
        ("screening U H --alpha-inverse 10001", "at Z = 1, 1/α may be at most 10000"),
        *(
            (f"{command} Si --alpha-inverse 1e300", "below the limit of 0.0001")
            for command in ("screening", "hydrogenic", "exchange", "qed", "g", "table 2", "table 3", "plot")
        ),
    ],
    ids=lambda text: text[:40],
)
def test_a_refusal_is_one_short_line(invoke, line, cause):
    result = invoke(line)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr
    assert len(result.stderr) < 160


def test_a_whole_number_beyond_all_floats_is_refused():
    for arguments in (
        {"ion": 10**400},
        {"ion": 14, "alpha_inverse": 10**400},
        {"ion": 14, "radius": 10**400},
    ):
        with pytest.raises(gscreen.InputError):
            gscreen.g(**arguments)


@settings(derandomize=True, max_examples=500, deadline=None)
@given(
    st.lists(st.sampled_from([*"019.,+-±()^_{}/e% ", "×10", "1.5", "stat", "e999"]), max_size=9).map("".join)
)
def test_any_text_is_a_number_or_is_refused(text):
    try:
        value, uncertainty = parse_number(text)
    except ValueError:
        return
    assert math.isfinite(value)
    assert uncertainty is None or uncertainty >= 0


def test_zero_has_no_sign():
    shown = [concise(-0.0, 0), concise(-0.0, 0, exponent=False), concise(-0.2, 12), concise(-1e-5, 0.005)]
    assert shown == ["0", "0", "0(12)", "0.000(5)"]
    assert concise(-0.001, 0.005) == "-0.001(5)"
