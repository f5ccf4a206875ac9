"""A fit to Gause's counts beside SciPy's `least_squares` over `solve_ivp`."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

import compcore as cc
from compcore.fitting.starts import first_guess
from tests.benchmarks.timing import Row, typical

COUNTS = Path(__file__).parents[2] / "config" / "data" / "gause1934_paramecium.csv"


def scipy_fit(problem, start):
    data, free = problem.data, problem.free

    def residuals(chosen):
        unknowns = start.copy()
        unknowns[free] = chosen
        r1, r2, c12, c21, k1, k2, *starts = problem.natural(unknowns)

        def rates(_, x):
            return [
                r1 * x[0] * (1 - x[0] / k1 - c12 * x[1] / k2),
                r2 * x[1] * (1 - x[1] / k2 - c21 * x[0] / k1),
            ]

        times = np.split(data.times, data.edges[1:-1])
        firsts = np.reshape(starts, (-1, 2)) * data.present
        runs = [
            solve_ivp(rates, t[[0, -1]], x, "LSODA", t, rtol=1e-8, atol=1e-8).y.T
            for t, x in zip(times, firsts, strict=True)
        ]
        return np.vstack(runs)[data.counted] - data.values

    return 2 * least_squares(residuals, start[free], diff_step=1e-5).cost


def rows():
    counts = cc.read_series(COUNTS)
    fit = cc.fit("classical", counts)
    problem, start = fit.problem, first_guess(fit.problem)
    assert abs(scipy_fit(problem, start) / fit.rss - 1) < 1e-6
    assert abs(problem.solve(start).log_likelihood - fit.log_likelihood) < 1e-6
    copies = pd.concat([counts.assign(series=counts.series + f" {k}") for k in range(10)])
    large = cc.fit("classical", copies, starts=1).problem
    large_start = first_guess(large)
    one, peer, ten, whole, refits = typical(
        lambda: problem.solve(start),
        lambda: scipy_fit(problem, start),
        lambda: large.solve(large_start),
        lambda: cc.fit("classical", counts, threads=1),
        lambda: fit.bootstrap(1000, threads=1),
        rounds=3,
    )
    yield Row("classical fit, from the same start", one, "SciPy `least_squares`", peer, "fit", 20)
    yield Row("`fit` with its checks and 12 starts", whole, "SciPy, one start", peer, "call")
    yield Row("1000 bootstrap refits", refits / 1000, "SciPy, one fit", peer, "refit")
    yield Row("ten times the rows", ten / 1000, "the usual 100 rows", one / 100, "row")
