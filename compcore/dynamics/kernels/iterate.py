"""Iteration of any map, with one orbit in each lane.

A state is a logarithm, to which the model's step adds, or else the population itself. After the
next values, the sloped step gives the Jacobian in the populations, by rows.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.dynamics.kernels.measures import (
    BLOCKS,
    ENDING,
    EXPONENT,
    GAP,
    GOING,
    GROWTH,
    LAST,
    LEAST,
    LONGEST_PERIOD,
    MOST,
    NEGATIVE,
    OVERFLOWED,
    PERIOD,
    PRESENT,
    SINGLES,
    UNDEFINED,
)
from compcore.jit.elementary import exp, log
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
from compcore.jit.memory import Pointer, advance, call_address, floats, stack_lanes
from compcore.outcomes.criteria import CRITERIA

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED, STATES

OUTPUTS, COLUMNS = STATES + STATES * STATES, SINGLES + BLOCKS * STATES
Z, LOW, HIGH, MEAN, THERE = (SINGLES + k * STATES for k in (LAST, LEAST, MOST, GROWTH, PRESENT))
MOST_PARAMETERS = 64
HUGE, RARE, UNDERFLOW = CRITERIA.unbounded, CRITERIA.rare, CRITERIA.underflow
FALLING, REPEATS, SLACK = CRITERIA.falling_steps, CRITERIA.repeats_steps, CRITERIA.period_slack
BETWEEN_SCALINGS = 8  # steps of the tangent vector
ROUNDING = 1e-14


@helper
def load(rows: Any, first: int, count: int, out: Pointer) -> None:
    """The last row fills the spare lanes, and a single one serves all orbits."""
    for lane in range(WIDTH):
        row = min(first + lane, count - 1, len(rows) - 1)
        for k in range(rows.shape[1]):
            floats(out)[WIDTH * k + lane] = rows[row, k]


@helper
def step(address: int, logged: Any, p: Pointer, m: Pointer, out: Pointer) -> None:
    """An orbit that ends keeps the last state that it had."""
    z, ending = advance(m, Z), splat(0.0)
    call_address(address, z, p, out)
    for i in range(STATES):
        if logged[i]:
            m[MEAN + i] = m[MEAN + i] + out[i]
            out[i] = where(z[i] > -math.inf, z[i] + out[i], -math.inf)
            fine = out[i] < math.log(HUGE)
        else:
            fine = (out[i] >= 0.0) & (out[i] < HUGE)
        if bits(~fine):
            why = where(out[i] > 0.0, OVERFLOWED, where(out[i] < 0.0, NEGATIVE, UNDEFINED))
            ending = where(fine, ending, larger(ending, why))
    if bits((ending > 0.0) | (m[ENDING] > 0.0)):
        m[ENDING] = where(m[ENDING] > 0.0, m[ENDING], ending)
        for i in range(STATES):
            out[i] = where(m[ENDING] > 0.0, z[i], out[i])
    for i in range(STATES):
        z[i] = out[i]


@helper
def rescale(tangent: Pointer, z: Pointer) -> Lanes:
    """Make it a unit vector, and give the logarithm of its length. It stays in the orbit's face."""
    length = splat(1e-300)
    for i in range(STATES):
        length = length + abs(tangent[i])
    inverse = 1.0 / length
    for i in range(STATES):
        # A trace in every direction, as a Jacobian with zeros could lose the fastest for good.
        tangent[i] = where(z[i] > -math.inf, tangent[i] * inverse + 1e-100, 0.0)
    return log(length)


