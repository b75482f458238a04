"""The option --state of the commands that run the engine."""

import json

import pytest
from click.testing import CliRunner

from gscreen.cli import main


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("hydrogenic Ne --state 2d5/2", "there is no bound state 2d"),
        ("hydrogenic Ne --state 6s", "not supported"),
        ("hydrogenic Ne --state 2p", "2p1/2 or 2p3/2"),
        ("screening Ne --state 1s", "occupied by the core 1s2"),
        ("screening Ar13+ --state 2s", "occupied by the core 1s2 2s2"),
        ("exchange Ne --state 3s", "not supported outside the core"),
        ("exchange Ne8+ --observable energy --state 2s", "no valence electron"),
        ("exchange Ar13+", "choose a screening potential"),
        ("exchange Ar14+", "the B-like ion is Ar13+"),
        ("screening Ne --state 2p1/2 --gauge coulomb", "only in the Feynman gauge"),
    ],
)
def test_a_state_that_is_not_served_gets_one_line(invoke, line, cause):
    result = invoke(line)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert result.stderr.count("\n") == 1


def test_a_record_of_a_p_state_says_what_it_is():
    line = "screening Ar13+ --observable energy --precision quick --json"
    (record,) = json.loads(CliRunner().invoke(main, line.split(), catch_exceptions=False).stdout)
    assert (record["format"], record["configuration"], record["unit"]) == (2, "1s2 2s2 2p1/2", "eV")
    assert record["inputs"]["state"] == "2p1/2"
    assert "2p1/2 electron with the core" in record["diagnostics"]["notes"][-1]
