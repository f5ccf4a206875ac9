"""Starting points for the search, from the scales of the data."""

import math
from collections.abc import Iterator

import numpy as np

from compcore.fitting.counts.entry import SCALES
from compcore.fitting.counts.observations import ENTERS, Observations
from compcore.fitting.counts.problem import Problem
from compcore.support.arrays import Array


def first_guess(problem: Problem) -> Array:
    """The model's defaults, with scales and growth rates read off the counts."""
    layout, data = problem.layout, problem.data
    if problem.hint is not None:
        return np.clip(problem.hint, problem.lower, problem.upper)
    guess = {name: parameter.default for name, parameter in layout.parameters.items()}
    levels = rough_levels(data)
    for i, scale in enumerate(SCALES * problem.scaled.model.pool.plain):
        if (counts := np.sort(levels[levels[:, i] > 0, i])).size:
            guess[scale] = float(counts[int(0.9 * len(counts))])
    for i, (speed, names) in enumerate(problem.scaled.paces):
        rate = _growth_rate(data, levels[:, i], i)
        guess |= {name: layout.parameters[name].default * rate / speed for name in names}
    starts = np.ones(data.present.shape)
    for moment, i in np.argwhere(data.events == ENTERS):
        k = data.series_of_moment[moment]
        later = levels[moment : data.edges[k + 1], i]
        starts[k, i] = later[np.argmax(later > 0)] if (later > 0).any() else data.densities.max()
    return problem.internal(
        np.concatenate([[guess[base] for base in layout.bases], starts.ravel()])
    )


def rough_levels(data: Observations) -> Array:
    """By moment and state: the density, a share of a total, or else the level of its partner."""
    levels, there = data.seen.copy(), data.present[data.series_of_moment]
    counted = np.logical_or.reduceat(levels > 0, data.edges[:-1])[data.series_of_moment]
    if (hidden := there & ~counted).any():
        shares = data.densities / data.members.sum(axis=1)[data.sample.kinds]
        others = np.full(len(levels), np.nan)
        others[data.moments] = shares
        levels = np.where(hidden, others[:, None], levels)
    return levels


def scattered_guess(problem: Problem, centre: Array, rng: np.random.Generator) -> Array:
    """A random start: positive values are scaled, and those at 0 get a size to try."""
    shifts = rng.standard_normal(len(centre))
    shifts[: problem.shared] *= 2
    shifts *= 0.4
    scaled = np.where(centre == 0, 0.5, centre) * np.exp(shifts)
    moved = np.where(problem.logged, centre + shifts, scaled)
    if variances := [own.default for own in problem.layout.variances.values()]:
        moved[problem.shared - len(variances) : problem.shared] = variances
    moved, bounded = np.minimum(np.maximum(moved, problem.lower), problem.upper), problem.bounded
    if not bounded.any():
        return moved
    low, high = (np.where(bounded, side, 0) for side in (problem.lower, problem.upper))
    # Wide bounds are seldom a belief about the value, so half of the starts ignore them.
    anywhere = bounded & (rng.random(len(centre)) < 0.5)
    return np.where(anywhere, rng.uniform(low, high), moved)


def ridge_of(problem: Problem, equation: int) -> tuple[list[int], list[int]]:
    """The indices of the response coefficients in an equation, and of the terms that they damp."""
    layout, named = problem.layout, problem.scaled.named_in[equation]
    own = [j for j, base in enumerate(layout.bases) if base in named and not layout.logged[j]]
    dampers = [j for j in own if layout.parameters[layout.bases[j]].default == 0]
    terms = [j for j in own if j not in dampers]
    return (dampers, terms) if dampers and terms else ([], [])


def ridge_guesses(problem: Problem, centre: Array, equation: int) -> Iterator[Array]:
    """Starts far up the ridge on which a response and the term that it damps grow together."""
    dampers, terms = ridge_of(problem, equation)
    held = [abs(centre[j]) for j in dampers + terms if not problem.free[j] and abs(centre[j]) > 5]
    for size in (3000, *(100 * value for value in held[:1])) if dampers else ():
        point = centre.copy()
        point[terms] = np.clip(point[terms], 0.3, 1.5) * (1 + size / 3)
        point[dampers] = size
        yield np.clip(point, problem.lower, problem.upper)


def _growth_rate(data: Observations, levels: Array, state: int) -> float:
    """The median rate of the climb to half the largest count, or a few e-folds in a series."""
    rates, events = [], data.events[:, state]
    lost = -np.cumsum(np.where(events == ENTERS, 0, events))
    for first, last in zip(data.edges[:-1], data.edges[1:], strict=True):
        rows = first + np.flatnonzero(levels[first:last] > 0)
        if rows.size:
            start, half = rows[0], rows[np.argmax(levels[rows] >= levels[rows].max() / 2)]
            half = rows[-1] if lost[rows[-1]] > lost[start] else half
            if (span := data.times[half] - data.times[start]) > 0:
                # Between transfers a culture makes up its loss, and then some way to its ceiling.
                folds = math.log(levels[half] / levels[start]) + 1.5 * (lost[half] - lost[start])
                rates.append(max(folds, 0.1) / span)
    return sorted(rates)[len(rates) // 2] if rates else 5 / max(float(np.ptp(data.times)), 1e-300)
