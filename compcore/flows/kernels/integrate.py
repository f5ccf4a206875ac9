"""Adaptive steps for many trajectories of any model, one in each vector lane.

Each lane has its own time and step. A lane that finishes takes the next starting point at once,
so a slow trajectory holds up no other.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.flows.stepper import STAGES, error_rate, stepper
from compcore.jit.lanes import (
    WIDTH,
    Lanes,
    bits,
    entry_point,
    helper,
    larger,
    smaller,
    splat,
    sqrt,
    where,
)
from compcore.jit.memory import (
    Pointer,
    call_address,
    contents,
    floats,
    stack_integers,
    stack_lanes,
)
from compcore.outcomes.codes import FAILED

if TYPE_CHECKING:
    from compcore.flows.kernels.header import CACHED, FINITE

STATES, ANY_FINITE = len(FINITE), any(FINITE)
# The registers: the state, its rates and the last state stored, then the clock.
RATES, LAST = STATES, 2 * STATES
TIME, STEP, GOAL, STEPS, REGISTERS = range(3 * STATES, 3 * STATES + 5)
SLOPES = STAGES * STATES


@helper
def field(system: Any, z: Pointer, out: Pointer) -> None:
    """The rates at z; a species that is absent at the start of the step stays absent."""
    model, p, sign, start = system
    call_address(model, z, p, out)
    for i in range(STATES):
        out[i] = where(start[i] > 0.0, sign * out[i], 0.0)


step = stepper(field)


@helper
def attempt(system: Any, s: Pointer, tolerance: float, reach: Lanes) -> None:
    """Try one step of at most `reach` in each lane."""
    slopes, trial, floor = stack_lanes(SLOPES), stack_lanes(STATES), splat(0.0)
    for i in range(STATES):
        slopes[i], floor = s[RATES + i], floor + s[i]
    h = smaller(smaller(reach, s[STEP]), s[GOAL] - s[TIME])
    step(system, STATES, s, h, slopes, trial)

    # The tolerance is relative, as a rare invader matters; only a dying species has a floor.
    error = splat(0.0)
    for i in range(STATES):
        size = larger(s[i], trial[i]) + (1e-4 * floor if FINITE[i] else splat(1e-30))
        error = error + error_rate(slopes, STATES, i) / size
    error = error * h * (1 / tolerance)
    # The fourth root is cheap in lanes and steers about as well as the fifth.
    factor, moved = smaller(5.0, larger(0.85 / sqrt(sqrt(error)), 0.1)), error <= 1.0
    for i in range(STATES):
        if bits(trial[i] < 0.0):  # after a step across an axis, aim just short of it
            factor = where(
                trial[i] < 0.0, smaller(factor, 0.999 * s[i] / (s[i] - trial[i])), factor
            )
        moved = moved & (trial[i] >= 0.0)

    s[STEP] = where(moved & (h < s[STEP]), s[STEP], h * factor)
    s[TIME] = where(moved, where(h < s[GOAL] - s[TIME], s[TIME] + h, s[GOAL]), s[TIME])
    for i in range(STATES):
        s[i] = where(moved, trial[i], s[i])
        s[RATES + i] = where(moved, slopes[SLOPES - STATES + i], slopes[i])
    s[STEPS] = s[STEPS] + 1.0


@helper
def extinguish(s: Pointer, i: int) -> int:
    """Set to 0 a species that would get there within a moment. Returns the lanes concerned."""
    dying = (s[i] > 0.0) & (s[i] < -(1e-11 * s[TIME] + 1e-300) * s[RATES + i])
    s[i], s[STEP] = where(dying, 0.0, s[i]), where(dying, 0.01 * s[TIME], s[STEP])
    return bits(dying)


@helper
def destination(s: Pointer, equilibria: Any, monotone: bool) -> Lanes:
    """The index of the equilibrium that each lane is sure to reach, or -1.

    With two competitors, once one rises and the other falls they go on so, up to the first
    equilibrium in that direction.
    """
    found, nearest = splat(-1.0), splat(math.inf)
    for index in range(len(equilibria)):
        distance = splat(0.0)
        for i in range(STATES):
            distance = distance + abs(equilibria[index, i] - s[i])
        reached = distance <= equilibria[index, STATES]
        if monotone:
            ahead, below = equilibria[index, 0] - s[0], s[1] - equilibria[index, 1]
            first, second = s[RATES], s[RATES + 1]
            reached = reached | ((first >= 0.0) & (second <= 0.0) & (ahead >= 0.0) & (below >= 0.0))
            reached = reached | ((first <= 0.0) & (second >= 0.0) & (ahead <= 0.0) & (below <= 0.0))
        reached = reached & (distance < nearest)
        found, nearest = where(reached, index, found), where(reached, distance, nearest)
    return found


@helper
def renew(system: Any, s: Pointer, duration: float) -> None:
    """Rates and a first step for the lanes that count their steps from 0."""
    rates, pace, fresh = stack_lanes(STATES), splat(0.0), s[STEPS] <= 0.0
    field(system, s, rates)
    # Only new values are taken, so that no lane's rounding depends on its neighbours.
    for i in range(STATES):
        s[RATES + i] = where(fresh, rates[i], s[RATES + i])
        pace = pace + abs(rates[i]) / (s[i] + 1e-300)
    s[STEP] = where(fresh, smaller(0.02 / pace, 1e-2 * duration + 1e-300), s[STEP])


@entry_point(
    "void(i8, f8[::1], f8[:, ::1], f8[::1], f8[:, ::1], b1, f8, f8, f8, f8[::1], f8, "
    "f8[:, :, ::1], f8[:, ::1], i2[::1])",
    CACHED,
)
def integrate(
    model: int,
    parameters: Any,
    starts: Any,
    times: Any,
    equilibria: Any,
    monotone: bool,
    sign: float,
    tolerance: float,
    most_steps: float,
    box: Any,
    spacing: float,
    states: Any,
    extinction: Any,
    results: Any,
) -> None:
    """Follow each start until the last of `times`, an equilibrium, or the edge of the box.

    A row of `equilibria` is a position and the distance that counts as arrival. If `states` has
    room, it gets the state at each time or, with `spacing`, at that share of the box apart.
    """
    s, arrival = stack_lanes(REGISTERS), stack_lanes(1)
    system, cell, end = (model, contents(parameters), sign, s), floats(s), times[len(times) - 1]
    owners, written = stack_integers(WIDTH), stack_integers(WIDTH)
    room, taken, busy, vacant, stale = states.shape[1], 0, 0, (1 << WIDTH) - 1, 0
    for register in range(REGISTERS):
        s[register] = splat(0.0)

    while True:
        for lane in range(WIDTH if vacant else 0):
            if vacant >> lane & 1:
                for i in range(STATES):
                    cell[i * WIDTH + lane] = starts[taken, i] if taken < len(starts) else 0.0
                if taken < len(starts):
                    cell[TIME * WIDTH + lane] = cell[STEPS * WIDTH + lane] = 0.0
                    cell[GOAL * WIDTH + lane], cell[LAST * WIDTH + lane] = times[0], math.inf
                    owners[lane], written[lane] = taken, 0
                    taken, busy, stale = taken + 1, busy | 1 << lane, 1
        if busy == 0:
            return
        if stale:
            renew(system, s, end)

        arrival[0] = destination(s, equilibria, monotone)
        ended = (arrival[0] >= 0.0) | (s[TIME] >= end)
        for i in range(STATES):
            ended = ended | ~(s[i] <= box[i])
        failed = (s[STEPS] >= most_steps) | ~(s[TIME] + s[STEP] > s[TIME])
        due, reach = s[TIME] >= s[GOAL], splat(math.inf)
        if spacing > 0:
            speed, gone = splat(0.0), splat(0.0)
            for i in range(STATES):
                speed = speed + abs(s[RATES + i]) / box[i]
                gone = gone + abs(s[i] - s[LAST + i]) / box[i]
            due, reach = ~(gone < 0.5 * spacing), spacing / speed

        events, vacant, stale = bits(due | ended | failed) & busy, 0, 0
        for lane in range(WIDTH if events else 0):
            if events >> lane & 1 == 0:
                continue
            owner, over = owners[lane], bits(ended) >> lane & 1
            if written[lane] < room and (spacing > 0 or bits(due) >> lane & 1):
                for i in range(STATES):
                    cell[(LAST + i) * WIDTH + lane] = cell[i * WIDTH + lane]
                    states[owner, written[lane], i] = cell[i * WIDTH + lane]
                written[lane] += 1
                cell[GOAL * WIDTH + lane] = times[min(written[lane], len(times) - 1)]
                over |= written[lane] == room
            if over or bits(failed) >> lane & 1:
                results[owner] = int(floats(arrival)[lane]) if over else FAILED
                vacant |= 1 << lane
        busy &= ~vacant

        attempt(system, s, tolerance, reach)
        for i in range(STATES if ANY_FINITE else 0):
            died = extinguish(s, i) & busy if FINITE[i] else 0
            for lane in range(WIDTH if died else 0):
                if died >> lane & 1:
                    if len(extinction):
                        extinction[owners[lane], i] = cell[TIME * WIDTH + lane]
                    cell[STEPS * WIDTH + lane], stale = 0.0, 1


@entry_point("void(i8, f8[::1], f8[:, ::1], f8[:, ::1])", CACHED)
def velocities(model: int, parameters: Any, points: Any, out: Any) -> None:
    z, rates = stack_lanes(STATES), stack_lanes(STATES)
    for first in range(0, len(points), WIDTH):
        for k in range(STATES * WIDTH):
            floats(z)[k] = points[min(first + k % WIDTH, len(points) - 1), k // WIDTH]
        call_address(model, z, contents(parameters), rates)
        for lane in range(min(WIDTH, len(points) - first)):
            for i in range(STATES):
                out[first + lane, i] = floats(rates)[i * WIDTH + lane]
