"""Python's garbage collector, in a process that is gscreen's own."""

import atexit
import gc

__all__: list[str] = []

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def collect_rarely() -> None:
    """The libraries make many objects that last. Searching those for garbage takes a tenth of a short run."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
