"""Which parameters the design of an experiment can tell apart at all."""

import numpy as np

from compcore.fitting.counts.problem import ROUGH, Problem
from compcore.fitting.counts.starts import scattered_guess
from compcore.fitting.inference.noise import Noise
from compcore.support.arrays import Array, Flags


def shared_sensitivities(
    problem: Problem, unknowns: Array, noise: Noise | None = None
) -> tuple[Array, Array]:
    """Each count's slopes in the parameters, and what of them free starts cannot mimic.

    They are those of the log mean, or with a noise those of the standardised residual.
    All are integrated in the same steps, so even rough ones keep any exact relation.
    """
    data, (slopes, owners) = problem.data, problem.slopes(unknowns, noise)
    if not np.isfinite(slopes).all():
        slopes = np.zeros_like(slopes)
    rest = slopes.copy()
    firsts = np.searchsorted(owners, np.arange(len(data.series)))
    free = problem.free[problem.shared :].reshape(-1, data.states)
    sizes = np.add.reduceat(slopes[:, : data.states] ** 2, firsts)
    for i in range(data.states):  # Gram–Schmidt, in all series at once
        products = np.add.reduceat(rest * rest[:, i, None], firsts)
        usable = free[:, i] & (products[:, i] > 1e-24 * sizes[:, i])
        factors = products / np.where(usable, products[:, i], np.inf)[:, None]
        rest -= rest[:, i, None] * factors[owners]
    spread = np.zeros((2, len(owners), problem.shared))
    for out, local in zip(spread, (slopes, rest), strict=True):
        np.put_along_axis(out, problem.layout.slots[owners], local[:, data.states :], axis=1)
    return spread[0], spread[1]


def redundant_parameters(problem: Problem, guess: Array) -> Flags:
    """The free parameters whose effect on the counts the earlier ones reproduce exactly.

    Special values, or a species that dies at once, can hide an effect, so the test is made at
    several arbitrary points near `guess` and near a first fit.
    The scales come last, so they are the ones held when the model has its own. Just before them
    come shares such as a survival, whose bounds might keep them from standing in for another.
    """
    rng, shared = np.random.default_rng(0), problem.shared
    best, layout = np.zeros(shared, bool), problem.layout
    ranks = [
        2
        if base not in problem.scaled.model.parameters or base in problem.scaled.scales
        else int(layout.parameters[base].domain.high < np.inf)
        for base in layout.bases
    ]
    # With weak effects of each species on the other, both are likely to last.
    weak = np.where(problem.logged, guess, np.clip(guess / 20, problem.lower, problem.upper))
    for centre in (guess, weak, None) * 2:
        if best.sum() == problem.free[:shared].sum():
            break
        centre = problem.solve(guess, precision=ROUGH).unknowns if centre is None else centre
        point = 0.95 * centre + 0.05 * scattered_guess(problem, centre, rng)
        if centre is weak:  # nor may a large value that is held kill a species
            point = np.where(problem.logged | problem.free, point, np.clip(point, -0.5, 0.5))
        slopes, remainder = shared_sensitivities(problem, point)
        basis, independent = np.empty((len(slopes), 0)), np.zeros(shared, bool)
        for j in sorted(np.flatnonzero(problem.free[:shared]), key=ranks.__getitem__):
            column = remainder[:, j]
            for _ in range(2):  # once loses orthogonality
                column = column - basis @ (basis.T @ column)
            size = np.linalg.norm(column)
            if size > 1e-7 * np.linalg.norm(slopes[:, j]) + 1e-12:
                basis, independent[j] = np.column_stack([basis, column / size]), True
        best = max(best, independent, key=np.sum)
    return problem.free[:shared] & ~best if best.any() else best


def loosely_determined(problem: Problem, unknowns: Array, noise: Noise) -> Flags:
    """The free parameters with a standard error above e³-fold, or above 30 times max(1, value).

    K is one when the counts never leave exponential growth.
    """
    shared = problem.shared
    values, logged = unknowns[:shared], problem.layout.logged
    inside = (problem.lower < unknowns) & (unknowns < problem.upper)
    tested = inside[:shared] | (problem.free[:shared] & logged & (abs(values) > 39))
    tested[shared - len(problem.layout.variances) :] = False  # they matter only in their sum
    allowed = np.where(logged, 3.0, 30 * np.maximum(1, abs(values)))
    _, remainder = shared_sensitivities(problem, unknowns, noise)
    _, singular, directions = np.linalg.svd((remainder * allowed)[:, tested], full_matrices=False)
    floor = max(1e-12 * singular.max(initial=0), 1e-150)
    loose = np.zeros(shared, bool)
    loose[tested] = ((directions.T / np.maximum(singular, floor)) ** 2).sum(axis=1) > 1
    return loose
