"""Following each orbit of a map until it is clear what it has reached."""

from typing import NamedTuple

import numpy as np

from compcore.flows.maps.iteration import Iteration, Measures
from compcore.flows.maps.layout import GOING, NEGATIVE, UNDEFINED
from compcore.support.arrays import Array, Flags, Integers

# What an orbit has reached. The first four index `KINDS`.
RESTS, CYCLES, WANDERS, GROWS, LEAVES, UNSETTLED = range(6)


class Effort(NamedTuple):
    first_window: int  # each later one is twice as long
    rounds: int
    longest_period: int
    gap: float  # from its periodic limit, at which an orbit is done
    # Chaos is plain after a few hundred steps. A torus takes this window to tell from a spiral.
    torus_window: int


FOR_MAPS, FOR_BASINS = Effort(128, 8, 64, 1e-5, 2048), Effort(128, 9, 64, 1e-3, 4096)
FOR_ONE_POINT = Effort(2048, 8, 1024, 1e-10, 65536)
_WIDEST_SWING = 50  # e-folds. A longer climb through one window is a return from rarity.


def settle(
    iteration: Iteration,
    parameters: Array,
    starts: Array,
    scales: Array,
    effort: Effort,
    threads: int | None = 1,
) -> tuple[Integers, Measures]:
    """What each orbit from these populations reaches, and its last measures."""
    if (thrift := iteration.thrift) > 1:
        first = max(8, effort.first_window // (4 * thrift))
        effort = Effort(first, 6, 16, max(effort.gap, 1e-6), min(effort.torus_window, 16 * first))
    window, longest = effort.first_window, effort.longest_period
    z = iteration.to_kernel(starts)
    found = latest = iteration.measure(parameters, z, scales, (window, window, longest), threads)
    waiting, steady = np.arange(len(starts)), np.zeros(len(starts), bool)
    windows = np.full(len(starts), window)
    for _ in range(effort.rounds - 1):
        sure = (latest.exponent * window > 30) | (window >= effort.torus_window)
        going = (latest.ending == GOING) & ~(latest.gap < effort.gap) & ~(steady[waiting] & sure)
        going &= ~_returning(iteration, latest, 1e6)
        waiting, before, window = waiting[going], latest[going], 2 * window
        if not waiting.size:
            break
        own = (a if len(a) == 1 else a[waiting] for a in (parameters, scales))
        latest = iteration.measure(
            next(own), before.last, next(own), (32 // thrift, window, longest), threads
        )
        found.rows[waiting], windows[waiting] = latest.rows, window
        steady[waiting] = _same_extent(iteration, before, latest)
    if thrift > 1:
        _shorten_periods(iteration, parameters, found)
    # An orbit that sits exactly on an unstable one has reached nothing that attracts.
    periodic = (found.period > 0) & ((found.exponent < 1e-3) | ~found.present.any(axis=1))
    with np.errstate(invalid="ignore"):
        rising = iteration.logged & found.present & (found.most - found.least > 0)
        rising &= found.growth * windows[:, None] > 0.9 * (found.most - found.least)
        # By chance, a window of chaos can begin at its bottom and end at its top.
        rising &= ~steady[:, None] | (found.most - found.least > _WIDEST_SWING)
    wandering = (found.period == 0) & (steady | (found.exponent * windows > 30))
    # Widening swings get too deep to follow long before they overflow.
    deep = _returning(iteration, found, np.where(rising, 1e4, 1e6))
    wandering &= (found.least > -1e6).all(axis=1, where=found.present)
    found.last[deep] = np.inf
    reached = np.select(
        [
            np.isin(found.ending, (NEGATIVE, UNDEFINED)),
            deep | (found.ending != GOING),
            periodic & (found.period == 1),
            periodic,
            wandering & ~rising.any(axis=1),
        ],
        [LEAVES, GROWS, RESTS, CYCLES, WANDERS],
        UNSETTLED,
    )
    return reached, found


def _shorten_periods(iteration: Iteration, parameters: Array, found: Measures) -> None:
    """Where each step is an integration, its errors can keep an orbit from closing at once."""
    for period in np.unique(found.period[found.period > 1]).astype(int).tolist():
        rows = np.flatnonzero(found.period == period)
        own = parameters if len(parameters) == 1 else parameters[rows]
        z = iteration.record(own, found.last[rows], range(2 * period))[0]
        logs = np.where(found.present[rows, None], iteration.logs(z), 0)
        for part in (n for n in range(period - 1, 0, -1) if not period % n):
            closed = abs(logs[:, part:] - logs[:, :-part]).max(axis=(1, 2)) < 1e-3
            found.period[rows[closed]] = part


def _returning(iteration: Iteration, found: Measures, depth: Array | float) -> Flags:
    """Whether a population is on its way back from that many e-folds below 1."""
    below = iteration.logged & found.present & (found.growth > 0) & (found.last < -depth)
    return np.asarray(below.any(axis=1) & (found.ending == GOING))


def _same_extent(iteration: Iteration, before: Measures, after: Measures) -> Flags:
    """Whether the orbit fills the same box as in the window before, with the same species."""
    old_low, old_high, low, high = (
        iteration.from_kernel(ends) for m in (before, after) for ends in (m.least, m.most)
    )
    alike = abs(high - old_high) + abs(low - old_low) < 0.05 * (high - low) + 1e-9 * high
    return np.asarray(((alike | ~after.present) & (before.present == after.present)).all(axis=1))


def typical_scales(iteration: Iteration, parameters: Array) -> Array:
    """For each row, about where each population stops growing when it is alone.

    One that never does takes the level of the others.
    """
    size, levels = len(iteration.logged), 1.1 * 4.0 ** np.arange(-16, 26)
    scales = np.full((len(parameters), size), np.nan)
    for i in range(size):
        alone = np.eye(size)[i]
        for level in levels:
            grows = iteration.growth(parameters, level * alone[None])[:, i] > 0
            scales[grows, i] = level
        for factor in 2.0 ** (0.5 ** np.arange(4)):
            points = np.nan_to_num(factor * scales[:, i, None], nan=1) * alone
            scales[iteration.growth(parameters, points)[:, i] > 0, i] *= factor
    scales[scales >= levels[-1]] = np.nan
    return np.where(
        scales > 0, scales, np.nan_to_num(np.fmax.reduce(scales, axis=1), nan=1)[:, None]
    )
