"""Limit cycles, as fixed points of the return map on the ray down from an interior equilibrium.

Every cycle surrounds an equilibrium that is no saddle, and so crosses its ray.
"""

from typing import NamedTuple

import numpy as np

from compcore.dynamics.integrator.endings import CROSSED, LEFT, RESTED
from compcore.dynamics.integrator.field import Field, orders_for
from compcore.jit.cache import load_kernel
from compcore.outcomes.codes import OUTSIDE
from compcore.outcomes.criteria import CRITERIA, Sampling
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.threads import spans

MOST_CYCLES = 8  # around one equilibrium
_LONGER_TURNS = 8  # in steps, where a state creeps back and each e-fold of it takes several


class Centres(NamedTuple):
    """The interior equilibria that are no saddles."""

    cells: Integers
    positions: Array
    stable: Flags
    crowded: Flags  # whether its cell has other interior equilibria
    degenerate: Flags | bool = False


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

    def sample(self, rows: Integers, depths: Array, sampling: Sampling) -> tuple[Array, Integers]:
        """As the kernel `brackets` takes them, and how each orbit ended."""
        tolerance = np.maximum(sampling.tolerance * np.minimum(1, depths * self.unit[rows]), 1e-14)
        x, y = self.centres[rows].T
        orders = orders_for(tolerance, 1e-7 * self.pace[rows], (self.way[rows], x, -np.inf, y))
        box, starts = self.field.unlogged([CRITERIA.unbounded] * 2), self.points(rows, depths)
        steps = sampling.steps * (_LONGER_TURNS if self.field.flat else 1)
        orbits = self.field.follow(self.parameters[rows], starts, orders, box=box, most_steps=steps)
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


def scan(rays: Rays, crowded: Flags, sampling: Sampling) -> Scan:
    """`crowded` marks the rays whose equilibrium is not the only interior one."""
    kernel = load_kernel("compcore.analysis.kernels.brackets")
    count = len(crowded)
    noise, deepest = 30 * sampling.tolerance, CRITERIA.deepest_sample[bool(rays.field.flat)]
    samples, counts = np.empty((count, sampling.samples, kernel.SAMPLE)), np.zeros(count, np.int64)
    precisions = np.where(crowded, min(sampling.precision, 1e-3), sampling.precision)
    rows, overflow = np.flatnonzero(abs(rays.way) > 0), np.full(count, np.inf)
    latest = np.column_stack([np.zeros(len(rows)), rays.gain[rows], np.full(len(rows), np.nan)])
    while rows.size:
        depths = np.empty(len(rows))
        kernel.propose(
            samples, counts, rows, latest, noise, precisions, sampling.density, deepest, depths
        )
        rows, depths = rows[depths > 0], depths[depths > 0]
        if rows.size:
            latest, results = rays.sample(rows, depths, sampling)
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
    explodes = (widest > 0) & (gains[np.arange(count), widest] > CRITERIA.explosive)
    return Scan(cycles[..., 0], cycles[..., 1], cycles[..., 2], sampled, gains, diverges, explodes)


class Cycles:
    """Those around the `centres`. Arrays are by cycle, with a cell's stable ones first."""

    def __init__(self, field: Field, points: Array, centres: Centres, sampling: Sampling) -> None:
        self.centres, self.count = centres, len(points)
        self.rays = Rays(field, points[centres.cells], centres.positions, centres.stable)
        self.scan = scan(self.rays, centres.crowded, sampling)
        real = self.scan.depths > 0
        real[:, 0] &= ~((self.scan.depths[:, 0] < CRITERIA.beside_degenerate) & centres.degenerate)
        # A cycle around several equilibria is found from each, with the same period.
        found, slopes = np.nonzero(real), self.scan.slopes
        order = np.lexsort((self.scan.periods[found], slopes[found] >= 0, centres.cells[found[0]]))
        rays, ranks = found[0][order], found[1][order]
        cells, periods = centres.cells[rays], self.scan.periods[rays, ranks]
        stable = slopes[rays, ranks] < 0
        new = np.ones(len(rays), bool)
        same = (cells[1:] == cells[:-1]) & (stable[1:] == stable[:-1]) & (rays[1:] != rays[:-1])
        new[1:] = ~(same & (np.diff(periods) < sampling.same_period * periods[1:]))
        self.numbers = np.full(real.shape, -1)  # by ray and rank
        self.numbers[rays, ranks] = new.cumsum() - 1
        self.at, self.cells, self.stable = (rays[new], ranks[new]), cells[new], stable[new]

    def peaks(self, rows: Integers, deeper: float = 1.0) -> Array:
        """Of the swings beyond the widest one that came back, as multiples of the centres."""
        field, scan = self.rays.field, self.scan
        widest = np.where(np.isfinite(scan.gains[rows]), scan.sampled[rows], 0).max(
            axis=1, initial=0
        )
        starts, box = (
            self.rays.points(rows, deeper * widest),
            field.unlogged([CRITERIA.unbounded] * 2),
        )
        found = np.empty(len(rows))
        for part in (slice(*span) for span in spans(len(rows), 256)):
            arguments = self.rays.parameters[rows[part]], starts[part], orders_for(1e-3)
            steps = field.follow(
                *arguments, records=600, every_step=True, box=box, most_steps=3000
            ).states
            highest = field.from_kernel(np.fmax.reduce(steps[..., :2], axis=1))
            found[part] = (highest / self.centres.positions[rows[part]]).max(axis=1)
        return found

    def counts(self, stable: bool) -> Integers:
        return np.bincount(self.cells[self.stable == stable], minlength=self.count)
