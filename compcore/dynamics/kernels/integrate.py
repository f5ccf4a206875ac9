"""Many orbits of any model, one in each vector lane, with its own parameters, time and step.

A lane that finishes takes the next start at once, so a slow orbit holds up no other. No lane's
arithmetic depends on its neighbours.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.dynamics.integrator.adaptive import (
    ARMED,
    BLOCKED,
    CAP,
    GOAL,
    MOST_BLOCKED,
    STATE,
    STEP,
    STEPS,
    STIFF,
    TAKEN,
    TIME,
    slack,
    stepping,
)
from compcore.dynamics.integrator.endings import (
    ACROSS,
    CROSSED,
    HIGH,
    LEFT,
    LOGGED,
    LOW,
    ORDERS,
    REACHED,
    REST,
    RESTED,
    WAY,
)
from compcore.jit.elementary import exp
from compcore.jit.lanes import (
    WIDTH,
    Lanes,
    bits,
    entry_point,
    helper,
    larger,
    smaller,
    splat,
    where,
)
from compcore.jit.memory import Pointer, call_address, contents, floats, stack_integers, stack_lanes
from compcore.outcomes.codes import FAILED, FINISHED, OUTSIDE
from compcore.outcomes.criteria import CRITERIA

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED, STATES

# After the state: its rates, its highest value so far, the state unlogged, and the last one stored.
RATES, PEAK, PLAIN, LAST, REGISTERS = (STATE + k * STATES for k in range(1, 6))
FADED, COLLAPSED = CRITERIA.faded, CRITERIA.collapsed

field, try_step, renew, extinguish = stepping(STATES)


@helper
def destination(s: Pointer, traps: Any, scales: Any, monotone: bool) -> Lanes:
    """The index of the equilibrium that each lane is sure to reach, or -1.

    With two competitors, once one rises and the other falls they go on so, up to the first
    equilibrium in that direction.
    """
    found, nearest = splat(-1.0), splat(math.inf)
    for index in range(len(traps)):
        distance = splat(0.0)
        for i in range(STATES):
            distance = distance + abs(traps[index, i] - s[PLAIN + i]) * scales[i]
        reached = distance <= traps[index, STATES]
        if monotone:
            ahead, below = traps[index, 0] - s[PLAIN], s[PLAIN + 1] - traps[index, 1]
            first, second = s[RATES], s[RATES + 1]
            reached = reached | ((first >= 0.0) & (second <= 0.0) & (ahead >= 0.0) & (below >= 0.0))
            reached = reached | ((first <= 0.0) & (second >= 0.0) & (ahead <= 0.0) & (below <= 0.0))
        reached = reached & (distance < nearest)
        found, nearest = where(reached, index, found), where(reached, distance, nearest)
    return found


@helper
def faded(s: Pointer, form: Any, i: int, folds: float) -> Lanes:
    z, peak = s[STATE + i], s[PEAK + i]
    return (s[RATES + i] <= 0.0) & (
        z <= (peak - folds if form[LOGGED, i] else peak * math.exp(-FADED))
    )


@helper
def resting(s: Pointer, form: Any) -> Lanes:
    """Each species is still or has faded. Near a singular origin, two faded ones may yet return."""
    calm = all_faded = extinct = s[REST] > 0.0
    for i in range(STATES):
        s[PEAK + i] = larger(s[PEAK + i], s[STATE + i])
        size = splat(1.0) if form[LOGGED, i] else s[STATE + i]
        gone = faded(s, form, i, FADED)
        calm = calm & (gone | (abs(s[RATES + i]) <= s[REST] * size))
        all_faded, extinct = all_faded & gone, extinct & faded(s, form, i, COLLAPSED)
        if form[LOGGED, i]:  # after a vast peak, even a common species is far below it
            extinct = extinct & (s[STATE + i] < -COLLAPSED)
    return (calm & ~all_faded) | extinct


@helper
def approach(s: Pointer) -> tuple[Lanes, Lanes]:
    """Which lanes are at their section, and the time that each would take to get there."""
    gap, speed, height = (s[ACROSS] - s[STATE]) * s[WAY], s[RATES] * s[WAY], s[STATE + 1]
    near = abs(gap) <= slack(s, speed)
    s[ARMED] = where((gap > 0.0) & ~near, 1.0, s[ARMED])
    heading = (speed > 0.0) & (height >= s[LOW]) & (height <= s[HIGH]) & (s[ARMED] > 0.0)
    return heading & near, where(heading & (near | (gap > 0.0)), gap / speed, math.inf)


@entry_point(
    "void(i8, b1[:, ::1], f8[::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[::1], f8[:, ::1], "
    "f8[::1], b1, f8, f8, f8[::1], f8, f8[:, :, ::1], f8[:, ::1], f8[:, ::1], i2[::1])",
    CACHED,
)
def integrate(
    model: int,
    form: Any,
    work: Any,
    parameters: Any,
    starts: Any,
    orders: Any,
    times: Any,
    traps: Any,
    scales: Any,
    monotone: bool,
    sign: float,
    most_steps: float,
    box: Any,
    spacing: float,
    states: Any,
    extinction: Any,
    finals: Any,
    results: Any,
) -> None:
    """Follow each start until the last of `times`, a trap, its section, rest, or the box's edge.

    `parameters` and `orders` have a row for each start, or one for all. `work` is what the model
    reads: a vector for each parameter, and then its own numbers. A row of `traps` is a position
    and the distance, weighed by `scales`, that counts as arrival. If `states` has room, it gets
    the state at each time or, with `spacing`, at that share of the box apart. If it also has
    room for the rates and the length of a step, it gets all three after each one. The time itself
    would stand still once a slow passage has made it large.
    """
    s, arrival, wait = stack_lanes(REGISTERS), stack_lanes(1), stack_lanes(1)
    system, cell, end = (model, contents(work), sign, s, form), floats(s), times[len(times) - 1]
    owners, written = stack_integers(WIDTH), stack_integers(WIDTH)
    capacity, taken, busy, vacant, stale = states.shape[1], 0, 0, (1 << WIDTH) - 1, 0
    sectioned, rests, logging = False, False, states.shape[2] > STATES
    for row in range(len(orders)):
        sectioned, rests = sectioned or orders[row, WAY] != 0, rests or orders[row, REST] > 0
    for register in range(REGISTERS):
        s[register] = splat(0.0)

    while True:
        for lane in range(WIDTH if vacant else 0):
            if vacant >> lane & 1 and taken < len(starts):
                for k in range(parameters.shape[1] if len(parameters) > 1 or taken < WIDTH else 0):
                    work[k * WIDTH + lane] = parameters[min(taken, len(parameters) - 1), k]
                for k in range(ORDERS):
                    cell[k * WIDTH + lane] = orders[min(taken, len(orders) - 1), k]
                for i in range(STATES):
                    cell[(STATE + i) * WIDTH + lane] = cell[(PEAK + i) * WIDTH + lane] = starts[
                        taken, i
                    ]
                for register in (TIME, STEPS, STIFF, BLOCKED, ARMED, TAKEN):
                    cell[register * WIDTH + lane] = 0.0
                cell[CAP * WIDTH + lane] = cell[LAST * WIDTH + lane] = math.inf
                cell[GOAL * WIDTH + lane], owners[lane], written[lane] = times[0], taken, 0
                taken, busy, stale = taken + 1, busy | 1 << lane, 1
        if busy == 0:
            return
        if stale:
            renew(system, end)

        left = splat(0.0) > 0.0
        for i in range(STATES):
            s[PLAIN + i] = exp(s[STATE + i]) if form[LOGGED, i] else s[STATE + i]
            left = left | (s[PLAIN + i] > box[i])
        arrival[0] = destination(s, traps, scales, monotone)
        stuck = (s[STEPS] >= most_steps) | ~(s[STEP] > 0.0)
        if end < math.inf:
            stuck = stuck | ~(s[TIME] + s[STEP] > s[TIME])
        ending = where(s[BLOCKED] > MOST_BLOCKED, OUTSIDE, where(stuck, FAILED, math.inf))
        ending = where(left, LEFT, where(s[TIME] >= end, FINISHED, ending))
        due, reach, wait[0] = s[TIME] >= s[GOAL], splat(math.inf), splat(0.0)
        if rests:
            ending = where(resting(s, form), RESTED, ending)
        if sectioned:
            there, reach = approach(s)
            ending, wait[0] = where(there, CROSSED, ending), where(there, reach, 0.0)
        if spacing > 0:
            speed, gone = splat(0.0), splat(0.0)
            for i in range(STATES):
                speed = (
                    speed
                    + abs(s[RATES + i]) * (s[PLAIN + i] if form[LOGGED, i] else splat(1.0)) / box[i]
                )
                gone = gone + abs(s[PLAIN + i] - s[LAST + i]) / box[i]
            due, reach = ~(gone < 0.5 * spacing), smaller(reach, spacing / speed)
        if logging:
            due = (s[TAKEN] > 0.0) | ~(s[LAST] < math.inf)
        arrival[0] = where(arrival[0] >= 0.0, arrival[0], ending)

        events, vacant, stale = bits(due | (arrival[0] < math.inf)) & busy, 0, 0
        for lane in range(WIDTH if events else 0):
            if events >> lane & 1 == 0:
                continue
            owner, result = owners[lane], floats(arrival)[lane]
            if written[lane] < capacity and (spacing > 0 or bits(due) >> lane & 1):
                for i in range(STATES):
                    cell[(LAST + i) * WIDTH + lane] = cell[(PLAIN + i) * WIDTH + lane]
                    states[owner, written[lane], i] = cell[(STATE + i) * WIDTH + lane]
                for i in range(STATES * logging):
                    states[owner, written[lane], STATES + i] = cell[(RATES + i) * WIDTH + lane]
                    states[owner, written[lane], 2 * STATES] = cell[TAKEN * WIDTH + lane]
                written[lane] += 1
                cell[GOAL * WIDTH + lane] = times[min(written[lane], len(times) - 1)]
                result = FINISHED if written[lane] == capacity and result == math.inf else result
            if result < math.inf:
                results[owner], vacant = int(result), vacant | 1 << lane
                for i in range(STATES if len(finals) else 0):
                    z = cell[(STATE + i) * WIDTH + lane]
                    if result == CROSSED:
                        z += floats(wait)[lane] * cell[(RATES + i) * WIDTH + lane]
                    if result == RESTED and bits(faded(s, form, i, FADED)) >> lane & 1:
                        z = -math.inf if form[LOGGED, i] else 0.0
                    finals[owner, i] = z
                    finals[owner, STATES] = cell[TIME * WIDTH + lane] + floats(wait)[lane]
        busy &= ~vacant

        try_step(system, reach, busy, sectioned)
        for i in range(STATES):
            died = extinguish(s, form, i) & busy if form[REACHED, i] or form[LOGGED, i] else 0
            for lane in range(WIDTH if died else 0):
                if died >> lane & 1:
                    if len(extinction) and math.isnan(extinction[owners[lane], i]):
                        extinction[owners[lane], i] = cell[TIME * WIDTH + lane]
                    cell[STEPS * WIDTH + lane], stale = 0.0, 1


@entry_point("void(i8, f8[::1], f8[:, ::1], f8[:, :, ::1], f8[:, :, ::1])", CACHED)
def velocities(model: int, work: Any, parameters: Any, points: Any, out: Any) -> None:
    """out[row, k] is at points[row, k]. The two inputs may have one row for all."""
    z, rates = stack_lanes(STATES), stack_lanes(STATES)
    for first in range(0, len(out), WIDTH):
        for k in range(parameters.shape[1] * WIDTH if len(parameters) > 1 or first == 0 else 0):
            work[k] = parameters[min(first + k % WIDTH, len(parameters) - 1), k // WIDTH]
        for place in range(out.shape[1]):
            for k in range(STATES * WIDTH):
                floats(z)[k] = points[min(first + k % WIDTH, len(points) - 1), place, k // WIDTH]
            call_address(model, z, contents(work), rates)
            for lane in range(min(WIDTH, len(out) - first)):
                for i in range(STATES):
                    out[first + lane, place, i] = floats(rates)[i * WIDTH + lane]
