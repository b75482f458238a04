"""A user's own results in `fit`, `check` and `plot`, and the ways to vary a fit."""

import io
import json
from pathlib import Path

import numpy as np
import pytest

import gscreen
from gscreen.archive.files import shipped_folder
from gscreen.inputs.fit_terms import term_powers
from nrqed.constants import ALPHA

EXAMPLE = Path(__file__).parents[3] / "examples/published_screening.csv"
TABLE_II = f"{EXAMPLE} --unit 1e-6"
G30, G51, G60 = -274 / (2187 * np.pi), -0.368351077, -2.749674
PAPERS_Z = np.array([6, 8, 10, 12, 14, 18, 20, 24, 32, 40, 54, 70, 82, 92])


def synthetic(Z=PAPERS_Z, error=5e-10, seed=None, g30=G30, g51=G51):
    """A table with the true coefficients, whose rest is no finite sum of the fit's terms."""
    x = Z * ALPHA
    log, gamma = -2 * np.log(x), np.sqrt(1 - x**2)
    G = g30 + x**2 * (g51 * log + 1.32 + G60 * x / (1 + 1.5 * x)) * (2 * x) ** (2 * gamma - 2) / gamma
    noise = 0 if seed is None else np.random.default_rng(seed).normal(size=len(Z))
    rows = zip(Z.tolist(), (ALPHA**2 * x * G + error * noise).tolist(), strict=True)
    return io.StringIO("".join(f"{Z},{value!r},{error}\n" for Z, value in rows))


def statuses(table, **settings):
    return {each.name: each.status for each in gscreen.check(data=table, **settings)}


def test_table_ii_passes_g30_and_cannot_decide_g51(invoke):
    result = invoke(f"check --data {TABLE_II} --json")
    _, g30, g51, _ = json.loads(result.stdout)
    assert (result.exit_code, g30["status"], g51["status"]) == (0, "passed", "undecided")
    assert g30["measure"] == pytest.approx(abs(g30["fitted"] - G30) / g30["uncertainty"])
    assert "It cannot be decided" in " ".join(invoke(f"check --data {TABLE_II}").stdout.split())


@pytest.mark.parametrize("sets", [5, pytest.param(100, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("Z", "error"), [(PAPERS_Z, 5e-10), (np.arange(2, 101, 2), 1e-13)], ids=["rough", "fine"]
)
def test_true_coefficients_are_seldom_rejected(Z, error, sets):
    rejected = sum("failed" in statuses(synthetic(Z, error, seed)).values() for seed in range(sets))
    assert rejected <= 0.02 * sets


@pytest.mark.parametrize("sign", [1, -1])
def test_a_g30_that_is_off_by_6_sigma_is_rejected_and_decides_nothing_after_it(invoke, tmp_path, sign):
    sigma = gscreen.check(data=synthetic(seed=1))[1].uncertainty
    (path := tmp_path / "off.csv").write_text(synthetic(seed=1, g30=G30 + sign * 6 * sigma).getvalue())
    result = invoke(f"check --data {path} --json")
    assert (result.exit_code, result.stderr) == (1, "gscreen: failed: g30\n")
    assert [each["status"] for each in json.loads(result.stdout)] == [
        "passed",
        "failed",
        "undecided",
        "undecided",
    ]


def test_fine_data_tell_the_two_logarithms_apart():
    Z = np.arange(1, 101)
    assert statuses(synthetic(Z, 2e-14, 0))["g51"] == "passed"
    assert statuses(synthetic(Z, 2e-14, 0, g51=-0.3757))["g51"] == "failed"


def test_our_own_json_and_csv_are_read_for_each_part(idle):
    def read(text, **settings):
        rows = gscreen.fit(io.StringIO(text), order=2, priors=False, **settings)[:5]
        return [row.results["G"].value * row.Z * ALPHA**3 for row in rows]

    second, third = (gscreen.table(number, "6-10", executor=idle) for number in (2, 3))
    parts = {"se": ["se_point"], "vp": ["vp"], "total": ["se_point", "se_fns", "vp"]}
    for table, part in [(second, "se"), *((third, part) for part in parts)]:
        expected = [sum(record.results[key].value for key in parts[part]) for record in third.records]
        for text in (
            table.render("csv"),
            json.dumps([record.to_dict() for record in table.records], indent=2),
        ):
            assert read(text, part=part) == pytest.approx(expected, rel=1e-12)
    assert "finite nuclei" in gscreen.check(data=io.StringIO(third.render("csv")), part="vp")[0].figure


def test_results_at_another_alpha_bring_it_along(idle):
    table = gscreen.table(2, "6-10", executor=idle)
    for record in table.records:
        record.inputs["alpha_inverse"] = 140.0
    for text in (table.render("csv"), json.dumps([record.to_dict() for record in table.records])):
        assert gscreen.fit(io.StringIO(text))[0].inputs["alpha_inverse"] == 140
        with pytest.raises(gscreen.InputError, match="for 1/α = 140"):
            gscreen.fit(io.StringIO(text), alpha_inverse=150)


def test_the_uehling_screening_has_its_derived_coefficients():
    found = statuses(shipped_folder() / "uehling_screening/point.json", part="vp", ions="1-50")
    assert found == dict.fromkeys(["your table: χ²", "g30", "g51", "g50"], "passed")


@pytest.mark.parametrize(
    "line",
    [
        "table 1 --format csv",
        "table 3 --format csv --columns higher_order,total",
        "g 6-12 --format csv",
        "g Si --json",
        "table 1 --json",
    ],
)
@pytest.mark.parametrize("command", ["fit", "check --data", "plot --data"])
def test_data_of_another_kind_is_refused(invoke, tmp_path, line, command):
    (path := tmp_path / "other").write_text(invoke(line).stdout)
    result = invoke(f"{command} {path}")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert "not the screening of order 1/Z" in result.stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"fit {TABLE_II} --order 7", "too few points: 16 coefficients"),
        (f"fit {TABLE_II} --ions 6-10", "too few points"),
        (f"fit {TABLE_II} --ions 93-99", "none of these ions"),
        (f"fit {TABLE_II} --order 11", "order from 0 to 10"),
        (f"fit {TABLE_II} --term x^4*Q", "cannot read the term"),
        (f"fit {TABLE_II} --term x^2.5", "cannot read the term"),
        (f"fit {TABLE_II} --term x^99", "from 0 to 40"),
        (f"fit {TABLE_II} --term L*x^2", "repeats g51"),
        (f"fit {TABLE_II} --term x^4 --term x^2*x^2", "repeats g70"),
        (f"fit {TABLE_II} --fix g40=1", "no coefficient g40"),
        (f"fit {TABLE_II} --fix g51", "must be a number"),
        (f"fit {TABLE_II} --fix g51=1e300", "below 1e30"),
        (f"fit {TABLE_II} --fix g51=1 --fix g51=2", "held twice"),
        (f"fit {TABLE_II} --fix g50=complete", "has no g50"),
        (f"fit {shipped_folder()}/screening/kohn-sham.json", "the potential 'kohn-sham'"),
        (f"fit {shipped_folder()}/screening/point.json --part vp", "give --part se"),
        (f"check --data {TABLE_II} --fresh", "do not apply"),
        (f"check --data {TABLE_II} --order 2", "from 3 up"),
        ("check --part vp", "--part applies only to a table of your own"),
        (f"plot --data {TABLE_II} --figure higher-order", "goes with the figure screening"),
    ],
    ids=lambda case: case.split()[-1][-20:],
)
def test_a_bad_choice_gets_one_line(invoke, line, cause):
    result = invoke(line)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr


