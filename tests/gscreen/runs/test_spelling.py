"""The key of a task that holds a user's function, written as in a notebook: in a namespace, with no file."""

import importlib
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import allorder
from allorder.integration import tasks
from allorder.integration.wave_sum import sample_waves
from allorder.orbitals.screened_atom import in_potential
from gscreen import Run
from gscreen.runs.task import Task

PREAMBLE = """
import dataclasses, enum, functools, math, os, threading, typing
import numba, numpy as np, pandas as pd, scipy.interpolate, sympy
from scipy.special import erf, erfc
"""


@dataclass(frozen=True)
class Problem:
    potential: object


def evaluate(problem):
    return {"value": np.array(problem.potential(1.5), dtype=float)}


def cell(source):
    namespace = {"__name__": "__main__"}
    exec(PREAMBLE, namespace)
    exec(source, namespace)
    return namespace


def describe(source):
    return Task(evaluate, (Problem(cell(source)["N"]),)).describe()


# Each has the number 2 at the one place where it is to be changed.
SOURCES = {
    "body": "def N(r): return 2 * r",
    "lambda": "N = lambda r: 2 * np.exp(-r)",
    "global": "q = 2\nN = lambda r: q * erf(r)",
    "global of a comprehension": "q = 2\nN = lambda r: sum([q * x for x in (r, r)])",
    "closure": "def make(q): return lambda r: q * r\nN = make(2)",
    "default": "def N(r, q=2): return q * r",
    "keyword default": "def N(r, *, q=2): return q * r",
    "keyword of a call": "N = lambda r: dict(a2=r).get('a7', 0)",
    "helper": "def helper(r): return 2 * r\ndef N(r): return helper(r)",
    "recursion": "def even(n): return odd(n - 1) if n else 2\ndef odd(n): return even(n - 1)\nN = lambda r: even(4)",
    "middle of a long array": "a = np.zeros(5000); a[3000] = 2\nN = lambda r: a.sum()",
    "nested containers": "d = {'a': [1, {2}]}\nN = lambda r: min(d['a'][1])",
    "function attribute": "def N(r): return N.q\nN.q = 2",
    "partial": "N = functools.partial(np.multiply, 2)",
    "cache": "@functools.cache\ndef N(r): return 2 * r",
    "wraps": "@functools.wraps(np.sum)\ndef N(r): return 2 * r",
    "vectorize": "N = np.vectorize(lambda r: 2 * math.exp(r))",
    "numba": "N = numba.njit(lambda r: 2 * r)",
    "lambdify": "x = sympy.Symbol('x'); N = sympy.lambdify(x, 2 * sympy.exp(-x))",
    "spline": "N = scipy.interpolate.CubicSpline([0, 1, 5], [0, 2, 1])",
    "interp1d": "N = scipy.interpolate.interp1d([0, 1, 5], [0, 2, 1])",
    "frame": "f = pd.DataFrame({'q': [1.0, 2]})\nN = lambda r: f.to_numpy().sum()",
    "method": "class P:\n def at(self, r): return 2 * r\nN = P().at",
    "instance": "class P:\n def __call__(self, r): return self.q\nN = P(); N.q = 2",
    "base class": "class B:\n @property\n def q(self): return 2\nclass P(B):\n def __call__(s, r): return s.q\nN = P()",
    "cached property": "class P:\n @functools.cached_property\n def q(s): return 2\n def __call__(s, r): return s.q\n"
    "N = P()",
    "dataclass": "@dataclasses.dataclass(frozen=True)\nclass P:\n q: int\n"
    " def __call__(s, r): return 2 * s.q\nN = P(1)",
    "named tuple": "class P(typing.NamedTuple):\n q: int\np = P(2)\nN = lambda r: p.q",
    "enum": "class Q(enum.Enum):\n A = 2\nN = lambda r: Q.A.value",
    "handler": "def N(r):\n try: return r / 0\n except ZeroDivisionError: return 2",
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_the_same_code_has_the_same_key_and_other_code_another(source):
    first = describe(source)
    assert first.gap is None
    assert describe("\n\n# a comment\n" + source.replace("\n", "  # another\n\n")) == first
    assert describe(source.replace("2", "7")).text != first.text


@pytest.mark.parametrize("name", [name for name in SOURCES if name != "numba"])
def test_a_call_does_not_change_the_key(name):
    task = Task(evaluate, (Problem(cell(SOURCES[name])["N"]),))
    before = task.describe()
    task.compute()
    assert task.describe() == before


@pytest.mark.parametrize(
    ("one", "other"),
    [("erf(r)", "erfc(r)"), ("r + 1", "r - 1"), ("r // 1", "r // 1.0"), ("np.sin(r)", "np.cos(r)")],
)
def test_operators_types_and_library_functions_count(one, other):
    assert describe(f"N = lambda r: {one}").text != describe(f"N = lambda r: {other}").text


def test_a_docstring_and_an_unused_global_do_not_count():
    body = "    for _ in range(3):\n        r = r * 2 if r else None\n    return r"
    assert describe(f'def N(r):\n    """In bohr."""\n{body}\nunused = 1') == describe(f"def N(r):\n{body}")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("lock = threading.Lock()\ndef N(r):\n with lock: return r", "lock"),
        ("N = lambda r: np.loadtxt('charge.txt')", "loadtxt"),
        ("from numpy import loadtxt as get\nN = lambda r: get('charge.txt')", "loadtxt"),
        ("def N(r):\n from numpy import loadtxt\n return loadtxt('charge.txt')", "loadtxt"),
        ("def helper(): return float(next(open('q')))\nN = lambda r: helper()", "open"),
        ("N = lambda r: float(os.environ['Q'])", "environ"),
        ("N = lambda r: eval('q')", "eval"),
        ("N = lambda r: np.random.rand()", "random"),
        ("N = np.frompyfunc(lambda r: r, 1, 1)", "compiled code"),
    ],
)
def test_what_no_fingerprint_sees_is_a_gap(source, cause):
    assert cause in describe(source).gap


