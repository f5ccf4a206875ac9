"""How far an attractor is from the edge of its basin."""

import numpy as np

from compcore.analysis.phase_space import PhaseSpace
from compcore.support.arrays import Array


def smallest_shock(space: PhaseSpace, index: int, curves: list[Array]) -> Array:
    """The shortest displacement of equilibrium `index` that ends outside its basin.

    Removing a species altogether counts, unless it flows in. NaN if nothing leaves the basin.
    """
    position = space.positions[index]
    others = np.delete(space.positions, index, axis=0) - position
    removals = -np.diag(position)[
        (position > 0) & [not c.edge.open for c in space.dynamics.plain.coordinates]
    ]
    candidates = [*others, *removals, *(_nearest_on(curve - position) for curve in curves)]
    best = min(candidates, key=np.linalg.norm, default=np.full(2, np.nan))
    if space.ordered or np.isnan(best).any():
        return np.asarray(best)
    return _search_rays(space, index, best)


def _nearest_on(polyline: Array) -> Array:
    start, edge = polyline[:-1], np.diff(polyline, axis=0)
    share = -(start * edge).sum(axis=1) / np.maximum((edge * edge).sum(axis=1), 1e-300)
    points = start + np.clip(share, 0, 1)[:, None] * edge
    return np.asarray(points[np.argmin(np.hypot(*points.T))])


def _search_rays(space: PhaseSpace, index: int, best: Array) -> Array:
    """A basin may also end at a cycle, so scan around the attractor and zoom in."""
    angles, radii = np.linspace(0, 2 * np.pi, 73), np.linspace(0, 0.999, 25) * np.hypot(*best)
    for _ in range(4):
        shocks = radii[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)])
        points = space.positions[index] + shocks
        allowed = (points >= 0).all(axis=-1)
        lost = np.zeros(allowed.shape, bool)
        lost[allowed] = space.destinations(points[allowed]) != index
        if not lost.any():
            break
        ring = int(np.argmax(lost.any(axis=1)))
        rays = np.flatnonzero(lost[ring])
        best, turn = shocks[ring, rays[len(rays) // 2]], angles[1] - angles[0]
        angles = np.linspace(angles[rays[0]] - turn, angles[rays[-1]] + turn, 37)
        radii = np.linspace(radii[max(ring - 1, 0)], radii[ring], 13)
    return best
