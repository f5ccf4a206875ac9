"""Threshold curves without formulas: found between a cube's cells, and refined by bisection."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import xarray as xr

from compcore.bifurcations.plane import Arc, Plane, change
from compcore.outcomes.codes import decoded, regular
from compcore.support.arrays import Integers

Point = tuple[float, float]  # in cells from the window's corner
_HALVINGS = 5


def contour_arcs(plane: Plane, cube: xr.Dataset) -> list[Arc]:
    """A region that no cell of `cube` falls in is missed."""
    states = np.stack([cube["outcome"].values, cube["n_interior"].values], axis=-1)
    size = np.array(states.shape[:2])
    squares: dict[tuple[int, int], list[tuple[Point, tuple[str, str]]]] = defaultdict(list)
    for axis, step in enumerate(np.eye(2, dtype=int)):
        cells = np.argwhere(np.diff(states, axis=axis).any(axis=-1))
        here, there = states[tuple(cells.T)], states[tuple((cells + step).T)]
        decided = regular(here[:, 0]) & regular(there[:, 0])
        cells, here, there = cells[decided], here[decided], there[decided]
        offsets = np.full(len(cells), 0.5)
        for halving in range(_HALVINGS if len(cells) else 0):
            x, y = ((cells + 0.5 + offsets[:, None] * step) / size).T
            same = (plane.classify(plane.x.at(x), plane.y.at(y)) == here).all(axis=-1)
            offsets += np.where(same, 1, -1) * 0.5 ** (halving + 2)
        for cell, offset, before, after in zip(cells, offsets, here, there, strict=True):
            crossing = (
                tuple(cell + 0.5 + offset * step),
                (_kind(before, after), change(before, after)),
            )
            for corner in (cell, cell - step[::-1]):
                squares[tuple(corner)].append(crossing)
    links: dict[tuple[str, str], list[tuple[Point, Point]]] = defaultdict(list)
    for crossings in squares.values():
        points = [point for point, _ in crossings]
        if len(crossings) == 2:
            links[crossings[0][1]].append((points[0], points[1]))
        for point, label in crossings if len(crossings) > 2 else ():
            links[label].append((point, tuple(np.mean(points, axis=0))))
    return [
        Arc(*label, np.column_stack([plane.x.at(shares[:, 0]), plane.y.at(shares[:, 1])]))
        for label, segments in links.items()
        for shares in (np.array(chain) / size for chain in _chains(segments))
    ]


def _kind(before: Integers, after: Integers) -> str:
    """The bifurcation, from what it changes."""
    gained = abs(int(after[1]) - int(before[1]))
    if decoded(before[0])[:2] != decoded(after[0])[:2] or gained % 2:
        return "invasion"
    return "fold" if gained else "hopf"


def _chains(segments: list[tuple[Point, Point]]) -> Iterator[list[Point]]:
    neighbours: dict[Point, list[Point]] = defaultdict(list)
    for a, b in segments:
        neighbours[a].append(b)
        neighbours[b].append(a)
    for start in sorted(neighbours, key=lambda point: len(neighbours[point]) % 2 == 0):
        while neighbours[start]:
            chain = [start]
            while neighbours[chain[-1]]:
                chain.append(neighbours[chain[-1]].pop())
                neighbours[chain[-1]].remove(chain[-2])
            yield chain
