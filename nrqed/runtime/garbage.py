"""When Python's garbage collector runs. It counts objects, and not the bytes of the arrays that they hold."""

import atexit
import gc
import time

__all__: list[str] = []

_OBJECTS_BETWEEN_COLLECTIONS = 500_000
_SECONDS_BETWEEN_FULL_COLLECTIONS = 8.0

_last_full_collection: float | None = None


def collect_rarely() -> None:
    """For a process of gscreen's own. Searching the libraries' lasting objects takes a tenth of a short run."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def collect_if_due() -> None:
    """The orbitals of finished ions hang in reference cycles, so that a long list of ions would pile them up."""
    global _last_full_collection
    now = time.monotonic()
    if _last_full_collection is None:
        _last_full_collection = now
    elif now - _last_full_collection > _SECONDS_BETWEEN_FULL_COLLECTIONS and gc.isenabled():
        _last_full_collection = now
        gc.collect()
