"""Periodic solutions that repel, by multiple shooting.

Over a whole period their multipliers are too large for Newton's method. Over a part they are not.
"""

from collections.abc import Iterator
from copy import copy
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from compcore.dynamics.products import long_product
from compcore.dynamics.seasonal.period_map import PeriodMap, period_map_of
from compcore.models.model import Model
from compcore.solvers.faces import FaceSolver
from compcore.solvers.newton import Roots, distinct, newton
from compcore.solvers.rates import rates_of
from compcore.solvers.rows import SINK, EquilibriumRows
from compcore.solvers.unproven import spread_starts
from compcore.support.arrays import Array, Integers
from compcore.support.errors import InputError
from compcore.support.threads import spans

_FEWEST, _MOST = 4, 256  # parts of a period
_BETWEEN = 16  # parts, for a start between two sinks
_ODDS = np.linspace(-6, 6, 9)[:, None, None]  # logarithms, of their weights in such a start
_STRETCHING = 0.7  # in one part, as a logarithm
_MOST_ENTRIES = 1 << 23  # in the matrices of one batch


class Shooting(Roots):
    """A row of `z` has the logarithms at the start of each part, one part after another."""

    iterations, patience = 16, 2

    def __init__(self, period_map: PeriodMap, parts: int) -> None:
        self.map, self.parts, self.size = period_map, parts, len(period_map.logged)
        self.precision = min(3e-3, 1e3 * period_map.tolerance)
        self.accepted = max(1e-4, 10 * self.precision)

    def segments(self, values: Array, z: Array) -> tuple[Array, Array]:
        """By row and part: the logarithms at its end, and their slopes among the present states."""
        logs, logged, size = z.reshape(-1, self.size), self.map.logged, self.size
        shares, present = self.map.shares(values, self.parts), logs > -np.inf
        with np.errstate(all="ignore"):
            states = np.where(logged, logs, np.exp(logs))
            repeated, stops = np.repeat(values, self.parts, axis=0), shares[:, 1:].ravel()
            answers = self.map.stretch(repeated, states, shares[:, :-1].ravel(), stops, sloped=True)
            moved, slopes = answers[:, :size], answers[:, size:].reshape(-1, size, size)
            before, after = np.where(logged, 1, states), np.where(logged, 1, moved)
            slopes = slopes * before[:, None] / after[..., None]
            ends = np.where(logged, logs + moved, np.log(moved))
        slopes = np.where(present[:, None] & present[..., None], slopes, 0)
        return ends.reshape(z.shape), slopes.reshape(len(z), self.parts, size, size)

    def residuals(self, values: Array, z: Array) -> Array:
        return self.linearised(values, z)[0]

    def linearised(self, values: Array, z: Array) -> tuple[Array, Array]:
        ends, slopes = self.segments(values, z)
        whole = np.einsum("rkij,kl->rkilj", slopes, np.eye(self.parts)).reshape(*z.shape, -1)
        following = np.roll(np.eye(z.shape[1]), self.size, axis=1)
        return np.where(z > -np.inf, ends - np.roll(z, -self.size, axis=1), 0), whole - following

    def longest_step(self, z: Array) -> Array:
        return np.asarray(1.5 + 0.5 * abs(z).max(axis=1, where=np.isfinite(z), initial=0))


class Shots(NamedTuple):
    cells: Integers
    sets: Integers
    nodes: Array  # logarithms, by solution, part and state


def repellers(
    model: Model, points: Array, averaged: EquilibriumRows, known: EquilibriumRows
) -> Iterator[Shots]:
    """From the `averaged` model's equilibria, and from starts about and between those `known`."""
    period_map = period_map_of(model)
    cells, starts, parts = map(
        np.concatenate,
        zip(_about(period_map, known), *_unstable(model, points, averaged), strict=True),
    )
    for count in np.unique(parts).tolist():
        own = parts == count
        yield from _shots(period_map, points, cells[own], starts[own, None], count)
    yield from _shots(period_map, points, *_between_sinks(period_map, points, known), _BETWEEN)


