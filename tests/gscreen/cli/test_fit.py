"""`gscreen fit` and its reader."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from gscreen.cli import main
from gscreen.inputs.reader import parse_table
from nrqed.errors import InputError

EXAMPLE = Path(__file__).parents[3] / "examples/published_screening.csv"
CLEAN = "Z,value,uncertainty\n6,-0.0979,0.0007\n54,-1.4139,0.0005\n"
ROWS = [(6, -0.0979, 0.0007), (54, -1.4139, 0.0005)]
SAVED = {
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal commas": 'Z,value\n6,"-0,0979(7)"\n54,"-1,4139(5)"',
    "Windows lines": CLEAN.replace("\n", "\r\n"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "capitals": CLEAN.upper(),
    "title and comments": "Z, value and error of Δg\n\n# Z value\n"
    + CLEAN.replace("7\n", "7 # C\n,,\n% x\n"),
    "header in a comment": "# " + CLEAN.replace(",", " "),
    "Unicode minus": CLEAN.replace("-", "−"),
    "Fortran": " Z value uncertainty\n 6 -0.979D-01 7.0d-04\n 54.0 -.14139D+01 5D-4\n",
    "as printed": "Z;value\n54;−1.413\u20099 (5)\n6;−0.097 9 (7)\n",
    "other columns": ',ion,uncertainty,Z,value\n0,"C,\nlight",7e-4,6,-0.0979\n1,Xe,5e-4,54,-1.4139\n',
}


@pytest.mark.parametrize("text", SAVED.values(), ids=SAVED)
def test_layouts(text):
    assert [point[1:] for point in parse_table(text.encode())] == ROWS


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252", "cp1251"]
)
def test_encodings(encoding):
    text = "# ± µ\n" + CLEAN.replace("-", "–")
    assert [point[1:] for point in parse_table(text.encode(encoding))] == ROWS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CLEAN + "6,-0.1,0.1", "line 4: Z = 6 is repeated from line 2"),
        (CLEAN + "8,NaN,0.1", "line 4: the value 'NaN'"),
        (CLEAN + "8,1e999,0.1", "line 4: the value"),
        (CLEAN + "#DIV/0!,-0.1,0.1", "line 4: the Z"),
        (CLEAN + "8,-0.1", "line 4: the uncertainty is missing"),
        (CLEAN + "8,-0.1,0", "line 4: the uncertainty must be positive"),
        (CLEAN + "8,-0.1(2),0.1", "line 4: .* two different uncertainties"),
        (CLEAN + "8,-0,1341,0,0005", "line 4: .* decimal commas"),
        (CLEAN + '8,"-0,1341",0.1', "line 4: .* one decimal mark"),
        ("Z;value;uncertainty\n54;-1,414;1", "line 2: .* decimals or thousands"),
        ('Z,value,note\n6,1(1),"a\n8,2(1),b\n', "line 2: a quotation mark"),
        ("Z,value,value\n6,1,2", "line 1: two columns"),
        ("6,-0.0979,0.0007", "no line that names the columns"),
        ("PK\x03\x04", "workbook"),
    ],
)
def test_refusals_name_the_line_and_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_table(text.encode())


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.integers(0, len(CLEAN)), st.binary(max_size=4))
def test_any_damage_is_read_or_refused(place, junk):
    try:
        points = parse_table(CLEAN[:place].encode() + junk + CLEAN[place:].encode())
    except InputError:
        return
    assert all(point.uncertainty > 0 for point in points)


def fit(*words):
    return CliRunner().invoke(main, ["fit", *map(str, words)], catch_exceptions=False)


def test_table_ii_gives_the_papers_delta_g50_of_about_0_2():
    *ions, free, _, fixed = json.loads(fit(EXAMPLE, "--unit", "1e-6", "--json").stdout)
    assert [ion["Z"] for ion in ions[:3]] == [6, 8, 10]
    assert abs(free["results"]["g30"]["value"] + 0.039880) < free["results"]["g30"]["uncertainty"] < 1e-3
    assert (
        abs(fixed["results"]["delta_g50"]["value"] - 0.2) < fixed["results"]["delta_g50"]["uncertainty"] < 0.1
    )
    text = fit(EXAMPLE, "--unit", "1e-6").stdout
    assert "delta_g50" in text
    assert "do not follow" not in text


def test_a_wrong_row_is_noticed(tmp_path):
    (path := tmp_path / "table.csv").write_text(EXAMPLE.read_text().replace("-0.2520", "-0.2620"))
    assert "do not follow" in fit(path, "--unit", "1e-6").stdout


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (CLEAN, "too few points"),
        (CLEAN + " " * 10_000_000, "10 MB"),
        (EXAMPLE.read_text(), "--unit"),
        (None, "cannot read"),
    ],
    ids=["few", "large", "no unit", "absent"],
)
def test_bad_files_exit_2(tmp_path, contents, cause):
    if contents:
        (tmp_path / "table.csv").write_text(contents)
    result = fit(tmp_path / "table.csv")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
