"""Counts that scatter about the model's solution: their means, by forward sensitivities.

Abundances are integrated as logarithms, which keeps them positive and gives a rare species the
relative accuracy that count likelihoods need.

A row of the `schedule` holds a time, the index of its first count, and each species' event: 0 for
none, infinity to put it in at its start, or the log of the share that a transfer keeps. After an
event a species rests for its lag. A row of `counts` holds the value, the side on which it is
censored, the scale of its noise, and the weight of each species in its mean. After the
floor of each species comes the length of a map's generation, or 0 for a flow. Then come
the ends of the seasons. The model finds the time and the season after its parameters; -1 less the
season asks for the pulse at its end.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.dynamics.integrator.explicit import STAGES, between, error_rate, stepper
from compcore.fitting.counts.kernels.slots import ABSENT
from compcore.fitting.inference.misfit import misfit
from compcore.jit.lanes import WIDTH, helper, lane_numbers, routine, splat, where
from compcore.jit.memory import (
    Pointer,
    advance,
    call_address,
    floats,
    load_lanes,
    stack_floats,
    stack_lanes,
)

if TYPE_CHECKING:
    from compcore.fitting.counts.kernels.header import BLOCKS, SEASONAL, STATES

# A species' row is its log abundance, its derivatives in the starts, and those in the shared.
SHARED = 1 + STATES
WIDEST, VECTORS = BLOCKS * WIDTH, BLOCKS * STATES + SEASONAL  # with the time in the last
SLOPES, PARTIALS, SQUARE = STAGES * VECTORS, STATES * WIDEST, WIDEST * BLOCKS
TIME, FIRST, EVENTS = range(3)
SEEN, SIDE, SCALE, WEIGHTS = range(4)
ROW = WIDEST  # the numbers that each count gets
# The model's address and number of parameters, logged, slots, floors, edges, schedule and counts.
SETUP = "Tuple((i8[::1], b1[::1], i8[:, ::1], f8[::1], i8[::1], f8[:, ::1], f8[:, ::1]))"


@helper
def slopes(system: Any, state: Pointer, out: Pointer) -> None:
    model, p, width, waking = system
    y, partial = stack_floats(STATES), stack_floats(PARTIALS)
    for i in range(STATES):
        y[i] = max(floats(state)[i * WIDEST], ABSENT)
    if SEASONAL:
        p[width - SHARED] = floats(state)[STATES * WIDEST]
        out[VECTORS - 1] = splat(p[width - SHARED + 1] >= 0)
    call_address(model, y, p, partial)
    for i in range(STATES):
        row = advance(partial, i * width)
        for block in range(BLOCKS):
            column, direct = lane_numbers() + block * WIDTH, load_lanes(row, block * WIDTH)
            total = where((column >= SHARED) & (column < width), direct, 0.0)
            for j in range(STATES):
                total = total + row[1 + j] * state[j * BLOCKS + block]
            total = where(column > 0.0, total, direct)
            out[i * BLOCKS + block] = (
                total if y[i] > ABSENT and waking[i] == math.inf else splat(0.0)
            )


take_step = stepper(slopes)


@routine
def observe(state: Pointer, setup: Any, row: int, out: Pointer) -> None:
    """For each count of that moment, its mean and the derivatives of the mean's logarithm."""
    schedule, counts = setup[5], setup[6]
    for count in range(int(schedule[row, FIRST]), int(schedule[row + 1, FIRST])):
        mean, target = 0.0, advance(out, count * WIDEST)
        for i in range(STATES):
            if counts[count, WEIGHTS + i] != 0:
                part = counts[count, WEIGHTS + i] * math.exp(state[i * WIDEST])
                for j in range(WIDEST):
                    own = state[i * WIDEST + j]
                    target[j] = (
                        target[j] + part / (mean + part) * (own - target[j]) if mean else own
                    )
                mean += part
        target[0] = mean


@helper
def next_stop(schedule: Any, row: int, last: int) -> int:
    """The next moment with an event, or else the last one."""
    while row < last - 1:
        for i in range(STATES):
            if schedule[row, EVENTS + i] != 0:
                return row
        row += 1
    return row


