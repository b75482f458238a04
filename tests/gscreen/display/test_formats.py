"""Tables in each format."""

import csv
import io
import json
import pickle
import re
from collections import Counter

import pandas as pd
import pytest

import gscreen
from gscreen.display.latex import escaped
from gscreen.records.notation import parse_concise
from gscreen.records.prose import Number, Prose


def test_all_formats_hold_the_same_numbers(invoke):
    records = json.loads(invoke("table 2 Si 37-38 --json").stdout)
    totals = [record["results"]["total"]["value"] for record in records]
    frame = pd.read_csv(
        io.StringIO(invoke("table 2 Si 37-38 --format csv").stdout), converters={"total": float}
    )
    assert (list(frame["Z"]), list(frame["total"]), set(frame["total_source"])) == (
        [14, 37, 38],
        totals,
        {"stored"},
    )
    for form in ("text", "markdown", "latex"):
        output = invoke(f"table II Si 37-38 --format {form}").stdout
        cells = re.findall(r"-?\d+\.\d+\(\d+\)", output)
        assert len(cells) == 3 * 8
        last = re.findall(r"(-?\d+\.\d+\(\d+\))\W*$", output, re.MULTILINE)[-3:]
        for cell, total in zip(last, totals, strict=True):
            value, uncertainty = parse_concise(cell)
            assert abs(value - total / 1e-6) < uncertainty
        assert "records that ship with gscreen" in output


def test_isotopes_keep_their_names(invoke):
    assert re.findall(r"20 +(\S+)", invoke("table 2 40Ca 48Ca --columns total").stdout) == [
        "40Ca17+",
        "48Ca17+",
    ]
    assert list(gscreen.table(1, ["40Ca", "48Ca"]).frame()["ion"]) == ["40Ca17+", "48Ca17+"]
    assert "$^{48}$Ca$^{17+}$" in invoke("table 2 40Ca 48Ca --format latex").stdout
    assert "Ion" not in invoke("table 2 Ca").stdout


def test_a_users_records_are_called_theirs(invoke, copied):
    for command in ("table 2 Si", "table 4", "qed Si"):
        words = "".join(invoke(f"{command} --records {copied}").stdout.split())
        assert f"therecordsin{copied}" in words
        assert "shipwith" not in words


