"""Profile-likelihood intervals for any likelihood that can be maximised with one value held.

An inner search that fails makes a value look worse than it is, never better. So a point within the
limit is proof, and whatever looks beyond it is tried again from other starts. Each point within
the limit, from any profile, widens all the intervals.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from compcore.support.arrays import Array, Flags

LEVEL = 0.95
_FARTHEST = 11.0  # e-folds from the estimate, and from a usual value, that stand for infinity
_BETTER = 2e-3  # a gain in twice the log-likelihood that is no rounding


class Point(NamedTuple):
    values: Array
    log_likelihood: float
    detail: Any = None  # whatever else the search found
    doubtful: bool = False  # whether the likelihood can hardly be computed here


class OutOfWorkError(Exception):
    """Raised by a search once its budget is spent."""


class _BetterOptimumError(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


@dataclass
class Profiler:
    """`search(start, held, near)` maximises with one index held, or none, from a point's detail."""

    search: Callable[[Array, int | None, Point], Point]
    best: Point
    critical: float
    lower: Array
    upper: Array
    logged: Flags  # the others are followed in asinh(value / unit), so that a ridge is straight
    units: Array
    steps: Array  # about the half-width of each interval
    usual: Array  # a sensible start
    # More starts, each already near a maximum with that index held at that value.
    rivals: Callable[[int, float], Iterable[Array]] | None = None
    within: list[Point] = field(default_factory=list)

    def intervals(self, indices: Sequence[int]) -> dict[int, tuple[float, float]]:
        """An end is NaN if the budget ran out first. `best` changes if a better point turns up."""
        ends: dict[tuple[int, int], float] = {}
        self.within.append(self.best)
        sides = [(j, side) for j in indices for side in (-1, 1)]
        try:
            for _ in range(12):
                try:
                    if not self._extend(sides, ends):
                        break
                except _BetterOptimumError as better:
                    ends.clear()
                    self.best = better.point
                    self.best = max(
                        self.best, self.search(self.best.values, None, self.best), key=_height
                    )
                    self.within = [
                        self.best,
                        *(p for p in self.within if self._drop(p) < self.critical),
                    ]
        except OutOfWorkError:
            pass
        return {j: (ends.get((j, -1), math.nan), ends.get((j, 1), math.nan)) for j in indices}

    def _extend(self, sides: list[tuple[int, int]], ends: dict[tuple[int, int], float]) -> bool:
        """Find each end that is missing, or that a known point refutes. False if there is none."""
        changed = False
        for j, side in sides:
            farthest = max(self.within, key=lambda point: side * point.values[j])
            end = ends.pop((j, side), -side * math.inf)
            gap = side * (
                self._straight(farthest.values)[j]
                - self._straight(np.full(len(self.units), end))[j]
            )
            if gap > 1e-3 * self._first_step(j):
                end, changed = self._end(j, side, farthest), True
            ends[j, side] = end
        return changed

    def _end(self, j: int, side: int, inner: Point) -> float:
        """March out along the valley. The root of the statistic is nearly linear: use secants."""
        bound, target = (self.lower, self.upper)[side > 0][j], math.sqrt(self.critical)
        edge = side * self._straight((self.lower, self.upper)[side > 0])[j]
        horizon = (
            max(side * self._straight(v)[j] for v in (self.best.values, self.usual)) + _FARTHEST
        )
        behind, outer, checked, misses = self.best, None, False, 0

        def place(point: Point) -> float:
            return float(side * self._straight(point.values)[j])

        step, goal = self._first_step(j), place(inner)
        for attempt in range(80):
            here, root = place(inner), self._root(inner)
            if side * (inner.values[j] - bound) >= 0 or here > horizon:
                return float(bound)
            if outer is None:
                if here > place(behind):
                    gone = here - place(behind)
                    slope = max(root - self._root(behind), 1e-9) / gone
                    longest = min(3 * max(gone, step), 1.5 if slope > 0.02 else 3)
                    step = min(1.02 * (target - root) / slope, longest)
                goal = min(edge, here + max(step, 1e-3 * self._first_step(j)))
            else:
                share = (target - root) / (self._root(outer) - root)
                # A secant can crawl where the profile bends sharply; halving cannot.
                share = 0.5 if attempt % 3 == 2 or not share > 0 else share
                goal = here + share * (place(outer) - here)
            value = bound if goal == edge else self._plain(np.full(len(self.units), side * goal))[j]
            point = self._held(j, value, [self._along(behind, inner, j, value)], inner)
            # Where the data have set no limit yet, the arithmetic must not set one.
            level = root - self._root(behind) < 0.05 * (here - place(behind))
            lost, outward = point.log_likelihood == -math.inf, side * (value - self.usual[j]) > 0
            open_ = level and point.doubtful and self._root(point) < target
            if outward and (open_ or (lost and (level or inner.doubtful))):
                return float(bound)
            narrow = outer is not None and place(outer) - here < 1e-4 * self._first_step(j)
            found = abs(self._root(point) - target) < 1e-3 or narrow
            if found or (self._root(point) > target and not checked):
                starts = [inner.values]
                if found:
                    starts = list(self.rivals(j, value)) if self.rivals else [self.usual]
                again = self._held(j, value, starts, inner)
                checked = True
                if self._root(again) < min(self._root(point), target) - 2e-3:
                    behind, inner, outer, checked = again, again, None, False
                    continue
                point = max(point, again, key=_height)
            if found:
                jumps = narrow and inner.doubtful and root < target - 0.1
                return float(bound if jumps and outward else value)
            if self._root(point) >= target:
                outer, misses = point, 0
                continue
            behind, inner, misses = inner, point, misses + 1
            if outer is not None and misses % 2 == 0:  # it may only have had a poor start
                again = self._held(j, outer.values[j], [inner.values], inner)
                if self._root(again) < target:
                    behind, inner, outer = inner, again, None
                elif again.log_likelihood > outer.log_likelihood:
                    outer = again
        return math.nan

    def _held(self, j: int, value: float, starts: Iterable[Array], near: Point) -> Point:
        column = np.arange(len(self.units)) == j
        point = max((self.search(np.where(column, value, s), j, near) for s in starts), key=_height)
        if self._drop(point) < -_BETTER:
            raise _BetterOptimumError(point)
        if self._drop(point) < self.critical:
            self.within.append(point)
        return point

    def _along(self, behind: Point, inner: Point, j: int, value: float) -> Array:
        """The start that carries on in the direction of the last two points."""
        a, b = self._straight(behind.values), self._straight(inner.values)
        if a[j] == b[j]:
            return inner.values
        ahead = (self._straight(np.full(len(a), value))[j] - b[j]) / (b[j] - a[j])
        moved = self._plain(b + np.clip(ahead * (b - a), -3, 3))
        return np.clip(moved, self.lower, self.upper)

    def _first_step(self, j: int) -> float:
        size = 1 if self.logged[j] else math.hypot(self.best.values[j], self.units[j])
        return float(np.clip(self.steps[j] / size, 1e-9, 0.5))

    def _drop(self, point: Point) -> float:
        return 2 * (self.best.log_likelihood - point.log_likelihood)

    def _root(self, point: Point) -> float:
        return math.sqrt(max(0.0, self._drop(point)))

    def _straight(self, values: Array) -> Array:
        return np.where(self.logged, values, np.arcsinh(values / self.units))

    def _plain(self, straight: Array) -> Array:
        return np.where(self.logged, straight, self.units * np.sinh(np.clip(straight, -99, 99)))


def _height(point: Point) -> float:
    return point.log_likelihood
