"""The borders between a grid's regions: located by bisection, and joined to curves."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from compcore.bifurcations.plane import Arc
from compcore.models.axes import Span
from compcore.support.arrays import Array, Integers

Point = tuple[float, float]  # in cells from the window's corner
Label = tuple[str, str]  # an arc's kind, and what it changes
Labeller = Callable[[Integers, Integers], Label | None]
Probe = Callable[[Array, Array], Integers]


class _Crossing(NamedTuple):
    point: Point
    label: Label
    sides: frozenset[tuple[int, ...]]


def arcs_between(
    spans: tuple[Span, Span],
    states: Integers,
    probe: Probe,
    label: Labeller,
    halvings: int = 5,
    most: int = 1,
) -> list[Arc]:
    """`probe` gives the first of the `states` at any points.

    Up to `most` borders are found between two cells, so that thinner regions keep their outline.
    """
    size = np.array(states.shape[:2])

    def at(places: Array) -> Integers:
        x, y = (places / size).T
        return probe(spans[0].at(x), spans[1].at(y))

    squares: dict[tuple[int, ...], list[_Crossing]] = defaultdict(list)
    for step in np.eye(2, dtype=int):
        for cell, crossing in _crossings(states, step, at, label, halvings, most):
            for corner in (cell, cell - step[::-1]):
                if (corner >= 0).all() and (corner < size - 1).all():
                    squares[tuple(corner)].append(crossing)
    links: dict[Label, list[tuple[Point, Point]]] = defaultdict(list)
    for crossings in squares.values():
        for name, ends in _joined(crossings):
            links[name].append(ends)
    return [
        Arc(*name, np.column_stack([spans[0].at(shares[:, 0]), spans[1].at(shares[:, 1])]))
        for name, segments in links.items()
        for shares in (np.array(chain) / size for chain in _chains(segments))
    ]


def _crossings(
    states: Integers,
    step: Integers,
    at: Callable[[Array], Integers],
    label: Labeller,
    halvings: int,
    most: int,
) -> Iterator[tuple[Integers, _Crossing]]:
    """On the way from each cell to the one that is a `step` further."""

    def drawn(one: Integers, other: Integers) -> np.ndarray:
        return np.array([label(*pair) is not None for pair in zip(one, other, strict=True)], bool)

    cells = np.argwhere(np.diff(states, axis=int(step[1])).any(axis=-1))
    here, there = states[tuple(cells.T)], states[tuple((cells + step).T)]
    high, going = np.zeros(len(cells)), drawn(here, there)
    for left in range(most - 1, -1, -1):
        if not going.any():
            return
        cells, here, there, low = cells[going], here[going], there[going], high[going]
        high, beyond = np.ones(len(cells)), there.copy()
        for _ in range(halvings):
            middle = (low + high) / 2
            found = at(cells + 0.5 + middle[:, None] * step)
            same = (found == here[:, : found.shape[1]]).all(axis=-1)
            low, high = np.where(same, middle, low), np.where(same, high, middle)
            beyond[~same, : found.shape[1]] = found[~same]
        going = drawn(here, beyond) & drawn(beyond, there) & (left > 0)
        beyond[~going] = there[~going]
        for cell, offset, before, after in zip(cells, (low + high) / 2, here, beyond, strict=True):
            if name := label(before, after):
                sides = frozenset({tuple(before), tuple(after)})
                yield cell, _Crossing(tuple(cell + 0.5 + offset * step), name, sides)
        here = beyond


def _joined(crossings: list[_Crossing]) -> Iterator[tuple[Label, tuple[Point, Point]]]:
    """Those of one square. Two between the same regions are one curve, and the rest meet."""
    counts = Counter(crossing.sides for crossing in crossings)
    groups = defaultdict(list)
    for crossing in crossings:
        groups[crossing.sides if counts[crossing.sides] == 2 else None].append(crossing)
    for group in groups.values():
        points = [crossing.point for crossing in group]
        if len(group) == 2:
            yield group[0].label, (points[0], points[1])
        for crossing in group if len(group) > 2 else ():
            yield crossing.label, (crossing.point, tuple(np.mean(points, axis=0)))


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
