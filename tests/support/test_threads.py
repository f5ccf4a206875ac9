import multiprocessing
import threading

import pytest

from compcore.support.threads import run_tasks


def meeting():
    """Each task waits for the other, so both end only if two threads really run."""
    barrier = threading.Barrier(2, timeout=20)
    return sorted(run_tasks(lambda _: barrier.wait(), [0, 1], 2))


def test_nested_calls_finish_and_keep_their_order():
    def row(i):
        return run_tasks(lambda j: 10 * i + j, range(10), 2)

    assert sum(run_tasks(row, range(10), 2), []) == list(range(100))  # noqa: RUF017


@pytest.mark.parametrize("failing", [0, 99])
def test_an_error_in_either_thread_reaches_the_caller_and_spares_the_pool(failing):
    with pytest.raises(ZeroDivisionError):
        run_tasks(lambda k: 1 / (k - failing), range(100), 2)
    assert meeting() == [0, 1]


def test_a_forked_child_gets_threads_of_its_own():
    assert meeting() == [0, 1]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(meeting).get(60) == [0, 1]
