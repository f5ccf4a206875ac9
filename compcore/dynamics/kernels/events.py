"""Exact births and deaths by Gillespie's (1977) direct method, with one run in each lane.

Rates that change with the time are thinned (Lewis and Shedler 1979): events are proposed at a
rate that bounds them for a short slice of time, and some are turned down. No run depends on its
neighbours, on the times that are kept, or on where a call ends.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.dynamics.kernels.run_slots import (
    BAD_RATE,
    CLOCK,
    COUNTS,
    FAULT,
    HEADROOM,
    OVER_BOUND,
    PLACE,
    STREAM,
)
from compcore.jit.elementary import log
from compcore.jit.lanes import (
    WIDTH,
    Lanes,
    bits,
    entry_point,
    helper,
    larger,
    routine,
    smaller,
    splat,
    where,
)
from compcore.jit.memory import Pointer, contents, floats, stack_integers, stack_lanes
from compcore.jit.random import uniform

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED, CHANGES, CLOCKED, STATES, propensities

EVENTS, COLUMNS = len(CHANGES), COUNTS + STATES
_ROUNDER = 1.5 * 2.0**52  # adding it leaves a whole number


@helper
def accumulate(n: Pointer, p: Pointer, t: Lanes, sums: Pointer) -> Lanes:
    """The running sums of the events' rates, and their total."""
    propensities(n, p, t, sums)
    for k in range(1, EVENTS):
        sums[k] = sums[k] + sums[k - 1]
    return sums[EVENTS - 1]


@helper
def fire(n: Pointer, sums: Pointer, mark: Lanes) -> None:
    """The event whose stretch of the sums holds the mark, if any does."""
    earlier = splat(0.0) > 0.0
    for k in range(EVENTS):
        reached = mark < sums[k]
        for i in range(STATES):
            if CHANGES[k, i] != 0:
                n[i] = where(reached ^ earlier, n[i] + CHANGES[k, i], n[i])
        earlier = reached


@helper
def all_there(n: Pointer, watched: Any) -> Lanes:
    there = splat(1.0) > 0.0
    for species in range(len(watched)):
        total = splat(0.0)
        for i in range(STATES):
            total = total + watched[species, i] * n[i]
        there = there & (total > 0.0)
    return there


@routine
def keep(
    n: Pointer, until: Pointer, owners: Pointer, written: Pointer, times: Any, kept: Any
) -> Lanes:
    """Note the counts at the times before `until`. Gives each lane's next time."""
    due = stack_lanes(1)
    for lane in range(WIDTH):
        while written[lane] < len(times) and times[written[lane]] < until[lane]:
            for i in range(STATES):
                kept[i, owners[lane], written[lane]] = n[i * WIDTH + lane]
            written[lane] += 1
        floats(due)[lane] = times[written[lane]] if written[lane] < len(times) else math.inf
    return due[0]


@entry_point(
    "f8(f8[::1], f8[:, ::1], i8[::1], f8[::1], i8, f8[:, ::1], f8[::1], f8[:, :, :])", CACHED
)
def advance_runs(
    parameters: Any,
    runs: Any,
    rows: Any,
    season: Any,
    most_steps: int,
    watched: Any,
    times: Any,
    kept: Any,
) -> float:
    """Those `rows` of the `runs`, for so many steps or until they stop. Returns the steps taken.

    `season` holds its start, its end, the time at which to stop and the length of a slice. A run
    also stops once it has lost all the states in a row of `watched`.
    """
    s, n, sums = stack_lanes(COLUMNS), stack_lanes(STATES), stack_lanes(EVENTS)
    shown, until = stack_lanes(STATES), stack_lanes(1)
    owners, written, p = stack_integers(WIDTH), stack_integers(WIDTH), contents(parameters)
    start, end, stop, length, taken = season[0], season[1], season[2], season[3], 0.0
    for first in range(0, len(rows), WIDTH):
        for lane in range(WIDTH):  # spare lanes repeat the last run
            owners[lane], written[lane] = rows[min(first + lane, len(rows) - 1)], 0
            for k in range(COLUMNS):
                floats(s)[k * WIDTH + lane] = runs[owners[lane], k]
            while written[lane] < len(times) and times[written[lane]] < runs[owners[lane], CLOCK]:
                written[lane] += 1
        for i in range(STATES):
            n[i] = s[COUNTS + i]
        t, stream, place, fault, due = s[CLOCK], s[STREAM], s[PLACE], s[FAULT], splat(-math.inf)
        going = t < stop
        for _ in range(most_steps):
            if not bits(going):
                break
            bound, edge = accumulate(n, p, t, sums), splat(stop)
            if CLOCKED:
                done = (((t - start) / length - 0.499999) + _ROUNDER) - _ROUNDER
                edge = smaller(start + (done + 1.0) * length, end)
                bound = larger(accumulate(n, p, 0.5 * (t + edge), sums), bound)
                bound = HEADROOM * larger(accumulate(n, p, edge, sums), bound)
                edge = smaller(edge, stop)
            later = t - log(uniform(stream, place)) / bound
            fires, later = going & (later < edge), smaller(later, edge)
            wrong = ~(bound >= 0.0)
            if CLOCKED:
                total = accumulate(n, p, later, sums)
                wrong = wrong | ~(total >= 0.0)
                fault = where(going & (total > bound), OVER_BOUND, fault)
            if bits(going & (wrong | (due < later))):
                fault, going = where(going & wrong, BAD_RATE, fault), going & ~wrong
                until[0], fires = where(going, later, t), fires & going
                for i in range(STATES):
                    shown[i] = n[i]
                due = keep(floats(shown), floats(until), owners, written, times, kept)
            fire(n, sums, where(fires, uniform(stream, place + 1.0) * bound, math.inf))
            t, place = where(going, later, t), where(going, place + 2.0, place)
            going, taken = going & (t < stop) & all_there(n, watched), taken + WIDTH
        s[CLOCK], s[PLACE], s[FAULT] = t, place, fault
        for i in range(STATES):
            s[COUNTS + i] = n[i]
        for lane in range(WIDTH):
            for k in range(COLUMNS):
                runs[owners[lane], k] = floats(s)[k * WIDTH + lane]
    return taken


@entry_point("void(f8[::1], f8[:, ::1], f8[::1], f8[:, ::1])", CACHED)
def rates_at(parameters: Any, counts: Any, times: Any, out: Any) -> None:
    """By row and event."""
    n, t, rates = stack_lanes(STATES), stack_lanes(1), stack_lanes(EVENTS)
    for first in range(0, len(out), WIDTH):
        for lane in range(WIDTH):
            row = min(first + lane, len(out) - 1)
            floats(t)[lane] = times[min(row, len(times) - 1)]
            for i in range(STATES):
                floats(n)[i * WIDTH + lane] = counts[row, i]
        propensities(n, contents(parameters), t[0], rates)
        for lane in range(min(WIDTH, len(out) - first)):
            for k in range(EVENTS):
                out[first + lane, k] = floats(rates)[k * WIDTH + lane]
