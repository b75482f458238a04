"""The cores and the memory that this process may use: a batch system or a container may allow less than there is.

Linux sets such limits through control groups, of which there are two versions with different file names. A limit
on any group above the process's own binds it too.
"""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

__all__: list[str] = []

MEMBERSHIP = Path("/proc/self/cgroup")
HIERARCHIES = Path("/sys/fs/cgroup")


def _groups(controller: str) -> Iterator[tuple[int, Path]]:
    """The version and the folder of this process's control group, and of each group above it."""
    try:
        lines = MEMBERSHIP.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, group = line.split(":", 2)
        if controllers and controller not in controllers.split(","):
            continue
        version, mount = (1, HIERARCHIES / controller) if controllers else (2, HIERARCHIES)
        below = Path(group.lstrip("/"))
        for folder in (below, *below.parents):
            yield version, mount / folder


def _cpu_quotas() -> Iterator[float]:
    """In cores. A group without a quota has "max" in version 2, and −1 in version 1."""
    for version, folder in _groups("cpu"):
        names = ["cpu.max"] if version == 2 else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        with suppress(OSError, ValueError):
            quota, period = (int(word) for name in names for word in (folder / name).read_text().split())
            if quota > 0:
                yield quota / period


def usable_cores() -> int:
    """The number of cores, as limited by the process's affinity and by the quotas of its control groups."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([cores, *map(math.ceil, _cpu_quotas())])


def _memory_left_in_groups() -> Iterator[int]:
    """Each limit, less what all processes of its group hold. The kernel gives cached files back on demand."""
    for version, folder in _groups("memory"):
        limit, usage, prefix = (
            ("memory.max", "memory.current", "")
            if version == 2
            else ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
        )
        try:
            left = int((folder / limit).read_text())
        except (OSError, ValueError):  # ValueError: the limit is "max".
            continue
        with suppress(OSError, ValueError):
            left -= int((folder / usage).read_text())
            counts = dict(map(str.split, (folder / "memory.stat").read_text().splitlines()))
            left += sum(int(counts.get(prefix + name, 0)) for name in ("active_file", "inactive_file"))
        yield left


def available_bytes() -> float:
    """What this process can still take without swapping or passing a limit."""
    import psutil

    process = psutil.Process()
    room = [psutil.virtual_memory().available, *_memory_left_in_groups()]
    if hasattr(process, "rlimit") and (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
        room.append(limit - process.memory_info().vms)
    return max(0, min(room))
