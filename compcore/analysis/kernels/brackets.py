"""Where to sample a return map next, and which cycles its samples show.

An orbit that starts at the depth s below an equilibrium comes back at P(s). A cycle is a fixed
point. P rises with s, so none lies between s and P(s), and few samples go a long way.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.jit.lanes import entry_point, helper, routine
from compcore.jit.memory import Pointer, advance, contents

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED

# A sample: its depth, log(P / s), and the time taken. The gain is +inf if the orbit ended on an
# axis or at infinity, and NaN if at another interior attractor. The first sample of a row, at
# the depth 0, holds the equilibrium's own gain.
DEPTH, GAIN, PERIOD, SAMPLE = range(4)
FIRST, INNERMOST = 6.0, 0.02


@helper
def side(sample: Pointer, noise: float) -> int:
    """1 for outwards, -1 for inwards, and 0 for too close to tell or for no return."""
    gain = sample[GAIN]
    if sample[DEPTH] == 0:
        return 1 if gain > 0 else -1
    return int(noise < gain < math.inf) - int(gain < -noise)


@helper
def returned(sample: Pointer) -> bool:
    return abs(sample[GAIN]) < math.inf


@routine
def between(
    a: Pointer, b: Pointer, noise: float, precision: float, fineness: float, turn: int
) -> float:
    """A depth to try between two neighbouring samples, or 0."""
    low = a[DEPTH] * math.exp(max(0.0, a[GAIN])) if returned(a) else a[DEPTH]
    high = b[DEPTH] * math.exp(min(0.0, b[GAIN])) if returned(b) else b[DEPTH]
    inner, outer = side(a, noise), side(b, noise)
    if a[GAIN] == math.inf:
        return 0.0  # an orbit that gets out would have to cross any cycle around it
    if high <= low:  # both orbits may have landed right on a cycle
        landed = inner > 0 > outer and precision < 0.1 and a[DEPTH] < high < b[DEPTH]
        return high if landed and math.log(b[DEPTH] / a[DEPTH]) > precision else 0.0
    alike = inner == outer != 0 and abs(a[GAIN] - b[GAIN]) <= min(abs(a[GAIN]), abs(b[GAIN]))
    alike = alike and b[DEPTH] < max(8 * a[DEPTH], 0.6)
    if low == 0:
        if inner * outer < 0 and precision < 0.1 and high > 1e-7:
            return 0.3 * high
        if high <= INNERMOST or (alike and high <= 0.4 / fineness):
            return 0.0
        return high * (0.3 if fineness == 1 else 0.7)
    gap = math.log(high / low)
    if returned(a) and not returned(b):  # a cycle may hide just inside the orbits that get away
        if gap > (min(precision, 2e-3) if inner > 0 else min(50 * precision, 0.05)):
            return math.sqrt(low * high)
        return low if inner > 0 else 0.0
    if gap > (1.4 if alike else 0.7) / fineness:
        return math.sqrt(low * high)
    if inner == outer != 0 and not alike and abs(b[GAIN] if outer < 0 else a[GAIN]) > 0.25:
        return high if outer < 0 else low  # a cycle that attracts strongly is where orbits land
    if inner * outer < 0 and math.log(b[DEPTH] / a[DEPTH]) > precision:
        share = a[GAIN] / (a[GAIN] - b[GAIN]) if turn % 3 else 0.5  # a secant alone can crawl
        secant = a[DEPTH] * (b[DEPTH] / a[DEPTH]) ** share
        return secant if low < secant < high else math.sqrt(low * high)
    if returned(b) and not returned(a) and outer < 0 and gap > min(precision, 0.05):
        return math.sqrt(low * high)
    return 0.0


@routine
def in_dip(a: Pointer, b: Pointer, c: Pointer, noise: float, fineness: float) -> float:
    """Two cycles about to merge show only as a dip of the gain towards 0."""
    if not side(a, noise) == side(b, noise) == side(c, noise) != 0:
        return 0.0
    rims, dip = (abs(a[GAIN]), abs(c[GAIN])), abs(b[GAIN])
    inner, outer = math.log(b[DEPTH] / max(a[DEPTH], 0.2 * b[DEPTH])), math.log(c[DEPTH] / b[DEPTH])
    # A parabola through the three goes at most this much below the middle one.
    fall = max((rims[0] - dip) * outer / inner, (rims[1] - dip) * inner / outer)
    if dip > min(rims) or 2 * fall < dip or max(inner, outer) < 0.01 / fineness**3:
        return 0.0
    return b[DEPTH] * math.exp(0.4 * outer if outer > inner else -0.4 * inner)


@entry_point(
    "void(f8[:, :, ::1], i8[::1], i8[::1], f8[:, ::1], f8, f8[::1], f8, f8, f8[::1])", CACHED
)
def propose(
    samples: Any,
    counts: Any,
    rows: Any,
    latest: Any,
    noise: float,
    precisions: Any,
    fineness: float,
    deepest: float,
    depths: Any,
) -> None:
    """Sort the `latest` sample of each of the `rows` in, and give the next depth for it, or 0."""
    for k in range(len(rows)):
        row = advance(contents(samples), rows[k] * samples.shape[1] * SAMPLE)
        count = counts[rows[k]]
        place = count
        while place and row[(place - 1) * SAMPLE + DEPTH] > latest[k, DEPTH]:
            for field in range(SAMPLE):
                row[place * SAMPLE + field] = row[(place - 1) * SAMPLE + field]
            place -= 1
        for field in range(SAMPLE):
            row[place * SAMPLE + field] = latest[k, field]
        counts[rows[k]] = count = count + 1

        last, depth = advance(row, (count - 1) * SAMPLE), 0.0
        if count == 1:
            depth = FIRST
        elif side(last, noise) > 0 and last[DEPTH] < deepest:
            depth = 2 * last[DEPTH] * math.exp(last[GAIN])
        elif (
            returned(last)
            and side(last, noise) == 0
            and side(advance(row, (count - 2) * SAMPLE), noise)
        ):
            depth = 1.3 * last[DEPTH]  # it lies right on a cycle
        for j in range(count - 2, -1, -1):
            a = advance(row, j * SAMPLE)
            if depth == 0:
                depth = between(a, advance(a, SAMPLE), noise, precisions[rows[k]], fineness, count)
        for j in range(count - 2):
            a = advance(row, j * SAMPLE)
            if depth == 0:
                depth = in_dip(a, advance(a, SAMPLE), advance(a, 2 * SAMPLE), noise, fineness)
        depths[k] = depth if count < samples.shape[1] else 0.0


@entry_point("void(f8[:, :, ::1], i8[::1], f8, b1[::1], f8[:, :, ::1])", CACHED)
def collect(samples: Any, counts: Any, noise: float, crowded: Any, cycles: Any) -> None:
    """Each row's cycles, from the inside out: the depth, the gain's slope in log s, and the period.

    Around one equilibrium alone, a change of sign proves a cycle. Where it is `crowded` with
    others, the map may also jump at a separatrix, so the gain must come near 0.
    """
    for k in range(len(samples)):
        row = advance(contents(samples), k * samples.shape[1] * SAMPLE)
        found, inner, best = 0, 0, 0
        for j in range(1, counts[k]):
            a, b = advance(row, inner * SAMPLE), advance(row, j * SAMPLE)
            if returned(b) and (best == 0 or abs(b[GAIN]) < abs(row[best * SAMPLE + GAIN])):
                best = j
            if returned(b) and side(b, noise) == 0:
                continue
            closest = advance(row, best * SAMPLE)
            # Next to a separatrix, the orbits outside a cycle may all get away.
            settled = inner and side(a, noise) > 0 and j > inner + 1 and not returned(b)
            b = closest if settled else b
            crossed = settled or side(a, noise) * side(b, noise) < 0
            jumps = crowded[k] and abs(closest[GAIN]) > 0.02
            if crossed and found < cycles.shape[1] and not jumps:
                run = math.log(b[DEPTH] / a[DEPTH]) if inner else 1.0
                cycles[k, found, DEPTH], cycles[k, found, PERIOD] = closest[DEPTH], closest[PERIOD]
                cycles[k, found, GAIN] = (b[GAIN] - a[GAIN]) / run
                found += 1
            inner, best = j, j if returned(advance(row, j * SAMPLE)) else 0
