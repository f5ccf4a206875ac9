"""One adaptive step in every lane: which method, how long, and whether it counts.

A state is a logarithm, a root of the population or the population itself, as the form says.
"""

import math
from typing import Any, NamedTuple

from compcore.dynamics.integrator.endings import (
    ACROSS,
    HIGH,
    LOGGED,
    LOW,
    OPEN,
    ORDERS,
    REACHED,
    TOLERANCE,
    WAY,
)
from compcore.dynamics.integrator.explicit import STAGES, error_rate, stepper, stiffness
from compcore.dynamics.integrator.stiff import stiff_stepper
from compcore.jit.lanes import Lanes, bits, helper, larger, routine, smaller, splat, sqrt, where
from compcore.jit.memory import Pointer, advance, call_address, stack_lanes

# A lane's registers: its orders, its clock, and then several for each state.
TIME, STEP, GOAL, STEPS, CAP, STIFF, BLOCKED, ARMED, TAKEN, STATE = range(ORDERS, ORDERS + 10)
MOST_BLOCKED = 30  # about that many steps in a row into where the rates are undefined
STIFF_STEPS = 6  # in a row, after which a lane changes its method
NO_INFLOW = 1e-280  # to a state at 0: in the rates, an absent feeder is exp(-685)
_NEGLIGIBLE = -2e4  # as a logarithm


class Stepping(NamedTuple):
    field: Any
    try_step: Any
    renew: Any
    extinguish: Any


