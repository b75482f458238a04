"""A word before a long computation: what is missing, and about how long it will take."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor

from gscreen.records.notation import spans
from gscreen.runs import Run
from gscreen.solvers.request import Request
from nrqed.choices import PRECISIONS

__all__: list[str] = []

WORTH_A_WORD = 60.0  # seconds
# Rough seconds of one core at each precision. They serve this message alone.
_SECONDS = {
    "screening": (4, 6, 10),
    "hydrogenic": (1, 2, 3),
    "uehling_screening": (0.5, 0.5, 1),
    "closed_loop_screening": (4, 6, 10),
    "more_photons": (2, 5, 20),
    "recoil_screening": (2, 4, 10),
    "two_photon_exchange": (8, 16, 35),
    "fermi": (6, 13, 120),
}
_OTHERS = (1, 2, 4)


def seconds_of_one_core(requests: Iterable[Request]) -> float:
    return sum(_SECONDS.get(asked.command, _OTHERS)[PRECISIONS.index(asked.precision)] for asked in requests)


def _in_words(seconds: float) -> str:
    return f"{round(seconds / 60)} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def announce(executor: Executor, requests: Sequence[Request]) -> None:
    """Say on standard error what is about to be computed, if that takes long. A cluster's cores are not known here."""
    if not isinstance(executor, Run):
        return
    cores = 1 if executor.scheduler else executor.threads
    if (seconds := seconds_of_one_core(requests) / cores) < WORTH_A_WORD:
        return
    charges = defaultdict(list)
    for asked in requests:
        charges[asked.command].append(asked.ion.Z)
    missing = "; ".join(f"{command} for Z = {spans(each)}" for command, each in charges.items())
    count = f"{len(requests)} result{'s' * (len(requests) > 1)}"
    duration = f"about {_in_words(seconds)} on {cores} core{'s' * (cores > 1)}"
    resumed = "" if executor.fresh else ", less any tasks that are stored"
    executor.notice(f"computing {count}, which will take {duration}{resumed}: {missing}")
