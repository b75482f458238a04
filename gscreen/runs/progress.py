"""Progress and notices on standard error: bars on a terminal, plain lines in a batch job."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from gscreen.runs.streams import is_terminal, say

__all__: list[str] = []

_SECONDS_BETWEEN_LINES = 10.0


@dataclass(eq=False)
class Stage:
    """The count of the tasks under one label."""

    label: str
    submitted: int = 0
    done: int = 0
    resumed: int = 0
    started: float = field(default_factory=time.monotonic)


class Reporter:
    """Shows the stages of a run, of which several may be open. Any thread may call it."""

    def __init__(self, visible: bool) -> None:
        self._visible = visible
        self._lock = threading.RLock()
        self._said: set[str] = set()
        self._bars: Any = None
        self._open: dict[Stage, Any] = {}  # with the row of its bar
        self._last_line = time.monotonic()

    def submitted(self, stage: Stage) -> None:
        with self._lock:
            if stage not in self._open:
                if not self._open:
                    self._last_line = time.monotonic()
                    self._bars = _start_bars() if self._visible and is_terminal() else None
                self._open[stage] = self._bars and self._bars.add_task(stage.label, total=None)
            stage.submitted += 1
            self._show(stage)

    def finished(self, stage: Stage, resumed: bool) -> None:
        with self._lock:
            if stage in self._open:  # Else the task outlived a stage that was interrupted.
                stage.done += 1
                stage.resumed += resumed
                self._show(stage)

    def end(self, stage: Stage) -> None:
        with self._lock:
            if stage not in self._open:
                return
            row = self._open.pop(stage)
            if self._bars and self._open:
                self._bars.remove_task(row)
            elif self._bars:
                with suppress(OSError):  # The terminal may have hung up.
                    self._bars.stop()
            self._line(stage)

    def end_all(self) -> None:
        with self._lock:
            for stage in list(self._open):
                self.end(stage)

    def notice(self, message: str) -> None:
        """A line that is shown even where progress is not, and only once: all workers may meet one trouble."""
        with self._lock:
            if message not in self._said:
                self._said.add(message)
                say(f"gscreen: {message}")  # A live bar moves it above itself.

    def _show(self, stage: Stage) -> None:
        if self._bars:
            self._bars.update(self._open[stage], completed=stage.done, total=stage.submitted)
        elif time.monotonic() - self._last_line >= _SECONDS_BETWEEN_LINES:
            self._line(stage)

    def _line(self, stage: Stage) -> None:
        self._last_line = time.monotonic()
        if self._visible:
            counts = f"{stage.done}/{stage.submitted} tasks, {stage.resumed} from the store"
            seconds = self._last_line - stage.started
            say(f"{stage.label}: {counts}, {seconds:.1f} s")


def _start_bars() -> Any:
    from rich import console, progress

    bars = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    bars.start()
    return bars
