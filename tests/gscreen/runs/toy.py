"""`python toy.py toy ...`: a command built like the real ones, on tasks that take no effort."""

import os
import time
from pathlib import Path

import click
import numpy as np

from gscreen.cli import main, options


def partial_sum(index, seconds):
    with Path(os.environ["TOY_LOG"]).open("a") as log:
        log.write(f"{index} {os.getpid()}\n")
    time.sleep(seconds if index >= int(os.environ.get("TOY_QUICK", 0)) else 0)
    return {"terms": np.sin(np.arange(2000.0) * (index + 1)) / (index + 1)}


def not_finite(index, seconds):
    return {"terms": np.array([np.nan])}


def truncated(index, seconds):
    raise EOFError("Ran out of input")


def compiled(index, seconds):
    from toy_kernel import square

    return {"terms": np.array([square(float(index))])}


@main.command()
@click.option("--tasks", default=12)
@click.option("--seconds", default=0.0)
@click.option("--function", default="partial_sum")
@options.run
def toy(tasks, seconds, function, run):
    import toy  # Under this name, and not as __main__, a Dask worker can import it too.

    if patience := float(os.environ.get("TOY_PATIENCE", 0)):
        from nrqed.runtime import kernel_cache

        kernel_cache._PATIENT_SECONDS = patience
    with run.stage("toy"):
        futures = [run.submit(getattr(toy, function), index, seconds) for index in range(tasks)]
        total = sum(future.result()["terms"].sum() for future in futures)
    click.echo(float(total).hex())


if __name__ == "__main__":
    main()
