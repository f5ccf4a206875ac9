"""Following each orbit of a flow until it is clear what it has reached."""

from typing import NamedTuple

import numpy as np

from compcore.flows.cycles import HUGE
from compcore.flows.endings import LEFT, RESTED
from compcore.flows.field import Field, orders_for
from compcore.flows.many.windows import Review, comebacks, review
from compcore.flows.maps.settling import CYCLES, GROWS, LEAVES, RESTS, UNSETTLED, WANDERS
from compcore.outcomes.codes import FINISHED, OUTSIDE
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.threads import run_tasks, spans

# Beside what a map's orbit can reach: a heteroclinic cycle; and a sink, but too slowly to follow.
TAKES_TURNS, SPIRALS = UNSETTLED + 1, UNSETTLED + 2
_NUMBERS_A_TASK = 2_000_000


class Effort(NamedTuple):
    tolerance: float
    windows: tuple[int, ...]  # in steps
    spare: int  # of the last windows, which are only for orbits that have returned too seldom
    gap: float  # between two turns, at which an orbit is periodic
    returns: int  # in one window, after which an orbit that does not repeat is irregular


FOR_SWEEPS = Effort(1e-6, (96, 256, 512, 1024, 2048, 4096, 8192), 2, 2e-3, 30)
FOR_BASINS = Effort(1e-7, (128, 512, 1024, 2048, 4096, 8192, 16384), 2, 1e-3, 40)
FOR_ONE_POINT = Effort(1e-8, (256, 1024, 2048, 4096, 8192, 16384, 32768), 1, 2e-4, 60)
PATIENT = Effort(1e-8, (4096, *[32768] * 6), 0, 2e-4, 10**9)


class Setting(NamedTuple):
    """Each has a row for each orbit, or one for all."""

    parameters: Array
    scales: Array
    paces: Array  # the slowest rate at any equilibrium
    sinks: Array  # by set of states, the position of one; NaN if it has none

    def of(self, rows: Integers) -> "Setting":
        return Setting(*(a[rows if len(a) > 1 else 0 * rows] for a in self))


class Fates(NamedTuple):
    reached: Integers
    present: Flags
    last: Array  # as the kernel has it
    least: Array  # logarithms, over the last window
    most: Array
    period: Array  # of a cycle, or else the mean time between returns


