"""A pool of processes that ends with its parent, however the parent ends."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager

from qcdesigns._memory import KEPT_MEMORY

Report = Callable[[str, int, int], None]
"""Told a stage's name, the steps done and the steps in all."""
_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def pool_size(workers: int | None = None) -> int:
    """As many workers as asked for, or one for each core, within the platform's limit."""
    size = workers or core_count()
    return min(size, _MOST_ON_WINDOWS) if sys.platform == "win32" else size


@contextmanager
def environment(**variables: str) -> Iterator[None]:
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


@contextmanager
def worker_pool(workers: int | None = None) -> Iterator[ProcessPoolExecutor]:
    """One single-threaded worker for each core. Leaving drops the tasks not yet begun."""
    context = multiprocessing.get_context("spawn")
    with environment(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", **KEPT_MEMORY):
        pool = ProcessPoolExecutor(pool_size(workers), context, _follow_parent)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C does

    def wait() -> None:
        parent = multiprocessing.parent_process()
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
