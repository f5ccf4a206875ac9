"""A process that does one job after another, for `client`.

Importing the scientific stack and loading kernels takes longer than most jobs. A worker pays
that once. It ends after a failure, when it has grown large, and when it is no longer needed.
"""

import gc
import marshal
import os
import select
import shutil
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from compcore.support.files import disable_hdf5_locks

_IDLE_SECONDS = 30
_LARGEST_BYTES, _GARBAGE_BYTES = 900e6, 180e6


def work_alone(words: Sequence[str]) -> int:
    _prepare()
    from compcore.pipeline.execution import execute

    return execute(words)


def serve(descriptor: int, owner: int) -> None:
    """`descriptor` is that of its socket, and `owner` the process of the workflow."""
    _prepare()
    import psutil

    from compcore.pipeline.execution import execute

    listener, collected = socket.socket(fileno=descriptor), 0
    while connection := _next_client(listener, owner):
        _, streams, _, _ = socket.recv_fds(connection, 1, 2)
        with connection.makefile("rb") as reader:
            folder, words = marshal.load(reader)
        connection.sendall(b"!")
        os.chdir(folder)
        with _writing_to(streams), _ended_with(connection):
            status = execute(words)
        size = psutil.Process().memory_info().rss
        retiring = status != 0 or size > _LARGEST_BYTES
        if retiring:
            listener.close()
        connection.sendall(bytes([status]))
        connection.close()
        if retiring:
            return
        if size > collected + _GARBAGE_BYTES:
            gc.collect()
            gc.freeze()
            collected = psutil.Process().memory_info().rss


def _prepare() -> None:
    # Importing makes millions of objects and no garbage; collecting among them is a third of it.
    gc.set_threshold(200_000)
    # Snakemake's SIGTERM and Slurm's should unwind, so that scratch files are removed.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    disable_hdf5_locks()
    # The kernels use a job's threads. With more than one, BLAS could round differently.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")


def _next_client(listener: socket.socket, owner: int) -> socket.socket | None:
    folder, deadline = Path(listener.getsockname()).parent, time.monotonic() + _IDLE_SECONDS
    while folder.exists() and time.monotonic() < deadline:
        if select.select([listener], [], [], 0.2)[0]:
            return listener.accept()[0]
        try:
            os.kill(owner, 0)
        except OSError:
            shutil.rmtree(folder, ignore_errors=True)
    return None


@contextmanager
def _writing_to(streams: Sequence[int]) -> Iterator[None]:
    for number, stream in enumerate(streams, 1):
        os.dup2(stream, number)
        os.close(stream)
    try:
        yield
    finally:
        # Whoever reads the workflow's output waits until nobody holds it open.
        with Path(os.devnull).open("w") as nothing:
            for number in 1, 2:
                os.dup2(nothing.fileno(), number)


@contextmanager
def _ended_with(connection: socket.socket) -> Iterator[None]:
    """Killing the client kills the job."""
    done = threading.Event()

    def watch() -> None:
        with suppress(OSError):
            connection.recv(1)
        if not done.is_set():
            os.kill(os.getpid(), signal.SIGTERM)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        with suppress(OSError):
            connection.shutdown(socket.SHUT_RD)
        watcher.join()
