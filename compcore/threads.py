"""Running compiled kernels on several cores."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral
from typing import TypeVar

from compcore.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")


def thread_count(threads: int | None) -> int:
    """`threads` if given, else NUMBA_NUM_THREADS, else every core that this process may use."""
    if threads is None:
        if os.environ.get("NUMBA_NUM_THREADS", "").isdigit():
            return max(1, int(os.environ["NUMBA_NUM_THREADS"]))
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if not isinstance(threads, Integral) or threads < 1:
        raise InputError(f"threads must be a whole number of at least 1, not {threads!r}.")
    return int(threads)


def run_tasks(
    work: Callable[[Task], Result], tasks: Sequence[Task], threads: int | None
) -> list[Result]:
    """`work` on each task, in order of the tasks. The kernels release the GIL.

    numba's own `prange` splits a range statically, which idles a core when the thresholds
    crowd one half of a map, and it cannot be interrupted.
    """
    workers = min(thread_count(threads), len(tasks))
    if workers <= 1:
        return [work(task) for task in tasks]
    pool = ThreadPoolExecutor(workers)
    try:
        return list(pool.map(work, tasks))
    finally:
        pool.shutdown(cancel_futures=True)


def spans(total: int, size: int) -> list[tuple[int, int]]:
    """Consecutive half-open ranges of at most `size` that cover range(total)."""
    return [(first, min(first + size, total)) for first in range(0, total, size)]
