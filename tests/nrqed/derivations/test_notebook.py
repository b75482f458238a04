"""The example notebooks and the examples of the manual run."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from nrqed.derivations import catalogue

ROOT = Path(__file__).parents[3]


def test_the_manual_runs_and_names_every_derivation():
    manual = (ROOT / "docs" / "reference" / "derivations.md").read_text(encoding="utf-8")
    for example in re.findall(r"```python\n(.*?)```", manual, flags=re.DOTALL):
        exec(example, {})
    assert [name for name in catalogue() if f"`{name.removesuffix('_vp')}`" not in manual] == []


@pytest.mark.parametrize("name", ["derivations", pytest.param("screening_of_3s", marks=pytest.mark.slow)])
def test_the_notebook_runs(name, tmp_path, monkeypatch):
    for variable in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    notebook = nbformat.read(ROOT / "examples" / f"{name}.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {"text/latex", "text/markdown", "image/png"} <= {kind for data in shown for kind in data}
    derivations = [data["text/markdown"] for data in shown if "text/markdown" in data]
    assert len(derivations) >= 4
    assert all("Check passed" in text and "FAILED" not in text for text in derivations)
