"""Worker processes that never outlive the run that started them."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading
import warnings
from concurrent.futures import ProcessPoolExecutor


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_garbage_seldom() -> None:
    """The libraries make many objects that live to the end. Searching them slows both imports and the exit."""
    gc.set_threshold(100_000, 20, 20)
    atexit.register(gc.freeze)


def worker_pool(workers: int) -> ProcessPoolExecutor:
    # A forked copy of polars' or DuckDB's threads would hang.
    return ProcessPoolExecutor(
        workers, multiprocessing.get_context("spawn"), _start_worker, (max(1, cores() // workers),)
    )


def _start_worker(threads: int) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    # Read when these libraries are imported. More threads than a worker's share of the cores would only take turns.
    for name in ("POLARS_MAX_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"):
        os.environ.setdefault(name, str(threads))
    collect_garbage_seldom()
    warnings.simplefilter("ignore")
    # Ctrl-C reaches the whole group. A worker goes at once and in silence; what it leaves is safe.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=end_with_parent, daemon=True).start()