def _shots(
    period_map: PeriodMap, points: Array, cells: Integers, starts: Array, count: int
) -> Iterator[Shots]:
    """`starts` are by row, part and state. One part stands for all `count`."""
    size = starts.shape[2]
    sets = (starts[:, 0] > -np.inf) @ (1 << np.arange(size))
    for span in spans(len(cells), _MOST_ENTRIES // (count * size) ** 2):
        rows = np.arange(*span)
        z = np.broadcast_to(starts[rows], (len(rows), count, size)).reshape(len(rows), -1)
        for tolerance, apart in (1e-5, 5e-3), (1e-8, 2e-4):
            shooting = Shooting(period_map.at(tolerance), count)
            if len(rows):
                z, found = newton(shooting, points[cells[rows]], z)
                rows, z = rows[found], z[found]
            if len(rows):
                growth = _largest_multipliers(shooting.segments(points[cells[rows]], z)[1])
                rows, z = rows[growth > 0], z[growth > 0]
                chosen = distinct((cells[rows] << size) + sets[rows], z, apart)
                rows, z = rows[chosen], z[chosen]
        yield Shots(cells[rows], sets[rows], z.reshape(-1, count, size))


def _between_sinks(
    period_map: PeriodMap, points: Array, known: EquilibriumRows
) -> tuple[Integers, Array]:
    """A saddle parts two basins. Where too few are known, starts lie between the sinks' courses."""
    stable, size = known.verdicts == SINK, known.positions.shape[1]
    sinks, others = known.chosen(stable), known.chosen(~stable)
    faces = np.zeros(len(points), np.int64)
    np.bitwise_or.at(faces, sinks.cells, sinks.sets)
    saddles = np.bincount(others.cells[others.sets == faces[others.cells]], minlength=len(points))
    lacking = saddles < np.bincount(sinks.cells, minlength=len(points)) - 1
    sinks = sinks.chosen(lacking[sinks.cells])
    if not lacking.any():
        return sinks.cells, np.empty((0, _BETWEEN, size))
    values = points[sinks.cells]
    shares = period_map.shares(values, _BETWEEN)[:, :-1]
    logs = logs_in_time(period_map, values, sinks.positions, shares)[:, None]
    one, other = np.nonzero(np.triu(sinks.cells[:, None] == sinks.cells, 1))
    with np.errstate(invalid="ignore"):
        starts = np.logaddexp(logs[one] + _ODDS, logs[other]) - np.logaddexp(0, _ODDS)
    return np.repeat(sinks.cells[one], len(_ODDS)), starts.reshape(-1, _BETWEEN, size)


def logs_in_time(period_map: PeriodMap, values: Array, positions: Array, shares: Array) -> Array:
    """By row, share of the period and state: the logarithms on the way from `positions`."""
    values, z = (
        np.repeat(a, shares.shape[1], 0) for a in (values, period_map.to_kernel(positions))
    )
    return period_map.logs(period_map.later(values, z, shares.ravel())).reshape(*shares.shape, -1)


@lru_cache(maxsize=64)
def _averaged_solver(model: Model) -> FaceSolver | None:
    try:
        equations = copy(rates_of(model.averaged))
        equations.starts_a_state, equations.iterations = 5, 24  # its roots are only more starts
        return FaceSolver(model.averaged, equations)
    except InputError:  # its seasons may make sense where their mean does not
        return None


def averaged_equilibria(model: Model, points: Array) -> EquilibriumRows:
    solver = _averaged_solver(model)
    return solver.locate(points) if solver else EquilibriumRows.joined([], len(model.states))


def _unstable(
    model: Model, points: Array, found: EquilibriumRows
) -> Iterator[tuple[Integers, Array, Integers]]:
    """Those that repel within their face, in as many parts as their eigenvalues need."""
    if solver := _averaged_solver(model):
        values, present = points[found.cells], found.positions > 0
        period_map = period_map_of(model)
        with np.errstate(all="ignore"):
            matrices = solver.equations.jacobians(values, found.positions)
            inner = np.where(present[:, None] & present[..., None], matrices, 0)
            roots = np.linalg.eigvals(np.nan_to_num(inner, posinf=0, neginf=0))
            rates = (np.log(abs(roots)) if period_map.in_steps else roots.real).max(
                axis=1, initial=0
            )
            needed = rates * period_map.period(values) / _STRETCHING
            parts = 2 ** np.ceil(np.log2(needed.clip(_FEWEST, _MOST))).astype(np.int64)
            logs = np.log(found.positions)
        yield found.cells[rates > 0], logs[rates > 0], parts[rates > 0]


def _about(period_map: PeriodMap, known: EquilibriumRows) -> tuple[Integers, Array, Integers]:
    """On each face, below the largest that each of its states is known to be."""
    size = len(period_map.logged)
    cells, index = np.unique(known.cells, return_inverse=True)
    tops = np.full((len(cells), size), -np.inf)
    np.maximum.at(tops, index, period_map.true_logs(known.positions))
    faces = np.arange(1, 1 << size)[:, None] >> np.arange(size) & 1 > 0
    fed = ~period_map.logged & (tops > -np.inf)[:, None]
    owners, own = np.nonzero(((tops > -np.inf)[:, None] | ~faces).all(2) & (faces | ~fed).all(2))
    spread = spread_starts(size, 2)
    pairs, ranks = np.nonzero(np.arange(len(spread)) < 2 * faces[own].sum(axis=1)[:, None] - 1)
    starts = np.where(faces[own[pairs]], tops[owners[pairs]] + spread[ranks] / 2, -np.inf)
    return cells[owners[pairs]], starts, np.full(len(pairs), 2 * _FEWEST)


def _largest_multipliers(slopes: Array) -> Array:
    """As logarithms, from the slopes by solution and part."""
    product, logarithm = long_product(slopes)
    with np.errstate(divide="ignore"):
        return np.asarray(logarithm + np.log(abs(np.linalg.eigvals(product)).max(axis=1)))
