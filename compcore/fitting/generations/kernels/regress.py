"""Maximum likelihood for one focal species, by Levenberg–Marquardt steps within bounds.

The unknowns are log λ, the form's shape (log θ, or c), and then an α for each neighbour. A row of
`rows` holds the offspring, the parents and the neighbours; `own` is the focal species' place among
those, or -1.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.fitting.generations.forms import CONSTANT, HOLLING2, HOLLING4, POWER, RICKER
from compcore.fitting.inference.linear import back_substitute, eliminate
from compcore.fitting.inference.misfit import misfit
from compcore.jit.lanes import entry_point, routine
from compcore.jit.memory import Pointer, advance, contents

if TYPE_CHECKING:
    from compcore.fitting.generations.kernels.header import CACHED

FIRST = 2  # of the α among the unknowns, and of the neighbours in a row


@routine
def predict(form: int, own: int, row: Pointer, x: Pointer, size: int, slopes: Pointer) -> float:
    """The mean, and the slopes of its logarithm. It is NaN where the form has no meaning."""
    slopes[0], slopes[1] = 1.0, 0.0
    alone, others, density = 0.0, 0.0, row[FIRST + own] if own >= 0 else 0.0
    for j in range(FIRST, size):
        alone += x[j] * row[j] * (j == FIRST + own)
        others += x[j] * row[j] * (j != FIRST + own)
    guard = density * density if form == HOLLING4 else density if form == HOLLING2 else 0.0
    share = 1 / (1 + x[1] * guard)
    crowding = alone + others * share
    if form == CONSTANT:
        fall, pull = 1.0, 0.0
    elif form == RICKER:
        fall, pull = math.exp(-min(crowding, 600.0)), -1.0
    elif form == POWER:
        exponent, logarithm = math.exp(x[1]), math.log(max(crowding, 1e-12))
        raised = math.exp(min(exponent * logarithm, 600.0)) if crowding > 0 else 0.0
        fall = 1 / (1 + raised) if crowding >= 0 else math.nan
        # At 0 the true slope is 0 or infinite, and either would hold an α there for good.
        pull = -exponent * raised * fall / crowding if crowding > 1e-12 else -1.0
        slopes[1] = -exponent * logarithm * raised * fall
    else:
        fall = 1 / (1 + crowding) if crowding > -1 else math.nan
        pull, slopes[1] = -fall, fall * others * guard * share * share
    for j in range(FIRST, size):
        slopes[j] = pull * row[j] * (1.0 if j == FIRST + own else share)
    return row[1] * math.exp(x[0]) * fall


@routine
def linearise(setup: Any, x: Pointer, slopes: Pointer, system: Pointer) -> float:
    """The deviance. Row 0 of `system` gets the gradient, and the others the expected Hessian."""
    form, own, rows, weights, noise, offset, scale = setup
    size, total = rows.shape[1], 0.0
    for j in range((size + 1) ** 2):
        system[j] = 0.0
    for k in range(len(rows)):
        if weights[k] == 0:
            continue
        row = advance(contents(rows), k * size)
        mean = predict(form, own, row, x, size, slopes)
        deviance, slope, curvature = misfit(noise, offset, mean, row[0], 0.0, scale)
        slope, curvature = weights[k] * slope, weights[k] * curvature
        total += weights[k] * deviance
        for a in range(size):
            if slopes[a] != 0:  # most neighbours are absent
                system[1 + a] += slope * slopes[a]
                target, weight = advance(system, (1 + a) * (size + 1) + 1), curvature * slopes[a]
                for b in range(size):
                    target[b] += weight * slopes[b]
    return total if total < math.inf else math.inf


@routine
def propose(
    x: Pointer,
    lower: Any,
    upper: Any,
    system: Pointer,
    caution: float,
    scratch: Pointer,
    out: Pointer,
) -> float:
    """Put a damped step from `x` into `out`, and return the gain that it promises."""
    size, side = len(lower), len(lower) + 1
    step, damping = advance(scratch, side * side), advance(scratch, side * side + side)
    for j in range(size):
        held = x[j] <= lower[j] if system[1 + j] > 0 else x[j] >= upper[j]
        damping[j] = math.inf if held else caution * system[(1 + j) * (side + 1)]
    for _ in range(4):  # one that the step would push out of its bounds is held too
        for j in range(side * side):
            scratch[j] = system[j]
        for j in range(1, side):
            eliminate(scratch, side, j, j + 1, damping[j - 1])
        blocked = False
        for j in range(size, 0, -1):
            back_substitute(scratch, side, j, step)
            if step[j] != 0 and x[j - 1] == (lower[j - 1] if step[j] < 0 else upper[j - 1]):
                damping[j - 1], blocked = math.inf, True
        if not blocked:
            break
    promise = 0.0
    for j in range(size):
        promise -= system[1 + j] * step[1 + j]
        reach = 2.0 if j == 0 else 1.0 + 10 * abs(x[j])
        out[j] = max(lower[j], min(upper[j], x[j] + max(-reach, min(reach, step[1 + j]))))
    return promise


@entry_point(
    "b1(i8, i8, f8[:, ::1], f8[::1], i8, f8, f8, f8[::1], f8[::1], f8[::1], f8, f8[::1])", CACHED
)
def minimise(
    form: int,
    own: int,
    rows: Any,
    weights: Any,
    noise: int,
    offset: float,
    scale: float,
    unknowns: Any,
    lower: Any,
    upper: Any,
    enough: float,
    room: Any,
) -> bool:
    """Improve `unknowns` in place until a step promises less than `enough` of the deviance."""
    setup, size, x = (
        (form, own, rows, weights, noise, offset, scale),
        len(unknowns),
        contents(unknowns),
    )
    slopes, trial = contents(room), advance(contents(room), size)
    system, area = advance(trial, size), (size + 1) ** 2
    rival, scratch = advance(system, area), advance(system, 2 * area)
    deviance, caution = linearise(setup, x, slopes, system), 1e-3
    earlier = math.inf
    for iteration in range(600 if deviance < math.inf else 0):
        if iteration % 30 == 0:  # on a ridge to infinity, the gains dwindle but never stop
            if earlier - deviance < max(1e-5, 30 * enough) * deviance:
                return True
            earlier = deviance
        promise = propose(x, lower, upper, system, caution, scratch, trial)
        if promise <= enough * deviance * min(1.0, 1e-2 / caution) or caution > 1e10:
            return True
        attempt = linearise(setup, trial, slopes, rival)
        if attempt < deviance:
            gain = (deviance - attempt) / promise
            caution = max(1e-10, caution * (0.2 if gain > 0.5 else 0.7 if gain > 0.2 else 3.0))
            deviance, system, rival = attempt, rival, system
            for j in range(size):
                x[j] = trial[j]
        else:
            caution = max(8 * caution, 1e-4)
    return False


@entry_point("void(i8, i8, f8[:, ::1], f8[::1], f8[::1], f8[:, ::1])", CACHED)
def describe(form: int, own: int, rows: Any, unknowns: Any, means: Any, slopes: Any) -> None:
    size = len(unknowns)
    for k in range(len(rows)):
        row, out = advance(contents(rows), k * size), advance(contents(slopes), k * size)
        means[k] = predict(form, own, row, contents(unknowns), size, out)
