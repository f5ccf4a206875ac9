"""Nullclines, separatrices and sample orbits in a window of the quadrant."""

from collections.abc import Iterator

import numpy as np
from contourpy import contour_generator

from compcore.analysis.phase_space import PhaseSpace
from compcore.analysis.planar.phase_space import PlanarPhaseSpace, Window
from compcore.outcomes.equilibria import Equilibrium
from compcore.support.arrays import Array


def nullclines(space: PhaseSpace, window: Window, points: int = 400) -> list[list[Array]]:
    """For each species, every branch of zero growth off the axes."""
    # Crowding towards the axes catches a branch that hugs one, as with c2 = 100000.
    shares = np.r_[
        np.geomspace(1e-10, 1 / points, 40, endpoint=False), np.linspace(1 / points, 1, points)
    ]
    x, y = np.outer(space.dynamics.plain.to_kernel(window), shares)
    grid = np.stack(np.meshgrid(x, y), axis=-1)
    growth = space.plain_rates(grid) / grid
    lines = (contour_generator(x, y, growth[..., i]).lines(0) for i in (0, 1))
    return [[space.dynamics.plain.from_kernel(np.asarray(line)) for line in own] for own in lines]


def separatrices(space: PhaseSpace, window: Window) -> list[Array]:
    """The orbits off the axes that run into a saddle, a fold point or a non-smooth origin."""
    if not isinstance(space, PlanarPhaseSpace):  # a map need not have an inverse
        return []
    reach = np.maximum(window, 1.05 * space.positions.max(axis=0, initial=0))
    origins, starts = [], []
    for point in space.equilibria.points:
        for start in _approaches(space, point):
            if (start > 0).all():
                origins.append(point.position)
                starts.append(start)
    if not starts:
        return []
    # A non-smooth origin has no eigenvalues to set the time scale, and may be left very slowly.
    margin = 1 if space.ordered else 4  # one that turns may leave the window and come back
    box, spacing = (margin * reach).tolist(), 1 / 400 / margin
    paths = space.paths(np.array(starts), box, backward=True, spacing=spacing, patience=1e4)
    return [
        np.vstack([origin, path]) for origin, path in zip(origins, paths, strict=True) if len(path)
    ]


def _approaches(space: PhaseSpace, point: Equilibrium) -> Iterator[Array]:
    """Points just off an equilibrium, along the direction in which orbits run into it."""
    if point.kind in ("sink", "source"):
        return
    position = space.dynamics.plain.to_kernel(point.position)
    gaps = np.abs(space.dynamics.plain.to_kernel(space.positions) - position).sum(axis=1)
    step = 1e-6 * gaps[gaps > 0].min(initial=1.0)
    if point.interior:
        stretch = space.dynamics.plain.roots * position ** (space.dynamics.plain.roots - 1)
        jacobian = np.reshape(point.jacobian, (2, 2)) * stretch / stretch[:, None]
    else:
        # In the kernel's coordinates even a sessile model has slopes on the axes.
        rates = space.plain_rates(position + step * np.array([[1, 1], [2, 1], [1, 2]]))
        jacobian = (rates[1:] - rates[0]).T / step
    if np.isfinite(jacobian).all():
        values, vectors = np.linalg.eig(jacobian)
        direction = vectors[:, np.argmin(values.real)].real
        if values.real.min() < 0 and (
            point.interior or abs(direction[~np.array(point.support)]).min() > 1e-4
        ):
            for side in (1, -1):
                yield space.dynamics.plain.from_kernel(
                    np.maximum(position + side * step * direction, 0)
                )


def sample_orbits(
    space: PlanarPhaseSpace, window: Window, power: Array, cells: int = 13
) -> list[Array]:
    """Pieces of orbits that cover the window evenly when it is drawn in u^power."""
    centres = (np.arange(cells) + 0.5) / cells
    seeds = np.stack(np.meshgrid(centres, centres), axis=-1).reshape(-1, 2)
    seeds = seeds[np.argsort(-np.abs(seeds - 0.5).max(axis=1), kind="stable")]
    starts = seeds ** (1 / power) * window
    halves = [space.paths(starts, window, backward=back, spacing=1 / 60) for back in (True, False)]
    taken, orbits = np.zeros((cells + 1, cells + 1), bool), []
    for before, after in zip(*halves, strict=True):
        pieces = []
        for half in before, after:
            index = np.minimum(cells * (half / window) ** power, cells).astype(int)
            blocked = np.flatnonzero(taken[index[:, 0], index[:, 1]])
            pieces.append(half[: min([*blocked[:1], 240])])
        orbit = np.vstack([pieces[0][:0:-1], pieces[1]])
        shares = (orbit / window) ** power
        if np.hypot(*np.diff(shares, axis=0).T).sum() > 2.2 / cells:
            index = np.minimum(cells * shares, cells).astype(int)
            taken[index[:, 0], index[:, 1]] = True
            orbits.append(orbit)
    return orbits


def sample_steps(space: PhaseSpace, window: Window, cells: int = 9) -> list[Array]:
    """One step of a map from each point of a grid, shortened so that no two cross."""
    centres = (np.arange(cells) + 0.5) / cells
    shares = np.stack(np.meshgrid(centres, centres), axis=-1).reshape(-1, 2)
    steps = space.dynamics.change(space.values, shares * window) / window
    along = np.linspace(-0.3, 0.3, 6)[:, None] / cells
    return [
        (share + along * step / length) * window
        for share, step, length in zip(shares, steps, np.hypot(*steps.T), strict=True)
        if 0 < length < np.inf
    ]
