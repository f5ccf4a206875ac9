"""Maximum likelihood for any model: forward sensitivities and Levenberg–Marquardt steps.

The unknowns are n shared parameters, then the log starting abundances of each series. A series
depends on no other's starts, so those are eliminated series by series and the work is linear in
the data. Abundances are integrated as logarithms, which keeps them positive and gives a rare
species the relative accuracy that count likelihoods need.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.flows.stepper import STAGES, error_rate, stepper
from compcore.jit.lanes import WIDTH, entry_point, helper, lane_numbers, routine, splat, where
from compcore.jit.memory import (
    Pointer,
    advance,
    call_address,
    contents,
    floats,
    load_lanes,
    stack_floats,
    stack_lanes,
)

if TYPE_CHECKING:
    from compcore.fitting.counts.kernels.header import BLOCKS, CACHED, STATES

NORMAL, LOG_NORMAL, POISSON, NEGATIVE_BINOMIAL = range(4)
CONVERGED, OUT_OF_ITERATIONS, STALLED, BAD_START = range(4)
ABSENT = -300.0  # the log abundance of a species that is not there
TOLERANCE = 1e-8
# A species' row is its log abundance, its derivatives in the starts, and those in the shared.
SHARED = 1 + STATES
WIDEST, VECTORS = BLOCKS * WIDTH, BLOCKS * STATES
SLOPES, PARTIALS = STAGES * VECTORS, STATES * WIDEST


@helper
def slopes(system: Any, state: Pointer, out: Pointer) -> None:
    model, p, width = system
    y, partial = stack_floats(STATES), stack_floats(PARTIALS)
    for i in range(STATES):
        y[i] = max(floats(state)[i * WIDEST], ABSENT)
    call_address(model, y, p, partial)
    for i in range(STATES):
        row = advance(partial, i * width)
        for block in range(BLOCKS):
            column, direct = lane_numbers() + block * WIDTH, load_lanes(row, block * WIDTH)
            total = where((column >= SHARED) & (column < width), direct, 0.0)
            for j in range(STATES):
                total = total + row[1 + j] * state[j * BLOCKS + block]
            total = where(column > 0.0, total, direct)
            out[i * BLOCKS + block] = total if y[i] > ABSENT else splat(0.0)


take_step = stepper(slopes)


@routine
def integrate(
    system: Any, floors: Pointer, start: Pointer, times: Pointer, rows: int, out: Pointer
) -> bool:
    """The state at each of the ascending `times`, from the first. False if it blows up."""
    _, _, width = system
    state, trial, k = stack_lanes(VECTORS), stack_lanes(VECTORS), stack_lanes(SLOPES)
    cell = floats(state)
    for j in range(VECTORS):
        state[j] = splat(0.0)
    for i in range(STATES):
        cell[i * WIDEST], cell[i * WIDEST + 1 + i] = start[i], start[i] > ABSENT
    t, step, budget = times[0], 0.01 * (times[rows - 1] - times[0]), 4000 + 4 * rows
    stale = True

    for row in range(rows):
        while t < times[row]:
            budget -= 1
            if budget < 0:
                return False
            if stale:
                slopes(system, state, k)
                stale = False
            h = min(step, times[row] - t)
            take_step(system, VECTORS, state, splat(h), k, trial)
            error = 0.0
            for i in range(STATES):
                error += error_rate(floats(k), VECTORS * WIDTH, i * WIDEST)
            error *= h / TOLERANCE
            if not error <= 1:
                step = h * (max(0.1, 0.9 * error**-0.2) if error < math.inf else 0.1)
                continue
            if h == step:
                step *= min(5.0, 0.9 * (error + 1e-10) ** -0.2)
            t = times[row] if h == times[row] - t else t + h
            for j in range(VECTORS):
                state[j], k[j] = trial[j], k[(STAGES - 1) * VECTORS + j]
            for i in range(STATES):
                if ABSENT != cell[i * WIDEST] < floors[i]:
                    for j in range(BLOCKS):
                        state[i * BLOCKS + j] = splat(0.0)
                    cell[i * WIDEST], stale = ABSENT, True
        for i in range(STATES):
            for j in range(width):
                out[(row * STATES + i) * width + j] = cell[i * WIDEST + j]
    return True


@routine
def trajectories(
    model: int, unknowns: Pointer, logged: Any, floors: Any, edges: Any, times: Any, out: Pointer
) -> bool:
    n, p = len(logged), stack_floats(WIDEST)
    for j in range(n):
        p[j] = math.exp(unknowns[j]) if logged[j] else unknowns[j]
    system = (model, p, SHARED + n)
    for series in range(len(edges) - 1):
        first, rows = edges[series], edges[series + 1] - edges[series]
        start, clock = advance(unknowns, n + STATES * series), advance(contents(times), first)
        target = advance(out, first * STATES * (SHARED + n))
        if not integrate(system, contents(floors), start, clock, rows, target):
            return False
    return True


@helper
def misfit(noise: int, shape: float, log_mean: float, seen: float) -> tuple[float, float, float]:
    """One deviance, with half its slope and half its expected curvature in the log mean.

    `shape` is the log-normal's offset or the negative binomial's size.
    """
    mean = math.exp(log_mean)
    if noise == NORMAL:
        return (mean - seen) ** 2, (mean - seen) * mean, mean * mean
    if noise == LOG_NORMAL:
        gap, slope = math.log((mean + shape) / (seen + shape)), mean / (mean + shape)
        return gap * gap, gap * slope, slope * slope
    own = seen * (math.log(seen) - log_mean) if seen > 0 else 0.0
    if noise == POISSON:
        return 2 * (own - seen + mean), mean - seen, mean
    damping = shape / (shape + mean)
    rest = (seen + shape) * math.log1p((seen - mean) / (mean + shape))
    return 2 * (own - rest), (mean - seen) * damping, mean * damping


@routine
def linearise(
    noise: int, shape: float, n: int, edges: Any, seen: Any, states: Pointer, system: Pointer
) -> float:
    """The deviance. Each series gets a block of `system`: row 0 is the gradient, then a Hessian."""
    width, total = n + SHARED, 0.0
    for series in range(len(edges) - 1):
        block = advance(system, series * width * width)
        for j in range(width * width):
            block[j] = 0.0
        for row in range(edges[series], edges[series + 1]):
            for i in range(STATES):
                if not math.isnan(seen[row, i]):
                    state = advance(states, (STATES * row + i) * width)
                    deviance, slope, curvature = misfit(noise, shape, state[0], seen[row, i])
                    total += deviance
                    for a in range(1, width):
                        block[a] += slope * state[a]
                        for b in range(1, width):
                            block[a * width + b] += curvature * state[a] * state[b]
        for a in range(1, width):
            if not abs(block[a * width + a]) < 1e200:
                return math.inf
    return total if total < math.inf else math.inf


@routine
def eliminate(matrix: Pointer, width: int, pivot: int, first: int, damping: float) -> None:
    """One step of Gaussian elimination on the rows from `first` on and on the gradient, row 0."""
    row = advance(matrix, pivot * width)
    row[pivot] += damping
    if not row[pivot] > 0:
        row[pivot] = math.inf
    for a in range(first, width):
        factor = row[a] / row[pivot]
        matrix[a] -= factor * matrix[pivot]
        for b in range(first, width):
            matrix[a * width + b] -= factor * row[b]


@routine
def back_substitute(matrix: Pointer, width: int, pivot: int, step: Pointer) -> None:
    total = matrix[pivot]
    for b in range(pivot + 1, width):
        total += matrix[pivot * width + b] * step[b]
    step[pivot] = -total / matrix[pivot * width + pivot]


@routine
def damped_step(
    n: int, count: int, system: Pointer, scratch: Pointer, damping: Pointer, out: Pointer
) -> None:
    """Solve (H + diag(damping)) out = -gradient; infinite damping holds an unknown still."""
    width = n + SHARED
    area = width * width
    shared, local = advance(scratch, count * area), stack_floats(WIDEST)
    for j in range(area):
        shared[j] = 0.0
    for series in range(count):
        block = advance(scratch, series * area)
        for j in range(area):
            block[j] = system[series * area + j]
        for pivot in range(1, SHARED):
            eliminate(block, width, pivot, pivot + 1, damping[n + STATES * series + pivot - 1])
        for j in range(area):
            shared[j] += block[j]
    for j in range(n):
        eliminate(shared, width, SHARED + j, SHARED + j + 1, damping[j])
    for j in range(n - 1, -1, -1):
        back_substitute(shared, width, SHARED + j, local)
        out[j] = local[SHARED + j]
    for series in range(count):
        for pivot in range(STATES, 0, -1):
            back_substitute(advance(scratch, series * area), width, pivot, local)
            out[n + STATES * series + pivot - 1] = local[pivot]


@routine
def propose(
    point: Pointer,
    system: Pointer,
    caution: float,
    logged: Any,
    lower: Any,
    upper: Any,
    memory: Pointer,
    scratch: Pointer,
    trial: Pointer,
) -> float:
    """Put one damped step from `point` into `trial`, and return the gain that it promises."""
    n, size, width = len(logged), len(lower), len(logged) + SHARED
    scale, gradient, count = memory, advance(memory, size), (size - n) // STATES
    damping, step = advance(memory, 2 * size), advance(memory, 3 * size)
    for j in range(size):
        gradient[j] = damping[j] = 0.0
    for series in range(count):
        block = advance(system, series * width * width)
        for a in range(1, width):
            j = a - SHARED if a >= SHARED else n + STATES * series + a - 1
            gradient[j] += block[a]
            damping[j] += block[a * width + a]
    for j in range(size):
        # Remembering the curvature keeps a parameter that stops mattering from leaping.
        scale[j] = max(0.5 * scale[j], damping[j])
        held = point[j] <= lower[j] if gradient[j] > 0 else point[j] >= upper[j]
        damping[j] = math.inf if held else caution * scale[j]
    # An unknown on its bound that the step would push out is held too, or the rest would aim wrong.
    for _ in range(3):
        damped_step(n, count, system, scratch, damping, step)
        blocked = False
        for j in range(size):
            if (step[j] < 0 and point[j] <= lower[j]) or (step[j] > 0 and point[j] >= upper[j]):
                damping[j], blocked = math.inf, True
        if not blocked:
            break
    expected = 0.0
    for j in range(size):
        expected -= gradient[j] * step[j]
        leap = max(-2.0, min(2.0, step[j])) if j >= n or logged[j] else step[j]
        trial[j] = max(lower[j], min(upper[j], point[j] + leap))
    return expected


@entry_point("b1(i8, f8[::1], b1[::1], f8[::1], i8[::1], f8[::1], f8[:, :, ::1])", CACHED)
def predict(
    model: int, unknowns: Any, logged: Any, floors: Any, edges: Any, times: Any, out: Any
) -> bool:
    """out[row, species] is the log abundance and its derivatives, in the order of `slopes`."""
    start, target = contents(unknowns), contents(out)
    return trajectories(model, start, logged, floors, edges, times, target)


@entry_point(
    "Tuple((f8, i8))(i8, f8[::1], b1[::1], f8[::1], i8[::1], f8[::1], f8[:, ::1], i8, f8, "
    "f8[::1], f8[::1], i8, f8[:, :, ::1], f8[:, :, ::1], f8[:, ::1])",
    CACHED,
)
def minimise(
    model: int,
    unknowns: Any,
    logged: Any,
    floors: Any,
    edges: Any,
    times: Any,
    seen: Any,
    noise: int,
    shape: float,
    lower: Any,
    upper: Any,
    iterations: int,
    state_memory: Any,
    system_memory: Any,
    vectors: Any,
) -> tuple[float, int]:
    """Improve `unknowns` in place, within the bounds. Returns the deviance and a status."""
    n, count, size, width = len(logged), len(edges) - 1, len(unknowns), len(logged) + SHARED
    states, here = contents(state_memory), contents(unknowns)
    system = contents(system_memory)
    rival = advance(system, (count + 1) * width * width)
    scratch = advance(rival, (count + 1) * width * width)
    memory = contents(vectors)
    trial = advance(memory, 4 * size)
    if not trajectories(model, here, logged, floors, edges, times, states):
        return math.inf, BAD_START
    deviance = linearise(noise, shape, n, edges, seen, states, system)
    if deviance == math.inf:
        return math.inf, BAD_START
    caution, promise, earlier = 1e-3, math.inf, math.inf
    for j in range(size):
        memory[j] = 0.0
    for iteration in range(iterations):
        if iteration % 20 == 0:
            # On a ridge that runs off to infinity, the gains dwindle but never stop.
            if earlier - deviance < 1e-4 * deviance and caution < 1:
                return deviance, CONVERGED
            earlier = deviance
        expected = propose(here, system, caution, logged, lower, upper, memory, scratch, trial)
        if caution <= 1e-3:
            promise = expected
            if expected <= 1e-10 * deviance:
                return deviance, CONVERGED
        if caution > 1e9 or expected == 0:
            # The integrator's own error hides any further gain.
            settled = min(promise, expected * caution) <= 1e-5 * deviance + 1e-9
            return deviance, CONVERGED if settled else STALLED
        attempt = math.inf
        # A long step along a curved valley ends up its side. Stepping down from there, before
        # judging it, follows the valley many times faster than shortening the step would.
        for correction in range(4):
            if correction:
                propose(trial, rival, 30 * caution, logged, lower, upper, memory, scratch, trial)
            previous, attempt = attempt, math.inf
            if trajectories(model, trial, logged, floors, edges, times, states):
                attempt = linearise(noise, shape, n, edges, seen, states, rival)
            if attempt < deviance - 0.2 * expected or not attempt < min(previous, 30 * deviance):
                break
        if attempt < deviance:
            gain = (deviance - attempt) / expected
            caution = max(1e-12, caution * (0.2 if gain > 0.5 else 0.7 if gain > 0.2 else 3.0))
            deviance, system, rival = attempt, rival, system
            for j in range(size):
                here[j] = trial[j]
        else:
            caution *= 8
    return deviance, CONVERGED if promise <= 1e-7 * deviance else OUT_OF_ITERATIONS
