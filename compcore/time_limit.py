"""A time limit for work in compiled libraries, which no Python signal handler can interrupt."""

import math
import os
import pickle
import signal
import warnings
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def within(seconds: float, work: Callable[[], Result]) -> Result:
    """The result of `work`, done in a child process. Raises TimeoutError if that is cut short."""
    if not hasattr(os, "fork"):
        return work()
    reader, writer = os.pipe()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        child = os.fork()  # the warning is about BLAS's idle threads, which the child does not use
    if child == 0:
        try:
            # The child ends itself, so it cannot outlive a parent that is killed.
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_REAL, min(seconds, 1e8) or math.ulp(1.0))
            try:
                answer = pickle.dumps((work(), None))
            except Exception as error:
                answer = pickle.dumps((None, error))
            with os.fdopen(writer, "wb") as pipe:
                pipe.write(answer)
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writer)
    try:
        with os.fdopen(reader, "rb") as pipe:
            answer = pipe.read()
    except BaseException:
        os.kill(child, signal.SIGKILL)
        raise
    finally:
        status = os.waitpid(child, 0)[1]
    if status != 0:
        raise TimeoutError(f"the symbolic work did not finish within {seconds:g} s")
    result: Result
    result, failure = pickle.loads(answer)
    if failure is not None:
        raise failure
    return result
