"""Slow and plain: Gillespie's method, and a particle filter. Neither uses compcore."""

import numpy as np
from scipy.special import logsumexp


def gillespie(rates, changes, start, times, rng):
    """One run. `rates(counts)` gives the rate of each event."""
    counts, time, kept = np.array(start), 0.0, []
    while len(kept) < len(times):
        own = np.array(rates(counts), float)
        time += rng.exponential(1 / own.sum()) if own.any() else np.inf
        kept += [counts] * (np.searchsorted(times, time) - len(kept))
        if own.any():
            counts = counts + changes[np.searchsorted(own.cumsum(), rng.uniform(0, own.sum()))]
    return np.array(kept)


def all_at_once(rates, changes, counts, duration, rng):
    """The same for many rows of counts, over one stretch of time."""
    counts, left = counts.copy(), np.full(len(counts), float(duration))
    while (rows := np.flatnonzero(left > 0)).size:
        sums = np.cumsum(rates(counts[rows].T), axis=0)
        with np.errstate(divide="ignore"):
            left[rows] -= rng.exponential(size=len(rows)) / sums[-1]
        chosen = (sums < rng.random(len(rows)) * sums[-1]).sum(axis=0)
        counts[rows] += changes[chosen] * (left[rows] > 0)[:, None]
    return counts


def particle_likelihood(move, weigh, start, seen, rng, particles=4000):
    """The logarithm, by the bootstrap filter (Gordon, Salmond and Smith 1993)."""
    cloud, total = np.tile(start, (particles, 1)), 0.0
    for step, counts in enumerate(seen):
        cloud = move(cloud) if step else cloud
        logs = weigh(cloud, counts)
        total += logsumexp(logs) - np.log(particles)
        marks = (rng.random() + np.arange(particles)) / particles
        cloud = cloud[np.searchsorted(np.exp(logs - logsumexp(logs)).cumsum()[:-1], marks)]
    return total
