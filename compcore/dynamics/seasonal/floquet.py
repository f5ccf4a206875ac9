"""The Floquet exponents of a periodic solution, each to its own precision."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from compcore.dynamics.products import log_multipliers
from compcore.dynamics.seasonal.period_map import PeriodMap
from compcore.dynamics.seasonal.shooting import Shooting
from compcore.outcomes.attractors import EQUILIBRIUM, Attractor
from compcore.outcomes.equilibria import Equilibrium, FixedPoint, along_totals
from compcore.solvers.newton import newton
from compcore.support.arrays import Array, Flags

_MOST_SEGMENTS = 4096


@dataclass(frozen=True)
class PeriodicSolution(FixedPoint):
    """A fixed point of the period map, to full precision."""

    period: float  # NaN if it is constant
    logs: Array  # of the populations at the start of the period
    floquet: np.ndarray  # exponents for each unit of time, in order of their real parts
    gains: Array  # of each absent state with those that it feeds and is fed by; else NaN
    error: float

    def invasion(self, states: list[int]) -> tuple[float, float]:
        return float(self.gains[states].max()), self.error

    def as_attractor(self, method: str) -> Attractor:
        turned = self.floquet.real * self.period + 1j * self.floquet.imag * self.period
        with np.errstate(over="ignore"):
            multipliers = tuple(np.exp(turned)[::-1].tolist()) if self.period > 0 else ()
        place = self.support, tuple(np.exp(self.logs).tolist()), method
        rate = float(self.floquet[-1].real)
        return Attractor(EQUILIBRIUM, *place, self.period, rate, multipliers, self.error)

    def row(self, states: tuple[str, ...]) -> dict[str, Any]:
        row = super().row(states) | dict(zip(states, np.exp(self.logs), strict=True))
        row |= {f"eigenvalue_{k}": value for k, value in enumerate(self.floquet, 1)}
        logs = {f"log_{state}": value for state, value in zip(states, self.logs, strict=True)}
        return row | {"error": self.error} | logs


def refined(
    period_map: PeriodMap, values: Array, point: Equilibrium, nodes: Array, groups: list[list[int]]
) -> PeriodicSolution:
    """From its logarithms at the start of each part of the period, and each species' states.

    The error is what a 100 times finer pass changes.
    """
    present, logged = nodes[0] > -np.inf, period_map.logged
    rough, fine = period_map.at(1e-10), period_map.at(1e-12)
    z = np.where(logged, nodes, np.exp(nodes))
    first = _exponents(rough, values, z, present, groups)
    if len(nodes) == 1:
        better = _polished(fine, values, z[0], present)[None]
    else:
        moved = newton(Shooting(fine, len(nodes)), values, nodes.reshape(1, -1))[0]
        better = np.where(logged, moved.reshape(z.shape), np.exp(moved.reshape(z.shape)))
    exponents, growth, constant = _exponents(fine, values, better, present, groups)
    logs, old = period_map.true_logs(period_map.from_kernel(better[0])), nodes[0]
    with np.errstate(invalid="ignore"):
        changes = np.r_[logs - old, (exponents - first[0]).real / np.maximum(1, abs(exponents))]
    exponents = along_totals(exponents, np.divide(point.across, period_map.period(values)))
    error, kind = float(abs(changes[np.isfinite(changes)]).max(initial=0)), point.kind
    if kind in ("source", "saddle"):
        kind = "source" if exponents[0].real > 0 else "saddle"
    period = np.nan if constant else float(period_map.period(values)[0])
    known = point.position, point.support, kind, point.jacobian
    return PeriodicSolution(*known, period, logs, exponents, growth, error, across=point.across)


def _polished(period_map: PeriodMap, values: Array, z: Array, present: Flags) -> Array:
    z, size = z.copy(), len(z)
    for _ in range(2):
        answer = period_map.stretch(values, z[None], 0, 1, sloped=True)[0]
        with np.errstate(invalid="ignore"):
            miss = np.where(period_map.logged, answer[:size], answer[:size] - z)[present]
        slopes = answer[size:].reshape(size, size)[np.ix_(present, present)] - np.eye(len(miss))
        if np.isfinite(slopes).all() and np.isfinite(miss).all():
            step = np.linalg.lstsq(slopes, -miss, rcond=1e-14)[0]
            if (abs(step) < 1e-2 * np.where(period_map.logged, 1, z)[present]).all():
                z[present] += step
    return z


def _exponents(
    period_map: PeriodMap, values: Array, z: Array, present: Flags, groups: list[list[int]]
) -> tuple[np.ndarray, Array, bool]:
    """The period is cut so finely that no segment squeezes a direction out of sight."""
    size, period, logged = len(present), float(period_map.period(values)[0]), period_map.logged
    most = round(period) if period_map.in_steps else _MOST_SEGMENTS
    count, fed = min(max(16, len(z)), most), ~present & ~logged
    while True:
        shares = np.round(np.arange(count + 1) * (most / count)) / most
        points = _course(period_map, values, z, shares)
        answers = period_map.stretch(values, points[:-1], shares[:-1], shares[1:], sloped=True)
        units = np.where(present & ~logged & (points > 0), points, 1)
        matrices = np.nan_to_num(
            answers[:, size:].reshape(-1, size, size) * units[:-1, None] / units[1:, :, None]
        )
        blocks = [matrices[:, own][:, :, own] for own in (present, fed) if own.any()]
        least = min((np.linalg.svd(block, compute_uv=False).min() for block in blocks), default=1)
        if least > 1e-2 or count == most:
            break
        count = min(4 * count, most)
    growth = np.where(~present & logged, answers[:, :size].sum(axis=0), np.nan)
    found = np.concatenate([growth[~present & logged], *map(_all_multipliers, blocks)]) + 0j
    for own in ([i for i in group if fed[i]] for group in groups):
        if own:
            growth[own] = log_multipliers(matrices[:, own][:, :, own])[0].real
    with np.errstate(invalid="ignore"):
        swing = np.ptp(points[:, present], axis=0) / units[0, present]
    exponents = np.sort(found.real / period + 1j * found.imag / period)
    return exponents, growth / period, bool((swing < 1e-6).all())


def _course(period_map: PeriodMap, values: Array, z: Array, shares: Array) -> Array:
    """The states at those shares, each from the last node. One node is carried on to a few."""
    if len(z) == 1:
        knots = shares[::64]
        z = period_map.later(values, np.tile(z, (len(knots), 1)), knots)
    else:
        knots = period_map.shares(values, len(z))[0, :-1]
    last = np.searchsorted(knots, shares, side="right") - 1
    starts = z[last]
    moved = period_map.stretch(values, starts, knots[last], shares)
    with np.errstate(invalid="ignore"):
        return np.where(period_map.logged, starts + moved, moved)


def _all_multipliers(matrices: Array) -> np.ndarray:
    """Their logarithms. The k largest multiply to the largest of the k × k minors' product."""
    size, sums = matrices.shape[1], [0.0]
    for k in range(1, size + 1):
        sets = np.array(list(combinations(range(size), k)))
        minors = np.linalg.det(matrices[:, sets[:, None, :, None], sets[None, :, None, :]])
        sums.append(log_multipliers(minors)[0].real)
    plain = log_multipliers(matrices)
    with np.errstate(invalid="ignore"):
        sizes = np.nan_to_num(np.diff(sums), nan=-np.inf, neginf=-np.inf)
        return np.asarray(sizes + 1j * np.where(sizes > sizes[0] - 12, plain.imag, 0))
