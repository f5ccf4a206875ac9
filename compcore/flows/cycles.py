"""Limit cycles, as fixed points of the return map on the ray down from an interior equilibrium.

Every cycle surrounds an equilibrium that is no saddle, and so crosses its ray.
"""

from typing import NamedTuple

import numpy as np

from compcore.flows.endings import CROSSED, LEFT, RESTED
from compcore.flows.field import Field, orders_for
from compcore.jit.cache import load_kernel
from compcore.outcomes.codes import OUTSIDE
from compcore.support.arrays import Array, Flags, Integers

MOST_CYCLES = 8  # around one equilibrium
HUGE = 1e65  # a population beyond this is taken to grow without bound


class Effort(NamedTuple):
    tolerance: float
    precision: float  # of a cycle's depth
    fineness: float  # how much denser than on a map the samples are
    samples: int
    steps: int


FOR_MAPS, FOR_ONE_POINT = Effort(1e-6, 1.0, 1, 48, 3000), Effort(1e-11, 1e-9, 4, 400, 200_000)


class Rays:
    """One for each row of `parameters`, from the `centres`, which are populations."""

    def __init__(self, field: Field, parameters: Array, centres: Array, stable: Flags) -> None:
        self.field, self.parameters, self.centres = field, parameters, field.to_kernel(centres)
        # The Jacobian in relative changes, which have no units.
        sizes = np.where(field.logged, 1, self.centres)
        nudged = self.centres[:, None] + 1e-6 * sizes[:, None] * [[1, 0], [-1, 0], [0, 1], [0, -1]]
        rates = field.rates(parameters, nudged) / sizes[:, None]
        (a, c), (b, d) = ((rates[:, k] - rates[:, k + 1]).T / 2e-6 for k in (0, 2))
        with np.errstate(all="ignore"):
            self.pace = np.sqrt(abs(a * d - b * c))
            # Depths are in the unit at which the first state swings by about its own size.
            self.unit = np.nan_to_num(np.clip(np.sqrt(abs(c / b)), 1e-6, 1), nan=1)
            turn = np.sqrt(np.maximum(self.pace**2 - (a + d) ** 2 / 4, 0))
            gain = np.nan_to_num(np.clip(np.pi * abs(a + d) / turn, 1e-300, 30), nan=30)
        self.way, self.gain = -np.sign(b), np.where(stable, -gain, gain)

    def points(self, rows: Integers, depths: Array) -> Array:
        x, y = self.centres[rows].T
        fall = depths * self.unit[rows]
        return np.column_stack([x, y - fall if self.field.logged[1] else y * np.exp(-fall)])

    def depths(self, rows: Integers, points: Array) -> Array:
        top, y = self.centres[rows, 1], points[:, 1]
        with np.errstate(all="ignore"):
            return (
                top - y if self.field.logged[1] else np.log(top / np.maximum(y, 1e-300))
            ) / self.unit[rows]

    def orders(
        self, rows: Integers, tolerance: Array | float, lowest: Array | float = -np.inf
    ) -> Array:
        x, y = self.centres[rows].T
        return orders_for(tolerance, 1e-7 * self.pace[rows], (self.way[rows], x, lowest, y))

    def sample(self, rows: Integers, depths: Array, effort: Effort) -> tuple[Array, Integers]:
        """As the kernel `brackets` takes them, and how each orbit ended."""
        tolerance = np.maximum(effort.tolerance * np.minimum(1, depths * self.unit[rows]), 1e-14)
        orbits = self.field.follow(
            self.parameters[rows],
            self.points(rows, depths),
            self.orders(rows, tolerance),
            box=self.field.unlogged([HUGE, HUGE]),
            most_steps=effort.steps,
        )
        ends, centres = (self.field.from_kernel(z) for z in (orbits.finals, self.centres[rows]))
        rested = orbits.results == RESTED
        home = rested & (abs(ends - centres) < 1e-3 * centres).all(axis=1)
        away = (rested & (ends.min(axis=1) == 0)) | np.isin(orbits.results, (LEFT, OUTSIDE))
        with np.errstate(all="ignore"):
            gain = np.log(np.maximum(self.depths(rows, orbits.finals) / depths, 1e-13))
        gain = np.select([orbits.results == CROSSED, home, away], [gain, -30, np.inf], np.nan)
        return np.column_stack([depths, gain, orbits.durations]), orbits.results


class Scan(NamedTuple):
    """By ray, and by cycle or sample from the inside out; padded with NaN."""

    depths: Array
    slopes: Array  # of the gain in log s: the multiplier less 1
    periods: Array
    sampled: Array
    gains: Array
    diverges: Flags  # whether the swings grow without bound
    explodes: Flags  # whether the widest swing that comes back has grown severalfold


def scan(rays: Rays, crowded: Flags, effort: Effort) -> Scan:
    """`crowded` marks the rays whose equilibrium is not the only interior one."""
    kernel, count, noise = (
        load_kernel("compcore.flows.kernels.brackets"),
        len(crowded),
        30 * effort.tolerance,
    )
    samples, counts = np.empty((count, effort.samples, kernel.SAMPLE)), np.zeros(count, np.int64)
    precisions = np.where(crowded, min(effort.precision, 1e-3), effort.precision)
    rows, overflow = np.flatnonzero(abs(rays.way) > 0), np.full(count, np.inf)
    latest = np.column_stack([np.zeros(len(rows)), rays.gain[rows], np.full(len(rows), np.nan)])
    while rows.size:
        depths = np.empty(len(rows))
        kernel.propose(samples, counts, rows, latest, noise, precisions, effort.fineness, depths)
        rows, depths = rows[depths > 0], depths[depths > 0]
        if rows.size:
            latest, results = rays.sample(rows, depths, effort)
            left = rows[results == LEFT]
            overflow[left] = np.minimum(overflow[left], depths[results == LEFT])

    cycles = np.full((count, MOST_CYCLES, kernel.SAMPLE), np.nan)
    kernel.collect(samples, counts, noise, np.ascontiguousarray(crowded), cycles)
    samples = samples[:, : max(1, counts.max(initial=0))]
    samples[np.arange(samples.shape[1]) >= counts[:, None]] = np.nan
    sampled, gains = samples[..., kernel.DEPTH], samples[..., kernel.GAIN]
    # The last orbit that comes back is on its way out, and the next is too large to follow.
    within = gains[np.arange(count), (sampled < overflow[:, None]).sum(axis=1) - 1]
    diverges = (overflow < np.inf) & (within > noise) & (within < np.inf)
    widest = np.where(np.isfinite(gains), sampled, -1).argmax(axis=1)
    explodes = (widest > 0) & (gains[np.arange(count), widest] > 0.5)
    return Scan(cycles[..., 0], cycles[..., 1], cycles[..., 2], sampled, gains, diverges, explodes)


def distinct(owners: Integers, periods: Array, stable: Flags, precision: float) -> Flags:
    """A cycle around several equilibria is found from each, with the same period."""
    order = np.lexsort((periods, stable, owners))
    same = (np.diff(owners[order]) == 0) & (stable[order][1:] == stable[order][:-1])
    first = np.ones(len(order), bool)
    first[order[1:]] = ~(same & (np.diff(periods[order]) < precision * periods[order][1:]))
    return first
