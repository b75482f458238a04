"""A worker process: pickled orders come in on standard input, and pickled replies go out.

It ends as soon as its input closes, so it never outlives the process that started it.
"""

import importlib
import os
import pickle
import queue
import signal
import threading
from contextlib import suppress
from typing import IO

from gscreen.runs.store import Store
from gscreen.runs.task import Order, Reply
from nrqed.runtime.garbage import collect_rarely

__all__: list[str] = []


def _take_the_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move them off the standard streams.

    Nothing that a library prints may get among the replies. And on Windows a library that looks at standard input as
    it loads, as SciPy's do, hangs while a thread is reading that (numpy issue 24290).
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "r+b") as nothing:
        for standard in (0, 1):
            os.dup2(nothing.fileno(), standard)
    return pipes


def _listen(pipe: IO[bytes], orders: "queue.SimpleQueue[Order]") -> None:
    try:
        while True:
            orders.put(pickle.load(pipe))
    finally:
        os._exit(0)


def serve(idle_seconds: float) -> None:
    """Compute orders until none has come for so long."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    collect_rarely()
    incoming, replies = _take_the_pipes()

    def send(reply: Reply) -> None:
        pickle.dump(reply, replies)
        replies.flush()

    from gscreen.runs.kernels import announce_compilation, one_blas_thread

    importlib.import_module("allorder.integration.tasks")  # while the parent loads it too
    load_kernels = importlib.import_module("allorder.radial.integrand").load_kernels
    with one_blas_thread(), announce_compilation(send):
        orders: queue.SimpleQueue[Order] = queue.SimpleQueue()
        threading.Thread(target=_listen, args=(incoming, orders), daemon=True).start()
        send(None)
        with suppress(Exception):  # A task would meet the same error, and hand it back.
            load_kernels()
        while True:
            try:
                task, description, folder = orders.get(timeout=idle_seconds)
            except queue.Empty:
                os._exit(0)
            try:
                arrays = task.compute_for(description)
            except Exception:
                arrays = None
            if arrays is not None and folder is not None:
                Store(folder, send).save(description.text, arrays)
            send(arrays)