@pytest.mark.parametrize("text", ["x^4 L^3", "L**3*x**4", "(Zα)⁴ L³", "x^{4} L L^2", "g73", "g₇₃"])
def test_a_term_in_any_spelling(text):
    assert term_powers(text) == (4, 3)


def test_every_choice_reaches_the_fit(invoke):
    line = f"fit {TABLE_II} --ions 8-82 --order 2 --no-priors --term x^3 --fix g51=-0.37 --fix g72=0.5 --json"
    *rows, _, last = json.loads(invoke(line).stdout)
    assert [row["Z"] for row in rows] == PAPERS_Z[1:-1].tolist()
    x = PAPERS_Z[1:-1] * ALPHA
    G, errors = np.transpose(
        [(row["results"]["G"]["value"], row["results"]["G"]["uncertainty"]) for row in rows]
    )
    held = G30 + 0.37 * x**2 * np.log(x**2) + 0.5 * x**4 * np.log(x**2) ** 2
    g60, g50 = np.polyfit(x, (G - held) / x**2, 1, w=x**2 / errors)
    assert [last["results"][name]["value"] for name in ("g50", "g60")] == pytest.approx([g50, g60])
    assert last["diagnostics"]["curve"] == pytest.approx(held + x**2 * (g50 + g60 * x))
    assert last["diagnostics"]["residuals"] == pytest.approx((G - last["diagnostics"]["curve"]) / errors)


def test_coefficients_that_move_with_the_order_are_warned_of_and_the_scan_shows_them(invoke):
    cut = invoke(f"fit {TABLE_II} --no-priors").stdout
    assert "Warning: with the order or the range of Z" in cut
    assert "Warning" not in invoke(f"fit {TABLE_II}").stdout
    scan = gscreen.fit(EXAMPLE, unit=1e-6, priors=False, scan=True)[-2].diagnostics["scan"]
    (entry,) = (entry for entry in scan if (entry["order"], entry["Z"]) == (4, [6, 40]))
    alone = gscreen.fit(EXAMPLE, unit=1e-6, priors=False, order=4, ions="6-40")[-2].results["g51"]
    assert entry["coefficients"]["g51"] == {"value": alone.value, "uncertainty": alone.uncertainty}


def test_the_figure_has_the_users_points(idle):
    top, _ = gscreen.plot(data=EXAMPLE, unit=1e-6, ions="6-40", executor=idle).axes
    (users,) = (bars for bars in top.containers if bars.get_label() == "your table")
    Z, G = users[0].get_data()
    assert (list(Z), G[4]) == (list(PAPERS_Z[:10]), pytest.approx(-0.2520e-6 / (14 * ALPHA**3)))


def test_text_from_a_data_file_stays_text():
    table = "Z,<i>$x$,uncertainty\n" + synthetic().getvalue()
    columns = {"value_column": 2, "uncertainty_column": 3}
    for shown in (
        gscreen.fit(io.StringIO(table), **columns),
        gscreen.check(data=io.StringIO(table), **columns),
    ):
        assert "&lt;i&gt;<span>$</span>x" in shown._repr_html_()
