"""Runs a check's batches on an executor's workers."""

import concurrent.futures
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from blindfit import _core
from blindfit._errors import Error

_IMPORTED_BY = os.getpid()


def run_batch(settings: dict[str, Any], description: str, batch: "_core.Batch") -> "_core.Outputs":
    if os.getpid() == _IMPORTED_BY:
        return _core.run_batch(settings, description, batch)
    # gRPC's threads do not survive a fork, so a forked worker hands the batch to a fresh interpreter.
    start = "import sys; sys.path.insert(0, sys.argv[1]); import blindfit._spread as s; s.run_piped_batch()"
    command = [sys.executable, "-c", start, str(Path(__file__).parents[1])]
    work = pickle.dumps((settings, description, batch))
    outcome: _core.Outputs | Error = pickle.loads(
        subprocess.run(command, input=work, stdout=subprocess.PIPE, check=True).stdout
    )
    if isinstance(outcome, Error):
        raise outcome
    return outcome


def run_piped_batch() -> None:
    try:
        pickle.dump(_core.run_batch(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    except Error as error:
        pickle.dump(error, sys.stdout.buffer)


def spread(
    job: _core.Job, batches: list[int], settings: dict[str, Any], executor: Any, on_progress: Callable[[float], object]
) -> None:
    """Dask runs a lost worker's batch again elsewhere, under a fresh key like any other."""
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    if "model" in settings and settings["model"][1] is None:  # Workers need not share our files.
        path = settings["model"][0]
        settings = {**settings, "model": (path, Path(os.fsdecode(path)).read_bytes())}
    description = job.description()
    futures = {}
    try:
        for index in batches:
            futures[executor.submit(run_batch, settings, description, job.batch(index))] = index
        on_progress(0)
        for done, future in enumerate(concurrent.futures.as_completed(futures), 1):
            job.accept(futures[future], future.result())
            on_progress(done / len(futures))
    finally:
        for future in futures:
            if not future.done():
                future.cancel()
