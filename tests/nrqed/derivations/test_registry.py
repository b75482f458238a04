"""Every derivation passes its checks, and every check fails on a wrong formula."""

import math
import re
from functools import cache

import pytest
import sympy as sp

from nrqed.derivations import Check, Derivation, Step, catalogue, compare, derive
from nrqed.errors import InputError

derived = cache(derive)
COMPLETED = ("g51", "g60", "g50_vp", "g60_vp", "G", "radiative_correction")
every = pytest.mark.parametrize("name", catalogue())


def read_back(name):
    return sp.sympify(derived(name).to_dict()["expression"])


@every
def test_checks_pass_on_the_formula_as_written_to_json(name):
    checks = derived(name).verify(read_back(name))
    assert checks
    assert [str(check) for check in checks if not check.passed] == []


def spoiled(name):
    """The result with a small error in it."""
    formula, small = read_back(name), sp.Rational(1, 10**4)
    alpha, mu, gamma_mu, pslash, I_0, V_a, c_U, v, c = sp.symbols("alpha mu gamma_mu pslash I_0 V_a c_U v c")
    # A formula that is merely rescaled keeps its zeros and its symmetries.
    if name == "infrared":
        return formula + sp.Matrix([small * alpha * I_0 * V_a / mu] + [0] * 7)
    additions = {
        "g30_vp": small,
        "g51_vp": small,
        "self_energy": small * alpha * pslash,
        "vertex": small * alpha * gamma_mu,
        "perturbed_one_photon": small * sp.Function("direct")(c_U, v, c, v),
    }
    return formula + additions.get(name, small * formula)


@every
def test_each_check_fails_on_a_wrong_formula(name):
    assert [check.method for check in derived(name).verify(spoiled(name)) if check.passed] == []


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("J1", "alpha/2"),
        ("J2", "alpha/pi*(log(mu*x12) + EulerGamma)"),
        ("J2", "-alpha/pi*(log(mu*x12/2) + EulerGamma)"),
        ("J3", "alpha/(4*mu) + alpha*x12/4"),
        ("J3", "alpha/(4*mu)"),
        ("c1", "-2.6557"),
        ("R3", "nan"),
        ("C_L", "zeros(4)"),
        ("Y_LM", "1"),
    ],
)
def test_plausible_mistakes_fail(name, wrong):
    assert not all(check.passed for check in derived(name).verify(wrong))


@every
def test_results_render(name):
    derivation = derived(name)
    assert derivation.expression._repr_latex_().startswith("$")
    assert all(f"$${line}$$" in derivation._repr_markdown_() for line in derivation.equation.split(" \\\\\n"))
    latex = derivation.latex()
    assert latex.isascii()
    assert latex.count("{") == latex.count("}")
    assert max(map(len, derivation.text().splitlines())) <= 100
    assert not re.search(r"[$`\\{}]", derivation.text())


@every
def test_the_latex_can_go_into_a_paper(name):
    """Every formula is an equation, and the sentences hold no mathematics in ASCII."""
    latex = derived(name).latex().removeprefix(r"\subsection*{")
    displays = re.findall(r"\\\[.*?\\\]|\$\\displaystyle.*?\$", latex)
    assert len(displays) > sum(step.expression is not None for step in derived(name).steps)
    assert all(" = " in display for display in displays)
    assert not re.search(r"operatorname|prime\b|slash|\\log|(?<!\\)(alpha|gap)", " ".join(displays))
    words = re.sub(r"\\\[.*?\\\]|\$.*?\$|\\texttt\{.*?\}|.*flushleft.*|\\hangindent=", "", latex)
    assert not re.search(r"[_^=<>|+/*]|\de-\d|\b(alpha|kappa|mu|omega|pi|sigma|delta|[a-zA-Z]\d+)\b", words)


def test_mathematics_in_a_step_of_ones_own():
    step = Step(r"For 5$, or less.", sp.log(2) / 3, left=r"⟨\mathbf{r}²⟩_{12}")
    mine = Derivation([step, Step("At $κ = −1$, 5% of `a_b`.")], sp.S.One, lambda formula: [])
    assert r"\[ \langle \mathbf{r}^{2}\rangle _{12} = \frac{\ln 2}{3} \]" in mine.latex()
    assert r"At $\kappa = -1$, 5\% of \texttt{a\_b}." in mine.latex()
    assert r"5\$," in mine.latex()
    assert "⟨r²⟩₁₂ = log(2)/3" in mine.text()


