"""One period of a seasonal model, as the step of a map, with one orbit in each lane.

Each lane lands on the end of each of its seasons. The time is one more state, in periods.
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from compcore.dynamics.integrator.adaptive import (
    BLOCKED,
    CAP,
    GOAL,
    MOST_BLOCKED,
    NO_INFLOW,
    STATE,
    STEP,
    STEPS,
    STIFF,
    TIME,
    stepping,
)
from compcore.dynamics.integrator.endings import LOGGED, REACHED, TOLERANCE
from compcore.dynamics.kernels import season_slots
from compcore.jit.elementary import exp, log, power
from compcore.jit.lanes import (
    WIDTH,
    Lanes,
    bits,
    callback,
    helper,
    larger,
    routine,
    smaller,
    splat,
    sqrt,
    where,
)
from compcore.jit.memory import Pointer, advance, call_address, stack_lanes, vectors
from compcore.outcomes.criteria import CRITERIA

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED, CLOCKED, COORDINATES, DISCRETE, STATES

SIZE = STATES + CLOCKED
# Whether each state is logged, open and reached, as `stepping` takes it; and its root.
FORM = np.array([*(own[:3] for own in COORDINATES), (True, False, False)]).T.copy()
ROOTS = np.array([own[4] for own in COORDINATES], float)
LIFTED = np.array([own[3] for own in COORDINATES])  # a logarithm only within the period
OUTER = FORM[LOGGED, :STATES] & ~LIFTED  # one for the map too
REGISTERS, ANSWERS = STATE + 2 * SIZE, season_slots.AFTER + STATES
# An absent species rides along as this logarithm, to show how it would grow. So does one that is
# so deep that its changes would be lost to rounding.
TRACE, ROUNDED, LARGEST = -3e4, -1e9, CRITERIA.unbounded
# In one season; and at a rough tolerance, which serves trials from starts that may be absurd.
MOST_STEPS, ROUGH_STEPS, ROUGH = 300_000, 6000, 5e-6

field, try_step, renew, extinguish = stepping(SIZE)


@helper
def integrate(system: Any, longest: Lanes, failed: Lanes) -> Lanes:
    """Up to each lane's goal. A lane that `failed` has NaN, or infinity if it grew too large."""
    s = system[3]
    budget = where(s[TOLERANCE] > ROUGH, ROUGH_STEPS, MOST_STEPS)
    s[STEPS] = s[STIFF] = s[BLOCKED] = splat(0.0)
    s[CAP], stale = longest * (1 / 16 if CLOCKED else math.inf), True
    while bits(s[TIME] < s[GOAL]):
        busy = bits(s[TIME] < s[GOAL])
        if stale:
            renew(system, math.inf)
            s[STEP] = smaller(where(s[STEPS] > 0.0, s[STEP], 10.0 * s[STEP]), longest)
        try_step(system, splat(math.inf), busy, False)
        stale, going = False, s[TIME] < s[GOAL]
        stuck = (s[STEPS] > budget) | (s[BLOCKED] > MOST_BLOCKED) | ~(s[TIME] + s[STEP] > s[TIME])
        rising = splat(0.0) > 0.0
        for i in range(STATES):
            z = s[STATE + i]
            if FORM[REACHED, i] and extinguish(s, FORM, i) & busy:
                s[STEPS], stale = where(s[STATE + i] < z, 0.0, s[STEPS]), True
                stuck = stuck & ~(s[STATE + i] < z)
            vast = z > (math.log(LARGEST) if FORM[LOGGED, i] else LARGEST)
            size = splat(1.0) if FORM[LOGGED, i] else z
            stuck = stuck | vast
            rising = rising | vast | (s[STATE + SIZE + i] * s[TIME] > 1e9 * size)
        failed = where(stuck & going, where(rising, math.inf, math.nan), failed)
        s[GOAL] = where(stuck & going, s[TIME], s[GOAL])
    return failed


@helper
def fed(old: Lanes, new: Lanes) -> Lanes:
    return where((old <= 0.0) & (new < NO_INFLOW), 0.0, new)


@helper
def iterate(system: Any, period: Lanes) -> None:
    model, p, _, s, _ = system
    out = stack_lanes(SIZE)
    while bits(s[TIME] + 0.5 < s[GOAL]):
        going = s[TIME] + 0.5 < s[GOAL]
        if CLOCKED:
            s[STATE + STATES] = s[TIME] / period
        call_address(model, advance(s, STATE), p, out)
        for i in range(STATES):
            new = where(out[i] >= 0.0, fed(s[STATE + i], out[i]), math.nan)
            new = s[STATE + i] + out[i] if FORM[LOGGED, i] else new
            s[STATE + i] = where(going, new, s[STATE + i])
        s[TIME] = where(going, s[TIME] + 1.0, s[TIME])


