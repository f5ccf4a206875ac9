"""Starts for series that oscillate, whose likelihood has a local maximum for each wrong period.

Gradient matching fits the model's growth rates to the slopes of the counts. Multiple shooting then
fits short pieces of each series, each from a free start, and ever longer ones. Both are designs
for the usual solver.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from compcore.fitting.counts.observations import ENTERS, Observations
from compcore.fitting.counts.problem import FAIR, FINE, Problem
from compcore.fitting.counts.starts import rough_levels
from compcore.fitting.inference.noise import Noise, Sample
from compcore.support.arrays import Array, Flags, Integers

_INSTANT = 1e-3  # the share of the time between two counts over which their slope is matched
_MOST_SLOPES = 300


def shooting_starts(problem: Problem, guess: Array) -> Iterator[Array]:
    data = problem.data.as_densities().unweighted()
    logs, matched = _smoothed_logs(data), guess[: problem.shared]
    matched = _match_gradients(problem, data, logs, matched)
    longest = int(np.diff(data.edges).max())
    # Very short pieces follow the noise, and longer ones can already be out of step.
    for length in 3, 6:
        parameters, course = matched, logs
        while True:
            parameters, course = _fit_pieces(problem, data, course, parameters, length)
            if length >= longest:
                break
            length *= 2
        starts = np.zeros(data.present.shape)
        moments, states = np.nonzero(data.events == ENTERS)
        starts[data.series_of_moment[moments], states] = course[moments, states]
        yield np.concatenate([parameters, starts.ravel()])


def _smoothed_logs(data: Observations) -> Array:
    """By moment and state, filled in between the counts."""
    levels, logs = rough_levels(data), np.zeros(data.events.shape)
    for k, i in np.argwhere(data.present):
        rows = np.arange(data.edges[k], data.edges[k + 1])
        known = rows[~np.isnan(levels[rows, i])]
        least = np.min(levels[known, i], where=levels[known, i] > 0, initial=data.values.max())
        values = np.log(np.maximum(levels[known, i], least / 2))
        logs[rows, i] = np.interp(data.times[rows], data.times[known], values)
    return logs


def _entered(data: Observations) -> Flags:
    """By moment and state, whether it is in the culture by then."""
    total = np.cumsum(data.events == ENTERS, axis=0)
    before = np.vstack([np.zeros(data.states), total])[data.edges[:-1]]
    return np.asarray(total > before[data.series_of_moment])


def _variant(
    problem: Problem, data: Observations, owners: Integers, starts: Array, room: float
) -> Problem:
    """The problem for series cut from those of `owners`, with starts that may move by `room`."""
    shared, present = problem.shared, data.present.ravel()
    lower, upper = (
        np.concatenate([bound[:shared], starts.ravel() + side * room * present])
        for bound, side in ((problem.lower, -1), (problem.upper, 1))
    )
    layout = replace(problem.layout, slots=problem.layout.slots[owners])
    return Problem(
        problem.scaled, layout, data, Noise.choose("lognormal", data.sample), lower, upper
    )


def _match_gradients(problem: Problem, data: Observations, logs: Array, parameters: Array) -> Array:
    steps = np.diff(data.times)
    pairs = np.flatnonzero(
        (steps > 0) & (np.diff(data.series_of_moment) == 0) & ~data.events[1:].any(axis=1)
    )
    if not pairs.size:
        return parameters
    pairs = pairs[:: 1 + len(pairs) // _MOST_SLOPES]
    # A map is matched over whole steps, from each count to the next.
    share, there = 1.0 if problem.scaled.model.discrete else _INSTANT, _entered(data)[pairs]
    middles = logs[pairs] if share == 1 else (logs[pairs] + logs[pairs + 1]) / 2
    piece, state = np.nonzero(there)
    ends = middles + share * (logs[pairs + 1] - logs[pairs])
    moments = data.times[pairs] + steps[pairs] / 2 * (share < 1)
    events = np.zeros((2 * len(pairs), data.states))
    events[::2][there] = ENTERS
    slopes = replace(
        data,
        series=("",) * len(pairs),
        edges=2 * np.arange(len(pairs) + 1),
        times=(np.outer(steps[pairs], [0, share]) + moments[:, None]).ravel(),
        events=events,
        moments=2 * piece + 1,
        sample=replace(Sample.plain(np.exp(ends[there])), kinds=state),
        efforts=np.ones(len(piece)),
    )
    variant = _variant(problem, slopes, data.series_of_moment[pairs], middles, 0)
    start = np.concatenate([parameters, middles.ravel()])
    return variant.solve(start, precision=FINE._replace(gain=1e-4, iterations=60)).unknowns[
        : problem.shared
    ]


def _fit_pieces(
    problem: Problem, data: Observations, logs: Array, parameters: Array, length: int
) -> tuple[Array, Array]:
    """The parameters, and the log abundances with the pieces' starts put in."""
    places = np.arange(len(data.times)) - data.edges[data.series_of_moment]
    firsts = np.flatnonzero(places % length == 0)
    events = data.events.copy()
    events[firsts] = np.where(_entered(data)[firsts], ENTERS, 0)
    pieces = replace(
        data, series=("",) * len(firsts), edges=np.r_[firsts, len(places)], events=events
    )
    moments, states = np.nonzero(events == ENTERS)
    owners, starts = pieces.series_of_moment[moments], np.zeros(pieces.present.shape)
    starts[owners, states] = logs[moments, states]
    variant = _variant(problem, pieces, data.series_of_moment[firsts], starts, 4)
    found = variant.solve(
        np.concatenate([parameters, starts.ravel()]), precision=FAIR._replace(gain=1e-4)
    )
    course = logs.copy()
    course[moments, states] = found.unknowns[problem.shared :].reshape(starts.shape)[owners, states]
    return found.unknowns[: problem.shared], course
