"""Tables whose uncertainties are not simply one column of standard deviations."""

import json
import math

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

import gscreen
from gscreen.cli import main
from gscreen.inputs.columns import Choice
from gscreen.inputs.reader import parse_table
from nrqed.errors import InputError

ROWS = [(6, "C3+", -0.0980, 5), (10, "Ne7+", -0.1720, 10), (14, "Si XII", -0.2520, 15)]
ROWS += [(20, "40Ca17+", -0.3840, 5), (24, "Cr", -0.4790, 10)]


def table(header, row):
    """In the row, s is the standard uncertainty and n the same in last digits."""
    names = [{"Z": Z, "ion": ion, "v": v, "n": n, "s": n / 1e4} for Z, ion, v, n in ROWS]
    return "\n".join([header, *(eval(f"f{row!r}", each) for each in names)]).encode()


def assert_is_read(reading):
    assert reading.unit == 1e-6
    assert [point[1:] for point in reading.points] == [
        pytest.approx((Z, value, digits / 1e4), rel=1e-9) for Z, _, value, digits in ROWS
    ]


COVERAGES = {
    **dict.fromkeys(["error (k=2)", "U (k = 2)", "unc_k2", "expanded uncertainty, coverage factor 2"], 2),
    **dict.fromkeys(["error (2σ)", "2-sigma", "two sigma error", "err_2sd", "error (95.45% CL)"], 2),
    **dict.fromkeys(
        ["error (95% CL)", "CI95", "95 % confidence interval", "unc (p = 0.95)"], norm.ppf(0.975)
    ),
    **{"error, 90% C.L.": norm.ppf(0.95), "error (68% CL)": 1, "error (99.7%)": 3, "error (1.96σ)": 1.96},
}


@pytest.mark.parametrize("name", COVERAGES)
def test_a_coverage_factor_or_a_confidence_level_is_divided_out(name):
    reading = parse_table(table(f"Z;value [1e-6];{name}", f"{{Z}};{{v}};{{s * {COVERAGES[name]}}}"))
    assert_is_read(reading)
    (taken,) = reading.account.uncertainty
    assert (taken["column"], taken["coverage"]) == (name, pytest.approx(COVERAGES[name]))


POWERS = (
    "1e-6|1E-06|1.0e-6|1D-6|E-6|10^-6|10⁻⁶|10^{-6}|10^(-6)|10**-6|10**(-6)|10-6|× 10^6|x10^+6|1×10⁻⁶|1*^-6"
)


@pytest.mark.parametrize(
    "unit",
    [*POWERS.split("|"), "0.000001", "1/1000000", "× 1 000 000", "parts per million", "in units of 10^−6"],
)
@pytest.mark.parametrize("form", ["Z,value [{}],error", "Z,value {0},error ({0})", "Z,value,error\n,{0},{0}"])
def test_any_spelling_of_a_power_of_ten(unit, form):
    assert_is_read(parse_table(table(form.format(unit), "{Z},{v},{s}")))