@helper
def bury(state: Pointer, floors: Any) -> bool:
    """Make each species that is below its floor absent, and say whether there was one."""
    cell, found = floats(state), False
    for i in range(STATES):
        if ABSENT != cell[i * WIDEST] < floors[i]:
            for j in range(BLOCKS):
                state[i * BLOCKS + j] = splat(0.0)
            cell[i * WIDEST], found = ABSENT, True
    return found


@routine
def pass_seasons(
    system: Any, state: Pointer, floors: Any, origin: float, t: float, onward: bool
) -> float:
    """Close each season that has ended by `t`, and give the start of the period that follows.

    A pulse that opens the next period is made only when going `onward`, after the counts.
    """
    p, place, k = system[1], system[2] - SHARED + 1, stack_lanes(VECTORS)
    count, period = len(floors) - STATES - 1, floors[len(floors) - 1]
    while origin + floors[STATES + 1 + int(p[place])] <= t + 1e-9 * period:
        season = p[place]
        p[place] = -1 - season
        slopes(system, state, k)
        for j in range(VECTORS):
            state[j] = state[j] + k[j]
        bury(state, floors)
        p[place] = (season + 1) % count
        if season + 1 == count:
            origin += period
            if not onward:
                break
    return origin


@routine
def integrate(
    system: Any, setup: Any, start: Pointer, first: int, last: int, tolerance: float, out: Pointer
) -> int:
    """The counts of one series. Returns the work in steps, negated if it blows up."""
    _, p, own, waking = system
    _, _, slots, floors, _, schedule, _ = setup
    state, trial, passed = stack_lanes(VECTORS), stack_lanes(VECTORS), stack_lanes(VECTORS)
    k = stack_lanes(SLOPES)
    cell, width = floats(state), SHARED + slots.shape[1]
    for j in range(VECTORS):
        state[j] = splat(0.0)
    for i in range(STATES):
        cell[i * WIDEST], waking[i] = ABSENT, math.inf
    t, steps, stale = schedule[first, TIME], 1, True
    step = 0.3 * tolerance**0.2 * (schedule[last - 1, TIME] - t)

    row, origin, period, spare = first, 0.0, floors[len(floors) - 1], 4000
    if SEASONAL:
        origin, season = math.floor(t / period + 1e-9) * period, 0
        while 1e-9 * period < t - origin >= floors[STATES + 1 + season] - 1e-9 * period:
            season += 1
        p[own - SHARED + 1], state[VECTORS - 1] = season, splat(t / (floors[STATES] or 1.0))
        spare += int(400 * (len(floors) - STATES) * (schedule[last - 1, TIME] - t) / period)
    while row < last:
        stop = next_stop(schedule, row, last)
        generation = floors[STATES]
        while generation > 0 and t + 0.999999 * generation <= schedule[stop, TIME]:
            while schedule[row, TIME] < t + 0.999999 * generation:
                observe(cell, setup, row, out)
                row += 1
            if SEASONAL:
                origin = pass_seasons(system, state, floors, origin, t, True)
            slopes(system, state, k)
            for j in range(VECTORS):
                state[j] = state[j] + k[j]
            t, steps = t + generation, steps + 1
            if SEASONAL:
                origin = pass_seasons(system, state, floors, origin, t, False)
            bury(state, floors)
            for i in range(STATES):
                if not cell[i * WIDEST] < -ABSENT:
                    return -steps
        while generation == 0 and t < schedule[stop, TIME]:
            goal, woken, turn = schedule[stop, TIME], -1, math.inf
            if SEASONAL:
                if stale:
                    origin = pass_seasons(system, state, floors, origin, t, True)
                turn = origin + floors[STATES + 1 + int(p[own - SHARED + 1])]
                goal = goal if goal < turn + 1e-9 * period else turn
                step = min(step, period / 8)
            for i in range(STATES):
                if waking[i] <= t:
                    woken = i
                goal = min(goal, waking[i])
            if woken >= 0:
                waking[woken], stale = math.inf, True
            if stale:
                slopes(system, state, k)
                stale = False
            if woken >= 0:  # a longer lag takes away the growth of that moment
                cell[woken * WIDEST + own + woken] -= floats(k)[woken * WIDEST]
                stale = True
                continue
            steps += 1
            if steps > spare + 40 * (row - first):
                return -steps
            h = min(step, goal - t)
            take_step(system, VECTORS, state, splat(h), k, trial)
            error = 0.0
            for i in range(STATES):
                error += error_rate(floats(k), VECTORS * WIDTH, i * WIDEST)
            error *= h / tolerance
            if not error <= 1:
                step = h * (max(0.1, 0.9 * error**-0.2) if error < math.inf else 0.1)
                continue
            if h == step:
                step *= min(5.0, 0.9 * (error + 1e-10) ** -0.2)
            before, t = t, goal if h == goal - t else t + h
            turned = SEASONAL and t >= turn - 1e-9 * period
            while row < stop and schedule[row, TIME] <= (t - 2e-9 * period if turned else t):
                share = (schedule[row, TIME] - before) / h
                for j in range(VECTORS):
                    passed[j] = between(state[j], trial[j], k, VECTORS, j, h, share)
                observe(floats(passed), setup, row, out)
                row += 1
            for j in range(VECTORS):
                state[j], k[j] = trial[j], k[(STAGES - 1) * VECTORS + j]
            stale = bury(state, floors)
            if turned:
                origin, stale = pass_seasons(system, state, floors, origin, t, False), True
                while row < stop and schedule[row, TIME] <= t + 1e-9 * period:
                    observe(cell, setup, row, out)
                    row += 1
        for same in range(row, stop):  # moments that no step passed
            observe(cell, setup, same, out)
        for i in range(STATES):
            event = schedule[stop, EVENTS + i]
            if event == math.inf:
                cell[i * WIDEST], cell[i * WIDEST + 1 + i] = start[i], 1.0
            elif cell[i * WIDEST] > ABSENT:
                cell[i * WIDEST] += event
            if event != 0:
                waking[i], stale = t + p[own - SHARED + i] if width > own else math.inf, True
        observe(cell, setup, stop, out)
        row = stop + 1
    return steps + (last - first) // 4


