"""Tables as people, programs and typesetters write them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gscreen
from gscreen.inputs.reader import parse_table
from nrqed.errors import InputError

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
    "thin spaces": "Z value\n6 −0.097\u20099\u2009(7)\n54 −1.413\u202f9 (5)",
    "groups and spaces": "Z value\n6 -0.097 9 (7)\n54 -1.413 900 (500)",
    "groups in two columns": "Z value error kmax\n6 -0.097 9 0.000 7 30\n54 -1.413 90 0.000 500 0 30",
    "no header": "A title\n# made today\n 6 -0.0979 0.0007\n54 -1.4139 0.0005",
    "no header, commas": "sep=,\nA report,,\n" + CLEAN.partition("\n")[2],
    "no header, concise": "6 -0.097 9 (7)\n54 -1.4139(5)",
    "no header, savetxt": "6.00e+00 -9.79e-02 7.00e-04\n5.40e+01 -1.4139e+00 5.00e-04",
    "no header, index": "0,6,-0.0979,0.0007\n1,54,-1.4139,0.0005",
    "gnuplot": "# Z dg err\n6 -0.0979 0.0007\n54 -1.4139 0.0005",
    "two-word names": "Nuclear charge  Delta g  Std dev\n6 -0.0979 0.0007\n54 -1.4139 0.0005",
    "name of the value in that of its error": CLEAN.replace("value,uncertainty", "Δg_SE,Δg_SE_err"),
    "pandas": "    Z   value  error\n3   6 -0.0979 0.0007\n7  54 -1.4139 0.0005\n\n[2 rows x 3 columns]",
    "pandas, concise": "    Z   value\n0   6 -0.0979(7)\n1  54 -1.4139(5)",
    "pandas, Z as index": "    value  error\nZ\n6  -0.0979 0.0007\n54 -1.4139 0.0005",
    "R": '"Z","value","sd"\n"1",6,-0.0979,7e-04\n"2",54,-1.4139,5e-04',
    "Markdown": "| Z | value |\n|--:|--:|\n| 6 | -0.0979(7) |\n| 54 | -1.4139(5) |",
    "Mathematica": 'Z,value,error\n6,-9.79`16.*^-2,7.*^-4\n54,"Around[-1.4139, 5.*^-4]",',
    "powers of ten": "Z value error\n6 −9.79 × 10⁻² 7x10^-4\n54 -14.139*10**(-1) 5·10^{-4}",
    "concise with a power": "Z;value\n6;-9.79(7) × 10-2\n54;-14.139E-1(5)",
    "plus-minus": "Z,value ± error\n6,-0.0979 ± 0.0007\n54,-1.4139+/-0.0005",
    "plus-minus and spaces": "Z value ± error kmax\n6 -0.097 9 +- 0.000 7 30\n54 -1.4139 ± 0.0005 30",
    "plus-minus with a power": "Z value\n6 (-9.79 ± 0.07) × 10^-2\n54 (-14.139+/-0.005)e-01",
    "plus-minus in its column": "Z;value;error\n6;-0.0979;±0.0007\n54;-1.4139;(5)",
    "LaTeX": "\\begin{tabular}{ll}\\toprule\n$Z$ & \\multicolumn{1}{c}{$\\Delta g_{\\rm scr}$} \\\\\\hline\\\\[-5pt]\n"
    "6 & --0.097\\,9\\,(7) \\\\ % C\n54 & $-1.4139 \\pm 0.0005$\n\\end{tabular}",
    "LaTeX rows alone": "6 & \\num{-0.0979} & $7\\times 10^{-4}$ \\\\\n54 & $-$1.4139 & 0.0005 \\\\",
    "other columns": ',ion,uncertainty,Z,value\n0,"C,\nlight",7e-4,6,-0.0979\n1,Xe,5e-4,54,-1.4139\n',
}


@pytest.mark.parametrize("text", SAVED.values(), ids=SAVED)
def test_layouts(text):
    assert [point[1:] for point in parse_table(text.encode()).points] == ROWS


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252", "cp1251"]
)
def test_encodings(encoding):
    text = "# ± µ\n" + CLEAN.replace("-", "–")
    assert [point[1:] for point in parse_table(text.encode(encoding)).points] == ROWS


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
        ("6,-0.0979,0.0007,30", "line 1: more than three columns need a header"),
        ("# Z G err\n6 -0.04 0.01", "line 1: none of Z, G, err names the value"),
        ("charge,dg,err\n3,-0.0979,0.0007", "line 1: none of .* names Z"),
        ("Z value uncertainty kmax\n6 -0.0979 0.0007 30\n8 -0.1341 30", "line 3: there are 3 cells"),
        (
            "Z value per furlong uncertainty kmax a\n6 -0.0979 0.0007 30 1",
            "line 2: there are 5 cells under 7",
        ),
        ("Z,value,weight\n6,-0.0979,1", "line 2: the uncertainty is missing; name its column"),
        ("Z,value [meV],error\n6,-0.0979,1", "line 1: cannot apply the unit"),
        ("Z,value\n6,-9.79 ± 0.07 × 10^-2", "line 2: .* put them in brackets"),
        ("   Z value error\n0 6 -0.0979 0.0007\n.. .. ... ...\n9 54 -1.4139 0.0005", "rows were left out"),
        ("Z A value error\n6 12 -0.0979 0.0007 30", "line 2: a cell lies outside"),
        ("6,,0.0007\n8,-0.1341,0.0005", "line 1: the value is missing"),
        ("6 NaN 0.0007\n8 -0.1341 0.0005", "line 1: the value 'NaN'"),
        ("nothing here", "no rows of numbers"),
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
        points = parse_table(CLEAN[:place].encode() + junk + CLEAN[place:].encode()).points
    except InputError:
        return
    assert all(point.uncertainty > 0 for point in points)


@pytest.mark.parametrize("separator", [",", "  "])
@pytest.mark.parametrize(
    ("value", "error", "cell"),
    [
        ("value [ppm]", "uncertainty", 0.0007),
        ("value (10⁻⁶)", "uncertainty (ppb)", 0.7),
        ("Δg × 10^6", "err", 0.0007),
        ("10^6 Δg", "err / 1e-9", 0.7),
        ("dg_ppm", "err_ppb", 0.7),
        ("value in units of 1e-6", "error (2σ)", 0.0014),
        ("value ppm", "uncertainty (%)", 0.715),
        ("value/1e-6", "error %", 0.715),
        ("value[1e-6]", "rel. error", 0.00715),
        ("value (x1E-06)", "relative uncertainty [ppm]", 7150),
        ("value (ppm)", "error", "0.715 %"),
    ],
)
def test_a_unit_in_the_header_is_applied(separator, value, error, cell):
    data = f"Z,{value},{error},kmax\n6,-0.0979,{cell},30".replace(",", separator).encode()
    for unit in (None, 1e-6):
        ((_, *point),), found, _ = parse_table(data, unit)
        assert (found, point) == (1e-6, pytest.approx(ROWS[0], abs=1e-7))
    with pytest.raises(InputError, match="gives the unit 1e-06, but --unit is 1e-09"):
        parse_table(data, 1e-9)


@pytest.mark.parametrize(
    ("number", "form", "columns", "key"),
    [(2, "csv", None, "total"), (3, "csv", None, "se_point"), (2, "latex", "total", "total")],
)
def test_our_own_tables(idle, number, form, columns, key):
    table = gscreen.table(number, compare=form == "csv", executor=idle)
    points, unit, _ = parse_table(
        table.render(form, columns=columns).encode(), 1e-6 if form == "latex" else None
    )
    for point, record in zip(points, table.records, strict=True):
        result = record.results[key]
        assert point.value * unit == pytest.approx(result.value, abs=result.uncertainty / 4)
        assert point.uncertainty * unit == pytest.approx(result.uncertainty, rel=0.15, abs=0)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.decimals(-9, "-0.001", places=7),
    st.integers(1, 99),
    st.sampled_from(["{v}({e})", "{v} ({e})", "{v} ± {u}", "{v}+/-{u}", "({v} ± {u}) × 10^0"]),
    st.sampled_from(["", " ", "\u2009"]),
    st.sampled_from([",", ";", "\t", " ", " & "]),
    st.sampled_from(["", "0"]),
)
def test_any_mix_of_spellings_reads_back(value, error, form, gap, separator, index):
    def grouped(number):
        whole, _, decimals = f"{number:.7f}".partition(".")
        return f"{whole}.{gap.join([decimals[:3], decimals[3:6], decimals[6:]])}"

    cell = form.format(v=grouped(value), e=error, u=grouped(error * 1e-7))
    text = f"Z{separator}value\n{separator.join(filter(None, [index, '6', cell]))}"
    (point,) = parse_table(text.encode()).points
    assert point[1:] == pytest.approx((6, float(value), error * 1e-7), abs=1e-15)
