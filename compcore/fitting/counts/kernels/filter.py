"""Counts of populations that chance moves too: a Kalman filter with a log-normal closure.

A series carries the logarithm y of each state's expected abundance, and the covariances C of the
states' logarithms. Between counts both follow the model, to second order in the deviations. Each
count is judged against that forecast, and then corrects it.

The first lane has the unknowns as they are, and each other one has one of them nudged. All take
the first one's steps, so their differences are smooth. The schedule is as in `means`. A row of
`counts` has the variance of its rounding for a scale, and ends with the number of its error.

The model gives the growth rates g, their slopes G in the logarithms, half their curvature times
C, and the covariance that the events add for each individual. The last parameters of a series are
the variance that all species share, each species' own, and those of the counting error.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.dynamics.integrator.explicit import STAGES, error_rate, stepper
from compcore.fitting.counts.kernels.slots import (
    ABSENT,
    DEMOGRAPHIC,
    ERRORS,
    GENERATION,
    INTERVAL,
    LAGS,
    NOISE,
    OFFSET,
    OWN,
    SPREAD,
    STRENGTH,
)
from compcore.fitting.inference.forecasts import LOG_TWO_PI, beyond_limit, count_deviance, is_whole
from compcore.fitting.inference.misfit import LOG_NORMAL, NEGATIVE_BINOMIAL
from compcore.jit.elementary import exp, expm1, log, log1p
from compcore.jit.lanes import WIDTH, helper, larger, routine, smaller, splat, sqrt
from compcore.jit.memory import (
    Pointer,
    advance,
    call_address,
    floats,
    load_lanes,
    stack_floats,
    stack_integers,
    stack_lanes,
)

if TYPE_CHECKING:
    from compcore.fitting.counts.kernels.header import BLOCKS, SEASONAL, STATES

SHARED, WIDEST, PAIRS = 1 + STATES, BLOCKS * WIDTH, STATES * STATES
CLOCK = STATES + PAIRS  # after y and C
VECTORS = CLOCK + SEASONAL
SLOPES, SQUARE = STAGES * VECTORS, WIDEST * BLOCKS
GROWTH, BEND, JACOBIAN, EVENTS, TOLD = 0, STATES, 2 * STATES, 2 * STATES + PAIRS, 2 * CLOCK
TIME, FIRST, CHANGES = range(3)
SEEN, SIDE, ROUNDING, WEIGHTS = range(4)
# A count gets three rows with slopes: of its forecast, of that one's spread, and of its deviance.
# They start with the forecast, the standardised innovation and the deviance.
LOCATION, DISPERSION, DEVIANCE, ROW = 0, WIDEST, 2 * WIDEST, 3 * WIDEST
# What is found of one count. The forecast is on the scale of the noise, and its wideness is the
# logarithm of its variance. The next two weigh their slopes. A limit has less information than 1.
MEAN, INNOVATION, MISFIT, FORECAST, WIDENESS, SHARPNESS, SPREAD_WEIGHT, INFORMATION = range(8)
OVERDISPERSION, FINDINGS = 8, 9
NUDGE = 1e-6
MOST_SPREAD = 100.0  # the relative variance that one interval adds to what is as good as extinct
SPREAD_ERROR = 3e-3  # the weight of C's relative error, beside the error of y
# As in `means`; then the settings, the ends of the seasons, each parameter's unit, by series the
# columns that need slopes, and by moment the normal deviates of a simulation, if it is one.
SETUP = (
    "Tuple((i8[::1], b1[::1], i8[:, ::1], f8[::1], i8[::1], f8[:, ::1], f8[:, ::1], "
    "f8[::1], f8[::1], f8[::1], b1[:, ::1], f8[:, ::1]))"
)


@helper
def is_there(state: Pointer, i: int) -> bool:
    return bool(floats(state)[i * WIDTH] > ABSENT)


@helper
def ask_model(system: Any, state: Pointer, told: Pointer) -> None:
    """Absent and resting species do not change."""
    model, p, waking, _ = system
    if SEASONAL:
        p[WIDEST] = state[CLOCK]
    call_address(model[0], state, p, told)
    for i in range(STATES):
        if waking[i] < math.inf or not is_there(state, i):
            told[GROWTH + i] = told[BEND + i] = splat(0.0)
            for j in range(STATES):
                told[JACOBIAN + i * STATES + j] = splat(0.0)


@helper
def chance(system: Any, state: Pointer, told: Pointer, out: Pointer) -> None:
    """The relative covariance that process noise adds, in a unit of time or in one step."""
    model, p, waking, settings = system
    shared, damping = p[model[STRENGTH]], stack_lanes(STATES)
    for i in range(STATES):
        for j in range(STATES):
            species, own = model[OWN + i], splat(0.0)
            if species >= 0 and species == model[OWN + j]:
                own = (
                    p[model[STRENGTH] + 1 + species] if model[ERRORS] > model[STRENGTH] + 1 else own
                )
            if model[DEMOGRAPHIC]:
                own = own * exp(-state[i]) if i == j else splat(0.0)
                own = own + shared * told[EVENTS + i * STATES + j]
            else:
                own = own + shared
            busy = waking[i] == waking[j] == math.inf and min(species, model[OWN + j]) >= 0
            out[i * STATES + j] = (
                own if busy and is_there(state, i) and is_there(state, j) else splat(0.0)
            )
    if model[DEMOGRAPHIC]:
        for i in range(STATES):
            damping[i] = sqrt(1.0 + out[i * STATES + i] * (settings[INTERVAL] / MOST_SPREAD))
        for i in range(STATES):
            for j in range(STATES):
                out[i * STATES + j] = out[i * STATES + j] / (damping[i] * damping[j])


@routine
def slopes(system: Any, state: Pointer, out: Pointer) -> None:
    told, added, spread = stack_lanes(TOLD), stack_lanes(PAIRS), advance(state, STATES)
    demographic = system[0][DEMOGRAPHIC]
    ask_model(system, state, told)
    chance(system, state, told, added)
    for i in range(STATES):
        row, rate = advance(told, JACOBIAN + i * STATES), told[GROWTH + i] + told[BEND + i]
        for j in range(STATES):
            rate = rate + row[j] * (spread[i * STATES + j] - 0.5 * spread[j * STATES + j])
        # The weather leaves the mean of a logarithm as it is, and births and deaths the mean.
        out[i] = rate if demographic else rate + 0.5 * added[i * STATES + i]
        for j in range(i + 1):
            other, change = advance(told, JACOBIAN + j * STATES), added[i * STATES + j]
            if demographic:
                change = change * exp(-larger(0.0, spread[i * STATES + j]))
            for k in range(STATES):
                change = (
                    change + row[k] * spread[k * STATES + j] + other[k] * spread[k * STATES + i]
                )
            out[STATES + i * STATES + j] = out[STATES + j * STATES + i] = change
    if SEASONAL:
        out[CLOCK] = splat(1.0)


take_step = stepper(slopes)


@helper
def keep_correlations(spread: Pointer) -> None:
    for i in range(STATES):
        spread[i * STATES + i] = larger(0.0, spread[i * STATES + i])
        for j in range(i):
            most = sqrt(spread[i * STATES + i] * spread[j * STATES + j])
            own = smaller(most, larger(spread[i * STATES + j], -most))
            spread[i * STATES + j] = spread[j * STATES + i] = own


@routine
def widen(state: Pointer, added: Pointer, demographic: bool) -> None:
    """By a relative covariance, at once."""
    spread = advance(state, STATES)
    for k in range(PAIRS):
        spread[k] = log1p(expm1(spread[k]) + added[k]) if demographic else spread[k] + added[k]
    for i in range(0 if demographic else STATES):
        state[i] = state[i] + 0.5 * added[i * STATES + i]
    keep_correlations(spread)


@routine
def leap(system: Any, state: Pointer, pulse: bool) -> None:
    """A map's step, or a pulse. The model is asked at the mean of the logarithms."""
    told, added, moved = stack_lanes(TOLD), stack_lanes(PAIRS), stack_lanes(PAIRS)
    spread, (model, p, _, _) = advance(state, STATES), system
    for i in range(STATES):
        state[i] = state[i] - 0.5 * spread[i * STATES + i]
    ask_model(system, state, told)
    slope = advance(told, JACOBIAN)
    for i in range(STATES):
        state[i] = state[i] + told[GROWTH + i] + told[BEND + i]
        slope[i * STATES + i] = slope[i * STATES + i] + 1.0
    for source, target in (spread, moved), (moved, spread):
        for i in range(STATES):
            for j in range(STATES):
                total = splat(0.0)
                for k in range(STATES):
                    total = total + slope[i * STATES + k] * source[j * STATES + k]
                target[i * STATES + j] = total
    for i in range(STATES):
        state[i] = state[i] + 0.5 * spread[i * STATES + i]
    if not pulse:
        chance(system, state, told, added)
    for k in range(PAIRS * pulse):
        there = model[DEMOGRAPHIC] and is_there(state, k // STATES) and is_there(state, k % STATES)
        added[k] = p[model[STRENGTH]] * told[EVENTS + k] if there else splat(0.0)
    widen(state, added, model[DEMOGRAPHIC] > 0)


@helper
def remove(state: Pointer, i: int) -> None:
    state[i] = splat(ABSENT)
    for j in range(STATES):
        state[STATES + i * STATES + j] = state[STATES + j * STATES + i] = splat(0.0)


@helper
def bury(state: Pointer, floors: Any) -> bool:
    found = False
    for i in range(STATES):
        if ABSENT != floats(state)[i * WIDTH] < floors[i]:
            remove(state, i)
            found = True
    return found


@routine
def correct(system: Any, state: Pointer, count: Any, out: Pointer) -> None:
    """Judge one count, and learn from it."""
    model, p, _, settings = system
    noise, seen, side, spread = model[NOISE], count[SEEN], count[SIDE], advance(state, STATES)
    logarithmic, whole = noise == LOG_NORMAL, is_whole(noise)
    offset, mean = settings[OFFSET], splat(1e-300)
    shares, links, relative = stack_lanes(STATES), stack_lanes(STATES), stack_lanes(PAIRS)
    for i in range(STATES):
        shares[i] = count[WEIGHTS + i] * exp(state[i])
        mean = mean + shares[i]
    for k in range(PAIRS):
        relative[k] = spread[k] if logarithmic else expm1(spread[k])
    doubt, scale = splat(0.0), 1.0 / (mean + offset)
    for i in range(STATES):
        links[i] = splat(0.0)
        for j in range(STATES):
            links[i] = links[i] + shares[j] * scale * relative[i * STATES + j]
        doubt = doubt + shares[i] * scale * links[i]
    error, dispersion = splat(0.0), doubt
    if noise == NEGATIVE_BINOMIAL or not whole:
        error = p[model[ERRORS] + int(count[WEIGHTS + STATES])]
    # `gain` turns a link into the move for an innovation of one deviation.
    if logarithmic:
        forecast, variance = log(mean + offset) - 0.5 * doubt, doubt + error + count[ROUNDING]
        gap, gain = math.log(seen + offset) - forecast, splat(1.0)
    else:
        dispersion = doubt + error * (1.0 + doubt)
        variance = (
            mean + dispersion * mean * mean
            if whole
            else doubt * mean * mean + error + count[ROUNDING]
        )
        forecast, gap, gain = mean, seen - mean, mean
    deviation = sqrt(variance)
    out[MEAN], out[INNOVATION], out[FORECAST], out[SHARPNESS] = (
        mean,
        gap / deviation,
        forecast,
        1.0 / deviation,
    )
    out[WIDENESS], out[SPREAD_WEIGHT] = (
        log(variance / mean if whole else variance),
        splat(math.sqrt(0.5)),
    )
    out[MISFIT] = (
        out[INNOVATION] * out[INNOVATION]
        + out[WIDENESS]
        + (LOG_TWO_PI + 2 * math.log(seen + offset) if logarithmic else LOG_TWO_PI)
    )
    out[INFORMATION], out[OVERDISPERSION], cell = splat(1.0), dispersion, floats(out)
    for lane in range(WIDTH if whole or side != 0 else 0):
        if side != 0:
            deviance, innovation, share = beyond_limit(cell[INNOVATION * WIDTH + lane], side)
            cell[INNOVATION * WIDTH + lane], cell[MISFIT * WIDTH + lane] = innovation, deviance
            cell[INFORMATION * WIDTH + lane] = share
        if whole:
            cell[MISFIT * WIDTH + lane] = count_deviance(
                cell[MEAN * WIDTH + lane], seen, side, cell[OVERDISPERSION * WIDTH + lane]
            )
    out[SHARPNESS], out[SPREAD_WEIGHT] = (
        out[SHARPNESS] * sqrt(out[INFORMATION]),
        out[SPREAD_WEIGHT]
        * sqrt(out[INFORMATION] * (mean / (1.0 + mean) if whole else out[INFORMATION])),
    )

    for i in range(STATES):
        links[i] = links[i] * gain / deviation
    for i in range(STATES):
        for j in range(STATES):
            relative[i * STATES + j] = (
                relative[i * STATES + j] - out[INFORMATION] * links[i] * links[j]
            )
    for i in range(STATES):
        move, own = links[i] * out[INNOVATION], relative[i * STATES + i]
        if logarithmic:
            state[i], shares[i] = state[i] + move + 0.5 * (own - spread[i * STATES + i]), splat(1.0)
            continue
        # A population is never negative, so its mean stays above a share of its deviation.
        factor, least = 1.0 + move, 0.16 * own + 1e-12
        if not whole:
            factor = 0.5 * (factor + sqrt(sqrt(factor * factor * factor * factor + least * least)))
        factor = larger(factor, 0.02 * sqrt(abs(least)))
        # After a Poisson count, a gamma law has a variance in proportion to its mean.
        state[i], shares[i] = state[i] + log(factor), sqrt(factor) if whole else factor
    for i in range(STATES):
        for j in range(STATES):
            own = relative[i * STATES + j] / (shares[i] * shares[j])
            spread[i * STATES + j] = own if logarithmic else log1p(larger(own, -0.999))
    keep_correlations(spread)


@routine
def settle(state: Pointer, shocks: Any) -> None:
    """Draw the abundances, by Cholesky's factors of C, which then is 0."""
    spread = advance(state, STATES)
    for i in range(STATES):
        state[i] = state[i] - 0.5 * spread[i * STATES + i]
    for k in range(STATES):
        root = sqrt(larger(spread[k * STATES + k], 1e-30))
        for i in range(k, STATES):
            part = spread[i * STATES + k] / root
            state[i] = state[i] + part * shocks[k]
            for j in range(k + 1, STATES * (i > k)):
                spread[i * STATES + j] = (
                    spread[i * STATES + j] - part * spread[j * STATES + k] / root
                )
    for k in range(PAIRS):
        spread[k] = splat(0.0)


@routine
def travel(
    system: Any, state: Pointer, floors: Any, clock: Pointer, goal: float, tolerance: float
) -> int:
    """A flow, within one season. `clock` has the time and the step. Negative if it blows up."""
    model, p, waking, _ = system
    k, trial, steps, stale = stack_lanes(SLOPES), stack_lanes(VECTORS), 0, True
    while clock[0] < goal:
        until = goal
        if stale:
            slopes(system, state, k)
        for i in range(STATES):
            if waking[i] <= clock[0]:  # a longer lag takes away the growth of that moment
                waking[i], lag = math.inf, p[model[LAGS] + i]
                slopes(system, state, trial)
                for j in range(CLOCK):
                    state[j] = state[j] - (lag - floats(p)[(model[LAGS] + i) * WIDTH]) * (
                        trial[j] - k[j]
                    )
                slopes(system, state, k)
            until = min(until, waking[i])
        steps, stale = steps + 1, False
        if steps > 1000:
            return -steps
        h = min(clock[1], until - clock[0])
        take_step(system, VECTORS, state, splat(h), k, trial)
        error = 0.0
        for i in range(STATES):
            j = (STATES + i * STATES + i) * WIDTH
            error += error_rate(floats(k), VECTORS * WIDTH, i * WIDTH)
            error += (
                SPREAD_ERROR
                * error_rate(floats(k), VECTORS * WIDTH, j)
                / (abs(floats(trial)[j]) + floats(state)[j] + 1e-12)
            )
        error *= h / tolerance
        if not error <= 1:
            clock[1] = h * (max(0.1, 0.9 * error**-0.2) if error < math.inf else 0.1)
            continue
        longer = h * min(5.0, 0.9 * (error + 1e-10) ** -0.2)
        clock[1] = longer if h == clock[1] else max(clock[1], longer) if error < 0.1 else longer
        clock[0] = until if h == until - clock[0] else clock[0] + h
        for j in range(VECTORS):
            state[j], k[j] = trial[j], k[(STAGES - 1) * VECTORS + j]
        stale = bury(state, floors)
    return steps


@routine
def reach(
    system: Any, state: Pointer, setup: Any, clock: Pointer, goal: float, tolerance: float
) -> int:
    """Through the seasons. `clock` also has the start of the period, and the season.

    A pulse at the time of a count comes before it, unless it opens the period.
    """
    floors, ends, generation, steps = setup[3], setup[8], setup[7][GENERATION], 0
    period, p = ends[len(ends) - 1] if SEASONAL else 0.0, system[1]
    margin = 1e-9 * period + 1e-6 * generation
    while clock[0] < goal - margin:
        season = int(clock[3])
        turn = clock[2] + ends[season] if SEASONAL else math.inf
        until, p[WIDEST + 1] = goal if goal < turn + margin else turn, splat(season)
        if SEASONAL:
            clock[1] = min(clock[1], period / 8)
        while generation > 0 and clock[0] < until - margin:
            leap(system, state, False)
            if SEASONAL:
                state[CLOCK] = state[CLOCK] + 1.0
            clock[0], steps = clock[0] + generation, steps + 1
            bury(state, floors)
        if generation == 0:
            taken = travel(system, state, floors, clock, until, tolerance)
            if taken < 0:
                return taken - steps
            steps += taken
        while SEASONAL and clock[2] + ends[season] <= clock[0] + margin:
            p[WIDEST + 1] = splat(-1 - season)
            leap(system, state, True)
            bury(state, floors)
            season = (season + 1) % len(ends)
            clock[2], clock[3] = clock[2] + period * (season == 0), season
            if season == 0:
                break
    for j in range(CLOCK):
        if not floats(state)[j * WIDTH] < -ABSENT:
            return -steps - 1
    return steps


@routine
def change(
    system: Any, state: Pointer, events: Any, start: Pointer, t: float, spread: float
) -> None:
    """Species are put in, with the variance `spread` in their logarithms, or they are diluted."""
    (model, p, waking, _), added = system, stack_lanes(PAIRS)
    for k in range(PAIRS):
        added[k] = splat(0.0)
    for i in range(STATES):
        if events[i] == math.inf:
            remove(state, i)
            state[i], state[STATES + i * STATES + i] = start[i] + 0.5 * spread, splat(spread)
        elif is_there(state, i) and events[i] != 0:
            state[i] = state[i] + events[i]
            if model[DEMOGRAPHIC] and model[OWN + i] >= 0:
                sampled = p[model[STRENGTH]] * -math.expm1(events[i]) * exp(-state[i])
                added[i * STATES + i] = smaller(MOST_SPREAD, sampled)
    widen(state, added, model[DEMOGRAPHIC] > 0)
    for i in range(STATES):
        if events[i] != 0 and model[LAGS] < model[STRENGTH]:
            waking[i] = t + floats(p)[(model[LAGS] + i) * WIDTH]


@helper
def note(found: Pointer, columns: Pointer, nudges: Pointer, row: Pointer) -> None:
    """A count's values from the first lane, and their slopes from the others."""
    row[LOCATION], row[DISPERSION] = found[MEAN * WIDTH], found[INNOVATION * WIDTH]
    row[DEVIANCE] = found[MISFIT * WIDTH]
    for lane in range(1, WIDTH):
        j, nudge = columns[lane], nudges[lane]
        if j > 0:
            row[LOCATION + j] = found[SHARPNESS * WIDTH] * rise(found, FORECAST, lane) / nudge
            row[DISPERSION + j] = found[SPREAD_WEIGHT * WIDTH] * rise(found, WIDENESS, lane) / nudge
            row[DEVIANCE + j] = 0.5 * rise(found, MISFIT, lane) / nudge


@helper
def rise(found: Pointer, place: int, lane: int) -> float:
    return float(found[place * WIDTH + lane] - found[place * WIDTH])


@routine
def filter_series(
    setup: Any,
    series: int,
    values: Pointer,
    columns: Pointer,
    nudges: Pointer,
    tolerance: float,
    out: Pointer,
) -> int:
    """One pass. `values` are by column, and each lane has the column that it nudges, or 0."""
    model, _, _, _, edges, schedule, counts, settings, ends, _, _, shocks = setup
    state, found = stack_lanes(VECTORS), stack_lanes(FINDINGS)
    waking, clock = stack_floats(STATES), stack_floats(4)
    system, first, steps = (model, advance(values, SHARED), waking, settings), edges[series], 0
    for i in range(STATES):
        remove(state, i)
        waking[i] = math.inf
    t = schedule[first, TIME]
    clock[0], clock[1], clock[2], clock[3] = t, 0.5 * settings[INTERVAL], 0.0, 0.0
    if SEASONAL:
        period, state[CLOCK] = ends[len(ends) - 1], splat(t / (settings[GENERATION] or 1.0))
        clock[2] = math.floor(t / period + 1e-9) * period
        while 1e-9 * period < t - clock[2] >= ends[int(clock[3])] - 1e-9 * period:
            clock[3] += 1
    for row in range(first, edges[series + 1]):
        taken = reach(system, state, setup, clock, schedule[row, TIME], tolerance)
        steps += abs(taken) + 1
        if taken < 0 or (
            steps > 4000 + 100 * (row - first) and not SEASONAL and not settings[GENERATION]
        ):
            return -steps
        events, eventful = schedule[row, CHANGES:], False
        for i in range(STATES):
            eventful = eventful or events[i] != 0
        if eventful:
            spread = 0.0 if len(shocks) else settings[SPREAD]
            change(system, state, events, advance(values, 1), schedule[row, TIME], spread)
            bury(state, setup[3])
        if len(shocks):
            settle(state, shocks[row])
        for c in range(int(schedule[row, FIRST]), int(schedule[row + 1, FIRST])):
            correct(system, state, counts[c], found)
            note(floats(found), columns, nudges, advance(out, c * ROW))
    return steps


HELD = SHARED + WIDEST + 2  # vectors: the columns, and then the time and the season


@routine
def trajectories(setup: Any, unknowns: Pointer, tolerance: float, out: Pointer) -> int:
    """The rows of all counts. Returns the steps taken, negated if a series blows up."""
    _, logged, slots, _, edges, schedule, _, _, _, units, wanted, _ = setup
    values, columns, nudges = stack_lanes(HELD), stack_integers(WIDTH), stack_floats(WIDTH)
    width, total = SHARED + slots.shape[1], 0
    for k in range(int(schedule[len(schedule) - 1, FIRST]) * ROW):
        out[k] = 0.0
    for series in range(len(edges) - 1):
        following, lane = 1, 0
        while following < width:
            lane = 1
            for j in range(1, width):
                slot = (
                    slots[series, j - SHARED]
                    if j >= SHARED
                    else len(logged) + STATES * series + j - 1
                )
                value, plain = unknowns[slot], j >= SHARED and not logged[slot]
                raised = j >= SHARED and not plain
                values[j] = splat(math.exp(value) if raised else value)
                if j == following and (lane < WIDTH or not wanted[series, j]):
                    following += 1
                    if wanted[series, j]:
                        nudge = NUDGE * (max(abs(value), units[slot]) if plain else 1.0)
                        floats(values)[j * WIDTH + lane] = (
                            math.exp(value + nudge) if raised else value + nudge
                        )
                        columns[lane], nudges[lane], lane = j, nudge, lane + 1
            for spare in range(lane, WIDTH):
                columns[spare] = 0
            steps = filter_series(setup, series, values, columns, nudges, tolerance, out)
            if steps < 0:
                return steps - total
            total += steps
    return total


@routine
def linearise(setup: Any, noise: int, offset: float, rows: Pointer, system: Pointer) -> float:
    """As in `means`, with Fisher's information for the Hessian."""
    slots, edges, schedule = setup[2], setup[4], setup[5]
    width, total, sums = SHARED + slots.shape[1], 0.0, stack_lanes(SQUARE)
    for series in range(len(edges) - 1):
        for j in range(width * BLOCKS):
            sums[j] = splat(0.0)
        for c in range(
            int(schedule[edges[series], FIRST]), int(schedule[edges[series + 1], FIRST])
        ):
            row = advance(rows, c * ROW)
            total += row[DEVIANCE]
            for block in range(BLOCKS):
                sums[block] = sums[block] + load_lanes(row, DEVIANCE + block * WIDTH)
                location = load_lanes(row, LOCATION + block * WIDTH)
                dispersion = load_lanes(row, DISPERSION + block * WIDTH)
                for a in range(1, width):
                    own = row[LOCATION + a] * location + row[DISPERSION + a] * dispersion
                    sums[a * BLOCKS + block] = sums[a * BLOCKS + block] + own
        for a in range(width):
            for b in range(width):
                system[(series * width + a) * width + b] = floats(sums)[a * WIDEST + b]
            if a and not abs(floats(sums)[a * WIDEST + a]) < 1e200:
                return math.inf
    return total if abs(total) < math.inf else math.inf


@helper
def size_of(deviance: float, setup: Any) -> float:
    """A whole deviance has no natural 0, and each count adds about 1 to it."""
    return float(len(setup[6]))


@helper
def unit_of(j: int, setup: Any) -> float:
    return float(setup[9][j])
