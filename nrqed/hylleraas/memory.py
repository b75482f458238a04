"""The memory that a basis needs, and the memory that there is."""

import math
from contextlib import suppress
from pathlib import Path

import psutil

from nrqed.hylleraas.basis import PERMUTATIONS

__all__: list[str] = []

_PAIR_BYTES = 16
_OVERHEAD_BYTES = 300e6  # numba's compiler, the stencils and the images
_CGROUP = Path("/sys/fs/cgroup")


def needed_bytes(size: int, order: int, workers: int) -> float:
    """Two triangles, and for each thread the largest table of integrals for every permutation."""
    table = math.comb(2 * order + 12, 6)
    return _PAIR_BYTES * (size * (size + 8) + workers * len(PERMUTATIONS) * table) + _OVERHEAD_BYTES


def _cgroup_limits() -> list[int]:
    """The limits of a container or a batch job: those of this process's control group and of all above it."""
    limits = []
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controller, group = line.split(":", 2)
            if controller in ("", "memory"):
                name = "memory.limit_in_bytes" if controller else "memory.max"
                for folder in (Path(group), *Path(group).parents):
                    with suppress(OSError, ValueError):  # ValueError: the limit is "max".
                        limits.append(
                            int((_CGROUP / controller / folder.relative_to("/") / name).read_text())
                        )
    return limits


def available_bytes() -> float:
    """What this process can still take without swapping or passing a limit."""
    process = psutil.Process()
    used = process.memory_info()
    room = [psutil.virtual_memory().available, *(limit - used.rss for limit in _cgroup_limits())]
    if hasattr(process, "rlimit") and (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
        room.append(limit - used.vms)
    return max(0, min(room))
