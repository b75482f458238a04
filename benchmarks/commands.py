"""Whole commands against those of the first release, as ratios within this one run.

    python benchmarks/commands.py ["COMMAND LINE" ...]

The two releases take turns, and a first run of each leaves out compilation. A line with --fresh is held against the
release's `screening` of the same Z, or of tin, and any other against its `qed Si`. The memory is the largest sum over
the command's processes. It needs the git history and an idle machine. The default lines take about ten minutes.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "78dd2be"
LINES = (
    *(f"screening {Z} --fresh" for Z in (6, 50, 92)),
    "screening 50 --potential kohn-sham --fresh",
    "exchange 50 --fresh",
    "exchange 50 --potential kohn-sham --fresh",
    "g Sn49+ --fresh",
    "g Sn --fresh",
    *("qed Si", "table 3", "table 4", "g Si", "g Sn"),
)
MOST_TURNS, FEWEST_TURNS, SECONDS_PER_LINE = 7, 3, 60


def yardstick_of(line: str) -> str:
    if "--fresh" not in line:
        return "qed Si"
    ion = line.split()[1]
    return f"screening {ion if ion.isdigit() else 50} --fresh"


def start(source: Path, line: str, cache: Path, output: int = subprocess.DEVNULL) -> subprocess.Popen[bytes]:
    environment = {**os.environ, "PYTHONPATH": str(source), "XDG_CACHE_HOME": str(cache)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
    words = [sys.executable, "-m", "gscreen", *line.split()]
    return subprocess.Popen(words, cwd=source, env=environment, stdout=output, stderr=subprocess.DEVNULL)


def seconds(source: Path, line: str, cache: Path) -> float:
    began = time.perf_counter()
    if start(source, line, cache).wait():
        sys.exit(f"gscreen {line} failed in {source}")
    return time.perf_counter() - began


def gigabytes(source: Path, line: str, cache: Path) -> float:
    process, peak = start(source, line, cache), 0
    while process.poll() is None:
        with suppress(psutil.Error):
            parent = psutil.Process(process.pid)
            peak = max(peak, sum(each.memory_info().rss for each in (parent, *parent.children())))
        time.sleep(0.05)
    return peak / 1e9


def uncertainties(source: Path, line: str, cache: Path) -> dict[str, float]:
    (record,) = json.loads(start(source, f"{line} --json", cache, subprocess.PIPE).communicate()[0])
    return {key: result["uncertainty"] for key, result in record["results"].items()}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        released, cache = Path(scratch) / "released", Path(scratch) / "cache"
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, released], check=True)
        subprocess.run(["git", "-C", released, "checkout", "--quiet", FIRST_RELEASE], check=True)
        for source in (released, ROOT):
            for line in ("screening 50 --precision quick", "qed Si"):
                seconds(source, line, cache)
        for line in sys.argv[1:] or LINES:
            yardstick, memory, turns = yardstick_of(line), gigabytes(ROOT, line, cache), []
            while len(turns) < FEWEST_TURNS or (
                len(turns) < MOST_TURNS and sum(map(sum, turns)) < SECONDS_PER_LINE
            ):
                turns.append((seconds(released, yardstick, cache), seconds(ROOT, line, cache)))
            ratios = sorted(now / then for then, now in turns)
            then, now = map(statistics.median, zip(*turns, strict=True))
            print(
                f"gscreen {line}: {now:.2f} s and {memory:.2f} GB; {statistics.median(ratios):.2f} "
                f"({ratios[0]:.2f} to {ratios[-1]:.2f}) times the {then:.2f} s of {yardstick}",
                flush=True,
            )
            if line == yardstick and "--fresh" in line:
                old, new = (uncertainties(source, line, cache) for source in (released, ROOT))
                shares = (f"{key} {new[key] / old[key]:.2f}" for key in old)
                print(f"  uncertainties over the release's: {', '.join(shares)}", flush=True)


if __name__ == "__main__":
    main()
