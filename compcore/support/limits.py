"""The sizes at which work is refused before it starts, or is done another way."""

import shutil
import threading
from pathlib import Path

from compcore.support.cgroups import memory_left
from compcore.support.errors import InputError

in_a_job = threading.Event()  # of the workflow


def require_memory(size: float, what: str) -> None:
    if size < 2e8:
        return
    import psutil

    available = min(psutil.virtual_memory().available, memory_left())
    if size > available:
        raise InputError(
            f"{what} needs {in_words(size)} of memory, and {in_words(available)} is available. "
            "Use fewer values, or put it under `sweeps` in the configuration, which runs in shards."
        )


def require_disk(size: float, folder: Path, what: str) -> None:
    existing = next(path for path in (folder.resolve(), *folder.resolve().parents) if path.exists())
    free = shutil.disk_usage(existing).free
    if size > free:
        raise InputError(
            f"{what} needs about {in_words(size)} of disk, and {in_words(free)} is free in "
            f"{folder}. Use fewer values, leave out `equilibria`, or link that to a larger disk."
        )


def in_words(size: float) -> str:
    scale, unit = next(
        (pair for pair in ((1e12, "TB"), (1e9, "GB")) if size >= pair[0]), (1e6, "MB")
    )
    return f"{size / scale:,.1f} {unit}"


def worth_a_kernel(cells: int, earlier: int) -> bool:
    """Whether a model gets its own, which takes seconds to compile and is twice as quick.

    A person who has asked for a large map is likely to ask for more. A job is done only once.
    """
    return cells >= 20_000_000 if in_a_job.is_set() else cells + earlier >= 250_000