@helper
def watch(address: int, logged: Any, p: Pointer, m: Pointer, settling: int, steps: int) -> None:
    """The first `settling` steps only turn the tangent vector into the fastest direction.

    The states halfway through are left in the place of PRESENT.
    """
    out, tangent, turned = stack_lanes(OUTPUTS), stack_lanes(STATES), stack_lanes(STATES)
    for i in range(STATES):
        tangent[i] = where(m[Z + i] > -math.inf, 1.0 / (1.3 + i * i), 0.0)
    for k in range(-settling, steps):
        if k == 0:
            rescale(tangent, advance(m, Z))
            m[EXPONENT] = splat(0.0)
            for i in range(STATES):
                m[LOW + i], m[HIGH + i], m[MEAN + i] = splat(math.inf), splat(-math.inf), splat(0.0)
        for i in range(STATES * (k == steps // 2)):
            m[THERE + i] = m[Z + i]
        step(address, logged, p, m, out)
        for i in range(STATES):
            m[LOW + i], m[HIGH + i] = smaller(m[LOW + i], m[Z + i]), larger(m[HIGH + i], m[Z + i])
            turned[i] = out[STATES * (i + 1)] * tangent[0]
            for j in range(1, STATES):
                turned[i] = turned[i] + out[STATES * (i + 1) + j] * tangent[j]
        for i in range(STATES):
            tangent[i] = turned[i]
        if (k + 1) % BETWEEN_SCALINGS == 0 or k + 1 == steps:
            m[EXPONENT] = m[EXPONENT] + rescale(tangent, advance(m, Z))
    m[EXPONENT] = m[EXPONENT] * (1 / steps)


@helper
def find_period(address: int, logged: Any, p: Pointer, m: Pointer, longest: int) -> None:
    """The limit is at most d / (1 - exp(exponent q)) away, if q steps move an orbit by d.

    Its period is then the first q that moves it no more than that distance explains. A plain
    tolerance would double the period wherever an orbit closes in slowly from alternate sides.
    """
    out, start, moves = stack_lanes(OUTPUTS), stack_lanes(STATES), stack_lanes(LONGEST_PERIOD)
    for i in range(STATES):
        start[i] = m[Z + i]
    factor, kept, m[GAP] = exp(m[EXPONENT]), splat(1.0), splat(math.inf)
    for q in range(longest):
        step(address, logged, p, m, out)
        moves[q], kept = splat(0.0), kept * factor
        for i in range(STATES):
            apart = abs(m[Z + i] - start[i])
            if not logged[i]:  # a stage may die out in every other step, and still be there
                apart = apart / (m[Z + i] + start[i] + RARE * m[HIGH + i] + 1e-300)
            moves[q] = moves[q] + where(m[THERE + i] > 0.0, apart, 0.0)
        # An orbit that repeats but for rounding is on its limit, even if that is not stable.
        gap = where(kept < 1.0, moves[q] / (1.0 - kept), where(moves[q] > ROUNDING, math.inf, 0.0))
        m[GAP] = smaller(gap, m[GAP])
        if bits(m[GAP] > 1e-12) == 0:
            longest = q + 1
            break
    m[PERIOD] = splat(0.0)
    slack = SLACK[0] * m[GAP] + smaller(SLACK[1] * m[GAP], SLACK[2]) + 1e-8
    for q in range(longest - 1, -1, -1):
        m[PERIOD] = where((moves[q] <= slack) & (m[GAP] < REPEATS), q + 1.0, m[PERIOD])


@entry_point(
    "void(i8, i8, b1[::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], i8, i8, i8, f8[:, ::1])", CACHED
)
def measure(
    plain: int,
    sloped: int,
    logged: Any,
    parameters: Any,
    starts: Any,
    scales: Any,
    transient: int,
    window: int,
    longest: int,
    measures: Any,
) -> None:
    """A row of measures for each start, over `window` steps that follow the `transient` ones."""
    p, m, out = stack_lanes(MOST_PARAMETERS), stack_lanes(COLUMNS), stack_lanes(OUTPUTS)
    scale, growth, settling = stack_lanes(STATES), stack_lanes(STATES), min(transient, 64)
    for first in range(0, len(measures), WIDTH):
        for k in range(COLUMNS):
            m[k] = splat(0.0)
        load(parameters, first, len(measures), p)
        load(starts, first, len(measures), advance(m, Z))
        load(scales, first, len(measures), scale)
        for _ in range(transient - settling):
            step(plain, logged, p, m, out)
        watch(sloped, logged, p, m, settling, window)
        for i in range(STATES):
            if logged[i]:
                dying = (m[HIGH + i] < log(RARE * scale[i])) & (m[MEAN + i] < -FALLING)
                dying = dying & (m[Z + i] < m[THERE + i])
                m[THERE + i] = where(dying | ~(m[Z + i] > -1e299), 0.0, 1.0)
            else:
                dying = (m[HIGH + i] < RARE * scale[i]) & (m[Z + i] <= RARE * m[HIGH + i])
                m[THERE + i] = where(dying | ~(m[HIGH + i] > UNDERFLOW), 0.0, 1.0)
            growth[i] = m[MEAN + i] * (1 / window)
        find_period(plain, logged, p, m, longest)
        for i in range(STATES):
            m[MEAN + i] = growth[i]
        for lane in range(min(WIDTH, len(measures) - first)):
            for k in range(COLUMNS):
                measures[first + lane, k] = floats(m)[WIDTH * k + lane]


@entry_point("void(i8, b1[::1], f8[:, ::1], f8[:, ::1], i8[::1], f8[:, :, ::1], i1[::1])", CACHED)
def record(
    plain: int, logged: Any, parameters: Any, starts: Any, times: Any, states: Any, endings: Any
) -> None:
    """The states after each of `times` steps. They are NaN once an orbit has ended."""
    p, m, out = stack_lanes(MOST_PARAMETERS), stack_lanes(COLUMNS), stack_lanes(OUTPUTS)
    for first in range(0, len(states), WIDTH):
        for k in range(COLUMNS):
            m[k] = splat(0.0)
        load(parameters, first, len(states), p)
        load(starts, first, len(states), advance(m, Z))
        for k in range(len(times)):
            for _ in range(times[k] - (times[k - 1] if k else 0)):
                step(plain, logged, p, m, out)
            for lane in range(min(WIDTH, len(states) - first)):
                endings[first + lane] = ending = int(floats(m)[WIDTH * ENDING + lane])
                for i in range(STATES):
                    value = floats(m)[WIDTH * (Z + i) + lane]
                    states[first + lane, k, i] = value if ending == GOING else math.nan


@entry_point("void(i8, f8[:, ::1], f8[:, ::1], f8[:, ::1])", CACHED)
def evaluate(address: int, parameters: Any, points: Any, values: Any) -> None:
    """What the model's step gives at each point."""
    p, z, out = stack_lanes(MOST_PARAMETERS), stack_lanes(STATES), stack_lanes(OUTPUTS)
    for first in range(0, len(values), WIDTH):
        load(parameters, first, len(values), p)
        load(points, first, len(values), z)
        call_address(address, z, p, out)
        for lane in range(min(WIDTH, len(values) - first)):
            for k in range(values.shape[1]):
                values[first + lane, k] = floats(out)[WIDTH * k + lane]