@routine
def cross(z: Pointer, p: Pointer, out: Pointer) -> None:
    """As a map's step: the change of each logarithm, or else the next population."""
    s, told, slots = stack_lanes(REGISTERS), stack_lanes(ANSWERS), vectors(p)
    system = (int(p[season_slots.RATES * WIDTH]), p, 1.0, s, FORM)
    seasons = int(p[season_slots.SEASONS * WIDTH])
    for k in range(REGISTERS):
        s[k] = splat(0.0)
    for i in range(STATES):
        rooted = z[i] if ROOTS[i] == 1 else power(z[i], splat(1 / ROOTS[i]))
        rooted = log(z[i]) if LIFTED[i] else rooted
        s[STATE + i] = out[i] = where(rooted > ROUNDED, rooted, TRACE)
    s[TOLERANCE], end, failed = slots[season_slots.PRECISION], splat(0.0), splat(0.0)
    for season in range(int(p[season_slots.COUNT * WIDTH])):
        slots[season_slots.SEASON] = splat(season)
        call_address(seasons, advance(s, STATE), p, told)
        period = slots[season_slots.LENGTH] = told[season_slots.PERIOD]
        for k in range(season_slots.AFTER - season_slots.VALUES):
            slots[season_slots.SWITCHES + k] = told[season_slots.VALUES + k]
        start, stop = slots[season_slots.START] * period, slots[season_slots.STOP] * period
        s[TIME], end = larger(end, start), end + told[season_slots.DURATION]
        s[GOAL] = where(abs(failed) <= 0.0, larger(smaller(end, stop), s[TIME]), s[TIME])
        if CLOCKED:
            s[STATE + STATES] = s[TIME] / period
        if DISCRETE:
            iterate(system, period)
        else:
            failed = integrate(system, period, failed)
        if bits(told[season_slots.PULSED] > 0.0):
            call_address(seasons, advance(s, STATE), p, told)
            # One at the very start of the period comes after the state at that time.
            moment = larger(end - 1e-11 * period, 1e-300)
            for i in range(STATES):
                new = told[season_slots.AFTER + i]
                if LIFTED[i]:
                    new = where(new < NO_INFLOW, smaller(s[STATE + i], TRACE), log(new))
                elif FORM[LOGGED, i]:
                    new = s[STATE + i] + new
                else:
                    new = fed(s[STATE + i], larger(0.0, new))
                s[STATE + i] = where((start < moment) & (moment <= stop), new, s[STATE + i])
    for i in range(STATES):
        last = s[STATE + i] if ROOTS[i] == 1 else power(s[STATE + i], splat(ROOTS[i]))
        last = where(last > math.log(NO_INFLOW), exp(last), 0.0 * last) if LIFTED[i] else last
        out[i] = (last - out[i] if OUTER[i] else last) + failed


@callback(CACHED)
def plain_step(z: Pointer, p: Pointer, out: Pointer) -> None:
    cross(vectors(z), p, vectors(out))


@callback(CACHED)
def sloped_step(given: Pointer, p: Pointer, answer: Pointer) -> None:
    """With the Jacobian in the map's own states. For absent ones it is in the populations."""
    z, out, moved, other = vectors(given), vectors(answer), stack_lanes(STATES), stack_lanes(STATES)
    cross(z, p, out)
    share = sqrt(vectors(p)[season_slots.PRECISION])
    for j in range(STATES):
        there = z[j] > (-math.inf if OUTER[j] else 1e-280)
        nudge = share if OUTER[j] else where(there, share * z[j], 1e-140)
        for i in range(STATES):
            moved[i], other[i] = z[i] + nudge if i == j else z[i], out[i]
        if bits(there) or not OUTER[j]:
            cross(moved, p, other)
        for i in range(STATES):
            slope = (other[i] - out[i]) / nudge + (1.0 if i == j and OUTER[i] else 0.0)
            if OUTER[i]:
                gain = power(splat(math.e), smaller(out[i], 200.0)) if i == j else splat(0.0)
                slope = where(z[i] > -math.inf, where(there, slope, 0.0), gain)
            else:
                slope = where(there | (z[i] <= 1e-280), slope, 0.0)
            out[STATES * (i + 1) + j] = slope
