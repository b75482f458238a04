"""What was not read in its source says so, in the same words everywhere."""

from pathlib import Path

import pytest

import gscreen.literature
from gscreen.literature.unchecked import RECALLED, SECOND_HAND, UNCHECKED

MANUAL = Path(__file__).parents[3] / "docs" / "reference" / "inputs.md"


@pytest.mark.parametrize("key", UNCHECKED)
def test_the_manual_gives_each_input_its_standing(key):
    source, standing = UNCHECKED[key]
    word = {SECOND_HAND: "second hand", RECALLED: "recalled"}[standing]
    assert f"| {source} | {word} |".lower() in MANUAL.read_text(encoding="utf-8").lower()


def test_no_citation_has_words_of_its_own():
    for path in Path(gscreen.literature.__file__).parent.glob("*.py"):
        text = path.read_text(encoding="utf-8")
        own = [words for words in ("recalled", "second hand", "from memory") if words in text]
        assert path.name == "unchecked.py" or not own, path.name