@routine
def trajectories(setup: Any, unknowns: Pointer, tolerance: float, out: Pointer) -> int:
    """The counts of all series. Returns the steps taken, negated if one blows up."""
    model, logged, slots, _, edges, _, _ = setup
    p, waking, total = stack_floats(WIDEST), stack_floats(STATES), 0
    system = (model[0], p, SHARED + model[1], waking)
    for series in range(len(edges) - 1):
        for j in range(slots.shape[1]):
            slot = slots[series, j]
            p[j] = math.exp(unknowns[slot]) if logged[slot] else unknowns[slot]
        start = advance(unknowns, len(logged) + STATES * series)
        steps = integrate(system, setup, start, edges[series], edges[series + 1], tolerance, out)
        if steps < 0:
            return steps - total
        total += steps
    return total


@routine
def linearise(setup: Any, noise: int, offset: float, means: Pointer, system: Pointer) -> float:
    """The deviance. Each series gets a block of `system`: row 0 is the gradient, then a Hessian."""
    _, _, slots, _, edges, schedule, counts = setup
    width, total, sums = SHARED + slots.shape[1], 0.0, stack_lanes(SQUARE)
    for series in range(len(edges) - 1):
        for j in range(width * BLOCKS):
            sums[j] = splat(0.0)
        first, last = schedule[edges[series], FIRST], schedule[edges[series + 1], FIRST]
        for c in range(int(first), int(last)):
            mean = advance(means, c * WIDEST)
            deviance, slope, curvature = misfit(
                noise, offset, mean[0], counts[c, SEEN], counts[c, SIDE], counts[c, SCALE]
            )
            total += deviance
            for block in range(BLOCKS):
                row = load_lanes(mean, block * WIDTH)
                sums[block] = sums[block] + slope * row
                for a in range(1, width):
                    sums[a * BLOCKS + block] = sums[a * BLOCKS + block] + curvature * mean[a] * row
        target = advance(system, series * width * width)
        for a in range(width):
            for b in range(width):
                target[a * width + b] = floats(sums)[a * WIDEST + b]
            if a and not abs(target[a * width + a]) < 1e200:
                return math.inf
    return total if total < math.inf else math.inf


@helper
def size_of(deviance: float, setup: Any) -> float:
    """What a gain is measured against."""
    return deviance


@helper
def unit_of(j: int, setup: Any) -> float:
    """A change of that parameter which is not large."""
    return 1.0
