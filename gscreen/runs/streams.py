"""Standard error, which may be closed, full or gone. A message that cannot be shown must not cost a result."""

import os
import sys
from contextlib import suppress
from typing import Any

__all__: list[str] = []

_TROUBLE = (OSError, ValueError)  # The second is that of a stream that was closed.


class _Forgiving:
    """A text stream that drops what it cannot write."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        with suppress(OSError):
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with suppress(OSError):
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def forgive_standard_error() -> None:
    """For a command: nothing that it or a library writes to standard error can fail, not even at the exit."""
    if sys.stderr is None:
        # This also takes the free descriptor, or else a file of results would get it, and with it C's messages.
        sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    elif not isinstance(sys.stderr, _Forgiving):
        sys.stderr = _Forgiving(sys.stderr)


def say(line: str) -> None:
    if sys.stderr is not None:  # `print` would take None for standard output.
        with suppress(*_TROUBLE):
            print(line, file=sys.stderr, flush=True)


def is_terminal() -> bool:
    with suppress(*_TROUBLE):
        return sys.stderr is not None and sys.stderr.isatty()
    return False
