"""Adaptive Runge–Kutta steps for many trajectories, one in each vector lane.

Each lane has its own time and step. A lane that finishes takes the next starting point at once,
so a slow trajectory holds up no other.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.jit.lanes import (
    WIDTH,
    Lanes,
    Pointer,
    bits,
    entry_point,
    floats,
    helper,
    larger,
    smaller,
    splat,
    sqrt,
    stack_integers,
    stack_lanes,
    where,
)
from compcore.jit.tableau import ERROR, STAGES

if TYPE_CHECKING:
    from compcore.flows.kernels.header import CACHED, FINITE, rates

FINISHED, FAILED = -1, -2  # other results are indices of equilibria
X, Y, DX, DY, TIME, STEP, GOAL, STEPS, LAST_X, LAST_Y, REGISTERS = range(11)
FINITE_X, FINITE_Y = FINITE


@helper
def field(x: Lanes, y: Lanes, x0: Lanes, y0: Lanes, sign: float, p: Pointer) -> tuple[Lanes, Lanes]:
    """The rates at (x, y); a species that is absent at the start of the step stays absent."""
    dx, dy = rates(x, y, p)
    return where(x0 > 0.0, sign * dx, 0.0), where(y0 > 0.0, sign * dy, 0.0)


@helper
def combine(k: Pointer, stage: int, first: int) -> Lanes:
    total = STAGES[stage, 0] * k[first]
    for earlier in range(1, stage + 1):
        total = total + STAGES[stage, earlier] * k[first + earlier]
    return total


@helper
def attempt(s: Pointer, sign: float, p: Pointer, tolerance: float, reach: Lanes) -> Lanes:
    """Try one step of at most `reach` in each lane. Returns the lanes that moved."""
    k = stack_lanes(14)
    x0, y0, k[0], k[7] = s[X], s[Y], s[DX], s[DY]
    h = smaller(smaller(reach, s[STEP]), s[GOAL] - s[TIME])
    x, y = x0, y0
    for stage in range(6):
        x, y = x0 + h * combine(k, stage, 0), y0 + h * combine(k, stage, 7)
        k[stage + 1], k[stage + 8] = field(x, y, x0, y0, sign, p)
    error_x, error_y = ERROR[0] * k[0], ERROR[0] * k[7]
    for stage in range(2, 7):
        error_x, error_y = error_x + ERROR[stage] * k[stage], error_y + ERROR[stage] * k[7 + stage]
    # The tolerance is relative, as a rare invader matters; only a dying species has a floor.
    floor = 1e-4 * (x0 + y0)
    error_x = abs(error_x) / (larger(x0, x) + (floor if FINITE_X else splat(1e-30)))
    error_y = abs(error_y) / (larger(y0, y) + (floor if FINITE_Y else splat(1e-30)))
    error = (error_x + error_y) * h * (1 / tolerance)
    # The fourth root is cheap in lanes and steers about as well as the fifth.
    factor = smaller(5.0, larger(0.85 / sqrt(sqrt(error)), 0.1))
    # After a step across an axis, aim just short of it.
    factor = where(x < 0.0, smaller(factor, 0.999 * x0 / (x0 - x)), factor)
    factor = where(y < 0.0, smaller(factor, 0.999 * y0 / (y0 - y)), factor)
    moved = (error <= 1.0) & (x >= 0.0) & (y >= 0.0)
    s[STEP] = where(moved & (h < s[STEP]), s[STEP], h * factor)
    s[TIME] = where(moved, where(h < s[GOAL] - s[TIME], s[TIME] + h, s[GOAL]), s[TIME])
    s[X], s[Y] = where(moved, x, x0), where(moved, y, y0)
    s[DX], s[DY] = where(moved, k[6], k[0]), where(moved, k[13], k[7])
    s[STEPS] = s[STEPS] + 1.0
    return moved


@helper
def extinguish(s: Pointer) -> int:
    """Set to 0 a species that would get there within a moment. Returns the lanes concerned."""
    moment = 1e-11 * s[TIME] + 1e-300
    first = (s[X] > 0.0) & (s[X] < (-moment * s[DX] if FINITE_X else splat(0.0)))
    second = (s[Y] > 0.0) & (s[Y] < (-moment * s[DY] if FINITE_Y else splat(0.0)))
    s[X], s[Y] = where(first, 0.0, s[X]), where(second, 0.0, s[Y])
    s[STEP] = where(first | second, 0.01 * s[TIME], s[STEP])
    return bits(first) | bits(second) << WIDTH


@helper
def destination(s: Pointer, equilibria: Any, monotone: bool) -> Lanes:
    """The index of the equilibrium that each lane is sure to reach, or -1.

    In a competitive system, once one species rises and the other falls they go on so, up to
    the first equilibrium in that direction.
    """
    found, nearest = splat(-1.0), splat(math.inf)
    forward = (s[DX] >= 0.0) & (s[DY] <= 0.0)
    backward = (s[DX] <= 0.0) & (s[DY] >= 0.0)
    for index in range(len(equilibria)):
        ahead, below = equilibria[index, 0] - s[X], s[Y] - equilibria[index, 1]
        distance = abs(ahead) + abs(below)
        reached = distance <= equilibria[index, 2]
        if monotone:
            reached = reached | (forward & (ahead >= 0.0) & (below >= 0.0))
            reached = reached | (backward & (ahead <= 0.0) & (below <= 0.0))
        reached = reached & (distance < nearest)
        found, nearest = where(reached, index, found), where(reached, distance, nearest)
    return found


@entry_point(
    "void(f8[::1], f8[:, ::1], f8[::1], f8[:, ::1], b1, f8, f8, f8, f8, f8, f8, "
    "f8[:, :, ::1], f8[:, ::1], i2[::1])",
    CACHED,
)
def integrate(
    parameters: Any,
    starts: Any,
    times: Any,
    equilibria: Any,
    monotone: bool,
    sign: float,
    tolerance: float,
    most_steps: float,
    width: float,
    height: float,
    spacing: float,
    states: Any,
    extinction: Any,
    results: Any,
) -> None:
    """Follow each start until the last of `times`, an equilibrium, or the edge of the box.

    A row of `equilibria` is a position and the distance that counts as arrival. If `states` has
    room, it gets the state at each time or, with `spacing`, at that share of the box apart.
    """
    p, s = floats(parameters.ctypes.data), stack_lanes(REGISTERS)
    cell, arrival = floats(s), stack_lanes(1)
    owners, written = stack_integers(WIDTH), stack_integers(WIDTH)
    room, taken, busy, vacant = states.shape[1], 0, 0, (1 << WIDTH) - 1
    for register in range(REGISTERS):
        s[register] = splat(0.0)
    stale = 0
    while True:
        for lane in range(WIDTH if vacant else 0):
            if vacant >> lane & 1 and taken < len(starts):
                cell[X * WIDTH + lane], cell[Y * WIDTH + lane] = starts[taken, 0], starts[taken, 1]
                cell[TIME * WIDTH + lane] = cell[STEPS * WIDTH + lane] = 0.0
                cell[GOAL * WIDTH + lane], cell[LAST_X * WIDTH + lane] = times[0], math.inf
                owners[lane], written[lane] = taken, 0
                taken, busy, stale = taken + 1, busy | 1 << lane, 1
            elif vacant >> lane & 1:
                cell[X * WIDTH + lane] = cell[Y * WIDTH + lane] = 0.0
        if busy == 0:
            return
        if stale:
            # Only new values are taken, so that no lane's rounding depends on its neighbours.
            dx, dy = field(s[X], s[Y], s[X], s[Y], sign, p)
            fresh = s[STEPS] <= 0.0
            s[DX], s[DY] = where(fresh, dx, s[DX]), where(fresh, dy, s[DY])
            pace = abs(dx) / (s[X] + 1e-300) + abs(dy) / (s[Y] + 1e-300)
            s[STEP] = where(
                fresh, smaller(0.02 / pace, 1e-2 * times[len(times) - 1] + 1e-300), s[STEP]
            )
        arrival[0] = destination(s, equilibria, monotone)
        within = (s[X] <= width) & (s[Y] <= height)
        failed = (s[STEPS] >= most_steps) | ~(s[TIME] + s[STEP] > s[TIME])
        due = s[TIME] >= s[GOAL]
        reach = splat(math.inf)
        if spacing > 0:
            reach = spacing / (abs(s[DX]) / width + abs(s[DY]) / height)
            due = ~(abs(s[X] - s[LAST_X]) / width + abs(s[Y] - s[LAST_Y]) / height < 0.5 * spacing)
        ended = (arrival[0] >= 0.0) | ~within | (s[TIME] >= times[len(times) - 1])
        events, vacant, stale = bits(due | ended | failed) & busy, 0, 0
        for lane in range(WIDTH if events else 0):
            if events >> lane & 1 == 0:
                continue
            owner, over = owners[lane], bits(ended) >> lane & 1
            if written[lane] < room and (spacing > 0 or bits(due) >> lane & 1):
                for i in range(2):
                    states[owner, written[lane], i] = cell[(X + i) * WIDTH + lane]
                    cell[(LAST_X + i) * WIDTH + lane] = cell[(X + i) * WIDTH + lane]
                written[lane] += 1
                cell[GOAL * WIDTH + lane] = times[min(written[lane], len(times) - 1)]
                over |= written[lane] == room
            if over or bits(failed) >> lane & 1:
                results[owner] = int(floats(arrival)[lane]) if over else FAILED
                vacant |= 1 << lane
        busy &= ~vacant
        attempt(s, sign, p, tolerance, reach)
        died = extinguish(s) if FINITE_X or FINITE_Y else 0
        for lane in range(2 * WIDTH if died else 0):
            if died >> lane & 1 and busy >> lane % WIDTH & 1:
                if len(extinction):
                    extinction[owners[lane % WIDTH], lane // WIDTH] = cell[
                        TIME * WIDTH + lane % WIDTH
                    ]
                # Counting from 0 again marks the lane's rates for renewal.
                cell[STEPS * WIDTH + lane % WIDTH], stale = 0.0, 1


@entry_point("void(f8[::1], f8[:, ::1], f8[:, ::1])", CACHED)
def velocities(parameters: Any, points: Any, out: Any) -> None:
    s = stack_lanes(2)
    for first in range(0, len(points), WIDTH):
        for lane in range(2 * WIDTH):
            floats(s)[lane] = points[min(first + lane % WIDTH, len(points) - 1), lane // WIDTH]
        s[0], s[1] = rates(s[0], s[1], floats(parameters.ctypes.data))
        for lane in range(min(WIDTH, len(points) - first)):
            out[first + lane, 0], out[first + lane, 1] = floats(s)[lane], floats(s)[WIDTH + lane]
