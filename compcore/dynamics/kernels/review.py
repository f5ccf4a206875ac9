"""What a window of a flow shows: who is dying out, and how nearly the rest repeats.

A record has the state and its rates after one step, and the length of that step. A return is where
one state rises through the middle of its range. Returns are counted from the last one back.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.dynamics.kernels import findings
from compcore.jit.lanes import entry_point, helper, routine
from compcore.jit.memory import Pointer, advance, contents, stack_floats, stack_integers
from compcore.models.species import MOST_STATES
from compcore.outcomes.criteria import CRITERIA

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED

LONGEST, SEVERAL, WIDE = CRITERIA.longest_turn, CRITERIA.several_turns, CRITERIA.wide_swing
RARE, UNDERFLOW, FALLING = math.log(CRITERIA.rare), math.log(CRITERIA.underflow), CRITERIA.falling
TREND, DOMINANT, UNSLOWED = CRITERIA.trend, CRITERIA.dominant, CRITERIA.unslowed
SPIRAL, SLOWING, LOWER = CRITERIA.spiral_step, CRITERIA.slowing, CRITERIA.lower_extremes
COMEBACK, DEEPER = CRITERIA.comeback, CRITERIA.deeper
STRAIGHT, LONGEST_LEAP = CRITERIA.straight, CRITERIA.longest_leap
SHALLOW = COMEBACK / 2  # e-folds: a fall that is no deeper sets no record
KEPT, WIDTH = (
    2 * LONGEST + 4,
    MOST_STATES + 1,
)  # returns; and the numbers of one, with its time last
ROOM = KEPT * WIDTH


@routine
def logarithm(z: float, root: float) -> float:
    """Of a population. The root 0 marks a coordinate that is one already."""
    return z if root == 0 else root * math.log(z)


@routine
def extremes(z: Pointer, stride: int, count: int, root: float) -> tuple[float, float]:
    low, high = math.inf, -math.inf
    for k in range(count):
        value = z[k * stride]
        low, high = value if value < low else low, value if value > high else high
    return logarithm(low, root), logarithm(high, root)


@routine
def crossings(z: Pointer, stride: int, count: int, level: float) -> int:
    total = 0
    for k in range(count - 1):
        total += (z[k * stride] < level) & (z[(k + 1) * stride] >= level)
    return total


@helper
def hermite(before: Pointer, size: int, i: int, share: float) -> float:
    after = advance(before, 2 * size + 1)
    rise, span = after[i] - before[i], after[2 * size]
    first, second = span * before[size + i] - rise, span * after[size + i] - rise
    return before[i] + share * (rise + (1 - share) * ((1 - share) * first - share * second))


@routine
def locate(
    before: Pointer, roots: Pointer, size: int, axis: int, level: float, out: Pointer
) -> None:
    """The logarithms and the time of the return in the next step, by the Illinois rule."""
    after, low, high, share, side = advance(before, 2 * size + 1), 0.0, 1.0, 0.5, 0
    under, over = before[axis] - level, after[axis] - level
    for _ in range(12):
        share = low + (high - low) * under / (under - over)
        miss = hermite(before, size, axis, share) - level
        if not abs(miss) > 1e-8 * (after[axis] - before[axis]):
            break
        if miss > 0:
            high, over, under, side = share, miss, under / (1 + (side > 0)), 1
        else:
            low, under, over, side = share, miss, over / (1 + (side < 0)), -1
    for i in range(size):
        finite = before[i] > -math.inf and (roots[i] == 0 or before[i] > 0)
        out[i] = logarithm(hermite(before, size, i, share), roots[i]) if finite else -math.inf
    out[MOST_STATES] = share * after[2 * size]


@routine
def distance(points: Pointer, size: int, one: int, other: int) -> float:
    found = 0.0
    for i in range(size):
        found = max(found, abs(points[one * WIDTH + i] - points[other * WIDTH + i]))
    return found


@helper
def is_slowing(points: Pointer, turn: int) -> bool:
    """On a heteroclinic cycle, the states that are seen repeat too, but ever later."""
    last, middle = points[MOST_STATES], points[turn * WIDTH + MOST_STATES]
    return bool(last - middle > SLOWING * (middle - points[2 * turn * WIDTH + MOST_STATES]))


@routine
def compare_turns(points: Pointer, size: int, count: int, out: Pointer) -> None:
    for turn in range(1, LONGEST + 1):
        gap = drift = period = math.nan
        if count > turn:
            drift, period = 0.0, points[MOST_STATES] - points[turn * WIDTH + MOST_STATES]
            for k in range(turn, count, turn):
                drift = max(drift, distance(points, size, 0, k))
        if count >= 2 * turn + 2:  # chaos can shadow a cycle for a turn, so two must agree
            gap = math.inf if is_slowing(points, turn) else 0.0
            for k in range(turn + 2):
                gap = max(gap, distance(points, size, k, k + turn))
        out[findings.GAP * LONGEST + turn - 1], out[findings.DRIFT * LONGEST + turn - 1] = (
            gap,
            drift,
        )
        out[findings.PERIOD * LONGEST + turn - 1] = period


@routine
def is_regular(points: Pointer, size: int) -> bool:
    longest, low, high = 0.0, math.inf, -math.inf
    for k in range(10):
        move = distance(points, size, k, k + 2)
        longest = max(longest, move)
        if k < 8:
            ratio = move / distance(points, size, k + 2, k + 4)
            low, high = min(low, ratio), max(high, ratio) if ratio < math.inf else math.inf
    return longest < SPIRAL and high - low < SPIRAL


@routine
def trend_of(points: Pointer, size: int, i: int) -> int:
    """-1 if the state leads the returns' move and falls without slowing, 1 if it rises so."""
    low, high = math.inf, -math.inf
    for k in range(0, 10, 2):
        fall = points[(k + 2) * WIDTH + i] - points[k * WIDTH + i]
        low, high = min(low, fall), max(high, fall)
    last, first = points[2 * WIDTH + i] - points[i], points[10 * WIDTH + i] - points[8 * WIDTH + i]
    if not abs(last) > DOMINANT * distance(points, size, 0, 2):
        return 0
    return int(high < -TREND and last < DOMINANT * first) - int(
        low > TREND and last > UNSLOWED * first
    )