@pytest.mark.parametrize("name", ["g51", "g60"])
def test_the_papers_value_points_to_the_complete_one(name):
    paper, complete = derived(name), derived(f"{name}_complete")
    assert "rejected" in paper.title
    assert f"{name}_complete" in paper.note
    assert not any(check.passed for check in complete.verify(paper.expression))


@pytest.mark.parametrize("name", COMPLETED)
def test_the_complete_check_rejects_the_papers_formula_and_another_shell(name):
    complete = derived(name, n=3, complete=True)
    for wrong in (derived(name, n=3), derived(name, complete=True)):
        assert not any(check.passed for check in complete.verify(wrong.expression))


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("C_L", {"L": 3, "kappas": [-1, 3, -4]}),
        ("V_g", {"kappas": [-3, 4, 3]}),
        ("s_mu", {"kappa_n": 2, "kappa_c": -1}),
        ("s_mu", {"kappa_n": 1, "kappa_c": -1}),
        ("R4", {"l": [5, 4, 2, 3], "m": [-2, 1, 0, -3]}),
        ("t", {"J": 2, "a": (-3, "3/2"), "b": (-2, -0.5), "c": (-1, 0.5), "d": (1, 0.5)}),
        ("reduced_propagator", {"levels": 4}),
        ("c1", {"n": 3}),
        ("Q_F", {"n": 3}),
        ("r_F", {"k": -2}),
        ("r_F", {"k": 2}),
        ("G", {"order": "g51", "part": "total"}),
        ("radiative_correction", {"part": "vp"}),
        ("energy", {"state": "1s 2p 1P"}),
        ("expectation", {"f": "1/(1 + r) + delta(r)", "state": "1s2 2p", "fermi": True}),
        ("a40", {"n": 3}),
        *((name, {"n": 3}) for name in ("g30", "g51", "g50", "g60", "G", "radiative_correction")),
        *((name, {"n": 3, "complete": True}) for name in COMPLETED),
    ],
)
def test_other_states_and_operators(name, parameters):
    assert derive(name, **parameters).checked


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("j2", {}, "nearest is 'J2'"),
        ("g_51", {}, "nearest is 'g51'"),
        ("", {}, "no derivation"),
        ("c1", {"m": 3}, "no parameter m; it takes: n"),
        ("J2", {"beta": 3}, "it takes: none"),
        ("c1", {"n": 1}, "n ≥ 2"),
        ("r_F", {"k": -3}, "k ≥ −2"),
        ("C_L", {"kappas": []}, "list"),
        ("R3", {"l": [1, 1]}, "3 integers"),
        ("t", {"a": (-1, 1.5)}, "cannot be 3/2"),
        ("perturbed_state", {"levels": 1}, "2 to 5"),
        ("G", {"order": "g70"}, "g30, g51"),
    ],
)
def test_bad_requests_name_their_cause(name, parameters, message):
    with pytest.raises(InputError, match=message):
        derive(name, **parameters)


@pytest.mark.parametrize(
    ("name", "formula", "message"),
    [
        ("J3", "alpha/(4*m)", "unknown symbol m;"),
        ("J3", "alpha/(", "cannot read"),
        ("J3", [1, 2], "a scalar"),
        ("C_L", "Matrix([[0]])", r"shape \(4, 4\)"),
    ],
)
def test_a_formula_of_another_kind_is_refused(name, formula, message):
    with pytest.raises(InputError, match=message):
        derived(name).verify(formula)


def test_a_derivation_of_ones_own():
    def verify(formula):
        return [compare("the standard library", formula, math.pi / 4, 1e-15)]

    assert Derivation([Step("Integrate.")], sp.atan(1), verify).checked
    assert not Derivation([], sp.atan(2), verify).checked
    assert not Derivation([], sp.atan(1), lambda formula: []).checked
    assert not Check("anything", math.nan, 1.0).passed
