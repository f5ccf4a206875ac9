"""Profile-likelihood intervals."""

import math
from collections.abc import Callable

import numpy as np

from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.identifiability import shared_sensitivities
from compcore.fitting.inference.profiles import interval_end

LEVEL = 0.95


def profile_intervals(
    fit: Estimate, level: float = LEVEL, names: tuple[str, ...] | None = None
) -> dict[str, tuple[float, float]]:
    """For each estimated parameter, the values that a likelihood-ratio test does not reject.

    An end is the parameter's bound, or infinite, where the data set no limit.
    """
    from scipy.special import ndtri, stdtrit

    problem, centre = fit.problem, fit.solution.unknowns
    # With an estimated variance, the t quantile is exact for a linear model and close for ours.
    spare = max(1, fit.degrees_of_freedom)
    t_square = stdtrit(spare, (1 + level) / 2) ** 2
    critical = (
        ndtri((1 + level) / 2) ** 2
        if problem.noise.counts
        else fit.observations * math.log1p(t_square / spare)
    )
    _, slopes = shared_sensitivities(problem, centre, weighted=True)
    steps = (
        2
        * (1 if problem.noise.counts else fit.spread)
        / np.maximum(np.linalg.norm(slopes, axis=0), 1e-300)
    )
    intervals = {}
    for name in names or fit.estimated:
        j = problem.scaled.names.index(name)
        logged = problem.scaled.logged[j]
        step = float(np.clip(steps[j], 1e-9, 0.5 * (1 if logged else max(1, abs(centre[j])))))
        reach = 12 if logged else 1e4 * max(1, abs(centre[j]))
        low, high = (
            interval_end(_profile(fit, j), centre[j], side * step, bound, reach, critical)
            for side, bound in ((-1, problem.lower[j]), (1, problem.upper[j]))
        )
        intervals[name] = (math.exp(low), math.exp(high)) if logged else (low, high)
    return intervals


def _profile(fit: Estimate, j: int) -> Callable[[float], float]:
    solved = [fit.solution]

    def statistic(value: float) -> float:
        # Set out from the nearest good point, so as to follow the valley of the likelihood.
        nearest = min(solved, key=lambda solution: abs(solution.unknowns[j] - value))
        start = nearest.unknowns.copy()
        start[j] = value
        solution = fit.problem.holding(j, start).solve(start, nearest.noise)
        drop = 2 * (fit.log_likelihood - solution.log_likelihood)
        if drop < 12:
            solved.append(solution)
        return drop

    return statistic