def test_the_choice_of_digits_and_columns(idle):
    table = gscreen.table(3, "Si,U", executor=idle)
    header, _, silicon, uranium = table.render("markdown", digits=3, columns="total_paper, se_point").split(
        "\n"
    )[2:6]
    assert header == "| Z | total_paper | se_point |"
    assert silicon == "| 14 | -0.236(1) | -0.252 |"  # Table III of the paper has -0.2364(8) and -0.2520(6).
    assert re.fullmatch(r"\| 92 \| -\d\.\d+\(\d+\) \| -4.776 \|", uranium)
    assert table.render("csv", columns=["H0"]).startswith("Z,H0,H0_uncertainty,H0_source,ion\n")
    assert "[1]" not in gscreen.table(4, executor=idle).render(columns="value")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--columns po,sum", "column of Table II must be one of po, "),
        ("--columns ,", "no column"),
        ("--digits -1", "from 0 to 20"),
        ("--digits 4 --format csv", "CSV keeps every digit"),
        ("--digits 4 --json", "--digits or --json"),
        ("--width 510", "latex alone"),
        ("--label tab:a", "latex alone"),
        ("--style paper --format csv", "CSV has no style"),
        ("--no-notes --json", "--notes or --json"),
        ("--radius 3.1", "does not apply to a point nucleus"),
        ("--gauge coulomb --compare", "for a point nucleus and the Feynman gauge"),
        ("--width 17 --format latex", "at least 200"),
    ],
)
def test_a_bad_choice_is_refused_before_any_work(invoke, options, cause):
    result = invoke(f"table 2 Si --alpha-inverse 150 {options}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_the_notes_follow_the_columns(invoke):
    notes = invoke("table 3 Si --columns se_point,vp").stdout
    assert "electron's loop" in notes
    assert not re.search("higher_order|se_fns|total", notes)
    assert "uncertainty is too small" in " ".join(invoke("table 3 Si --columns total_paper").stdout.split())
    assert "Computed" not in invoke("table 3 --compare").stdout


def test_a_published_value_has_no_uncertainty_that_was_not_printed(invoke):
    assert re.search(r"paper +0\.0005\n", invoke("table 3 C --compare --columns vp").stdout)
    assert re.search(r"paper +0\.0020\(5\)\n", invoke("table 3 Xe --compare --columns se_fns").stdout)
    assert " 321.590803 " in invoke("table 4 --compare").stdout


def from_latex(latex):
    """The text that a reader sees, with powers of ten as 1.1e-09."""
    layout = r"\\(phantom|fontsize|rule|setlength|begin|end)(\[.*?\])?(\{[^{}]*\})+|\\multicolumn\{\d+\}\{.\}"
    text = re.sub(r"\\times10\^\{(-?\d+)\}", r"e\1", re.sub(layout, "", latex))
    text = re.sub(r"\$10\^\{(-?\d+)\}", r"1e\1", text)
    return re.sub(r"\\allowbreak|[${}^]", "", text)


def measured(text):
    """Every number with a point or a power of ten."""
    found = re.findall(r"[-+]?\d+(?:\.\d+(?:\(\d+\))?(?:e-?\d+)?|e-?\d+|\(\d+\))", text)
    return Counter(map(parse_concise, found))


LINES = [
    *(f"table {number} --compare" for number in (1, 2, 3, 4)),
    *(
        "table 2 Si --columns total,G",
        "table 4 Ca",
        "table 4 Ca --compare",
        "table 4 U91+",
        "g H Si U --compare",
    ),
    "g 40Ca 48Ca --difference",
]


@pytest.mark.parametrize("line", LINES)
def test_each_number_of_a_table_and_its_notes_is_the_same_in_every_format(invoke, line):
    shown = {form: invoke(f"{line} --format {form}").stdout for form in ("text", "markdown", "latex", "csv")}
    numbers = measured(shown["text"])
    assert len(numbers) > 2
    assert measured(shown["markdown"]) == measured(from_latex(shown["latex"])) == numbers

    records = json.loads(invoke(f"{line.partition(' --columns')[0]} --json").stdout)
    rows = list(csv.DictReader(io.StringIO(shown["csv"])))
    cells = [
        (record, row, row["key"], "value", "uncertainty")
        for record in records
        for row in rows
        if "key" in row
    ]
    cells = cells or [
        (record, row, key, key, f"{key}_uncertainty")
        for record, row in zip(records, rows, strict=True)
        for key in record["results"].keys() & row.keys()
    ]
    assert len(cells) >= 2
    for record, row, key, value, uncertainty in cells:
        result = record["results"][key]
        assert float(row[value]) == result["value"]
        assert float(row[uncertainty]) == pytest.approx(result["uncertainty"], rel=5e-3)

    exact = [
        (entry["value"] / unit, entry["uncertainty"] / unit)
        for record in records
        for entry in (*record["results"].values(), *record["diagnostics"].get("published", {}).values())
        for unit in (1, 1e-6)
    ]
    for record in records:
        del record["provenance"]  # A digest of the code may look like a number.
        for result in record["results"].values():
            result.pop("components", None)  # So may the name of an owner.
    in_notes = measured(json.dumps(records, ensure_ascii=False))
    for value, uncertainty in numbers - in_notes:
        assert uncertainty is None or any(
            abs(value - own) <= uncertainty / 4 and error == pytest.approx(uncertainty, rel=0.15)
            for own, error in exact
        ), (value, uncertainty)
    if line.startswith("table"):
        notes = " ".join(note for record in records for note in record["diagnostics"].get("notes", []))
        assert not measured(notes) - numbers


@pytest.mark.parametrize(
    ("number", "latex"),
    [
        (Number(1.1e-9, ".1e"), r"$1.1\times10^{-9}$"),
        (Number(-3.1e-11, ".1e"), r"$-3.1\times10^{-11}$"),
        (Number(1e-6, "g"), "$10^{-6}$"),
        (Number(-0.01, "+z.1f"), "$+0.0$"),
    ],
)
def test_a_number_in_a_sentence_reaches_latex_as_a_number(number, latex):
    sentence = pickle.loads(pickle.dumps(Prose("with ", number, ".")))
    assert escaped(sentence) == f"with {latex}."
    assert measured(sentence) == measured(from_latex(escaped(sentence))) == measured(escaped(str(sentence)))


def test_g_gives_one_row_an_ion(invoke):
    frame = pd.read_csv(io.StringIO(invoke("g 6-8 Si13+ --format csv").stdout))
    assert list(frame["ion"]) == ["12C3+", "14N4+", "16O5+", "28Si13+"]
    text = " ".join(invoke("g Si Pm --compare --format text").stdout.split())
    for caveat in (
        "These include estimates: total",
        "radius is an estimate at Z = 61",
        "no published g factor of 145Pm",
    ):
        assert caveat in text
    assert "not both" in invoke("g Si --format csv --json").stderr


def test_the_name_of_a_folder_is_no_markup(idle, copied):
    folder = copied.rename(copied.with_name("<b>*a*_g_[x](y)$1e-6$`\n# Z"))
    table = gscreen.table(2, "Si", records=folder, executor=idle)
    literal = r"\<b\>\*a\*\_g\_[x]\(y)<span>\$</span>1e-6<span>\$</span>\`\\n# Z"
    assert literal in table._repr_markdown_()
    assert r"$<$b$>$*a*\_g\_[x](y)\$1e-6\$`\textbackslash{}n\# Z" in table.render("latex")
    assert "&lt;b&gt;*a*_g_[x](y)<span>$</span>1e-6" in table.records[0]._repr_html_()
