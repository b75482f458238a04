"""The energy and a user's operator through the public functions, and records that say what they are."""

import json
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import allorder
import gscreen
from gscreen.archive.files import shipped_records
from gscreen.archive.lookup import misfits, open_archive
from gscreen.cli import main
from gscreen.display.text import render
from gscreen.records import Record
from nrqed.constants import ALPHA, ELECTRON_ENERGY_EV

HARTREE = ALPHA**2 * ELECTRON_ENERGY_EV


def test_the_screened_self_energy_of_helium_like_uranium():
    def invoke(line):
        return CliRunner().invoke(main, line.split(), catch_exceptions=False)

    line = "screening U90+ --observable energy --nucleus fermi --radius 5.86 --precision quick"
    (record,) = json.loads(invoke(f"{line} --json").stdout)
    assert [record[key] for key in ("format", "configuration", "observable", "unit")] == [
        2,
        "1s2",
        "energy",
        "eV",
    ]
    assert record["results"]["total"]["value"] == pytest.approx(-9.781065, abs=2e-6)
    assert record["results"]["one_photon"]["value"] == pytest.approx(2265.882497, abs=1e-6)
    assert Record.from_dict(record).to_dict() == record
    text = invoke(line).stdout
    assert "U90+ (Z = 92): self-energy screening of the energy" in text
    assert " eV " in text
    assert "1e-6" not in text


def test_the_photons_of_the_lithium_ion_add_up_to_its_energy():
    """At a small α. Pekeris, Phys. Rev. 112, 1649 (1958), has −7.279913 hartree; the first order is 5Z/8."""
    values = gscreen.exchange("Li+", observable="energy", alpha_inverse=1000, precision="quick").values
    hartree = ELECTRON_ENERGY_EV / 1000**2
    assert values["one_photon"].n / hartree == pytest.approx(15 / 8, abs=1e-4)
    missing = -7.279913 + 9 - values["total"].n / hartree
    # Relativity still lowers the two-electron part by less than 1e-5 hartree.
    assert abs(missing) < values["total"].s / hartree < 0.1 * values["more_photons"].n / hartree


def test_a_users_operator_gives_a_record_of_its_own_kind():
    yukawa = allorder.LocalPotential(lambda r: -1e-9 * np.exp(-20 * r) / r)
    record = gscreen.hydrogenic(20, observable=yukawa, precision="quick")
    assert (record.observable, record.unit, record.to_dict()["format"]) == (
        "a potential's shift of energy",
        "eV",
        2,
    )
    assert record.results["dirac"].value == pytest.approx(-1e-9 * 4 * 20**3 / 60**2 * HARTREE, rel=0.03)
    assert "one electron, a potential's shift of energy" in render(record)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("screening Si12+", "screening does not give g for 1s2; it gives energy"),
        ("exchange Si12+", "exchange does not give g for 1s2"),
        ("screening Si12+ --observable energy --potential kohn-sham", "1s2 in a screening potential"),
        ("screening Si10+ --observable energy", "the He-like ion is Si12+, and the Li-like ion is Si11+"),
        ("screening Si --observable mass", "'mass' is not one of"),
    ],
)
def test_a_combination_that_is_not_tested_gets_one_line(line, cause, invoke):
    outcome = invoke(line)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert cause in outcome.stderr


@pytest.mark.parametrize(
    "change", [{"observable": "energy", "unit": "eV"}, {"configuration": "1s2"}, {"unit": "eV"}]
)
def test_a_record_of_one_kind_is_never_taken_for_another(change, idle):
    record = next(each for each in shipped_records("screening", 14) if each.inputs["nucleus"] == "point")
    other = replace(record, **{"configuration": "1s2 2s", "observable": "g", "unit": "1"} | change)
    with open_archive(executor=idle) as archive:
        asked = archive.request("screening", 14)
    assert not misfits(record, asked)
    assert len(misfits(other, asked)) == len(change)
    data = other.to_dict()
    assert (record.to_dict()["format"], data["format"]) == (1, 2)
    with pytest.raises(gscreen.InputError, match="format 1 cannot hold"):
        Record.from_dict(data | {"format": 1})
    with pytest.raises(gscreen.InputError, match="must name its observable"):
        Record.from_dict(data | {"observable": None})


def test_a_list_of_ions_gives_a_list_and_reports_each(idle):
    reported = []
    records = gscreen.g(["Si13+", "6-7", 20], executor=idle, report=reported.append)
    assert [(record.Z, record.configuration) for record in records] == [
        (14, "1s"),
        *((Z, "1s2 2s") for Z in (6, 7, 20)),
    ]
    assert reported == records
    assert [record.Z for record in gscreen.qed(np.arange(6, 8), executor=idle)] == [6, 7]
    *_, difference = gscreen.g(["Si13+", "Si11+"], difference=True, executor=idle)
    assert (difference.configuration, difference.to_dict()["format"]) == ("1s − 1s2 2s", 1)
    with pytest.raises(gscreen.InputError, match="outside the range"):
        gscreen.screening(["Si", 101], executor=idle)  # Nothing is computed for the first.
