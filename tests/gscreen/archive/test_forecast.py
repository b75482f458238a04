"""A long computation is announced before its first task, with all that is missing."""

import re
import shutil

import pytest

import gscreen


class Halt(BaseException):
    pass


@pytest.fixture
def said(monkeypatch, capsys):
    """What a call has said on standard error by the time that it would compute."""

    def halt(*arguments, **keywords):
        raise Halt

    def said(function, *arguments, **keywords):
        with gscreen.Run(workers=1, store=False) as run, pytest.raises(Halt):
            function(*arguments, executor=run, **keywords)
        return capsys.readouterr().err

    monkeypatch.setattr("gscreen.runs.Run.submit", halt)
    return said


@pytest.mark.slow
def test_a_check_of_a_small_folder_names_every_series_that_it_lacks(said, copied):
    for folder in copied.iterdir():
        if folder.name != "screening":
            shutil.rmtree(folder)
    (line,) = said(gscreen.check, records=copied).splitlines()
    for series in ("hydrogenic for Z = 1–100", "fermi for Z = 3–14, 20, 32, 54, 82, 100", "more_photons for"):
        assert series in line
    assert re.search(r"about [\d.]+ (min|h) on 1 core", line)


def test_a_table_names_the_later_rows_too(said):
    line = said(gscreen.table, 3, "20-39", nucleus="sphere", columns="se_fns")
    assert line.startswith("gscreen: computing 20 results, which will take about 2 min on 1 core")
    assert line.endswith(": screening for Z = 20–39\n")


def test_a_list_of_ions_is_announced_and_one_ion_is_not(said):
    assert "screening for Z = 1–50" in said(gscreen.screening, ["1-50"])
    assert not said(gscreen.screening, "Si")
    assert not said(gscreen.table, 2, "Si", gauge="coulomb")
