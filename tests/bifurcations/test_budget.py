"""The limit on symbolic work is counted, so threads and load do not change a result."""

import os
import signal
import subprocess
import sys
import threading
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

import compcore as cc

WINDOW = {"c12": (0, 2), "c21": (0, 2)}
DERIVED = "derived from the equations"


@pytest.mark.filterwarnings("error")
def test_beside_a_thread_in_exact_arithmetic():
    stop, model = threading.Event(), cc.load_model("holling4")

    def busy():
        while not stop.is_set():
            cc.equilibria(model, {"g1": 5, "g2": 6, "c12": 0.96})

    thread = threading.Thread(target=busy)
    thread.start()
    try:
        tables = [
            cc.threshold_curves("holling2", WINDOW, {"c1": 3}, time_limit=3) for _ in range(12)
        ]
    finally:
        stop.set()
        thread.join()
    assert {table.attrs["method"] for table in tables} == {DERIVED}


def test_a_process_that_gets_little_time_gives_the_same_curves():
    program = f"""if True:
        import compcore as cc
        cc.sweep("holling4", {{}}), cc.threshold_curves
        print(flush=True)
        curves = cc.threshold_curves("holling4", {WINDOW}, {{"g1": 5, "g2": 6}}, time_limit=1)
        print(curves.attrs["method"])
    """
    with subprocess.Popen(
        [sys.executable, "-c", program], stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as child:
        child.stdout.readline()
        time.sleep(0.08)
        os.killpg(child.pid, signal.SIGSTOP)
        time.sleep(1.2)
        os.killpg(child.pid, signal.SIGCONT)
        assert child.stdout.read().strip() == DERIVED


def test_a_crash_is_no_time_out(monkeypatch):
    def crash(*_, **__):
        raise SystemExit(9)

    monkeypatch.setattr(sys.modules[cc.thresholds.__module__], "conditions", crash)
    with pytest.raises(SystemExit):
        cc.thresholds("holling2")


@pytest.mark.parametrize("name", ["gilpin_ayala", "holling4"])
def test_too_small_a_budget_is_refused_with_the_remedy(name):
    with pytest.raises(cc.InputError, match=r"did not finish within .* Fix more parameters"):
        cc.thresholds(name, time_limit=1e-4)
    assert cc.thresholds(name) and sys.getprofile() is None


TERMS = st.dictionaries(
    st.tuples(st.integers(0, 7), st.integers(0, 2)), st.integers(-3, 3), max_size=6
)


@given(st.lists(st.tuples(TERMS, TERMS), min_size=20, max_size=20))
def test_the_counted_resultant_is_flints(pairs):
    from compcore.models.polynomials import resultant, ring
    from compcore.support.budget import budget

    for f, g in (map(ring(2).from_dict, pair) for pair in pairs):
        with budget(1e9):
            assert resultant(f, g, 0) in (f.resultant(g, 0), -f.resultant(g, 0))
