"""Run the manual's examples as a reader would: its Python blocks, its gscreen commands, and the notebooks.

Usage: python .ci/examples.py [FILE...], from any folder. They run in a scratch folder with a copy of examples/ and
tables/. What needs a cluster or takes many minutes is named and passed over.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"^```(python|sh|bash|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?(gscreen .*)", re.MULTILINE)
TOO_MUCH = re.compile(
    r"--scheduler|SLURM|precision[ =]\"?high|\$Z|regenerate(?!.*keep.records)|check.*--fresh"
)
NOTEBOOK = "import sys, nbclient, nbformat; nbclient.execute(nbformat.read(sys.argv[1], 4), timeout=900)"


def examples(path: Path) -> Iterator[tuple[str, list[str]]]:
    """A label and a command line for each example of a file."""
    if path.suffix == ".ipynb":
        yield "all cells", [sys.executable, "-c", NOTEBOOK, str(path)]
        return
    script = []
    for language, block in BLOCK.findall(path.read_text(encoding="utf-8")):
        for example in [block] if language == "python" else COMMAND.findall(block):
            if TOO_MUCH.search(example):
                print(f"{path.name}: passed over: {example.splitlines()[0]}")
            elif language == "python":
                script.append(example)  # A later block may use the names of an earlier one.
            else:
                yield example, ["bash", "-o", "pipefail", "-c", example]
    if script:
        yield f"{len(script)} Python blocks", [sys.executable, "-c", "\n".join(script)]


def main() -> int:
    everything = [
        ROOT / "README.md",
        *sorted(ROOT.glob("docs/**/*.md")),
        *sorted(ROOT.glob("examples/*.ipynb")),
    ]
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        for folder in ("examples", "tables"):
            shutil.copytree(ROOT / folder, Path(scratch) / folder)
        for path in [Path(name).resolve() for name in sys.argv[1:]] or everything:
            for label, command in examples(path):
                start = time.monotonic()
                outcome = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
                verdict = "FAILED" if outcome.returncode else "ok"
                print(f"{path.name}: {verdict} in {time.monotonic() - start:.0f} s: {label}", flush=True)
                if outcome.returncode:
                    print(outcome.stdout[-2000:], outcome.stderr[-4000:])
                    failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
