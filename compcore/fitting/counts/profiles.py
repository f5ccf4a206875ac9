"""Profile-likelihood intervals of a fit to counts."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from compcore.fitting.counts.entry import TIME_LIMIT
from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.identifiability import shared_sensitivities
from compcore.fitting.counts.problem import FAIR, FINE, ROUGH, WIDEST_LOG, Precision
from compcore.fitting.counts.search import distinct
from compcore.fitting.counts.starts import first_guess, ridge_guesses, scattered_guess
from compcore.fitting.inference.criteria import critical_ratio
from compcore.fitting.inference.profiles import LEVEL, OutOfWorkError, Point, Profiler
from compcore.support.arrays import Array

_GLANCE = ROUGH._replace(tolerance=1e-3, iterations=20)


def refit_precision(fit: Estimate, slack: float) -> Precision:
    """For searches that may end `slack` short in twice the log-likelihood.

    The less the noise, the sooner the integrator's error would show beside it.
    """
    weights = fit.problem.weights(fit.solution)
    tolerance = np.clip(
        3 * slack / (np.linalg.norm(weights) + 1e-300), FINE.tolerance, ROUGH.tolerance
    )
    return FAIR._replace(tolerance=float(tolerance), gain=slack / fit.observations)


def profile_intervals(
    fit: Estimate,
    level: float = LEVEL,
    names: Sequence[str] | None = None,
    time_limit: float = TIME_LIMIT,
) -> dict[str, tuple[float, float]]:
    """For each estimated parameter, the values that a likelihood-ratio test does not reject.

    An end is the parameter's bound, or infinite, where the data set no limit, and NaN if the work
    ran out. If a profile finds a higher likelihood, the fit adopts it.
    """
    problem, precision, spent = fit.problem, refit_precision(fit, 2e-4), 0.0
    guess, rng = first_guess(problem), np.random.default_rng(0)

    def search(start: Array, held: int | None, near: Point) -> Point:
        nonlocal spent
        if spent > time_limit:
            raise OutOfWorkError
        if held is None:
            found = problem.solve(start, near.detail.noise)
        else:
            found = problem.holding(held, start).solve(start, near.detail.noise, precision)
        spent += found.seconds
        return Point(found.unknowns, found.log_likelihood, found, found.stiff)

    def rivals(held: int, value: float) -> Iterator[Array]:
        nonlocal spent
        starts = [guess, *fit.rivals, scattered_guess(problem, guess, rng)]
        for equation in range(problem.data.states):
            starts += ridge_guesses(problem, fit.solution.unknowns, equation)
        restricted = problem.holding(held, np.full(len(guess), value))
        found = [restricted.solve(start, fit.solution.noise, _GLANCE) for start in starts]
        spent += sum(solution.seconds for solution in found)
        yield from (solution.unknowns for solution in distinct(restricted, found)[:3])

    spare = None if problem.known_variance else fit.degrees_of_freedom
    best = Point(fit.solution.unknowns, fit.log_likelihood, fit.solution)
    _, slopes = shared_sensitivities(problem, best.values, fit.scatter)
    steps = 2 / np.maximum(np.linalg.norm(slopes, axis=0), 1e-300)
    # A parameter with no size of its own takes that of its effect, or of its default.
    sizes = np.maximum(abs(guess[: problem.shared]), 1e-300)
    units = np.minimum(
        np.where(sizes > 1e-300, sizes, 1), np.maximum(steps, abs(best.values[: problem.shared]))
    )
    critical = critical_ratio(level, fit.observations, spare)
    units = np.concatenate([units, np.ones(len(guess) - problem.shared)])
    bounds = problem.lower, problem.upper
    profiler = Profiler(
        search, best, critical, *bounds, problem.logged, units, steps, guess, rivals
    )
    indices = [problem.layout.names.index(name) for name in names or fit.estimated]
    found = profiler.intervals(indices)
    fit.plausible = [point.values for point in profiler.within]
    if profiler.best is not best:
        fit.adopt(profiler.best.detail)
    return {
        problem.layout.names[j]: (_unlogged(low), _unlogged(high))
        if problem.logged[j]
        else (low, high)
        for j, (low, high) in found.items()
    }


def _unlogged(end: float) -> float:
    return math.exp(end * math.inf if abs(end) >= WIDEST_LOG - 1e-9 else end)
