"""The `high` records in tables/, against published and exact values; and fresh runs against them."""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

from gscreen import Record, Run, fermi
from gscreen.literature.published import TABLE_I
from nrqed.expansion import series
from nrqed.hylleraas import GroundState

FOLDER = Path(__file__).parents[3] / "tables" / "records" / "fermi"
RECORDS = {
    record.Z: record
    for path in sorted(FOLDER.glob("*.json"))
    for record in map(Record.from_dict, json.loads(path.read_bytes()))
}
LITHIUM_ENERGY = -7.478060323910147  # Wang, Yan, Qiao and Drake
SECOND_ORDER_ENERGY = -0.408166165  # Yan, Tambasco and Drake, Phys. Rev. A 57, 1652


@pytest.mark.parametrize("Z", TABLE_I)
def test_table_1(Z):
    ours, published = RECORDS[Z].results["delta"], TABLE_I[Z]["delta"]
    assert ours.value == pytest.approx(published.value, rel=2e-7)
    assert abs(ours.value - published.value) < 2 * math.hypot(ours.uncertainty, published.uncertainty)
    assert ours.uncertainty < published.uncertainty


def test_the_energy_of_lithium_is_a_close_upper_bound():
    energy = RECORDS[3].results["energy"]
    assert 0 < energy.value - LITHIUM_ENERGY < energy.uncertainty < 2e-9


@pytest.mark.parametrize("Z", RECORDS)
def test_each_record_converges_within_its_error_bars(Z):
    record = RECORDS[Z]
    sequence = pd.DataFrame(record.diagnostics["sequence"]).set_index("order")
    assert (np.diff(sequence["energy"]) < 0).all()
    assert sequence["virial"].iloc[-1] == pytest.approx(2, abs=1e-10)
    direct = record.diagnostics["delta_direct"]
    assert abs(direct["value"] - record.results["delta"].value) < direct["uncertainty"]
    for name, result in record.results.items():
        assert getattr(GroundState(Z, sequence), name).s == pytest.approx(result.uncertainty, rel=1e-9, abs=0)
        for order in (7, 8, 9):
            earlier = getattr(GroundState(Z, sequence.loc[:order]), name)
            assert abs(earlier.n - result.value) < earlier.s


def fit_in_one_over_z(name, power, terms):
    """The coefficients of Z^power Σ c_k/Z^k from Z ≥ 5, all of them free; their errors; and the p-value."""
    charges = np.array([Z for Z in RECORDS if Z >= 5], float)
    values, errors = np.array(
        [(r.value, r.uncertainty) for r in (RECORDS[Z].results[name] for Z in charges)]
    ).T
    design = charges[:, None] ** power * (5 / charges[:, None]) ** np.arange(terms) / errors[:, None]
    coefficients = np.linalg.lstsq(design, values / errors, rcond=1e-15)[0]
    spread = np.linalg.norm(np.linalg.pinv(design, rcond=1e-15), axis=1)
    misfit = np.sum((design @ coefficients - values / errors) ** 2)
    scale = 5.0 ** np.arange(terms)
    return coefficients * scale, spread * scale, chi2.sf(misfit, len(charges) - terms)


@pytest.mark.parametrize(
    ("name", "power", "exact"),
    [
        ("energy", 2, lambda: (-9 / 8, 5965 / 5832, SECOND_ORDER_ENERGY)),
        ("delta", 3, lambda: (1 / (8 * math.pi), float(series.c1()) / (8 * math.pi))),
        ("q3", 2, lambda: (1 / 24, -274 / 2187)),
    ],
)
def test_the_records_lie_on_a_series_with_the_exact_first_coefficients(name, power, exact):
    coefficients, errors, _ = fit_in_one_over_z(name, power, terms=10)
    longer, _, p_value = fit_in_one_over_z(name, power, terms=11)  # q3 is precise enough to see this term.
    assert p_value > 0.05
    errors = np.hypot(errors, coefficients - longer[:10])
    for found, error, expected in zip(coefficients, errors, exact(), strict=False):
        assert abs(found - expected) < 2 * error < 1e-6 * abs(expected)


@pytest.mark.parametrize(
    ("Z", "precision", "target"),
    [
        (3, "quick", 1e-4),
        *[pytest.param(Z, "quick", 1e-4, marks=pytest.mark.slow) for Z in (4, 6, 10, 14, 32, 100)],
        *[pytest.param(Z, "standard", 2e-6, marks=pytest.mark.slow) for Z in (3, 8, 100)],
    ],
)
def test_a_lower_precision_meets_its_target_and_covers_its_distance_from_high(Z, precision, target):
    with Run(store=False) as run:
        results = fermi(Z, precision=precision, executor=run).results
    assert results["delta"].uncertainty < target * results["delta"].value
    for name, high in RECORDS[Z].results.items():
        assert abs(results[name].value - high.value) < results[name].uncertainty
    if precision == "standard":  # Its basis is a leading block of the record's.
        (row,) = (row for row in RECORDS[Z].diagnostics["sequence"] if row["order"] == 8)
        names = RECORDS[Z].results  # Those at high lack g2.
        assert [results[name].value for name in names] == pytest.approx(
            [row[name] for name in names], rel=1e-11
        )
