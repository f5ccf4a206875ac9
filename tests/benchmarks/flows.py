"""Basin maps beside heyoka's batch mode or, without heyoka, a loop over SciPy's `odeint`."""

from importlib.util import find_spec

import numpy as np
from scipy.integrate import odeint

import compcore as cc
from compcore.analysis.attractors import phase_space
from compcore.analysis.labels import label_by_integration
from tests.benchmarks.timing import Missing, Row, typical

PARAMETERS = {"c12": 1.1, "c21": 1.1, "c1": 3, "c2": 3}
END = 100.0  # ten return times of the slowest attractor


def rates(_, u):
    return [a * (1 - a - 1.1 * b / (1 + 3 * a)) for a, b in (u, u[::-1])]


def heyoka_batches(starts):
    import heyoka

    states, size = heyoka.make_vars("u1", "u2"), 4 * heyoka.recommended_simd_size()
    system = list(zip(states, rates(0, states), strict=True))
    integrator = heyoka.taylor_adaptive_batch(system, np.ones((2, size)), tol=1e-6)

    def run():
        for batch in starts.reshape(-1, size, 2):
            integrator.set_time(0.0)
            integrator.state[:] = batch.T
            integrator.propagate_until(END)

    return run


def rows():
    axis, flow = np.linspace(0.001, 1.2, 1024), phase_space("holling2", PARAMETERS)
    starts = np.random.default_rng(0).choice(axis, (32_768, 2))
    if find_spec("heyoka"):
        name, peer = "heyoka, batch mode", heyoka_batches(starts)
    else:
        yield Missing("`basins` beside a compiled integrator", "heyoka")
        starts = starts[:200]
        name, peer = (
            "SciPy `odeint`",
            lambda: [odeint(rates, u, [0, END], rtol=1e-6, tfirst=True) for u in starts],
        )
    whole, plain, theirs = typical(
        lambda: cc.basins("holling2", PARAMETERS, u1=axis, u2=axis, threads=1),
        lambda: label_by_integration(flow, axis, axis, threads=1),
        peer,
    )
    for case, time in ("`basins`, 1024 × 1024", whole), ("the same by integration alone", plain):
        yield Row(case, time / 1024**2, name, theirs / len(starts), "point")