PARTS = "{Z},{v},{0.6 * s},{0.8 * s}"
KINDS = [
    *((f"Z,value,{names}", PARTS) for names in ("err,err_syst", "stat,syst", "σ_stat,σ_sys", "u_A,u_B")),
    *(
        (f"Z,value,{names}", PARTS)
        for names in ("error (stat.),error (syst.)", "staterr,syserr", "unc,model error")
    ),
    ("Z,value,stat,syst (k=2)", "{Z},{v},{0.6 * s},{1.6 * s}"),
    ("Z,value,stat,syst [ppb]", "{Z},{v},{0.6 * s},{800 * s}"),
    ("Z,value,stat,syst,total error", PARTS + ",{s}"),
    ("Z,value,error_stat,error_syst,error", PARTS + ",{s}"),
    ("Z,value,syst", "{Z},{v:.4f}({3 * n // 5}),{0.8 * s}"),
    ("Z,value", "{Z},{v:.4f}({3 * n // 5})({4 * n // 5})"),
    ("Z value", "{Z} {v:.4f} ± {0.6 * s} (stat) ± {0.8 * s} (syst)"),
    ("Z value stat. error syst. error", PARTS.replace(",", " ")),
    ("Z,value (k=2)", "{Z},{v:.4f}({2 * n})"),
    ("Z value error k=2", "{Z} {v} {2 * s}"),
    ("Z,value,U,k", "{Z},{v},{2 * s},2"),
    ("Z,value,error,unit", "{Z},{v},{s},ppm"),
    ("Z,value,error,rel. error", "{Z},{v},{s},0.01"),
    *(
        (f"Z,value,{names}", "{Z},{v},{s},{-s / 2}")
        for names in ("err+,err-", "+error,-error", "upper,lower")
    ),
    ("Z,value,err_lo,err_hi", "{Z},{v},{s},{s / 2}"),
    ("Z,value,stat_up,stat_down,syst", "{Z},{v},{0.6 * s},{0.5 * s},{0.8 * s}"),
    ("Z,value,value_min,value_max", "{Z},{v},{v - s},{v + s / 2}"),
    ("Z,value,lower (2σ),upper (2σ)", "{Z},{v},{v - s},{v + 2 * s}"),
    ("$Z$ & value \\\\", "{Z} & ${v}^{{+{s}}}_{{-{s / 2}}}$ \\\\"),
    ("Z,radius,error,value,d_value", "{Z},2.5,0.003,{v},{s}"),
    ("Z,value,error,radius,error", "{Z},{v},{s},2.5,0.003"),
    ("Z,radius,Δg,δ(radius),δ(Δg)", "{Z},2.5,{v},0.003,{s}"),
    ("Z,value,kmax,method,error", "{Z},{v},30,B-splines,{s}"),
    ("Z,value,radius,error", "{Z},{v:.4f}({n}),2.5,0.003"),
    ("ion,value,error", "{ion},{v},{s}"),
    ("", "{ion},{v},{s}"),
    ("Z value error\n  ppm ppb", "{Z} {v} {1000 * s}"),
    ("Z,value,error\n-,,k=2", "{Z},{v},{2 * s}"),
    ("# Z value error\n# - ppm ppb", "{Z} {v} {1000 * s}"),
    *(("Z;value", "{Z};{v:.4f}({n})" + mark) for mark in ("*", "ᵃ", " †", "^b", "a", " [c]")),
    *(
        ("$Z$ & value \\\\", "{Z} & ${v:.4f}\\,({n})$" + mark + " \\\\")
        for mark in (
            "$^{{a,b}}$",
            "$^\\dagger$",
            "\\footnotemark[1]",
            "\\tnote{{a}}",
            "\\textsuperscript{{a}}",
        )
    ),
]


@pytest.mark.parametrize(("header", "row"), KINDS)
def test_each_kind_gives_the_plain_tables_numbers(header, row):
    assert_is_read(parse_table(table(header, row), 1e-6))


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("Z,value,error [furlongs],A", "remark 'furlongs'"),
        ("Z,value [µ],error,A", "remark 'μ'"),
        ("Z,dg_meV,error,A", "remark 'mev'"),
        ("Z,value [10e-6],error,A", "remark '10e 6'"),
        ("Z,value [2e-6],error,A", "remark '2e 6'"),
        ("Z,value [ppm] [1e-9],error,A", "remark '1e 9'"),
        ("Z,value,error (FWHM),A", "remark 'fwhm'"),
        ("Z,value,σ²,A", "remark '2 \\^'"),
        ("Z,value,error,A\n,eV,eV,", "remark 'ev'"),
        ("Z,value,error,error of the tail", "'error of the tail'; choose"),
        ("Z,value,expanded uncertainty,A", "give it with --coverage"),
        ("Z,value,error,uncertainty", "two columns hold the uncertainty"),
        ("Z,value,error,stat", "not the sum of its parts"),
        ("Z,value,err+,A", "only one side"),
        ("Z,value,radius,error", "'error' seems to be that of 'radius'"),
    ],
)
def test_what_is_not_understood_is_refused(header, cause):
    with pytest.raises(InputError, match=cause):
        parse_table(table(header, "{Z},{v},{s},30"))


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.text("bfjqwxz23789^#=&@!?<~", min_size=1, max_size=5),
    st.sampled_from([" ({})", " [{}]", "_{}", " {}"]),
)
def test_no_remark_in_a_column_that_is_used_is_ignored(remark, form):
    for header in (f"Z,value{form},error", f"Z,value,error{form}"):
        if remark not in ("b", "^b", "^f"):  # type B, and the marks of footnotes
            with pytest.raises(InputError):
                parse_table(table(header.format(remark), "{Z},{v},{s}"))


