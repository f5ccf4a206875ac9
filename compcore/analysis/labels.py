"""Which attractor each point of a grid ends at."""

import numpy as np

from compcore.analysis.phase_space import PhaseSpace
from compcore.support.arrays import Array, Integers


def label_by_integration(
    space: PhaseSpace, x: Array, y: Array, threads: int | None = None
) -> Integers:
    points = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2)
    return space.destinations(points, threads).reshape(len(x), len(y))


def label_by_separatrices(
    space: PhaseSpace, x: Array, y: Array, curves: list[Array], threads: int | None = None
) -> Integers:
    """For a competitive flow and ascending y, from a few trajectories in each column.

    Such a flow keeps the order of two points in a column, so if both end at one equilibrium,
    so does every point between them. The separatrices say where to look; where two neighbours
    disagree, bisection finds the change, so an inaccurate curve costs only time.
    """
    height = len(y)
    tops = height * np.arange(len(x))
    cells = [tops, tops + min(1, height - 1), tops + height - 1]
    for curve in curves:
        curve = curve[np.argsort(curve[:, 0], kind="stable")]
        crossed = (curve[0, 0] <= x) & (x <= curve[-1, 0])
        above = np.searchsorted(y, np.interp(x[crossed], *curve.T))
        cells += [tops[crossed] + np.clip(above + shift, 0, height - 1) for shift in (-1, 0)]
    known, labels = np.empty(0, np.int64), np.empty(0, np.int16)
    new = np.unique(np.concatenate(cells))
    while new.size:
        found = space.destinations(np.column_stack([x[new // height], y[new % height]]), threads)
        known, order = np.unique(np.concatenate([known, new]), return_index=True)
        labels = np.concatenate([labels, found])[order]
        open_ = (np.diff(known) > 1) & ((labels[1:] != labels[:-1]) | (labels[1:] < 0))
        new = (known[:-1] + known[1:])[open_] // 2
    return np.repeat(labels, np.diff(known, append=len(x) * height)).reshape(len(x), height)


def label_grid(
    space: PhaseSpace, x: Array, y: Array, curves: list[Array], threads: int | None = None
) -> Integers:
    if not space.ordered:
        return label_by_integration(space, x, y, threads)
    order = np.argsort(y)
    labels = label_by_separatrices(space, x, y[order], curves, threads)
    return labels if (np.diff(y) > 0).all() else labels[:, np.argsort(order)]
