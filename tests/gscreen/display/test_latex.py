"""The tables and the derivations compile, and stay on the page."""

import re
import shutil
import subprocess

import pytest
import sympy as sp

import gscreen
from gscreen.display.g_table import g_table
from gscreen.display.latex import escaped
from nrqed.derivations import Derivation, Step, catalogue, derive

CLASSES = {
    "article": r"\documentclass{article}",
    "article, 12 pt": r"\documentclass[12pt]{article}",
    "revtex": r"\documentclass[aps,pra,twocolumn]{revtex4-2}",
}


def compiled(folder, kind, body, preamble=""):
    """The faults that TeX's log reports."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    if kind == "revtex" and subprocess.run(["kpsewhich", "revtex4-2.cls"], capture_output=True).returncode:
        pytest.skip("REVTeX is not installed")
    document = f"{CLASSES[kind]}{preamble}\n\\begin{{document}}\nText.\n\n{body}\n\\end{{document}}\n"
    (folder / "test.tex").write_text(document, encoding="ascii")
    subprocess.run(
        ["pdflatex", "-interaction=batchmode", "test"], cwd=folder, capture_output=True, timeout=300
    )
    log = (folder / "test.log").read_text(encoding="latin-1")
    faults = re.findall(r"^(?:!|Overfull|Missing character|.*Float too large).*", log, re.MULTILINE)
    return faults if "Output written" in log else [*faults, "no output"]


@pytest.fixture(scope="module")
def tables():
    every = [gscreen.table(number, compare=compare) for number in (1, 2, 3, 4) for compare in (False, True)]
    return [*every, gscreen.table(2, "1-100"), gscreen.table(3, "3-100"), gscreen.table(2, "40Ca,48Ca")]


@pytest.mark.parametrize("kind", CLASSES)
def test_every_table_fits(tmp_path, tables, kind):
    fragments = [table.render("latex") for table in tables]
    fragments += [g_table([gscreen.g(ion, compare=True) for ion in ("H", "Si", "U91+")], "latex")]
    if kind == "revtex":
        fragments += [table.render("latex", width=510, digits=d) for table in tables for d in (None, 4)]
    assert compiled(tmp_path, kind, "\n\\clearpage\nText.\n\n".join(fragments)) == []


def test_the_papers_style_is_one_block_that_fits_revtex(tmp_path, tables):
    fragments = [table.render("latex", style="paper") for table in tables]
    assert [fragments[k].count(r"\begin{tabular}") for k in (0, 2, 4)] == [1, 1, 1]
    assert fragments[0].startswith("\\begin{table}\n")
    for printed in (r"$-0.251\,9$", r"$-0.241\,5\,(21)$", r"$\mathrm{SE\ (pnt)}$"):
        assert printed in fragments[4]
    assert compiled(tmp_path, "revtex", "\n\\clearpage\nText.\n\n".join(fragments)) == []


@pytest.mark.parametrize("style", ["plain", "paper"])
def test_no_float_is_empty(style):
    whole = gscreen.table(3, "3-62", columns="se_point,se_fns,vp,higher_order,total")
    for count in range(38, 61):
        latex = gscreen.Table(3, whole.records[:count]).render(
            "latex", style=style, width=510, columns=whole.columns
        )
        assert all(r"\begin{tabular}" in each for each in latex.split(r"\begin{table*}")[1:])


def test_a_users_label_and_caption_reach_latex_as_typed(tmp_path, tables):
    caption = r"Our $\Delta g_\mathrm{scr}$, to 1\% (see Table~\ref{tab:a_b})."
    latex = tables[2].render("latex", style="paper", label="tab:a_b", caption=caption, notes=False)
    assert rf"\caption{{{caption}}}\label{{tab:a_b}}" in latex
    assert "raggedright" not in latex
    assert compiled(tmp_path, "revtex", latex) == []


def test_a_table_made_for_a_wider_page_is_caught(tmp_path, tables):
    assert "Overfull" in compiled(tmp_path, "article", tables[2].render("latex", width=510))[0]


def test_with_the_papers_digits_table_ii_is_one_block_in_revtex(tables):
    latex = tables[2].render("latex", width=510, digits=4)
    assert latex.count(r"\begin{tabular}") == 1
    assert r"{$\Delta g_\mathrm{total}$}" in latex


def test_decimal_points_line_up(tables):
    for tabular in re.findall(r"\\\\ \\hline\n(.*?)\\hline", tables[3].render("latex"), re.DOTALL):
        for column in list(zip(*(row.split("&") for row in tabular.splitlines()), strict=True))[1:]:
            fronts = {"".join(sorted(re.sub(r"[^-+\d]", "", cell.partition(".")[0]))) for cell in column}
            assert len({re.sub(r"\d", "0", front).replace("+", "-") for front in fronts}) == 1


def test_running_text_is_escaped():
    assert escaped("(Zα)⁻² of 28Si11+, 5% in a_b") == r"(Z$\alpha$)$^{-2}$ of $^{28}$Si$^{11+}$, 5\% in a\_b"


@pytest.fixture(scope="module")
def derivations():
    return "\n\n".join(derive(name).latex() for name in catalogue())


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["article", "revtex"])
def test_every_derivation_fits(tmp_path, derivations, kind):
    assert compiled(tmp_path, kind, derivations, r"\usepackage{amsmath}") == []


def test_a_long_formula_is_broken(tmp_path):
    x = sp.Symbol("x")
    long = sp.expand((1 + x) ** 30) * sp.log(x) / sp.pi
    fragment = Derivation([Step("A matrix:", sp.Matrix([[long, 1]]))], long, lambda formula: []).latex()
    assert compiled(tmp_path, "revtex", fragment, r"\usepackage{amsmath}") == []
