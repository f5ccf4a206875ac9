"""The stationary cluster sizes, from the largest size down.

Across the cut between k - 1 and k, the flow up equals the flow down:
a[k-1] N p[k-1] = (b[k] + t[k]) p[k], where t[k] p[k] is the sum of c[j] p[j] over j ≥ k.
This gives each ratio p[k] / p[k-1] without a subtraction, so nothing cancels.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.jit.lanes import WIDTH, Lanes, bits, entry_point, helper, where
from compcore.jit.memory import floats, stack_lanes

if TYPE_CHECKING:
    from compcore.defence.kernels.header import CACHED

HUGE = 2.0**400


@helper
def unit_of(scale: Lanes) -> Lanes:
    """HUGE^-scale, which underflows from the third on."""
    return where(scale < 1.0, 1.0, where(scale < 2.0, 1 / HUGE, where(scale < 3.0, HUGE**-2, 0.0)))


@entry_point("void(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1], f8[:, ::1])", CACHED)
def descend(a: Any, b: Any, c: Any, beta: Any, densities: Any, states: Any) -> None:
    """Carry each state from the last of these sizes to the first.

    A state holds t; the sums of p and of beta p from here up, and the top p, all relative to the
    p here and divided by HUGE^scale; the slopes of the first three in log N; and the scale.
    """
    lanes = stack_lanes(9)
    for first in range(0, len(densities), WIDTH):
        for lane in range(WIDTH):
            row = min(first + lane, len(densities) - 1)
            for k in range(9):
                floats(lanes)[k * WIDTH + lane] = states[row, k] if k < 8 else densities[row]
        t, total, kills, top = lanes[0], lanes[1], lanes[2], lanes[3]
        dt, dtotal, dkills, scale, density = lanes[4], lanes[5], lanes[6], lanes[7], lanes[8]
        unit = unit_of(scale)
        for k in range(len(a) - 1, 0, -1):
            pause = 1.0 / (b[k] + t)
            ratio, slope = a[k - 1] * density * pause, 1.0 - dt * pause
            dt, t = ratio * (slope * t + dt), c[k - 1] + ratio * t
            dtotal, total = ratio * (slope * total + dtotal), unit + ratio * total
            dkills, kills = ratio * (slope * kills + dkills), unit * beta[k - 1] + ratio * kills
            top = where(top > 1e-150 * total, top * ratio, 0.0)
            up, down = total > HUGE, (total < 1.0) & (scale > 0.0)
            if bits(up | down):
                factor = where(up, 1 / HUGE, where(down, HUGE, 1.0))
                scale = scale + where(up, 1.0, where(down, -1.0, 0.0))
                total, kills, top, unit = (
                    total * factor,
                    kills * factor,
                    top * factor,
                    unit_of(scale),
                )
                dtotal, dkills = dtotal * factor, dkills * factor
        lanes[0], lanes[1], lanes[2], lanes[3] = t, total, kills, top
        lanes[4], lanes[5], lanes[6], lanes[7] = dt, dtotal, dkills, scale
        for lane in range(min(WIDTH, len(densities) - first)):
            for k in range(8):
                states[first + lane, k] = floats(lanes)[k * WIDTH + lane]


@entry_point("void(f8[::1], f8[::1], f8[::1], f8, f8, f8[::1], f8[::1])", CACHED)
def weigh(a: Any, b: Any, c: Any, density: float, t: float, mantissas: Any, exponents: Any) -> None:
    """p[k] / p[0] as mantissa × 2^exponent, given t at the largest size."""
    for k in range(len(a) - 1, 0, -1):
        mantissas[k] = a[k - 1] * density / (b[k] + t)
        t = c[k - 1] + mantissas[k] * t
    mantissas[0], exponents[0] = 1.0, 0.0
    for k in range(1, len(a)):
        mantissas[k], shift = math.frexp(mantissas[k] * mantissas[k - 1])
        exponents[k] = exponents[k - 1] + shift
