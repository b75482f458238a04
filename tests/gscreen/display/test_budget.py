"""The budget of `g` as a person reads it."""

import json
import re

import pytest
from click.testing import CliRunner

from gscreen.budgets.whole_g import EFFECTS
from gscreen.catalogue.uncertainties import UNCERTAINTIES
from gscreen.cli import main


def g(line):
    outcome = CliRunner().invoke(main, ["g", *line.split()])
    assert outcome.exit_code == 0, outcome.output
    return outcome.stdout


def rows(text):
    return {line.split()[0]: line for line in text.splitlines() if re.match(r"  \S", line)}


@pytest.mark.parametrize("line", ["28Si11+", "9Be+", "H", "U", "30Si", "Si --compare", "12C5+ --compare"])
def test_by_default_it_shows_the_effects_the_total_and_the_largest_uncertainty(line):
    text = g(line)
    assert len(text.splitlines()) <= 24
    assert list(rows(text))[:9] == [*EFFECTS, "total"]
    assert "The largest source of uncertainty is" in text


def test_without_footnotes_it_still_says_what_is_not_computed():
    shown = rows(g("118Sn49+ --compare"))
    assert "in part estimated" in shown["vacuum_polarisation"]
    assert "in part literature" in shown["recoil"]
    assert "in part" not in shown["higher_loops"]
    assert shown["theory_2023"].endswith("literature, recalled")
    assert shown["experiment"].endswith("literature, second hand")


def test_the_details_show_every_term_and_source_and_each_note_is_a_sentence():
    (record,), text = json.loads(g("30Si --json")), g("30Si --details")
    assert rows(text).keys() >= record["results"].keys() | record["results"]["total"]["budget"].keys()
    assert record["results"]["total"]["budget"].keys() <= UNCERTAINTIES.keys()
    notes = [result["citation"] for result in record["results"].values() if "citation" in result]
    assert all(note[0].isupper() and note.endswith(".") for note in notes)
    assert all(note in " ".join(text.split()) for note in notes)
