"""Text for a terminal or a pipe, help, and what a notebook shows."""

import copy
import io
import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gscreen
from gscreen import Quantity, Record
from gscreen.cli import main
from gscreen.display.plain import columns
from gscreen.display.spelling import spelled
from gscreen.display.text import in_column, in_unit, render
from gscreen.records.notation import parse_concise

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize(
    "command",
    ["qed Li C Si Fm", "table 1 --compare", "table 2 1-100", "table 3 --compare", "table 4 --compare"],
)
def test_text_fits_100_columns_and_has_one_exponent(invoke, command):
    output = invoke(command).stdout
    assert max(map(len, output.splitlines())) <= 100
    assert not re.search(r"\)e[-+]\d", output)


def test_a_tiny_number_in_a_unit_has_no_exponent():
    assert in_unit(Quantity(3.9e-14, 1e-14), "1e-6") == "0.000000039(10)"
    assert in_unit(Quantity(3.9e-14, 0), "1e-6") == "0.000000039"
    assert in_unit(Quantity(3.9e-14, 1e-14)) == "3.9(1.0)e-14"


@settings(derandomize=True, deadline=None)
@given(st.floats(-1e3, 1e3), st.floats(1e-12, 10), st.integers(0, 9))
def test_fewer_digits_never_hide_an_uncertainty(value, uncertainty, digits):
    shown = in_column(Quantity(value, uncertainty), "", digits)
    read, error = parse_concise(shown)
    assert len(shown.partition("(")[0].partition(".")[2]) <= digits
    assert (error or 0.5 * 10**-digits) > 0.85 * uncertainty
    assert abs(read - value) <= max(0.2 * uncertainty, 0.501 * 10**-digits)


def test_a_citation_is_one_footnote():
    cited = Quantity(1, 0.1, "literature", "A book " * 30)
    results = {"a": cited, "b": Quantity(2, 0.1, "estimate", "a guess"), "c": cited}
    text = render(
        Record(command="new", Z=3, ion="Li", inputs={}, results=results, diagnostics={"notes": ["NB."]})
    )
    assert re.findall(r"\[\d\]", text) == ["[1]", "[2]", "[1]", "[1]", "[2]"]
    assert text.endswith("[2] a guess.\nNB.")
    assert max(map(len, text.splitlines())) <= 100


def test_symbols_are_spelled_where_the_code_page_lacks_them(monkeypatch):
    assert (
        spelled("(Zα)⁻² − ⟨δ³⟩ of ²⁸Si¹¹⁺, ±1σ", "cp1252") == "(Zalpha)^-2 - <delta^3> of 28Si^11+, ±1sigma"
    )
    assert spelled("Schrödinger, g₅₁ ± Δ", "ascii") == "Schrodinger, g51 +/- Delta"
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert columns([("σ", "x"), ("ab", "y")]) == ["  sigma  x", "  ab     y"]


def test_a_cp1252_pipe_gets_words():
    script = "from gscreen.cli import main; main(['table', '4', '--format', 'markdown'])"
    script = f"import atexit; atexit.register(print, 'Zα'); {script}"
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    output = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, check=True
    ).stdout
    assert b"?" not in output
    assert all(word in output for word in (b"g - g_e", b"sigma from exp.", b"Zalpha"))


@pytest.mark.parametrize("command", main.list_commands(None))
def test_help_names_pages_that_exist_and_know_the_command(invoke, command):
    text = invoke(f"{command} --help").stdout
    pages = re.findall(r"docs/[\w/-]+\.md", text)
    assert f"gscreen {command}" in "".join((ROOT / page).read_text(encoding="utf-8") for page in pages)
    assert len(text.partition("Options:")[0].split()) > 20


def test_a_notebook_shows_a_record_as_a_table(idle):
    formatters = pytest.importorskip("IPython.core.formatters")
    record = gscreen.qed("Si", executor=idle)
    for shown in (record, gscreen.table(4, executor=idle).records[0], gscreen.table(1, 3).records[0]):
        forms, _ = formatters.DisplayFormatter().format(shown)
        assert forms["text/html"].count("<tr>") == len(shown.results) + 1
        assert "Quantity(" not in forms["text/plain"] + formatters.PlainTextFormatter()([shown])
    assert "-0.251895" in record._repr_html_()
    cited = replace(record, results={"total": Quantity(1, 0.1, "estimate", "for Z < 6")})
    assert "Z &lt; 6" in cited._repr_html_()


def test_every_record_has_values(idle):
    record = gscreen.qed("Si", executor=idle)
    for values in (
        record.values,
        copy.deepcopy(record).values,
        gscreen.table(3, 14, compare=True).records[0].values,
    ):
        rest = values["vp"] - values["vp_uehling"] - values["vp_remainder"]
        assert rest.std_dev < 1e-6 * values["vp"].std_dev
    read = Record.from_dict(record.to_dict())
    assert {key: (x.nominal_value, x.std_dev) for key, x in read.values.items()} == {
        # The uncertainty is added up again from its components, so its last bit may differ.
        key: (result.value, pytest.approx(result.uncertainty, rel=1e-14))
        for key, result in record.results.items()
    }
    assert read.values["vp"] - read.values["vp"] == 0
