"""A fit to Gause's counts beside SciPy's `least_squares` over `odeint`, in log parameters."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.integrate import odeint
from scipy.optimize import least_squares

import compcore as cc
from compcore.fitting.counts.starts import first_guess
from tests.benchmarks.timing import Row, typical

COUNTS = Path(__file__).parents[2] / "config" / "data" / "gause1934_paramecium.csv"


def scipy_fit(problem, start):
    data, free, logs = problem.data, problem.free, np.log(problem.natural(start))
    times, seen = np.split(data.times, data.edges[1:-1]), data.values
    counted = data.moments, data.sample.kinds

    def rates(x, _, r1, r2, c12, c21, k1, k2):
        a, b = x.tolist()
        return r1 * a * (1 - a / k1 - c12 * b / k2), r2 * b * (1 - b / k2 - c21 * a / k1)

    def residuals(chosen):
        logs[free] = chosen
        values = np.exp(logs).tolist()
        firsts = np.reshape(values[6:], (-1, 2)) * data.present
        runs = [
            odeint(rates, x, t, tuple(values[:6]), rtol=1e-8, atol=1e-8)
            for t, x in zip(times, firsts, strict=True)
        ]
        return np.vstack(runs)[counted] - seen

    return 2 * least_squares(residuals, logs[free].copy()).cost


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
        rounds=5,
    )
    yield Row("`fit` with its checks and 12 starts", whole, "SciPy, one start", peer, "call")
    yield Row("one of its descents", one, "SciPy, from the same start", peer, "fit")
    yield Row("1000 bootstrap refits", refits / 1000, "SciPy, one fit", peer, "refit")
    yield Row("ten times the rows", ten / 1000, "the usual 100 rows", one / 100, "row")
