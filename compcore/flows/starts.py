"""Starting points from which to look for attractors."""

import numpy as np

from compcore.flows.flow import Flow
from compcore.support.arrays import Array


def mixtures(flow: Flow, count: int) -> Array:
    """That many spread evenly, and as many spread evenly in the logarithm."""
    rng, size = np.random.default_rng(0), len(flow.states)
    shares = [rng.uniform(0, 1.6, (count, size)), 10 ** rng.uniform(-5, 0.7, (count, size))]
    return flow.confined(np.vstack(shares) * flow.scales)


def spread_starts(flow: Flow, count: int = 64) -> Array:
    """Mixtures at all sizes, and some beside each equilibrium that is not stable."""
    unstable = flow.positions[np.array([not p.stable for p in flow.census.equilibria], bool)]
    each = 8 if len(unstable) < 10 else 2
    nudges = 1 + 0.02 * np.random.default_rng(1).uniform(-1, 1, (each, 1, len(flow.states)))
    beside = np.vstack(list(np.where(unstable > 0, unstable, 1e-4 * flow.scales) * nudges))
    return np.vstack([mixtures(flow, count), flow.confined(beside)])


def few_shares(size: int) -> Array:
    """For each cell of a sweep, in shares of the scales: each one ahead, all rare, all common."""
    if size == 2:
        return np.array([[0.83, 1e-4], [1e-4, 0.79], [0.031, 0.037], [0.61, 0.53]])
    uneven = 1 + 0.3 * np.sin(2.4 * np.arange(size) + np.arange(size + 2)[:, None])
    return np.vstack([0.75 * np.eye(size) + 0.003, [0.03] * size, [0.5] * size]) * uneven
