import io
import itertools

import pytest

from compcore.support.threads import run_tasks


@pytest.mark.parametrize("terminal", [True, False])
def test_long_work_shows_the_time_left_on_a_terminal_only(terminal, monkeypatch):
    screen, clock = io.StringIO(), itertools.count(step=30)
    screen.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setattr("tqdm.std.time", lambda: next(clock))
    assert run_tasks(abs, [-1, -2, -3, -4], 1, progress=True) == [1, 2, 3, 4]
    assert ("50%" in screen.getvalue(), " left" in screen.getvalue()) == (terminal, terminal)
