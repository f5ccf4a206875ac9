"""The stationary cluster sizes, from the largest size down.

Across the cut between k - 1 and k, the flow up equals the flow down:
a[k-1] N p[k-1] = (b[k] + t[k]) p[k], where t[k] p[k] is the sum of c[j] p[j] over j ≥ k.
This gives each ratio p[k] / p[k-1] without a subtraction, so nothing cancels.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.jit.lanes import entry_point
from compcore.jit.memory import stack_floats

if TYPE_CHECKING:
    from compcore.defence.kernels.header import CACHED

HUGE = 2.0**400
TOGETHER = 8  # densities, whose divisions then need not wait for each other


@entry_point("void(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1], f8[:, ::1])", CACHED)
def descend(a: Any, b: Any, c: Any, beta: Any, densities: Any, states: Any) -> None:
    """Carry each state from the last of these sizes to the first.

    A state holds t; the sums of p and of beta p from here up, and the top p, all relative to the
    p here and divided by HUGE^scale; the slopes of the first three in log N; and the scale.
    """
    units = stack_floats(TOGETHER)
    for first in range(0, len(densities), TOGETHER):
        rows = range(first, min(first + TOGETHER, len(densities)))
        for row in rows:
            units[row - first] = HUGE ** -states[row, 7]
        for k in range(len(a) - 1, 0, -1):
            for row in rows:
                t = states[row, 0]
                total = states[row, 1]
                kills = states[row, 2]
                top = states[row, 3]
                dt = states[row, 4]
                dtotal = states[row, 5]
                dkills = states[row, 6]
                unit = units[row - first]
                pause = 1 / (b[k] + t)
                ratio, slope = a[k - 1] * densities[row] * pause, 1 - dt * pause
                dt, t = ratio * (slope * t + dt), c[k - 1] + ratio * t
                dtotal, total = ratio * (slope * total + dtotal), unit + ratio * total
                dkills, kills = ratio * (slope * kills + dkills), unit * beta[k - 1] + ratio * kills
                top = top * ratio if top > 1e-150 * total else 0.0
                if total > HUGE or (total < 1 and states[row, 7] > 0):
                    states[row, 7] += 1 if total > 1 else -1
                    factor = 1 / HUGE if total > 1 else HUGE
                    units[row - first] = HUGE ** -states[row, 7]
                    total, kills, top = total * factor, kills * factor, top * factor
                    dtotal, dkills = dtotal * factor, dkills * factor
                states[row, 0] = t
                states[row, 1] = total
                states[row, 2] = kills
                states[row, 3] = top
                states[row, 4], states[row, 5], states[row, 6] = dt, dtotal, dkills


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
