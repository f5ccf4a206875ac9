"""Maximum likelihood by Levenberg–Marquardt steps. Either `means` or `filter` comes before it.

The unknowns are the parameters, then the log starting abundances of each series. `slots` says
which of the parameters each series uses. A series depends on no other's starts, so those are
eliminated series by series and the work is linear in the data.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.fitting.inference.linear import back_substitute, eliminate
from compcore.jit.lanes import entry_point, helper, routine
from compcore.jit.memory import Pointer, advance, contents, stack_floats

if TYPE_CHECKING:
    from compcore.fitting.counts.kernels.header import CACHED, STATES
    from compcore.fitting.counts.kernels.means import (
        ROW,
        SETUP,
        SHARED,
        WIDEST,
        linearise,
        size_of,
        trajectories,
        unit_of,
    )

CONVERGED, OUT_OF_ITERATIONS, STALLED, BAD_START = range(4)


@routine
def damped_step(
    slots: Any, n: int, system: Pointer, scratch: Pointer, damping: Pointer, out: Pointer
) -> None:
    """Solve (H + diag(damping)) out = -gradient; infinite damping holds an unknown still."""
    count, width, side = len(slots), SHARED + slots.shape[1], n + 1
    area, local = width * width, stack_floats(WIDEST)
    shared = advance(scratch, count * area)
    step = advance(shared, side * side)
    for j in range(side * side):
        shared[j] = 0.0
    for series in range(count):
        block = advance(scratch, series * area)
        for j in range(area):
            block[j] = system[series * area + j]
        for pivot in range(1, SHARED):
            eliminate(block, width, pivot, pivot + 1, damping[n + STATES * series + pivot - 1])
        for a in range(SHARED, width):
            place = 1 + slots[series, a - SHARED]
            shared[place] += block[a]
            for b in range(SHARED, width):
                shared[place * side + 1 + slots[series, b - SHARED]] += block[a * width + b]
    for j in range(1, side):
        eliminate(shared, side, j, j + 1, damping[j - 1])
    for j in range(n, 0, -1):
        back_substitute(shared, side, j, step)
        out[j - 1] = step[j]
    for series in range(count):
        for a in range(SHARED, width):
            local[a] = out[slots[series, a - SHARED]]
        for pivot in range(STATES, 0, -1):
            back_substitute(advance(scratch, series * area), width, pivot, local)
            out[n + STATES * series + pivot - 1] = local[pivot]


@routine
def propose(
    point: Pointer,
    system: Pointer,
    caution: float,
    setup: Any,
    lower: Any,
    upper: Any,
    memory: Pointer,
    scratch: Pointer,
    trial: Pointer,
) -> float:
    """Put one damped step from `point` into `trial`, and return the gain that it promises."""
    logged, slots = setup[1], setup[2]
    n, size, width = len(logged), len(lower), SHARED + slots.shape[1]
    scale, gradient, count = memory, advance(memory, size), (size - n) // STATES
    damping, step = advance(memory, 2 * size), advance(memory, 3 * size)
    for j in range(size):
        gradient[j] = damping[j] = 0.0
    for series in range(count):
        block = advance(system, series * width * width)
        for a in range(1, width):
            j = slots[series, a - SHARED] if a >= SHARED else n + STATES * series + a - 1
            gradient[j] += block[a]
            damping[j] += block[a * width + a]
    for j in range(size):
        # Remembering the curvature keeps a parameter that stops mattering from leaping.
        scale[j] = max(0.5 * scale[j], damping[j])
        held = point[j] <= lower[j] if gradient[j] > 0 else point[j] >= upper[j]
        damping[j] = math.inf if held else caution * scale[j]
    # An unknown on its bound that the step would push out is held too, or the rest would aim wrong.
    for _ in range(3):
        damped_step(slots, n, system, scratch, damping, step)
        blocked = False
        for j in range(size):
            if (step[j] < 0 and point[j] <= lower[j]) or (step[j] > 0 and point[j] >= upper[j]):
                damping[j], blocked = math.inf, True
        if not blocked:
            break
    expected = 0.0
    for j in range(size):
        expected -= gradient[j] * step[j]
        reach = 2.0 if j >= n or logged[j] else 20 * max(unit_of(j, setup), abs(point[j]))
        leap = max(-reach, min(reach, step[j]))
        trial[j] = max(lower[j], min(upper[j], point[j] + leap))
    return expected


@helper
def take_if_short(point: Pointer, trial: Pointer, size: int) -> None:
    """A last step that is too short to go far wrong gains a digit for nothing."""
    for j in range(size):
        if abs(trial[j] - point[j]) > 0.01 * abs(point[j]):
            return
    for j in range(size):
        point[j] = trial[j]


@entry_point(f"b1({SETUP}, f8[::1], f8, f8[:, ::1])", CACHED)
def predict(setup: Any, unknowns: Any, tolerance: float, out: Any) -> bool:
    """out[count] starts with its mean."""
    return trajectories(setup, contents(unknowns), tolerance, contents(out)) > 0


@entry_point(f"UniTuple(i8, 3)({SETUP}, {'f8[::1], ' * 5}f8[::1])", CACHED)
def minimise(
    setup: Any, unknowns: Any, lower: Any, upper: Any, settings: Any, means: Any, room: Any
) -> tuple[int, int, int]:
    """Improve `unknowns` in place, within the bounds, and fill `means`.

    Returns a status, the steps taken, and those of the last pass over the data.
    `settings` holds the noise, its offset, the integrator's tolerance, the relative gain at which
    to stop, the most iterations and steps, a deviance that is low enough, and whether a short
    last step is taken unchecked.
    """
    slots, counts = setup[2], setup[6]
    noise, offset, tolerance, enough = int(settings[0]), settings[1], settings[2], settings[3]
    size, width = len(unknowns), SHARED + slots.shape[1]
    here, memory, blocks = contents(unknowns), contents(room), len(slots) * width * width
    trial, found = advance(memory, 4 * size), advance(memory, 5 * size)
    system = advance(found, len(counts) * ROW)
    rival, scratch = advance(system, blocks), advance(system, 2 * blocks)
    work = trajectories(setup, here, tolerance, found)
    deviance = linearise(setup, noise, offset, found, system) if work > 0 else math.inf
    if deviance == math.inf:
        return BAD_START, abs(work), abs(work)
    caution, promise, earlier, moved, strain = 1e-3, math.inf, math.inf, True, work
    for j in range(size):
        memory[j] = 0.0
    for iteration in range(int(settings[4]) + 1):
        if moved:
            for c in range(len(counts)):
                means[c] = found[c * ROW]
        if iteration == settings[4] or work > settings[5]:
            break
        if deviance < settings[6]:
            return CONVERGED, work, strain
        whole = size_of(deviance, setup)
        if iteration % 20 == 0:
            # On a ridge that runs off to infinity, the gains dwindle but never stop.
            if earlier - deviance < max(1e-4, 10 * enough) * whole and caution < 1:
                return CONVERGED, work, strain
            earlier = deviance
        expected = propose(here, system, caution, setup, lower, upper, memory, scratch, trial)
        if caution <= 1e-3:
            promise = expected
            if expected <= enough * whole:
                if settings[7]:
                    take_if_short(here, trial, size)
                return CONVERGED, work, strain
        if caution > 1e9 or expected == 0 or (caution > 1 and expected < 1e-3 * enough * whole):
            # The integrator's own error hides any further gain.
            settled = min(promise, expected * caution) <= max(1e-5, 100 * enough) * whole + 1e-9
            return CONVERGED if settled else STALLED, work, strain
        attempt = math.inf
        # A long step along a curved valley ends up its side. Stepping down from there, before
        # judging it, follows the valley many times faster than shortening the step would.
        for correction in range(4):
            if correction:
                propose(trial, rival, 30 * caution, setup, lower, upper, memory, scratch, trial)
            steps = trajectories(setup, trial, tolerance, found)
            previous, attempt, work = attempt, math.inf, work + abs(steps)
            if steps > 0:
                strain = steps
                attempt = linearise(setup, noise, offset, found, rival)
            hopeful = attempt < min(previous, deviance + 29 * whole)
            if attempt < deviance - 0.2 * expected or not hopeful:
                break
        moved = attempt < deviance
        if moved:
            gain = (deviance - attempt) / expected
            caution = max(1e-12, caution * (0.2 if gain > 0.5 else 0.7 if gain > 0.2 else 3.0))
            deviance, system, rival = attempt, rival, system
            for j in range(size):
                here[j] = trial[j]
        else:
            caution *= 8
    settled = promise <= max(1e-7, 10 * enough) * size_of(deviance, setup)
    return CONVERGED if settled else OUT_OF_ITERATIONS, work, strain
