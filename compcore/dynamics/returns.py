"""What a window of a flow shows: who is dying out, and how nearly the rest repeats."""

from typing import NamedTuple

import numpy as np

from compcore.dynamics.batch import NOWHERE, Batch, Stretch
from compcore.dynamics.integrator.field import Field
from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, IRREGULAR, UNSETTLED
from compcore.outcomes.criteria import CRITERIA, Criteria
from compcore.support.arrays import Array, Flags, Integers

LONGEST = CRITERIA.longest_turn
_KEPT, _RARE = 2 * LONGEST + 4, np.log(CRITERIA.rare)
_SHALLOW = CRITERIA.comeback / 2  # e-folds: a fall that is no deeper sets no record


class Review(NamedTuple):
    """By orbit. Extremes are logarithms over the later half, and distances shares of a swing."""

    present: Flags
    least: Array
    most: Array
    returns: Integers
    between: Array  # the mean time between two of them
    gaps: Array  # by number of returns, the distance after so many
    periods: Array  # and the time
    drifts: Array  # the distance over as many of those turns as there are
    thorough: Flags  # whether every state that swings widely has turned several times
    regular: Flags  # whether the returns move on evenly, as on a spiral
    sinking: Flags  # by state, whether it falls from each return to the next without slowing
    drifting: Flags  # whether from return to return a state rises, its swing changes, or time grows


def judge(
    field: Field, batch: Batch, orbits: Stretch, records: Array, left: int, criteria: Criteria
) -> Stretch:
    """The orbits with what their `records` show. That many windows are `left`."""
    seen, last = review(field, records, batch.scales[orbits.cells]), left == 0
    present = seen.present & ~(seen.sinking & last)
    with np.errstate(all="ignore"):
        low, high = np.exp(seen.least), np.exp(seen.most)
        moved = abs(high - orbits.most) + abs(low - orbits.least)
        alike = moved < criteria.same_extent * (high - low) + criteria.tolerance * high
        swing = np.where(present, seen.most - seen.least, 0).max(axis=1)
        shrinks = np.where(present, orbits.most - orbits.least - (high - low), 0).sum(axis=1) > 0
        sinks = batch.sink_of(orbits.cells, present, np.where(present, (low + high) / 2, 0))
    steady = (alike | ~present).all(axis=1) & (seen.returns >= criteria.several_turns - 1)
    rival = sinks != NOWHERE
    centres = np.vstack([batch.equilibria.positions, np.full(low.shape[1], np.nan)])[sinks]
    margin = 1 + 10 * criteria.still
    around = (((low <= margin * centres) & (centres <= margin * high)) | ~present).all(axis=1)
    still = swing < criteria.still + around * criteria.still_errors * criteria.tolerance
    ample = seen.thorough & (seen.returns >= criteria.fewest_returns) & ~seen.sinking.any(axis=1)
    final = last | (ample & (left <= criteria.spare_windows))
    repeats = seen.gaps < criteria.repeats
    firm = (seen.drifts < 2 * criteria.repeats) & (seen.returns >= criteria.firm_returns)[:, None]
    closes = repeats & (firm | ~rival[:, None])
    periodic = closes.any(axis=1) | (seen.regular & seen.thorough & final & ~rival & ~seen.drifting)
    spirals = around & shrinks & seen.regular & final & ~periodic & ~still  # too slowly to follow
    wanders = steady & seen.thorough & ~seen.regular & ~repeats.any(axis=1)
    wanders &= final | (seen.returns >= criteria.irregular_returns)
    orbits.kinds[:] = np.select(
        [still | spirals, periodic, wanders], [EQUILIBRIUM, CYCLE, IRREGULAR], UNSETTLED
    )
    turn = seen.periods[np.arange(len(low)), closes.argmax(axis=1)]
    orbits.period[:] = np.where(periodic, turn, seen.between)
    orbits.present[:], orbits.least[:], orbits.most[:] = present, low, high
    orbits.equilibria[spirals] = sinks[spirals]
    return orbits


