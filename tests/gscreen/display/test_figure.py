"""The figure of G(Zα)."""

import numpy as np
import pytest

import gscreen


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF"), ("svg", b"<?xml")])
def test_the_figure_is_written_in_the_format_of_its_name(invoke, tmp_path, suffix, start):
    assert invoke(f"plot 6-20 --output {tmp_path}/figure.{suffix}").exit_code == 0
    (file,) = tmp_path.iterdir()
    assert file.read_bytes().startswith(start)


def test_the_figure_shows_the_records_and_three_truncations(idle):
    top, bottom = gscreen.plot(executor=idle).axes
    Z, G = top.containers[0].lines[0].get_data()
    np.testing.assert_allclose(np.asarray(G, float), gscreen.table(2, "1-100").frame()["G"], rtol=1e-12)
    assert list(Z) == list(range(1, 101))
    curves = [line.get_data() for line in top.lines if line.get_linestyle() in (":", "--", "-.")]
    misses = [abs(np.interp(10, *curve) - G[9]) for curve in curves]
    assert len(misses) == 3
    assert misses[2] < min(misses[:2])
    # With the right g51 the remainder levels off, and with the paper's it goes on as a logarithm.
    paper, complete = (container.lines[0].get_ydata() for container in bottom.containers[:2])
    assert abs(complete[0] - complete[2]) < 0.2 * abs(paper[0] - paper[2])


@pytest.mark.parametrize("ions", ["6-14", "14", "1-100", "9-99"])
def test_charges_are_labelled_as_whole_numbers(idle, ions):
    figure = gscreen.plot(ions=ions, executor=idle)
    figure.draw_without_rendering()
    axes = figure.axes[1]
    low, high = axes.get_xlim()
    ticks = axes.get_xticklabels(which="both")
    labels = [tick.get_text() for tick in ticks if tick.get_text() and low <= tick.get_position()[0] <= high]
    assert labels
    assert all(label.isdigit() for label in labels)


@pytest.mark.parametrize("name", ["screening", "higher-order", "g-uncertainty", "g-comparison"])
def test_a_figure_has_no_type_3_font_and_shows_itself(idle, tmp_path, name):
    figure = gscreen.plot(ions="Si", figure=name, executor=idle)
    figure.savefig(tmp_path / "own.pdf")
    content = (tmp_path / "own.pdf").read_bytes()
    assert (b"/Type3" in content, b"/FontFile2" in content) == (False, True)
    assert figure._repr_png_().startswith(b"\x89PNG")
