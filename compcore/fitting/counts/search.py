"""The search for the highest likelihood, from many starts."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from compcore.fitting.counts.problem import FAIR, ROUGH, Problem, Solution, best_of
from compcore.fitting.counts.shooting import shooting_starts
from compcore.fitting.counts.starts import ridge_guesses, ridge_of, scattered_guess
from compcore.fitting.inference.noise import Noise
from compcore.support.arrays import Array
from compcore.support.threads import run_tasks

Start = tuple[Array, Noise]
_SCOUT = ROUGH._replace(tolerance=1e-3, gain=5e-3)
_STRENGTHS = 3.0 ** np.arange(7)
_CLOSE = 3.0  # in log-likelihood: a rough search that ends this near the best may yet beat it


def search(
    problem: Problem,
    guess: Array,
    known: Sequence[Start],
    starts: int,
    seed: int,
    threads: int | None,
) -> list[Solution]:
    """The distinct maxima found, the best first. It is never worse than any `known` start."""

    def explore(start: Array) -> Solution:
        return problem.solve(start, precision=scout)

    scout = _SCOUT
    solutions = [problem.solve(*start) for start in known] or [
        problem.solve(explore(guess).unknowns)
    ]
    if not (
        problem.layout.variances
        or problem.noise.counts
        or problem.noise.steers(problem.data.sample)
    ):
        # One that is about as good as the best so far is either the same, or is taken further.
        best, sample = best_of(solutions), problem.data.sample
        squares = np.sum(problem.noise.residuals(best.means, sample) ** 2)
        scout = scout._replace(goal=squares * (1 + 1.5 / len(best.means)) if best.converged else 0)
    points = [guess] * bool(known)
    if problem.drifts:
        points += shooting_starts(problem, guess)
    rough = list(map(explore, points))
    rng, centres = np.random.default_rng(seed), (guess, best_of(solutions + rough).unknowns)
    points = [scattered_guess(problem, centres[k % 2], rng) for k in range(starts - 1)]
    # Threads cost more than they save on searches of a fraction of a millisecond.
    rough += run_tasks(explore, points, threads if solutions[0].seconds > 2e-3 else 1)
    for equation in range(problem.data.states):
        rough += _peaks_along_ridge(problem, best_of(solutions + rough), equation)
        for centre in guess, best_of(solutions + rough).unknowns:
            rough += map(explore, ridge_guesses(problem, centre, equation))
    rough = sorted((s for s in rough if s.log_likelihood > -math.inf), key=_depth)
    best, others = best_of(solutions), []
    for candidate in rough:
        if any(_same(problem, candidate, other) for other in solutions):
            continue
        if candidate.log_likelihood < best.log_likelihood - _CLOSE:
            others.append(candidate)
        else:
            closer = problem.solve(candidate.unknowns, candidate.noise, FAIR)
            if closer.log_likelihood > best.log_likelihood - 1e-3:
                closer = problem.solve(closer.unknowns, closer.noise)
            solutions.append(closer)
            best = best_of(solutions)
    if not best.converged:  # a fresh search has forgotten the caution that slowed this one
        best = best_of([problem.solve(best.unknowns, best.noise), best])
    return [best, *distinct(problem, [best, *solutions, *others])[1:4]]


def distinct(problem: Problem, solutions: Sequence[Solution]) -> list[Solution]:
    """One for each maximum, the best first."""
    kept: list[Solution] = []
    for solution in sorted(solutions, key=_depth):
        if not any(_same(problem, solution, other) for other in kept):
            kept.append(solution)
    return kept


def _peaks_along_ridge(problem: Problem, start: Solution, equation: int) -> Iterator[Solution]:
    """A response can have a maximum at each of several strengths, so walk through them all."""
    (dampers, terms), walk = ridge_of(problem, equation), [start]
    for size in _STRENGTHS if problem.free[dampers].any() else ():
        point = walk[-1].unknowns.copy()
        if len(walk) > 1:
            point[terms] *= (3 + size) / (3 + size / 3)
        point[dampers] = size
        point = np.clip(point, problem.lower, problem.upper)
        walk.append(problem.holding(dampers, point).solve(point, start.noise, ROUGH))
        if walk[-1].log_likelihood < start.log_likelihood - 4 * _CLOSE:
            break
    heights = [-math.inf, *(step.log_likelihood for step in walk[1:]), -math.inf]
    for k, step in enumerate(walk[1:], 1):
        if heights[k - 1] <= heights[k] > max(heights[k + 1], start.log_likelihood - 2 * _CLOSE):
            yield problem.solve(step.unknowns, step.noise, ROUGH)


def _depth(solution: Solution) -> float:
    return -solution.log_likelihood


def _same(problem: Problem, rough: Solution, fine: Solution) -> bool:
    """Whether one search is about to end where the other did."""
    if not rough.log_likelihood <= fine.log_likelihood + 0.02 or not fine.converged:
        return False
    own = slice(problem.shared - len(problem.layout.variances))
    a, b = rough.unknowns[own], fine.unknowns[own]
    sizes = np.where(problem.layout.logged[own], 1, np.maximum(1, abs(b)))
    return bool((abs(a - b) < 0.2 * sizes).all())
