"""What a command loads, which is most of the time that a short one takes."""

import subprocess
import sys

import pytest

SCRIPT = """
import sys
from gscreen.cli import main
for line in sys.argv[1:]:
    try:
        main(line.split())
    except SystemExit as end:
        assert not end.code, line
print(*sys.modules, file=sys.stderr)
"""


@pytest.mark.parametrize(
    ("lines", "unwanted"),
    [
        (["qed Sn", "table 3 Si", "table 4", "g Sn Sn49+"], {"numba", "scipy.special", "scipy.linalg"}),
        (["screening 90 --precision quick --workers 1 --store store"], {"scipy.optimize", "scipy.integrate"}),
    ],
)
def test_a_command_loads_only_what_it_needs(lines, unwanted, tmp_path):
    words = [sys.executable, "-c", SCRIPT, *lines]
    loaded = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=True).stderr.split()
    assert "numpy" in loaded
    assert not {"pandas", "sympy", "matplotlib", *unwanted} & set(loaded)


def test_bad_input_starts_no_worker(invoke, monkeypatch):
    monkeypatch.setattr("gscreen.runs.executor.start_ahead", lambda workers: pytest.fail("it started one"))
    assert invoke("screening Xx --workers 3").exit_code == 2


@pytest.mark.parametrize("name", ["fits.py", "fits/__init__.py", "allorder.py", "nrqed.py"])
def test_a_users_file_that_hides_a_package_is_named_and_not_run(name, tmp_path):
    (file := tmp_path / name).parent.mkdir(exist_ok=True)
    file.write_text("print('the script of the user has run')")
    words = [sys.executable, "-c", "import gscreen; gscreen.g('Si')"]
    ended = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert not ended.stdout
    assert f"{file} hides gscreen's own package" in ended.stderr.splitlines()[-1]


def test_a_users_fits_stops_only_what_needs_ours(tmp_path):
    (tmp_path / "fits.py").touch()
    settings = {"cwd": tmp_path, "capture_output": True, "text": True}
    ended = subprocess.run([sys.executable, "-m", "gscreen", "g", "Si"], **settings, check=False)
    assert (ended.returncode, ended.stderr.count("\n"), "fits.py hides" in ended.stderr) == (2, 1, True)
    subprocess.run([sys.executable, "-c", "import fits, gscreen; gscreen.Run"], **settings, check=True)