@pytest.mark.parametrize(
    ("header", "choice"),
    [
        ("q,radius,mine,a,b", Choice("q", "mine", ("a", "b"), 2)),
        ("q,radius,mine,a,b", Choice("1", "3", ("4", "5"), 2)),
        ("", Choice(None, "3", ("4", "5"), 2)),
        ("Z,value,value (new),error,error2", Choice(None, "value (new)", ("error", "error2"), 2)),
    ],
)
def test_the_user_may_choose(header, choice):
    assert_is_read(parse_table(table(header, "{Z},2.5,{v},{1.2 * s},{1.6 * s}"), 1e-6, choice))


def fit(data, *words):
    return CliRunner().invoke(main, ["fit", *words], input=data, catch_exceptions=False)


def test_the_output_says_how_the_table_was_read():
    data = table(
        "# All errors are 2σ.\nZ,radius,value,stat (k=2),syst [old]", "{Z},2.5,{v},{1.2 * s},{0.8 * s}"
    )
    assert fit(data, "--unit", "ppm").exit_code == 2
    words = ["--unit", "10^-6", "--uncertainty-column", "stat", "--uncertainty-column", "5"]
    text = " ".join(fit(data, *words).stdout.split())
    assert (
        "the column stat (k=2), divided by the coverage factor 2; and, in quadrature, the column syst" in text
    )
    for said in (
        "'old' in its name changed no number",
        "Not used: the column 'radius'",
        "Line 1 seems to give",
    ):
        assert said in text
    records = json.loads(fit(data, *words, "--json").stdout)
    assert [each["coverage"] for each in records[0]["inputs"]["uncertainty_columns"]] == [2, 1]
    G = records[0]["results"]["G"]
    assert math.isclose(G["uncertainty"] / G["value"], 0.0005 / -0.0980)
    assert "but --coverage is 3" in fit(data, *words, "--coverage", "3").stderr


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("Z,value,error\n" + "6,-0.1,0.1\n" * 100_000, "at most 10000"),
        ("Z,value" + "(" * 100_000 + ",error\n6,-0.1,0.1", "line 1 is longer than"),
        ("Z,value" + "[(" * 4000 + ",error\n6,-0.1,0.1", "names the value"),
        ("Z,value,error\n6," + "1" * 9000 + ",0.1", "not a finite number"),
    ],
    ids=["rows", "brackets", "fewer brackets", "digits"],
)
def test_a_huge_table_gets_one_short_line(data, cause):
    result = fit(data)
    assert (result.exit_code, result.stderr.count("\n"), cause in result.stderr) == (2, 1, True)
    assert len(result.stderr) < 200


def test_a_fit_needs_z_alpha_above_its_limit(tmp_path):
    (path := tmp_path / "table.csv").write_bytes(table("Z,value,error", "{Z},{v},{s}"))
    with pytest.raises(InputError, match="below the limit"):
        gscreen.fit(path, alpha_inverse=1e300)