def test_a_task_with_a_gap_is_computed_each_time_and_never_stored(tmp_path, capsys):
    file = tmp_path / "charge.txt"
    problem = Problem(lambda r: np.loadtxt(file))
    with Run(store=tmp_path) as run:
        for charge in (1, 2):
            file.write_text(str(charge))
            assert run.submit(evaluate, problem).result()["value"] == charge
    assert not list(tmp_path.rglob("*.npz"))
    assert capsys.readouterr().err.count("computed but not stored") == 1


def test_a_task_whose_inputs_change_while_it_runs_is_not_stored(tmp_path, capsys):
    notebook = cell("calls = []\ndef N(r):\n calls.append(r)\n return len(calls)")
    with Run(store=tmp_path) as run:
        assert [run.submit(evaluate, Problem(notebook["N"])).result()["value"] for _ in range(2)] == [1, 2]
    assert not list(tmp_path.rglob("*.npz"))
    assert "changed while it ran" in capsys.readouterr().err


def test_a_notebook_gets_new_results_after_an_edit_and_old_ones_from_the_store(tmp_path):
    notebook = cell("q = 1\nN = lambda r: q")
    with Run(store=tmp_path) as run:
        for edit, value in [
            ("", 1),
            ("q = 3", 3),
            ("def N(r): return -q", -3),
            ("q = 1; N = lambda r: q", 1),
        ]:
            exec(edit, notebook)
            assert run.submit(evaluate, Problem(notebook["N"])).result()["value"] == value
    assert len(list(tmp_path.rglob("*.npz"))) == 3


@pytest.mark.parametrize(
    "use", ["import mine\nN = lambda r: mine.f()", "def N(r):\n from mine import f\n return f()"]
)
def test_a_users_module_counts_as_it_is_in_memory(tmp_path, monkeypatch, use):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "mine.py").write_text("def f(): return 1")
    first = describe(use)
    (tmp_path / "mine.py").write_text("def f(): return 22")
    assert describe(use) == first
    importlib.reload(sys.modules["mine"])
    assert describe(use).text != first.text
    del sys.modules["mine"]


def test_keys_are_the_same_in_another_process():
    script = (
        "from gscreen.runs.task import Task\n"
        "names = {'a', 'b', 'c', 'd'}\n"
        "print(Task(len, (lambda r: r in {'w', 'x', 'y', 'z'} or r in names,)).describe().text)"
    )
    assert len({subprocess.check_output([sys.executable, "-c", script]) for _ in range(2)}) == 1


DATA = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(0, 2)
    | st.sampled_from([0.0, -0.0, 1.0])
    | st.text("a, ()'", max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.lists(inner, max_size=3).map(tuple),
    max_leaves=4,
)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(DATA, DATA)
def test_data_have_one_key_exactly_if_they_have_one_repr(one, other):
    assert (Task(len, (one,)).describe() == Task(len, (other,)).describe()) == (repr(one) == repr(other))


def test_the_engines_tasks_hold_no_code_of_the_users_but_its_samples():
    atom = allorder.Atom(20)

    def key(source):
        binding = in_potential(atom, cell(source)["N"])
        return Task(tasks.without_loop, (binding, (sample_waves,))).describe()

    first = key("N = lambda r: 1 - np.exp(-10 * r)")
    assert first.is_the_engines
    assert "wave_sum.sample_waves@" in first.text
    assert key("def N(radius):\n os.environ\n return 1 - np.exp(-10 * radius)") == first
    assert key("N = lambda r: 1 - np.exp(-11 * r)").text != first.text
