"""Progress and notices on standard error: a bar on a terminal, plain lines in a batch job."""

import sys
import threading
import time
from typing import Any

__all__: list[str] = []

_SECONDS_BETWEEN_LINES = 10.0


class Reporter:
    """Counts the tasks of one stage of a run. Any thread may call it."""

    def __init__(self, visible: bool) -> None:
        self._visible = visible
        self._lock = threading.RLock()
        self._bar: Any = None
        self._submitted = 0
        self.begin("gscreen")

    def begin(self, label: str) -> None:
        with self._lock:
            self.end()
            self._label = label
            self._done = self._resumed = 0
            self._started = self._last_line = time.monotonic()

    def submitted(self) -> None:
        with self._lock:
            if self._visible and self._bar is None and sys.stderr.isatty():
                self._bar = _start_bar(self._label)
            self._submitted += 1
            self._show()

    def finished(self, resumed: bool) -> None:
        with self._lock:
            if self._submitted:  # Else the task outlived a stage that was interrupted.
                self._done += 1
                self._resumed += resumed
                self._show()

    def end(self) -> None:
        with self._lock:
            if self._bar is not None:
                self._bar.stop()
                self._bar = None
            if self._submitted:
                self._line()
            self._submitted = self._done = self._resumed = 0

    def notice(self, message: str) -> None:
        """A line that is shown even where progress is not."""
        with self._lock:
            print(f"gscreen: {message}", file=sys.stderr, flush=True)  # A live bar moves it above itself.

    def _show(self) -> None:
        if self._bar is not None:
            self._bar.update(self._bar.task_ids[0], completed=self._done, total=self._submitted)
        elif time.monotonic() - self._last_line >= _SECONDS_BETWEEN_LINES:
            self._line()

    def _line(self) -> None:
        self._last_line = time.monotonic()
        if self._visible:
            counts = f"{self._done}/{self._submitted} tasks, {self._resumed} from the store"
            seconds = self._last_line - self._started
            print(f"{self._label}: {counts}, {seconds:.1f} s", file=sys.stderr, flush=True)


def _start_bar(label: str) -> Any:
    from rich import console, progress

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    bar.add_task(label, total=None)
    bar.start()
    return bar