def stepping(states: int) -> Stepping:
    """The rates follow the state in the registers."""
    rates, stages = STATE + states, STAGES * states

    @helper
    def field(system: Any, z: Pointer, out: Pointer) -> None:
        """A species that is absent at the start of the step stays so, unless it flows in."""
        model, p, sign, s, form = system
        call_address(model, z, p, out)
        for i in range(states):
            rate = sign * out[i]
            idle = where(rate < NO_INFLOW, 0.0, rate) if form[OPEN, i] else splat(0.0)
            out[i] = where(s[STATE + i] > (-math.inf if form[LOGGED, i] else 0.0), rate, idle)

    explicit, implicit = stepper(field), stiff_stepper(field, states)

    @routine
    def stiff_lanes(
        system: Any, h: Lanes, trial: Pointer, errors: Pointer, slopes: Pointer
    ) -> None:
        """Replace the explicit step's results in the lanes that are stiff."""
        s, form = system[3:]
        nudges = stack_lanes(states)
        other = stack_lanes(states)
        wrong = stack_lanes(states)
        new = stack_lanes(states)
        for i in range(states):
            z = s[STATE + i]
            nudges[i] = where(z > _NEGLIGIBLE, splat(1e-5), 0.0) if form[LOGGED, i] else 1e-5 * z
        fastest = implicit(system, advance(s, STATE), advance(s, rates), nudges, h, other, wrong)
        field(system, other, new)
        stiff = s[STIFF] >= STIFF_STEPS
        for i in range(states):
            trial[i] = where(stiff, other[i], trial[i])
            errors[i] = where(stiff, wrong[i], errors[i])
            slopes[i] = where(stiff, new[i], slopes[i])
        s[STIFF] = where(stiff & ~(fastest * s[STEP] > 1.0), 0.0, s[STIFF])

    @helper
    def try_step(system: Any, reach: Lanes, busy: int, sectioned: bool) -> None:
        s, form = system[3:]
        z = advance(s, STATE)
        slopes = stack_lanes(stages)
        trial = stack_lanes(states)
        errors = stack_lanes(states)
        new, crowd = advance(slopes, stages - states), splat(0.0)
        h = smaller(smaller(reach, s[STEP]), smaller(s[GOAL] - s[TIME], s[CAP]))
        stiff = s[STIFF] >= STIFF_STEPS
        for i in range(states):
            slopes[i], trial[i], errors[i], new[i] = s[rates + i], z[i], h, h
            crowd = crowd + (splat(0.0) if form[LOGGED, i] else z[i])
        explicitly = bits(~stiff) & busy
        if explicitly:
            explicit(system, states, z, h, slopes, trial)
            for i in range(states):
                errors[i] = h * error_rate(slopes, states, i)
        if bits(stiff) & busy:
            stiff_lanes(system, h, trial, errors, new)

        # The tolerance is relative, as a rare invader matters; only a dying species has a floor.
        error, bend, gap, stride = splat(0.0), splat(0.0), splat(0.0), splat(0.0)
        for i in range(states):
            if form[LOGGED, i]:
                weight = 1.0 / (1.0 + 1e-4 * abs(z[i]))
            else:
                floor = 1e-4 * crowd if form[REACHED, i] else splat(0.0)
                weight = 1.0 / (larger(z[i], trial[i]) + floor + 1e-305)
            error = error + errors[i] * weight
            stride = stride + (abs(s[rates + i]) if form[LOGGED, i] else splat(0.0))
            if explicitly:
                turn, apart = stiffness(slopes, states, i)
                bend, gap = bend + turn * weight, gap + apart * weight
        error = error / s[TOLERANCE]
        # The fourth root is cheap in lanes and steers about as well as the fifth.
        factor, moved = smaller(5.0, larger(0.85 / sqrt(sqrt(error)), 0.1)), error <= 1.0
        # At a wall the steps get ever shorter. A long one can simply overflow, as in a blow-up.
        hindered = where(h * stride > 0.1, 0.0, s[BLOCKED] + 1.0)
        s[BLOCKED] = where(error >= 0.0, larger(0.0, s[BLOCKED] - 0.25), hindered)
        for i in range(states):
            if not form[LOGGED, i] and bits(trial[i] < 0.0):  # aim just short of the axis
                to_zero = larger(0.999 * z[i] / (z[i] - trial[i]), 1e-3)
                factor = where(trial[i] < 0.0, smaller(factor, to_zero), factor)
                moved = moved & (trial[i] >= 0.0)
        s[STIFF] = where(moved & ~stiff, where(bend > 1.5 * gap, s[STIFF] + 1.0, 0.0), s[STIFF])
        s[STEP] = where(moved & (h < s[STEP]), s[STEP], smaller(h * factor, 1e300))

        if sectioned:  # a step well past the section is taken again, shorter
            before, after = (s[ACROSS] - z[0]) * s[WAY], (s[ACROSS] - trial[0]) * s[WAY]
            share = before / (before - after)
            height = z[1] + share * (trial[1] - z[1])
            within = (height >= s[LOW]) & (height <= s[HIGH])
            past = moved & (before > 0.0) & (after < -slack(s, new[0])) & within
            s[CAP], moved = where(past, share * h, math.inf), moved & ~past

        s[TIME] = where(moved, where(h < s[GOAL] - s[TIME], s[TIME] + h, s[GOAL]), s[TIME])
        for i in range(states):
            z[i], s[rates + i] = where(moved, trial[i], z[i]), where(moved, new[i], slopes[i])
        s[STEPS], s[TAKEN] = s[STEPS] + 1.0, where(moved, h, 0.0)

    @helper
    def renew(system: Any, duration: float) -> None:
        """Rates and a first step for the lanes that count their steps from 0."""
        s, form = system[3:]
        slopes, pace, fresh = stack_lanes(states), splat(0.0), s[STEPS] <= 0.0
        field(system, advance(s, STATE), slopes)
        for i in range(states):
            s[rates + i], z = where(fresh, slopes[i], s[rates + i]), s[STATE + i]
            pace = pace + (
                abs(slopes[i]) if form[LOGGED, i] else where(z > 0.0, abs(slopes[i]) / z, 0.0)
            )
        first = smaller(0.02 / pace, 1e-2 * duration + 1e-300 if duration < math.inf else 1e100)
        s[STEP] = where(fresh, first, s[STEP])
        s[BLOCKED] = where(fresh & ~(pace >= 0.0), math.inf, s[BLOCKED])

    @helper
    def extinguish(s: Pointer, form: Any, i: int) -> int:
        """Remove a species that would be gone within a moment. Returns the lanes concerned."""
        z, fall = s[STATE + i], -(1e-11 * s[TIME] + 1e-300) * s[rates + i]
        dying = (fall > 1.0 + abs(z)) if form[LOGGED, i] else ((z > 0.0) & (z < fall))
        dying = dying & (
            s[STEP] < 1e-6 * s[TIME] + 1e-290
        )  # and not just at rest for a very long time
        if form[LOGGED, i]:  # after a very slow passage, every fall takes but a moment
            dying = dying & ((s[GOAL] < math.inf) | (s[rates + i] < -1e30))
        s[STATE + i] = where(dying, -math.inf if form[LOGGED, i] else 0.0, z)
        s[STEP] = where(dying, 0.01 * s[TIME], s[STEP])
        return bits(dying)

    return Stepping(field, try_step, renew, extinguish)


@helper
def slack(s: Pointer, rate: Lanes) -> Lanes:
    """From so near its section, an orbit can go on in a straight line."""
    return sqrt(s[TOLERANCE]) * s[STEP] * abs(rate)
