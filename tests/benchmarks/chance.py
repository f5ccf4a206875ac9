"""Exact births and deaths beside rebop's mass-action core, and what process noise costs a fit."""

import tempfile
import time
import warnings
from importlib.util import find_spec

import compcore as cc
from tests.benchmarks.fits import COUNTS
from tests.benchmarks.release import RELEASE, ROOT, checkout, run
from tests.benchmarks.timing import Missing, Row, typical
from tests.chance.experiments import DESIGNS, experiment

SIZE, END, RUNS = 1000, 40, 128
EVENTS = 4 * (2 / 3) * SIZE * END  # of one run at the equilibrium: two births and two deaths


def rebop_runs():
    import rebop

    system = rebop.Gillespie()
    for own, other in "AB", "BA":
        system.add_reaction(1.0, [own], [own, own])
        system.add_reaction(1 / SIZE, [own, own], [own])
        system.add_reaction(0.5 / SIZE, [own, other], [other])
    system.gillespie.set_init(dict.fromkeys("AB", round(2 / 3 * SIZE)))
    # Its compiled core, without the Dataset that each call of `run` builds.
    return lambda: [
        system.gillespie.run(END, 10, params={}, seed=k)[1]["A"][-1] for k in range(RUNS)
    ]


def command_seconds(tree):
    with tempfile.TemporaryDirectory() as folder:
        run(tree, arguments := ["-m", "compcore", "fit", str(COUNTS)], folder)
        start = time.perf_counter()
        run(tree, arguments, folder)
        return time.perf_counter() - start


def rows():
    def ours():
        start, times = [0.667] * 2, range(0, END + 1, 4)
        return cc.simulate("classical", {}, start, times, size=SIZE, runs=RUNS, threads=1)

    case = f"`simulate`, {RUNS} runs of 10⁵ events"
    if find_spec("rebop"):
        peer = rebop_runs()
        assert abs(sum(peer()) / RUNS / SIZE - ours().u1[:, -1].mean()) < 0.02
        own, theirs = (seconds / RUNS / EVENTS for seconds in typical(ours, peer))
        yield Row(case, own, "rebop", theirs, "event")
    else:
        yield Missing(case, "rebop")
    flasks = experiment(next(iter(DESIGNS.values())), 0)
    for name, counts in ("Gause's counts", cc.read_series(COUNTS)), ("nine flasks", flasks):
        with warnings.catch_warnings(action="ignore"):
            plain, *noisy = typical(
                *(
                    lambda process=process, counts=counts: cc.fit(
                        "classical", counts, process=process, threads=1
                    )
                    for process in ("none", "demographic", "environmental")
                )
            )
        yield Row(
            f"`fit` of {name} with process noise, at worst", max(noisy), "without", plain, "call"
        )
    with checkout(RELEASE) as released:
        case = "`compcore fit` of Gause's counts, with all its defaults"
        if released:
            yield Row(case, command_seconds(ROOT), RELEASE, command_seconds(released), "call")
        else:
            yield Missing(case, f"the commit {RELEASE}")
