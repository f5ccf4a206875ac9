"""The server's side of a worker: a queue in which a new job cancels its owner's old one."""

import os
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import psutil

from compcore.explorer.worker import Failure
from compcore.support.limits import in_words

_START = "from compcore.explorer.worker import main; main()"


class Limits(NamedTuple):
    seconds: float = 240  # for one job, with the compiling of its model
    memory: float = 3e9  # bytes, for one worker
    grace: float = 3  # seconds, for a cancelled job to stop by itself


class Job(NamedTuple):
    work: Callable[[], Iterator[Any]]  # which pickles
    deliver: Callable[[Any], None]  # on another thread: each result, or a Failure
    subject: str | None = None  # the model, whose first job compiles it


class Supervisor:
    def __init__(self, limits: Limits) -> None:
        self.limits, self._changed, self._closed = limits, threading.Condition(), False
        self._waiting: dict[Hashable, Job | None] = {}
        self._process: subprocess.Popen[bytes] | None = None
        self._compiled: set[str | None] = set()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def submit(self, owner: Hashable, job: Job | None) -> None:
        """None only cancels."""
        with self._changed:
            self._waiting[owner] = job
            self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify()
        self._thread.join()

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._closed or self._waiting)
                if self._closed:
                    return self._end()
                job = self._waiting.pop(owner := next(iter(self._waiting)))
            if job:
                try:
                    trouble = self._follow(owner, job)
                except (OSError, EOFError, psutil.Error):
                    trouble = "the computing process ended unexpectedly."
                if trouble is not None:
                    self._end()
                if trouble:
                    job.deliver(Failure(trouble))

    def _follow(self, owner: Hashable, job: Job) -> str | None:
        """None if the job ends. Else the worker is to be killed, and this may say why."""
        process, started, cancelled = self._running(), time.monotonic(), 0.0
        self._connection.send(job.work)
        while not self._closed:
            if self._connection.poll(0.02):
                if (result := self._connection.recv()) is None:
                    return "" if process.memory_info().rss > self.limits.memory / 2 else None
                self._compiled.add(job.subject)
                job.deliver(result)
            now, (seconds, memory, grace) = time.monotonic(), self.limits
            if now - started > seconds:
                return f"this was stopped after {seconds:g} s. The workflow has no such limit."
            if process.memory_info().rss > memory:
                return f"this was stopped at {in_words(memory)} of memory."
            if owner in self._waiting and not cancelled:
                cancelled = now
                self._connection.send(None)
            following = self._waiting.get(owner)
            # Killing a compilation that the next job needs would only start it again.
            needed = (
                following and job.subject and following.subject == job.subject not in self._compiled
            )
            if cancelled and now - cancelled > grace and not needed:
                break
        return ""

    def _running(self) -> psutil.Process:
        if self._process is None or self._process.poll() is not None:
            self._end()
            ours, theirs = socket.socketpair()
            with theirs:
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _START, str(theirs.fileno())],
                    stdin=subprocess.DEVNULL,
                    pass_fds=[theirs.fileno()],
                    env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                    start_new_session=True,  # Ctrl-C is for the server
                )
            self._connection = Connection(ours.detach())
        return psutil.Process(self._process.pid)

    def _end(self) -> None:
        if self._process:
            with suppress(OSError):
                self._process.kill()
            self._process.wait()
            self._connection.close()
        self._process, self._compiled = None, set()
