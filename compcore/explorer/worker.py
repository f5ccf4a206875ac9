"""A process that does the explorer's jobs, so that one can be ended at any time.

A job is a generator. Each value but None is a result, and after the first the job may be cancelled.
"""

import gc
import os
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any, NamedTuple

from compcore.support.errors import InputError
from compcore.support.files import disable_hdf5_locks


class Failure(NamedTuple):
    message: str


def main() -> None:
    disable_hdf5_locks()
    gc.set_threshold(200_000)
    warnings.simplefilter("ignore")
    connection, inbox = Connection(int(sys.argv[1])), SimpleQueue[Any]()
    threading.Thread(target=_listen, args=(connection, inbox), daemon=True).start()
    with suppress(OSError):
        while True:
            if job := inbox.get():
                for result in _results(job, inbox):
                    connection.send(result)
                connection.send(None)


def _listen(connection: Connection, inbox: SimpleQueue[Any]) -> None:
    """None cancels a job. The process ends with the server, however that ends."""
    try:
        while True:
            inbox.put(connection.recv())
    finally:
        os._exit(0)


def _results(job: Any, inbox: SimpleQueue[Any]) -> Iterator[Any]:
    answered = False
    try:
        for result in job():
            if result is not None:
                answered = True
                yield result
            if answered and not inbox.empty():
                return
    except InputError as error:
        yield Failure(str(error))
    except Exception as error:
        traceback.print_exc()
        yield Failure(f"compcore failed: {type(error).__name__}: {error}")
