"""Running compiled kernels on several cores."""

import math
import os
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from numbers import Integral
from typing import Any, TypeVar

from compcore.support.cgroups import core_quota
from compcore.support.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

_quota = cache(core_quota)


def thread_count(threads: int | None) -> int:
    """`threads` if given, else NUMBA_NUM_THREADS, else every core that this process may use."""
    if threads is None:
        if os.environ.get("NUMBA_NUM_THREADS", "").isdigit():
            return max(1, int(os.environ["NUMBA_NUM_THREADS"]))
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return math.ceil(min(cores or 1, _quota()))
    if not isinstance(threads, Integral) or threads < 1:
        raise InputError(f"threads must be a whole number of at least 1, not {threads!r}.")
    return int(threads)


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[int], object]]:
    """It is shown on a terminal or in a notebook, once the work has taken two seconds."""
    from tqdm import tqdm

    layout, hidden = "{l_bar}{bar}| {remaining} left", False if "ipykernel" in sys.modules else None
    # Without smoothing, as threads end their tasks in bursts.
    with tqdm(
        total=total, delay=2, disable=hidden, leave=False, smoothing=0, bar_format=layout
    ) as bar:
        yield bar.update


def run_tasks(
    work: Callable[[Task], Result],
    tasks: Sequence[Task],
    threads: int | None,
    progress: bool = False,
) -> list[Result]:
    """`work` on each task, in order of the tasks. The kernels release the GIL.

    numba's own `prange` splits a range statically, which idles a core when the thresholds
    crowd one half of a map, and it cannot be interrupted.
    """
    workers = min(thread_count(threads), len(tasks))
    if progress:
        with progress_bar(len(tasks)) as advance:
            return run_tasks(lambda task: (work(task), advance(1))[0], tasks, threads)
    if workers <= 1:
        return [work(task) for task in tasks]
    results: list[Any] = [None] * len(tasks)
    queue = deque(enumerate(tasks))

    def drain(take: Callable[[], tuple[int, Task]]) -> None:
        try:
            while (item := _next(take)) is not None:
                results[item[0]] = work(item[1])
        finally:
            queue.clear()  # an error or Ctrl-C in one thread stops the others

    # The caller works too, and from the other end: two threads that first touch the same huge
    # page of an output both pay for clearing it.
    others = [_pool(workers - 1).submit(drain, queue.pop) for _ in range(workers - 1)]
    try:
        drain(queue.popleft)
    finally:
        # A worker that has not begun may be busy with the very call that this one is nested in.
        begun = [other for other in others if not other.cancel()]
        wait(begun)
    for other in begun:
        other.result()
    return results


@cache
def _pool(size: int) -> ThreadPoolExecutor:
    """Kept between calls: starting and joining a thread is a tenth of a four-million-cell map."""
    return ThreadPoolExecutor(size)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def _next(take: Callable[[], Task]) -> Task | None:
    try:
        return take()
    except IndexError:
        return None


def spans(total: int, size: int) -> list[tuple[int, int]]:
    """Consecutive half-open ranges of at most `size` that cover range(total)."""
    return [(first, min(first + size, total)) for first in range(0, total, size)]
