"""Starting points for the search, from the scales of the data."""

import math

import numpy as np

from compcore.fitting.counts.entry import SCALES
from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.problem import Problem
from compcore.support.arrays import Array


def first_guess(problem: Problem) -> Array:
    """The model's defaults, with scales and growth rates read off the counts."""
    scaled, data = problem.scaled, problem.data
    guess = {name: parameter.default for name, parameter in scaled.parameters.items()}
    for i, scale in enumerate(SCALES):
        counts = data.seen[data.counted[:, i], i]
        if counts.size:
            guess[scale] = float(np.quantile(counts[counts > 0], 0.9))
    guess |= _time_scales(problem, guess)
    starts = np.ones(data.present.shape)
    for k, i in zip(*np.nonzero(data.present), strict=True):
        counts = data.seen[data.edges[k] : data.edges[k + 1], i]
        starts[k, i] = counts[counts > 0][0]
    return problem.internal(np.concatenate([list(guess.values()), starts.ravel()]))


def scattered_guess(problem: Problem, centre: Array, rng: np.random.Generator) -> Array:
    """A random start: positive values are scaled, and those at 0 get a size to try."""
    values = problem.natural(centre)
    spread = np.where(np.arange(len(values)) < len(problem.scaled.names), 0.8, 0.4)
    values = np.where(values == 0, 0.5, values) * np.exp(rng.normal(0, spread))
    bounded = np.isfinite(problem.upper - problem.lower) & ~problem.logged
    low, high = (np.where(bounded, side, 0) for side in (problem.lower, problem.upper))
    return np.where(bounded, rng.uniform(low, high), problem.internal(values))


def _time_scales(problem: Problem, guess: dict[str, float]) -> dict[str, float]:
    """Rescale the parameters that set each species' growth when it is rare and alone."""
    model, rescaled = problem.scaled.model, {}
    for i, state in enumerate(model.state_symbols):
        rare = (model.alone(i) / state).subs(state, 1e-12)
        point = {symbol: guess[symbol.name] for symbol in model.parameter_symbols}
        speed = complex(rare.subs(point))
        if not (abs(speed.imag) == 0 and 0 < abs(speed.real) < math.inf):
            continue
        ratio = _growth_rate(problem.data, i) / abs(speed.real)
        for symbol in rare.free_symbols:
            doubled = complex(rare.subs(point | {symbol: 2 * point[symbol]}))
            if abs(doubled / speed - 2) < 1e-3:
                rescaled[symbol.name] = guess[symbol.name] * ratio
    return rescaled


def _growth_rate(data: Observations, species: int) -> float:
    """The median rate of the climb to half the largest count, or a few e-folds in a series."""
    rates = []
    for first, last in zip(data.edges[:-1], data.edges[1:], strict=True):
        positive = data.seen[first:last, species] > 0
        times, counts = data.times[first:last][positive], data.seen[first:last, species][positive]
        if counts.size:
            half = int(np.argmax(counts >= counts.max() / 2))
            if times[half] > times[0]:
                rates.append(math.log(counts[half] / counts[0]) / (times[half] - times[0]))
    return float(np.median(rates)) if rates else 5 / max(float(np.ptp(data.times)), 1e-300)
