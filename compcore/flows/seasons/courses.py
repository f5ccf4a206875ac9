"""Orbits of a seasonal model at any times."""

import numpy as np

from compcore.flows.seasons.period_map import PeriodMap
from compcore.support.arrays import Array, Flags
from compcore.support.errors import InputError

_MOST_PERIODS = 1e6


def course_logs(
    period_map: PeriodMap, values: Array, z: Array, times: Array, threads: int | None = 1
) -> Array:
    """The populations' logarithms by start, time and state, from states at the time 0."""
    turns = times / period_map.period(values)[0]
    whole = np.floor(turns + 1e-11)
    if whole[-1] > _MOST_PERIODS:
        raise InputError(f"the times span {whole[-1]:.3g} periods, and the limit is a million.")
    knots, index = np.unique(whole, return_inverse=True)
    starts = period_map.record(values, z, knots, threads)[0][:, index]
    shares = np.where(turns - whole > 1e-11, turns - whole, 0)
    rows = starts.reshape(-1, z.shape[1])
    logs = period_map.logs(period_map.later(values, rows, np.tile(shares, len(z))))
    return np.where(np.isnan(rows) | (logs == np.inf), np.nan, logs).reshape(starts.shape)


def still_moving(period_map: PeriodMap, values: Array, starts: Array) -> tuple[Flags, Array]:
    """Which orbits have not plainly settled within some periods, and where each then is.

    In one that has, each state stays, or falls by the same factor each time.
    """
    z, going = period_map.to_kernel(starts), np.ones(len(starts), bool)
    for periods in 5, 12, 30:
        rows = np.flatnonzero(going)
        if not rows.size:
            break
        ends = period_map.record(values[rows], z[rows], range(periods - 2, periods + 1))[0]
        with np.errstate(invalid="ignore"):
            changes = np.diff(period_map.logs(ends), axis=1)
        earlier, later = np.where(
            np.isfinite(ends[:, 1:]) & (ends[:, 1:] != 0), changes, 0
        ).transpose(1, 0, 2)
        calm = (abs(later - earlier) < 1e-3 + 1e-3 * abs(later)) & (later < 1e-3)
        lost = np.isnan(ends).any(axis=(1, 2))  # the full search says how they end
        going[rows], z[rows[~lost]] = lost | ~calm.all(axis=1), ends[~lost, -1]
    return going, period_map.from_kernel(z)
