"""The verdict on an orbit of a flow, from what the kernel `review` finds in its last window."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from compcore.dynamics.batch import NOWHERE, Batch, Stretch
from compcore.dynamics.integrator.field import Field
from compcore.dynamics.kernels import findings
from compcore.jit.cache import load_kernel
from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, IRREGULAR, UNSETTLED
from compcore.outcomes.criteria import CRITERIA, Criteria
from compcore.support.arrays import Array, Flags, Integers

_HOPELESS = 1e-3  # of its depth: a state that moves less in a window will not be seen to come up


class Review(NamedTuple):
    """By orbit. See `findings`."""

    present: Flags
    least: Array
    most: Array
    sinking: Flags
    ahead: Array
    gaps: Array
    drifts: Array
    periods: Array
    returns: Array
    between: Array
    thorough: Flags
    regular: Flags
    drifting: Flags


def judge(
    field: Field,
    batch: Batch,
    orbits: Stretch,
    records: Array,
    rows: Integers,
    left: int,
    criteria: Criteria,
) -> tuple[Stretch, Array]:
    """The orbits with what those `rows` of the `records` show. That many windows are `left`.

    With the logarithms that each is drifting towards, or NaN.
    """
    seen, last = review(field, records, rows, batch.scales[orbits.cells]), left == 0
    # So deep that whole turns hardly move it. It gets a trace put back later.
    with np.errstate(invalid="ignore"):
        numb = seen.most - seen.least < criteria.still - _HOPELESS * seen.most
        numb &= seen.most < np.log(criteria.underflow)
    numb &= field.logged
    numb &= (seen.returns >= criteria.several_turns)[:, None]
    present, orbits.last[numb] = seen.present & ~(seen.sinking & last) & ~numb, -np.inf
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
    firm |= (seen.gaps < criteria.repeats_exactly) & (swing > 1)[:, None]
    # A very deep cycle is reached within a few turns. A slow spiral there is leaving a saddle.
    deep = swing > criteria.unclosable[0]
    closes = repeats & (firm | ~rival[:, None])
    closes[deep] &= seen.gaps[deep] < criteria.repeats_deep
    plain = ~rival & ~deep
    periodic = closes.any(axis=1) | (seen.regular & seen.thorough & final & plain & ~seen.drifting)
    periodic &= ~(present & field.logged & (seen.most < np.log(criteria.underflow))).any(axis=1)
    # However little each turn moves, an even drift may have far to go.
    with np.errstate(invalid="ignore"):
        beyond = np.where(present, np.maximum(seen.ahead - seen.most, seen.least - seen.ahead), 0)
    periodic &= ~(beyond > criteria.far_to_go).any(axis=1) | (not criteria.leaps) | last
    spirals = around & shrinks & seen.regular & final & ~periodic & ~still  # too slowly to follow
    wanders = steady & seen.thorough & ~seen.regular & ~repeats.any(axis=1)
    wanders &= seen.returns >= criteria.fewest_returns
    # An orbit that nearly repeats is more often on its way to a cycle than in narrow chaos.
    gap = np.fmin.reduce(np.maximum(seen.gaps, seen.drifts / criteria.several_turns), axis=1)
    closing = gap < criteria.closing_gap * orbits.gap
    clear = (seen.returns >= criteria.irregular_returns) & ~(gap < criteria.nearly_repeats)
    wanders &= clear | (final & ~(closing & (gap < criteria.nearly_repeats)))
    orbits.kinds[:] = np.select(
        [still | spirals, periodic, wanders], [EQUILIBRIUM, CYCLE, IRREGULAR], UNSETTLED
    )
    turn = seen.periods[np.arange(len(low)), closes.argmax(axis=1)]
    orbits.period[:] = np.where(periodic, turn, seen.between)
    orbits.present[:], orbits.least[:], orbits.most[:] = present, low, high
    orbits.gap[:] = gap
    orbits.equilibria[spirals] = sinks[spirals]
    # Half of a deep swing is a long way up, and a peak that high would be no part of the orbit.
    too_high = np.asarray(
        (seen.ahead > seen.most + criteria.highest_leap).any(axis=1, where=present)
    )
    return orbits, np.where(too_high[:, None], np.nan, seen.ahead)


def review(field: Field, records: Array, rows: Integers, scales: Array) -> Review:
    states = np.empty((len(rows), findings.BY_STATE, len(field.logged)))
    turns = np.empty((len(rows), findings.BY_TURN, CRITERIA.longest_turn))
    singles = np.empty((len(rows), findings.SINGLES))
    shared_kernel().review(
        records, rows, field.roots * ~field.logged, scales, states, turns, singles
    )
    present, least, most, sinking, ahead = states.swapaxes(0, 1)
    gaps, drifts, periods = turns.swapaxes(0, 1)
    returns, between, thorough, regular, drifting = singles.T
    by_state = present > 0, least, most, sinking > 0, ahead
    return Review(
        *by_state, gaps, drifts, periods, returns, between, thorough > 0, regular > 0, drifting > 0
    )


def taking_turns(
    roots: Array, batch: Batch, orbits: Stretch, records: Array, rows: Integers, late: bool
) -> Flags:
    """Whether states of those orbits come back from ever deeper, beyond the depth of any cycle.

    `roots` are those of the records' coordinates, and 0 for a logarithm.
    """
    memory, lately = orbits.memory[rows], np.empty(len(rows), np.int64)
    shared_kernel().comebacks(
        records, rows, roots, batch.scales[orbits.cells[rows]], memory, lately
    )
    orbits.memory[rows], deepest = memory, memory[:, findings.DEEPEST]
    sure = (deepest > CRITERIA.beyond_cycles) | (
        late & (lately >= 2) & (deepest > CRITERIA.deep_trend)
    )
    several = memory[:, findings.CAME_BACK :].sum(axis=1) >= 2
    return np.asarray(sure & (memory[:, findings.RECORDS] >= CRITERIA.records) & several)


@cache
def shared_kernel() -> Any:
    return load_kernel("compcore.dynamics.kernels.review")
