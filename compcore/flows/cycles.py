"""Limit cycles, as fixed points of the return map on a ray from an equilibrium."""

from typing import NamedTuple

import numpy as np

from compcore.flows.flow import Flow
from compcore.support.arrays import Array

_SAMPLES = 4000


class Cycle(NamedTuple):
    points: Array
    period: float
    stable: bool


def limit_cycles(flow: Flow) -> list[Cycle]:
    """The cycles that a scan of the return map brackets. A competitive flow has none."""
    cycles: list[Cycle] = []
    for point in [] if flow.competitive else flow.census.interior:
        a, b, c, d = point.jacobian
        if a * d - b * c > 0:
            for cycle in _around(
                flow, np.array(point.position), 2 * np.pi / np.sqrt(a * d - b * c)
            ):
                if not any(abs(cycle.period / known.period - 1) < 1e-4 for known in cycles):
                    cycles.append(cycle)
    return cycles


def _around(flow: Flow, centre: Array, turn: float) -> list[Cycle]:
    """The ray runs from the centre down to the axis, with u2 = centre × exp(-depth)."""
    depths = np.geomspace(1e-3, 25, 48)
    gaps = _returns(flow, centre, depths, turn)[0] - depths
    cycles = []
    for k in np.flatnonzero(
        (gaps[:-1] * gaps[1:] < 0) & (np.maximum(abs(gaps[:-1]), abs(gaps[1:])) > 1e-6)
    ):
        low, high = depths[k], depths[k + 1]
        for _ in range(7):
            trial = np.linspace(low, high, 8)
            back, periods = _returns(flow, centre, trial, turn)
            change = int(np.argmax(np.r_[(back - trial)[1:-1] * gaps[k] <= 0, True]))
            low, high = trial[change], trial[change + 1]
        # A jump of the return map across a separatrix changes sign too.
        if abs(back[change] - low) < 1e-3 * low:
            times = np.linspace(0, periods[change], 1500)
            start = centre * [1, np.exp(-low)]
            points = flow.run(start, times, room=len(times), tolerance=1e-10)[0][0]
            cycles.append(Cycle(points, float(periods[change]), bool(gaps[k] > 0)))
    return cycles


def _returns(flow: Flow, centre: Array, depths: Array, turn: float) -> tuple[Array, Array]:
    """The depth and time at which each orbit next crosses the ray in the same direction."""
    starts = centre * np.column_stack([np.ones(len(depths)), np.exp(-depths)])
    side = np.sign(flow.kernel_rates(starts)[:, :1])
    back, periods = np.full((2, len(depths)), np.nan)
    for turns in (3, 15, 75):
        times, waiting = np.linspace(0, turns * turn, _SAMPLES), np.flatnonzero(np.isnan(back))
        states = flow.run(starts[waiting], times, room=_SAMPLES, tolerance=1e-10, threads=1)[0]
        logs = np.log(np.maximum(states, 1e-300) / centre)
        across, depth = side[waiting] * logs[..., 0], -logs[..., 1]
        crossing = (across[:, 1:-2] < 0) & (across[:, 2:-1] >= 0) & (depth[:, 1:-2] > 0)
        for row in np.flatnonzero(crossing.any(axis=1)):
            near = slice(k := int(np.argmax(crossing[row])), k + 4)
            # Cubic interpolation, with the distance from the ray as the variable.
            fit = np.linalg.lstsq(
                np.vander(across[row, near] / np.ptp(across[row, near])),
                np.c_[depth[row, near], times[near]],
                rcond=None,
            )[0]
            back[waiting[row]], periods[waiting[row]] = fit[-1]
    return back, periods