@routine
def leap_of(points: Pointer, size: int, stretch: int) -> float:
    """How many more stretches of returns would bring them to their limit, by Aitken's rule.

    NaN unless the last two stretches have made the same small move, and a leap saves several.
    """
    product = square = 0.0
    for i in range(size):
        earlier = points[stretch * WIDTH + i] - points[2 * stretch * WIDTH + i]
        product, square = (
            product + earlier * (points[i] - points[stretch * WIDTH + i]),
            square + earlier**2,
        )
    ratio, move = product / square, distance(points, size, 0, stretch)
    for i in range(size):
        later, earlier = (
            points[i] - points[stretch * WIDTH + i],
            points[stretch * WIDTH + i] - points[2 * stretch * WIDTH + i],
        )
        if not abs(later - ratio * earlier) < STRAIGHT * move:
            return math.nan
    leap = min(LONGEST_LEAP / move, ratio / (1 - ratio) if ratio < 1 else math.inf)
    even = distance(points, size, 0, 2) * stretch < 3 * move and ratio < 1.5
    return leap if leap > 2 and even else math.nan


@routine
def review_one(
    z: Pointer,
    steps: int,
    size: int,
    roots: Pointer,
    scales: Pointer,
    states: Pointer,
    turns: Pointer,
    singles: Pointer,
) -> None:
    stride, half, widest, largest = 2 * size + 1, steps // 2, 0.0, -1.0
    present, sinking = (
        advance(states, findings.PRESENT * size),
        advance(states, findings.SINKING * size),
    )
    least, most = advance(states, findings.LEAST * size), advance(states, findings.MOST * size)
    swings, levels, points = (
        stack_floats(MOST_STATES),
        stack_floats(MOST_STATES),
        stack_floats(ROOM),
    )
    dying, moves = stack_integers(MOST_STATES), stack_floats(MOST_STATES)
    for i in range(size):
        earlier, early = extremes(advance(z, i), stride, half, roots[i])
        least[i], most[i] = extremes(advance(z, half * stride + i), stride, steps - half, roots[i])
        fading = most[i] < math.log(scales[i]) + RARE and most[i] < early - FALLING
        present[i] = not fading and most[i] > (UNDERFLOW if roots[i] else -math.inf)
        # A state that dies out has ever lower peaks and troughs. Else its swing changes.
        dying[i] = most[i] < early - LOWER and least[i] < earlier - LOWER
        swings[i] = (math.exp(most[i]) - math.exp(least[i])) / scales[i] if present[i] else -1.0
        widest, largest = (
            max(widest, most[i] - least[i] if present[i] else 0.0),
            max(largest, swings[i]),
        )
        middle = most[i] + math.log(0.5 + 0.5 * math.exp(least[i] - most[i]))
        levels[i] = math.exp(middle / roots[i]) if roots[i] else middle

    # The slowest state that swings widely gives the plainest section.
    axis, returns, best, thorough = 0, 0, math.inf, True
    for i in range(size):
        wide = swings[i] >= WIDE * largest
        count = crossings(advance(z, i), stride, steps, levels[i]) if wide else 0
        thorough = thorough and (count >= SEVERAL or not wide)
        cost = count - 0.5 * swings[i] / (1 + abs(swings[i])) if count >= 3 else 1e9 - swings[i]
        if cost < best:
            axis, returns, best = i, count, cost
    count, clock = 0, 0.0
    for k in range(steps - 2, -1, -1):
        clock -= z[(k + 2) * stride - 1]
        if (
            count < min(returns, KEPT)
            and z[k * stride + axis] < levels[axis] <= z[(k + 1) * stride + axis]
        ):
            point, count = advance(points, count * WIDTH), count + 1
            locate(advance(z, k * stride), roots, size, axis, levels[axis], point)
            point[MOST_STATES] += clock

    ahead, stretch = (
        advance(states, findings.AHEAD * size),
        min(count // 4 * 2 - 2 * (count % 4 == 0), 8),
    )
    for i in range(size):
        ahead[i], moves[i] = points[i], points[i] - points[max(0, stretch) * WIDTH + i]
    for i in range(size):
        # Half a window need not hold a whole turn, but two returns are in the same phase.
        if count >= 3 and points[i] > points[WIDTH + i] > points[2 * WIDTH + i]:
            present[i] = present[i] or most[i] < math.log(scales[i]) + RARE
        # No swing counts for more than one e-fold, or a deep one would hide a slow drift.
        unit = 1 / min(widest, max(1.0, most[i] - least[i]))
        for k in range(count):
            points[k * WIDTH + i] = points[k * WIDTH + i] * unit if present[i] else 0.0
    compare_turns(points, size, count, turns)
    leap = leap_of(points, size, stretch) if stretch >= 2 else math.nan
    for i in range(size):
        ahead[i] += leap * (moves[i] if ahead[i] > -math.inf else 0.0)
    regular, drifting = (
        count >= 12 and is_regular(points, size),
        count > 4 and is_slowing(points, 2),
    )
    for i in range(size):
        trend = trend_of(points, size, i) if count > 10 else 0
        sinking[i] = trend < 0 and regular and dying[i] > 0
        drifting = drifting or trend > 0 or (trend < 0 and regular and not dying[i])
    singles[findings.RETURNS], singles[findings.THOROUGH] = returns, thorough
    singles[findings.BETWEEN] = -clock / returns
    singles[findings.REGULAR], singles[findings.DRIFTING] = regular, drifting


@entry_point(
    "void(f8[:, :, ::1], i8[::1], f8[::1], f8[:, ::1], f8[:, :, ::1], f8[:, :, ::1], f8[:, ::1])",
    CACHED,
)
def review(
    records: Any, rows: Any, roots: Any, scales: Any, states: Any, turns: Any, singles: Any
) -> None:
    """Of those `rows` of the records. The other arrays have one row for each; see `findings`."""
    steps, size = records.shape[1], len(roots)
    for k in range(len(rows)):
        review_one(
            advance(contents(records), rows[k] * steps * (2 * size + 1)),
            steps,
            size,
            contents(roots),
            advance(contents(scales), k * size),
            advance(contents(states), k * size * findings.BY_STATE),
            advance(contents(turns), k * LONGEST * findings.BY_TURN),
            advance(contents(singles), k * findings.SINGLES),
        )


@entry_point("void(f8[:, :, ::1], i8[::1], f8[::1], f8[:, ::1], f8[:, ::1], i8[::1])", CACHED)
def comebacks(records: Any, rows: Any, roots: Any, scales: Any, memory: Any, lately: Any) -> None:
    """Note each fall that a state comes back from. `lately` gets the later half's new records."""
    steps, size = records.shape[1], len(roots)
    last_common = stack_integers(MOST_STATES)
    for k in range(len(rows)):
        z, deep, lately[k] = advance(contents(records), rows[k] * steps * (2 * size + 1)), 0, 0
        for i in range(size):
            lowest = extremes(advance(z, i), 2 * size + 1, steps, roots[i])[0]
            deep += lowest < math.log(scales[k, i]) - SHALLOW
            floor = math.log(scales[k, i]) + RARE
            floor, last_common[i] = math.exp(floor / roots[i]) if roots[i] else floor, steps - 1
            while last_common[i] > 0 and not records[rows[k], last_common[i], i] > floor:
                last_common[i] -= 1
        for step in range((steps - 1) * (deep >= 2)):
            here, worst = advance(z, step * (2 * size + 1)), 0.0
            after = advance(here, 2 * size + 1)
            for i in range(size):
                if here[size + i] < 0 <= after[size + i] and step < last_common[i]:
                    depth = math.log(scales[k, i]) - logarithm(min(here[i], after[i]), roots[i])
                    worst = max(worst, depth)
                    if depth > COMEBACK:
                        memory[k, findings.CAME_BACK + i] = 1
            if worst > DEEPER * max(memory[k, findings.DEEPEST], SHALLOW):
                memory[k, findings.RECORDS] += 1
                lately[k] += step >= (steps - 1) // 2
            memory[k, findings.DEEPEST] = max(memory[k, findings.DEEPEST], worst)
