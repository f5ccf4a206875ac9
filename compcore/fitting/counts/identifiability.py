"""Which parameters the design of an experiment can tell apart at all."""

import numpy as np

from compcore.fitting.counts.problem import Problem
from compcore.fitting.counts.starts import scattered_guess
from compcore.support.arrays import Array, Flags


def shared_sensitivities(
    problem: Problem, unknowns: Array, *, weighted: bool
) -> tuple[Array, Array]:
    """Each count's slopes in the shared parameters, and what of them free starts cannot mimic."""
    data, shared = problem.data, len(problem.scaled.names)
    states = problem.states(unknowns)[data.counted]
    slopes = states[:, 1:]
    if weighted:
        slopes = slopes * problem.noise.weights(np.exp(states[:, :1]))
    if not np.isfinite(slopes).all():
        slopes = np.zeros_like(slopes)
    remainder = slopes[:, data.states :].copy()
    ends = np.concatenate([[0], np.cumsum(data.counted.sum(axis=1))])[data.edges]
    for k, free in enumerate(problem.free[shared:].reshape(-1, data.states)):
        rows = slice(ends[k], ends[k + 1])
        starts = slopes[rows, : data.states][:, free]
        remainder[rows] -= starts @ np.linalg.lstsq(starts, remainder[rows], rcond=None)[0]
    return slopes[:, data.states :], remainder


def redundant_parameters(problem: Problem, guess: Array) -> Flags:
    """The free parameters whose effect on the counts the earlier ones reproduce exactly.

    Special values, or a species that dies at once, can hide an effect, so the test is made at
    several arbitrary points near `guess` and near a first fit.
    The scales come last, so they are the ones held when the model has its own.
    """
    rng, shared = np.random.default_rng(0), len(problem.scaled.names)
    best = np.zeros(shared, bool)
    # With weak effects of each species on the other, both are likely to last.
    weak = np.where(problem.logged, guess, np.clip(guess / 20, problem.lower, problem.upper))
    for centre in (guess, weak, problem.solve(guess, iterations=30).unknowns) * 2:
        point = 0.95 * centre + 0.05 * scattered_guess(problem, centre, rng)
        slopes, remainder = shared_sensitivities(problem, point, weighted=False)
        basis, independent = np.empty((len(slopes), 0)), np.zeros(shared, bool)
        for j in np.flatnonzero(problem.free[:shared]):
            column = remainder[:, j]
            for _ in range(2):  # once loses orthogonality
                column = column - basis @ (basis.T @ column)
            size = np.linalg.norm(column)
            if size > 1e-7 * np.linalg.norm(slopes[:, j]) + 1e-12:
                basis, independent[j] = np.column_stack([basis, column / size]), True
        best = max(best, independent, key=np.sum)
    return problem.free[:shared] & ~best if best.any() else best


def loosely_determined(problem: Problem, unknowns: Array, variance: float) -> Flags:
    """The free parameters with a standard error above e³-fold, or above 30 times max(1, value).

    K is one when the counts never leave exponential growth.
    """
    shared = len(problem.scaled.names)
    values, logged = unknowns[:shared], problem.scaled.logged
    inside = (problem.lower < unknowns) & (unknowns < problem.upper)
    tested = inside[:shared] | (problem.free[:shared] & logged & (abs(values) > 39))
    allowed = np.where(logged, 3.0, 30 * np.maximum(1, abs(values)))
    _, remainder = shared_sensitivities(problem, unknowns, weighted=True)
    _, singular, directions = np.linalg.svd((remainder * allowed)[:, tested], full_matrices=False)
    floor = max(1e-12 * singular.max(initial=0), 1e-150)
    loose = np.zeros(shared, bool)
    loose[tested] = variance * ((directions.T / np.maximum(singular, floor)) ** 2).sum(axis=1) > 1
    return loose