def settle_flow(
    field: Field, setting: Setting, starts: Array, effort: Effort, threads: int | None = 1
) -> Fates:
    """From states as the kernel has them."""
    count = len(starts)
    found = Fates(
        np.full(count, UNSETTLED),
        np.ones(starts.shape, bool),
        starts.copy(),
        np.full(starts.shape, np.nan),
        np.full(starts.shape, np.nan),
        np.full(count, np.nan),
    )
    tracker, waiting = _Tracker(field, setting, effort, found), np.arange(count)
    for number, window in enumerate(effort.windows):
        each = max(8, _NUMBERS_A_TASK // (window * (2 * starts.shape[1] + 1)))
        tasks = [(waiting[slice(*span)], number) for span in spans(len(waiting), each)]
        waiting = np.concatenate([waiting[:0], *run_tasks(tracker.advance, tasks, threads)])
    return found


class _Tracker:
    def __init__(self, field: Field, setting: Setting, effort: Effort, found: Fates) -> None:
        self.field, self.setting, self.effort, self.found = field, setting, effort, found
        self.deepest, self.records = np.full(len(found.last), 5.0), np.zeros(len(found.last), int)
        self.returned = np.zeros(found.last.shape, bool)

    def advance(self, task: tuple[Integers, int]) -> Integers:
        """Follow some orbits for one window. Gives those that need another."""
        (rows, number), field, found = task, self.field, self.found
        setting, final = self.setting.of(rows), number + 1 == len(self.effort.windows)
        late = number + 1 + self.effort.spare >= len(self.effort.windows)
        orbits = field.follow(
            setting.parameters,
            found.last[rows],
            orders_for(self.effort.tolerance, 1e-4 * setting.paces),
            room=self.effort.windows[number],
            every_step=True,
            box=field.unlogged(np.full(len(field.logged), HUGE)),
            most_steps=20 * self.effort.windows[number],
        )
        results, found.last[rows] = orbits.results, orbits.finals
        reached = np.select(
            [results == RESTED, results == LEFT, results == OUTSIDE],
            [RESTS, GROWS, LEAVES],
            UNSETTLED,
        )
        found.present[rows] = field.to_logs(orbits.finals) > np.log(setting.scales) - 20
        going = np.flatnonzero(results == FINISHED)
        if going.size and (number or final):
            seen = review(field, orbits.states[going], setting.scales[going])
            reached[going] = self._judge(seen, rows[going], setting.sinks[going], late, final)
        # Passages can get so long that a float no longer tells their times apart.
        watched = np.flatnonzero((results == FINISHED) | (orbits.durations * setting.paces > 1e8))
        turning = watched[self._taking_turns(rows[watched], orbits.states[watched], late)]
        turning = turning[reached[turning] != CYCLES]
        reached[turning] = TAKES_TURNS
        found.present[rows[turning]] |= self.returned[rows[turning]]
        found.reached[rows] = reached
        return rows[(results == FINISHED) & (reached == UNSETTLED)]

    def _judge(
        self, seen: Review, rows: Integers, sinks: Array, late: bool, last: bool
    ) -> Integers:
        found, own = self.found, np.arange(len(rows))
        seen = seen._replace(present=seen.present & ~(seen.sinking & last))
        with np.errstate(all="ignore"):
            low, high, old_low, old_high = map(
                np.exp, (seen.least, seen.most, found.least[rows], found.most[rows])
            )
            alike = abs(high - old_high) + abs(low - old_low) < 0.35 * (high - low) + 1e-6 * high
            swing = np.where(seen.present, seen.most - seen.least, 0).max(axis=1)
        steady = (alike | ~seen.present).all(axis=1) & (seen.returns >= 4)
        centres = sinks[own, seen.present @ (1 << np.arange(seen.present.shape[1]))]
        sink = (((0.999 * low <= centres) & (centres <= 1.001 * high)) | ~seen.present).all(axis=1)
        # Around a sink, the integrator's own error keeps up a tiny swing.
        still = swing < np.where(sink, 2000 * self.effort.tolerance + 1e-4, 1e-4)
        final = last | (late & seen.thorough & (seen.returns >= 16) & ~seen.sinking.any(axis=1))
        shrinks = np.where(seen.present, old_high - old_low - (high - low), 0).sum(axis=1) > 0
        found.present[rows], found.least[rows], found.most[rows] = seen[:3]
        # A slow way to a sink nearly repeats too, but its small moves add up over many turns.
        rival = np.asarray(~np.isnan(centres).any(axis=1))
        firm = (seen.drifts < 2 * self.effort.gap) & (seen.returns >= 12)[:, None]
        closes = (seen.gaps < self.effort.gap) & (firm | ~rival[:, None])
        periodic = closes.any(axis=1) | (
            seen.regular & seen.thorough & final & ~rival & ~seen.drifting
        )
        turn = seen.periods[own, closes.argmax(axis=1)]
        found.period[rows] = np.where(periodic, turn, seen.between)
        wanders = (
            steady & seen.thorough & ~seen.regular & ~(seen.gaps < self.effort.gap).any(axis=1)
        )
        wanders &= final | (seen.returns >= self.effort.returns)
        return np.select(
            [still, periodic, sink & shrinks & seen.regular & final, wanders],
            [RESTS, CYCLES, SPIRALS, WANDERS],
            UNSETTLED,
        )

    def _taking_turns(self, rows: Integers, records: Array, final: bool) -> Flags:
        """Whether states come back from ever deeper, beyond any depth that a cycle would have."""
        size, scales = len(self.field.logged), self.setting.of(rows).scales
        with np.errstate(invalid="ignore"):
            lowest = self.field.to_logs(np.fmin.reduce(records[..., :size], axis=1))
        deep = np.flatnonzero((lowest < np.log(scales) - 5).sum(axis=1) >= 2)
        turning, chosen = np.zeros(len(rows), bool), rows[deep]
        depths, returned = comebacks(self.field, records[deep], scales[deep], self.deepest[chosen])
        self.deepest[chosen] = np.maximum(self.deepest[chosen], depths.max(axis=1, initial=0))
        self.records[chosen] += (depths > 0).sum(axis=1)
        self.returned[chosen] |= returned
        lately = (depths[:, depths.shape[1] // 2 :] > 0).sum(axis=1)
        sure = (self.deepest[chosen] > 1e4) | (final & (lately >= 2) & (self.deepest[chosen] > 20))
        turning[deep] = (
            sure & (self.records[chosen] >= 4) & (self.returned[chosen].sum(axis=1) >= 2)
        )
        return turning
