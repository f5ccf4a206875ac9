"""Parametric bootstraps: of the estimates, of the outcome, and of a test on the boundary."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import xarray as xr

from compcore.cubes.sweep import sweep
from compcore.fitting.counts.entry import SEED
from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.problem import Problem, best_of
from compcore.fitting.counts.starts import first_guess, scattered_guess
from compcore.support.errors import InputError
from compcore.support.threads import run_tasks

Result = TypeVar("Result")
TEST_DRAWS = 199
_BAND_DRAWS = 400


def bootstrap(fit: Estimate, draws: int, *, seed: int, threads: int | None = None) -> xr.Dataset:
    """Refit `draws` data sets simulated from `fit`, and classify each refit's outcome.

    The dataset has `draw_value(draw, parameter)`, `draw_outcome` and `draw_converged`, and the
    central 95 % of the trajectories as `band_low` and `band_high`.
    """
    problem, best = fit.problem, fit.solution
    refits = _for_each_draw(fit, draws, seed, threads, lambda p: p.solve(best.unknowns, best.noise))
    names = problem.scaled.names
    values = np.array([problem.natural(refit.unknowns)[: len(names)] for refit in refits])
    points = {n: xr.DataArray(values[:, names.index(n)], dims="draw") for n in fit.model.parameters}
    outcome = np.broadcast_to(sweep(fit.model, points, threads=threads)["outcome"].values, draws)
    curves = [fit.curves(refit.unknowns)[1] for refit in refits[:_BAND_DRAWS]]
    ordered = np.sort(curves, axis=0)[
        np.round(np.array([0.025, 0.975]) * (len(curves) - 1)).astype(int)
    ]
    return xr.Dataset(
        {
            "draw_value": (("draw", "parameter"), values),
            "draw_outcome": ("draw", outcome),
            "draw_converged": ("draw", [refit.converged for refit in refits]),
            "band_low": (("series", "step", "species"), ordered[0]),
            "band_high": (("series", "step", "species"), ordered[1]),
        },
        coords={"parameter": names},
    )


def response_coefficients(fit: Estimate) -> list[str]:
    """The estimated parameters that switch a term off at their default of 0."""
    return [
        name
        for name, parameter in fit.model.parameters.items()
        if name in fit.estimated
        and parameter.default == 0
        and fit.problem.lower[fit.problem.scaled.names.index(name)] <= 0
    ]


def against_zero(
    fit: Estimate,
    names: Sequence[str],
    draws: int = TEST_DRAWS,
    *,
    seed: int = SEED,
    threads: int | None = None,
) -> tuple[float, float]:
    """The likelihood-ratio statistic for all of `names` being 0, and its bootstrap p-value.

    0 lies on the boundary, where the statistic is not χ²: about half the time it is exactly 0.
    """
    held, best = [fit.problem.scaled.names.index(name) for name in names], fit.solution
    zeroed = best.unknowns.copy()
    zeroed[held] = 0
    restricted, rng = fit.problem.holding(held, zeroed), np.random.default_rng(seed)
    starts = [
        zeroed,
        first_guess(restricted),
        *(scattered_guess(restricted, zeroed, rng) for _ in range(4)),
    ]
    null = best_of([restricted.solve(start, best.noise) for start in starts])
    observed = max(0.0, 2 * (best.log_likelihood - null.log_likelihood))
    if observed < 1e-6:
        return 0.0, 1.0

    def statistic(problem: Problem) -> float:
        simple = problem.holding(held, zeroed).solve(null.unknowns, null.noise)
        rich = best_of([problem.solve(s.unknowns, s.noise) for s in (simple, best)])
        return 2 * (rich.log_likelihood - simple.log_likelihood)

    statistics = np.array(
        _for_each_draw(Estimate(restricted, null), draws, seed, threads, statistic, fit.problem)
    )
    # A draw that failed counts against the richer model.
    return observed, float(1 + np.sum(~(statistics < observed))) / (1 + draws)


def _for_each_draw(
    source: Estimate,
    draws: int,
    seed: int,
    threads: int | None,
    work: Callable[[Problem], Result],
    template: Problem | None = None,
) -> list[Result]:
    """`work` on `template`, by default the source's own problem, with each simulated data set."""
    if draws < 1:
        raise InputError("draws must be at least 1.")
    problem, means = template or source.problem, source.problem.means(source.solution.unknowns)
    rng, noise = np.random.default_rng(seed), source.solution.noise
    # A seed for each draw makes the result the same on any number of threads.
    seeds = rng.integers(2**63, size=draws).tolist()

    def run(own_seed: int) -> Result:
        values = noise.simulate(means, source.spread, np.random.default_rng(own_seed))
        return work(replace(problem, data=problem.data.with_values(values)))

    return run_tasks(run, seeds, threads)