def review(field: Field, records: Array, scales: Array) -> Review:
    """`records` have the state, its rates and the time, by orbit and step."""
    size, half = len(field.logged), records.shape[1] // 2
    z = records[..., :size]
    early, late = (field.to_logs(part.max(axis=1)) for part in (z[:, :half], z[:, half:]))
    least, most = field.to_logs(z[:, half:].min(axis=1)), late
    rare = late < np.log(scales) + _RARE
    present = ~(rare & (late < early - CRITERIA.falling))
    present &= late > np.where(field.logged, -np.inf, np.log(CRITERIA.underflow))
    with np.errstate(all="ignore"):
        swings = np.where(present, (np.exp(most) - np.exp(least)) / scales, -1)
        widest = np.where(present, most - least, 0).max(axis=1)
        heights = z - field.from_logs(np.logaddexp(most, least) - np.log(2))[:, None]
    # The slowest state that swings widely gives the plainest section.
    rises = (heights[:, :-1] < 0) & (heights[:, 1:] >= 0)
    counts = rises.sum(axis=1)
    wide = swings >= CRITERIA.wide_swing * swings.max(axis=1, keepdims=True)
    useful = wide & (counts >= 3)
    axes = np.where(useful, counts - 0.5 * swings / (1 + abs(swings)), 1e9 - swings).argmin(axis=1)
    points, times, returns = _returns(records, axes, heights[np.arange(len(z)), :, axes])
    with np.errstate(all="ignore"):
        # Half a window need not hold a whole turn, but two returns are in the same phase.
        present |= rare & (points[:, 0] > points[:, 1]) & (points[:, 1] > points[:, 2])
        logs = np.where(present[:, None], field.to_logs(points), 0 * times[..., None])
        # No swing counts for more than one e-fold, or a deep one would hide a slow drift.
        logs /= np.minimum(widest[:, None], np.fmax(most - least, 1))[:, None]
        # Chaos can shadow a cycle for a turn, so two whole turns must agree.
        shifted = (logs[:, : q + 2] - logs[:, q : 2 * q + 2] for q in range(1, LONGEST + 1))
        gaps = np.column_stack([abs(change).max(axis=(1, 2)) for change in shifted])
        # On a heteroclinic cycle, the states that are seen repeat too, but ever later.
        middle = times[:, 1 : LONGEST + 1]
        slowing = (times[:, :1] - middle) > CRITERIA.slowing * (
            middle - times[:, 2 : 2 * LONGEST + 1 : 2]
        )
        gaps[slowing] = np.inf
        apart = abs(logs - logs[:, :1]).max(axis=2)
        drifts = np.column_stack(
            [np.fmax.reduce(apart[:, q::q], axis=1) for q in range(1, LONGEST + 1)]
        )
        thorough = ((counts >= CRITERIA.several_turns) | ~wide).all(axis=1)
        moves = abs(logs[:, :10] - logs[:, 2:12]).max(axis=2)
        ratios = moves[:, :-2] / moves[:, 2:]
        regular = np.maximum(moves.max(axis=1), np.ptp(ratios, axis=1)) < CRITERIA.spiral_step
        falls = logs[:, 2:12:2] - logs[:, :10:2]
        sinking = (falls > CRITERIA.trend).all(axis=1) & (
            falls[:, 0] > CRITERIA.unslowed * falls[:, -1]
        )
        sinking &= regular[:, None] & (falls[:, 0] > CRITERIA.dominant * moves[:, :1])
        between = (records[:, -1, -1] - records[:, 0, -1]) / returns
    periods = times[:, :1] - times[:, 1 : LONGEST + 1]
    drifting = (falls < -CRITERIA.trend).all(axis=1) & (
        -falls[:, 0] > CRITERIA.dominant * moves[:, :1]
    )
    drifting = (drifting & (falls[:, 0] < CRITERIA.dominant * falls[:, -1])).any(axis=1) | slowing[
        :, 1
    ]
    # A state that dies out has ever lower peaks and troughs. If only one falls, its swing changes.
    earlier = field.to_logs(z[:, :half].min(axis=1))
    dying = (late < early - CRITERIA.lower_extremes) & (least < earlier - CRITERIA.lower_extremes)
    sinking, drifting = sinking & dying, drifting | (sinking & ~dying).any(axis=1)
    turns = returns, between, gaps, periods, drifts, thorough, regular
    return Review(present, least, most, *turns, sinking, drifting)


