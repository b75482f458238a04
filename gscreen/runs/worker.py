"""A worker process: pickled orders come in on standard input, and pickled replies go out.

It ends as soon as its input closes, so it never outlives the process that started it.
"""

import importlib
import os
import pickle
import queue
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gscreen.runs.store import Store
from gscreen.runs.subprocesses import IDLE_SECONDS
from gscreen.runs.task import Arrays, Task
from nrqed.runtime.garbage import collect_rarely

__all__: list[str] = []


class Order(NamedTuple):
    """`description` is the task's in the sending process, and `store` the folder that its result goes to."""

    task: Task
    description: str
    store: Path | None


# A text is a notice, and more follows. The first None says that the worker is ready. A later one declines a task, whose
# sender then computes it, and meets any error itself.
Reply = Arrays | str | None


def _listen(orders: "queue.SimpleQueue[Order]") -> None:
    try:
        while True:
            orders.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    collect_rarely()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Nothing that a library prints may get among the replies.

    def send(reply: Reply) -> None:
        pickle.dump(reply, replies)
        replies.flush()

    orders: queue.SimpleQueue[Order] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(orders,), daemon=True).start()
    from gscreen.runs.kernels import announce_compilation, one_blas_thread

    importlib.import_module("allorder.integration.tasks")  # while the parent loads it too
    load_kernels = importlib.import_module("allorder.radial.integrand").load_kernels
    with one_blas_thread(), announce_compilation(send):
        send(None)
        with suppress(Exception):  # A task would meet the same error, and hand it back.
            load_kernels()
        while True:
            try:
                task, description, folder = orders.get(timeout=IDLE_SECONDS)
            except queue.Empty:
                os._exit(0)
            try:
                # The files may have been edited since the parent read them.
                arrays = task.compute() if task.describe().text == description else None
            except Exception:
                arrays = None
            if arrays is not None and folder is not None:
                Store(folder, send).save(description, arrays)
            send(arrays)
