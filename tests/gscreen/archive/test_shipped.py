"""The shipped records are complete and not stale, and tables/ is what they give."""

from pathlib import Path

import pandas as pd
import pytest

import gscreen
from gscreen.archive.files import read_records, shipped_folder, shipped_records
from gscreen.archive.inventory import SERIES
from gscreen.archive.lookup import compute, misfits
from gscreen.records.uncertain import deviation

TABLES = Path(__file__).parents[3] / "tables"
WANTED = {(series.file(asked.ion.Z), asked.ion.Z): asked for series in SERIES for asked in series.requests()}


@pytest.fixture(scope="module")
def shipped():
    files = {file for file, _ in WANTED}
    return {(file, record.Z): record for file in files for record in read_records(shipped_folder() / file)}


def test_every_record_is_there_and_met_its_target(shipped):
    assert shipped.keys() == WANTED.keys()
    for place, record in shipped.items():
        assert not misfits(record, WANTED[place]), place
        assert record in shipped_records(record.command, record.Z), place
        assert not any(result.missed_target for result in record.results.values()), place


@pytest.mark.parametrize(
    ("file", "Z"),
    [
        ("screening/point.json", 37),
        ("hydrogenic/fermi.json", 37),
        ("uehling_screening/fermi.json", 37),
        pytest.param("screening/fermi.json", 97, marks=pytest.mark.slow),
        pytest.param("hydrogenic/point.json", 2, marks=pytest.mark.slow),
    ],
)
def test_a_record_comes_out_again(shipped, file, Z):
    with gscreen.Run(store=False) as run:
        again = compute(WANTED[file, Z], run)
    assert again.results.keys() == shipped[file, Z].results.keys()
    for key, result in shipped[file, Z].results.items():
        assert abs(deviation(again.results[key], result)) < 2, (
            f"{key} is stale: run gscreen regenerate tables"
        )


def test_a_hylleraas_record_agrees_with_a_smaller_basis(idle):
    with gscreen.Run(store=False) as run:
        again = gscreen.fermi(9, precision="quick", executor=run)
    (record,) = gscreen.table(1, 9, executor=idle).records
    assert all(abs(deviation(again.results[key], result)) < 2 for key, result in record.results.items())


def test_the_tables_are_those_of_the_records(copied, idle):
    gscreen.regenerate(copied.parent, keep_records=True, executor=idle)
    made = sorted(path.name for path in copied.parent.iterdir())
    assert made == sorted(path.name for path in TABLES.iterdir() if path.stem not in ("README", "logarithm"))
    for number, rows in {1: 12, 2: 100, 3: 98, 4: 25}.items():
        new, old = (pd.read_csv(folder / f"table{number}.csv") for folder in (copied.parent, TABLES))
        assert len(new) >= rows
        errors = [column for column in new if column.endswith("uncertainty")]
        pd.testing.assert_frame_equal(new[errors], old[errors], rtol=0.02, atol=0)
        pd.testing.assert_frame_equal(
            new.drop(columns=errors), old.drop(columns=errors), rtol=1e-6, atol=1e-16
        )
    assert (copied.parent / "table2.tex").read_bytes() == (TABLES / "table2.tex").read_bytes()
