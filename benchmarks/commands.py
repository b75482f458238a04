"""Whole commands against `gscreen screening` of the first release, as ratios within this one run.

    python benchmarks/commands.py ["COMMAND LINE"]...

The two take turns, and compilation is left out. It needs the git history and an idle POSIX machine. The default
lines take about ten minutes.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "78dd2be"
YARDSTICK = "screening Sn --fresh"
LINES = (
    YARDSTICK,
    "screening Sn --potential kohn-sham --fresh",
    "exchange Sn --fresh",
    "exchange Sn --potential kohn-sham --fresh",
    "g Sn49+ --fresh",
    "g Sn --fresh",
    "qed Si",
    "g Si",
)


def run(source: Path, line: str, cache: Path) -> tuple[float, float]:
    """Seconds, and the peak memory in GB."""
    environment = {**os.environ, "PYTHONPATH": str(source), "XDG_CACHE_HOME": str(cache)}
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "gscreen", *line.split()],
        cwd=source,
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"gscreen {line} failed in {source}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        released, cache = Path(scratch) / "released", Path(scratch) / "cache"
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, released], check=True)
        subprocess.run(["git", "-C", released, "checkout", "--quiet", FIRST_RELEASE], check=True)
        for source in (released, ROOT):
            run(source, f"{YARDSTICK} --precision quick", cache)  # This compiles the kernels.
        for line in sys.argv[1:] or LINES:
            (yardstick, _), (seconds, memory) = run(released, YARDSTICK, cache), run(ROOT, line, cache)
            print(
                f"gscreen {line}: {seconds:.1f} s, {seconds / yardstick:.2f} times {yardstick:.1f} s, {memory:.2f} GB"
            )


if __name__ == "__main__":
    main()