def _returns(records: Array, axes: Integers, heights: Array) -> tuple[Array, Array, Integers]:
    """Where and when one state rises through the middle of its range, from the last time back."""
    count, size = len(records), records.shape[2] // 2
    orbits, steps = np.nonzero((heights[:, :-1] < 0) & (heights[:, 1:] >= 0))
    returns = np.bincount(orbits, minlength=count)
    ranks = returns.cumsum()[orbits] - 1 - np.arange(len(orbits))
    orbits, steps, ranks = (a[ranks < _KEPT] for a in (orbits, steps, ranks))
    before, after = records[orbits, steps], records[orbits, steps + 1]
    span, own = after[:, -1:] - before[:, -1:], (np.arange(len(orbits)), axes[orbits])
    with np.errstate(all="ignore"):
        rise = after[:, :size] - before[:, :size]
        first, second = (span * end[:, size:-1] - rise for end in (before, after))
        low, high, share = np.zeros(len(orbits)), np.ones(len(orbits)), np.empty((len(orbits), 1))
        for _ in range(26):  # on Hermite's cubic
            s = (low + high) / 2
            moved = s * (rise[own] + (1 - s) * ((1 - s) * first[own] - s * second[own]))
            past = heights[orbits, steps] + moved > 0
            low, high = np.where(past, low, s), np.where(past, s, high)
        share[:, 0] = high
        moves = share * (rise + (1 - share) * ((1 - share) * first - share * second))
    points, times = np.full((count, _KEPT, size), np.nan), np.full((count, _KEPT), np.nan)
    points[orbits, ranks] = before[:, :size] + moves
    times[orbits, ranks] = before[:, -1] + (share * span)[:, 0]
    return points, times, returns


def taking_turns(
    field: Field, batch: Batch, orbits: Stretch, rows: Integers, records: Array, late: bool
) -> Flags:
    """Whether states of those orbits come back from ever deeper, beyond the depth of any cycle.

    Their memory holds the deepest fall, the number of such records, and who has come back.
    """
    size, scales = len(field.logged), batch.scales[orbits.cells[rows]]
    with np.errstate(invalid="ignore"):
        lowest = field.to_logs(np.fmin.reduce(records[..., :size], axis=1))
    deep = np.flatnonzero((lowest < np.log(scales) - _SHALLOW).sum(axis=1) >= 2)
    memory, turning = orbits.memory[rows[deep]], np.zeros(len(rows), bool)
    depths, returned = _comebacks(field, records[deep], scales[deep], memory[:, 0].clip(_SHALLOW))
    memory[:, 0] = deepest = np.maximum(memory[:, 0], depths.max(axis=1, initial=0))
    memory[:, 1] += (depths > 0).sum(axis=1)
    memory[:, 2:] = np.maximum(memory[:, 2:], returned)
    orbits.memory[rows[deep]], lately = memory, (depths[:, depths.shape[1] // 2 :] > 0).sum(axis=1)
    sure = (deepest > CRITERIA.beyond_cycles) | (
        late & (lately >= 2) & (deepest > CRITERIA.deep_trend)
    )
    turning[deep] = sure & (memory[:, 1] >= CRITERIA.records) & (memory[:, 2:].sum(axis=1) >= 2)
    return turning


def _comebacks(field: Field, records: Array, scales: Array, deepest: Array) -> tuple[Array, Flags]:
    """By orbit and step, each new record of e-folds that a state fell and then came back from.

    With the states that came back from far down.
    """
    size = len(field.logged)
    logs = np.nan_to_num(field.to_logs(records[..., :size]), nan=-np.inf, neginf=-np.inf)
    logs = logs - np.log(scales)[:, None]
    rates = records[..., size:-1]
    ahead = np.maximum.accumulate(logs[:, ::-1], axis=1)[:, ::-1]
    troughs = (rates[:, :-1] < 0) & (rates[:, 1:] >= 0) & (ahead[:, 1:] > _RARE)
    depths = np.where(troughs, -np.minimum(logs[:, :-1], logs[:, 1:]), 0)
    worst = depths.max(axis=2)
    before = np.maximum.accumulate(np.column_stack([deepest, worst[:, :-1]]), axis=1)
    return np.where(worst > CRITERIA.deeper * before, worst, 0), np.asarray(
        (depths > CRITERIA.comeback).any(axis=1)
    )
