"""Profile-likelihood intervals."""

import math
from collections.abc import Callable

import numpy as np

from compcore.fitting.identifiability import shared_sensitivities
from compcore.fitting.result import Fit


def profile_intervals(
    fit: Fit, level: float = 0.95, names: tuple[str, ...] | None = None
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


def interval_end(
    statistic: Callable[[float], float],
    centre: float,
    step: float,
    bound: float,
    reach: float,
    critical: float,
) -> float:
    """Where the likelihood-ratio `statistic` first reaches `critical`, going the way of `step`.

    Its square root is nearly linear, so a few secant steps find the place.
    """
    target, inside, outside = math.sqrt(critical), (0.0, 0.0), None
    room, side = abs(bound - centre), math.copysign(1, step)
    distance = min(abs(step), room)
    for attempt in range(60):
        place = bound if distance == room else centre + side * distance
        root = math.sqrt(max(0.0, statistic(place))) if distance else 0.0
        if abs(root - target) < 1e-4:
            break
        if root < target and (distance == room or distance > reach):
            return float(bound) if distance == room else side * math.inf
        inside, outside = (
            ((distance, root), outside) if root < target else (inside, (distance, root))
        )
        if outside is None:
            distance = min(room, distance * min(3.0, 1.02 * target / max(root, 1e-9)))
        elif outside[0] - inside[0] < 1e-6 * outside[0]:
            break
        else:
            share = (target - inside[1]) / (outside[1] - inside[1])
            # A secant can crawl where the profile bends sharply; halving cannot.
            share = 0.5 if attempt % 4 == 3 or not share > 0 else share
            distance = inside[0] + share * (outside[0] - inside[0])
    return float(centre + side * distance)


def _profile(fit: Fit, j: int) -> Callable[[float], float]:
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
