"""A word to the user when a run stands still, whatever the cause: no wait may be both endless and silent."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

__all__: list[str] = []

FIRST_WORD_SECONDS = 300.0  # Each later one comes after twice as long a silence.


class Vigil:
    """Reports when tasks are open and none has ended for a long time. Its thread lives only while some are open."""

    def __init__(self, report: Callable[[str], None]) -> None:
        self._report = report
        self._changed = threading.Condition()
        self._open = self._ended = 0
        self._watching = False

    def watch(self, future: Future[Any]) -> Future[Any]:
        with self._changed:
            self._open += 1
            if not self._watching:
                self._watching = True
                threading.Thread(target=self._keep_watch, name="gscreen-vigil", daemon=True).start()
        future.add_done_callback(self._count)
        return future

    def _count(self, future: Future[Any]) -> None:
        with self._changed:
            self._open -= 1
            self._ended += 1
            self._changed.notify()

    def _keep_watch(self) -> None:
        silence = 0.0
        while True:
            with self._changed:
                if not self._open:
                    self._watching = False
                    return
                ended, patience = self._ended, silence or FIRST_WORD_SECONDS
                self._changed.wait(patience)
                silence, waiting = (silence + patience if self._ended == ended else 0.0), self._open
            if silence:
                self._report(
                    f"no task has ended for {silence / 60:g} min, with {ended} done and {waiting} to go; "
                    "still waiting. If you stop the run, the same command resumes it"
                )
