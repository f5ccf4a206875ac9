"""Basin maps beside heyoka's batch mode and a loop over SciPy's `solve_ivp`."""

from importlib.util import find_spec

import numpy as np
from scipy.integrate import solve_ivp

import compcore as cc
from compcore.flows.flow import Flow
from compcore.flows.labels import label_by_integration
from tests.benchmarks.timing import Row, typical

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
    axis, flow = np.linspace(0.001, 1.2, 1024), Flow.of("holling2", PARAMETERS)
    starts = np.random.default_rng(0).choice(axis, (32_768, 2))
    calls = [
        lambda: cc.basins("holling2", PARAMETERS, u1=axis, u2=axis, threads=1),
        lambda: label_by_integration(flow, axis, axis, threads=1),
        lambda: [solve_ivp(rates, (0, END), start, rtol=1e-6, atol=1e-9) for start in starts[:50]],
    ]
    whole, plain, scipy, *heyoka = typical(
        *calls, *([heyoka_batches(starts)] if find_spec("heyoka") else [])
    )
    for case, time, target in (
        ("basin map, 1024 × 1024", whole, 20),
        ("the same by integration alone", plain, 1),
    ):
        for peer in heyoka:
            yield Row(
                case, time / 1024**2, "heyoka, batch mode", peer / len(starts), "point", target
            )
        yield Row(case, time / 1024**2, "SciPy `solve_ivp`", scipy / 50, "point")
