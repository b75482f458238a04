"""What holds for every test."""

import os

import pytest

from gscreen.runs import Run

if "PYTEST_XDIST_WORKER" in os.environ:  # The workers fill the cores, and idle BLAS threads spin.
    os.environ.setdefault("OMP_NUM_THREADS", "1")

_approx = pytest.approx


def _approx_without_a_floor(expected, rel=None, abs=None, nan_ok=False):
    """pytest adds abs=1e-12 unless told otherwise, which is more than many of our results. Here it is zero."""
    if abs is None:
        rel, abs = 1e-6 if rel is None else rel, 0.0
    return _approx(expected, rel=rel, abs=abs, nan_ok=nan_ok)


pytest.approx = _approx_without_a_floor


def pytest_runtest_setup(item):
    if os.name != "posix" and item.get_closest_marker("posix"):
        pytest.skip("needs POSIX")


@pytest.fixture(scope="session", autouse=True)
def _own_store(tmp_path_factory):
    """Tests share one new store in place of the user's, so that nothing is resumed from an earlier run."""
    folder = tmp_path_factory.mktemp("store")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gscreen.runs.executor.default_folder", lambda: folder)
        # Tests patch the engine in memory, which worker processes would not see.
        patch.setitem(Run.__init__.__kwdefaults__, "processes", False)
        yield
