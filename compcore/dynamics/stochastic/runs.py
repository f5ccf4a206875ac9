"""Many runs of whole individuals, season by season."""

import math
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from compcore.dynamics.kernels.run_slots import CLOCK, COUNTS, FAULT, OVER_BOUND, STREAM
from compcore.dynamics.stochastic.channels import Channels
from compcore.dynamics.stochastic.leaps import MOST_INDIVIDUALS, Leap
from compcore.jit.lanes import WIDTH
from compcore.models.expressions import evaluate
from compcore.models.model import Model
from compcore.models.seasons import TIME, Season
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.errors import InputError
from compcore.support.threads import run_tasks, spans

CONSTANT = Season(Fraction(1), {}, {})
# What the machine in docs/performance.md takes. No clock is read, so results are repeatable.
_SECONDS_A_RATE, _SECONDS_A_DRAW, _SECONDS_A_CALL = 5e-10, 6e-8, 6e-5
_STEPS_A_PASS = 2**25  # of all runs together, between two looks at the progress
_RUNS_A_TASK = 2 * WIDTH
_AT_THE_END = 1e-9  # of a period: a time this near the end of a season is at it


@dataclass(frozen=True, eq=False)
class Population:
    """A model at one point of its parameters, with the individuals at the start."""

    model: Model
    point: Mapping[str, float]
    sizes: Array  # the individuals in one unit of each state
    start: Array

    @cached_property
    def channels(self) -> Channels | None:
        """A map has none."""
        return None if self.model.updates else Channels(self.model, self.point, self.sizes)

    @cached_property
    def step(self) -> Leap:
        return Leap(self.model, self.model.definition.trees, self.sizes, self.point)

    @cached_property
    def seasons(self) -> list[tuple[Season, float, float]]:
        """With the start and the end of each. A constant world has one without an end."""
        seasons = self.model.calendar.seasons
        ends = self.model.calendar.ends(self.point).tolist() if seasons else [math.inf]
        return list(zip(seasons or [CONSTANT], [0.0, *ends], ends, strict=False))

    def pulse(self, season: Season) -> Leap:
        return Leap(
            self.model, [season.pulse.get(s, s) for s in self.model.states], self.sizes, self.point
        )

    def values(self, season: Season, time: float) -> dict[str, Any]:
        switches = {name: evaluate(tree, self.point) for name, tree in season.values.items()}
        return {**self.point, **switches, TIME: time}

    @property
    def steady(self) -> bool:
        return self.seasons[0][0] is CONSTANT

    def returns(self, absent: Flags) -> bool:
        """Whether some of these states can arise while all of them are 0."""
        counts = np.outer([1, 7], np.ceil(self.sizes) + self.start) * ~absent
        counts = np.vstack([counts, 1.0 * ~absent])
        for season, start, end in self.seasons:
            time = start + 0.37 * min(end - start, 1e3)
            leaps = [self.pulse(season)] * bool(season.pulse) + (
                [] if self.channels else [self.step]
            )
            for leap in leaps:
                means = leap.means(counts, self.values(season, round(time)))[0]
                if means[:, absent[leap.targets]].any():
                    return True
            if self.channels and end > start:
                gains = (self.channels.changes[:, absent] > 0).any(axis=1)
                if (self.channels.rates(season, counts, time)[:, gains] > 0).any():
                    return True
        return False

    @property
    def seconds_an_event(self) -> float:
        rates = len(self.channels.changes) if self.channels else 0
        return _SECONDS_A_RATE * (2 + rates) * (1 + 7 * self.model.calendar.clocked)


def individuals(model: Model, start: Array, sizes: Array) -> Array:
    """The counts for a start in the model's units."""
    exact = start * sizes
    counts = exact.round()
    for state, given, own, whole in zip(model.states, start, exact, counts, strict=True):
        amount = f"the start {state} = {given:g} is {own:.6g} individuals"
        if own > 0 == whole or whole > MOST_INDIVIDUALS:
            raise InputError(f"{amount}. Use a {'smaller' if whole else 'larger'} size.")
        if abs(own - whole) > 1e-3 * own:
            warnings.warn(f"{amount}, and is rounded to {whole:.0f}.", stacklevel=4)
    return counts


class Runs:
    """`kept` has the counts by state, run and time. A run stops at the loss of a `watched` species.

    Those are rows with 1 for each of the species' states.
    """

    def __init__(
        self,
        population: Population,
        runs: int,
        seed: Any,
        times: Array,
        watched: Array,
        threads: int | None,
    ) -> None:
        self.population, self.times, self.watched = population, times, watched
        self.threads, self.seconds = threads, 0.0
        streams, self._rng = np.random.default_rng(seed).spawn(2)
        self.table = np.zeros((runs, COUNTS + len(population.start)))
        self.table[:, STREAM], self.table[:, COUNTS:] = streams.random(runs), population.start
        self.clocks, self.counts = self.table[:, CLOCK], self.table[:, COUNTS:]
        self.kept = np.empty((len(population.start), runs, len(times)))
        self._written, self._slices = 0, dict[float, float]()

    @property
    def lost(self) -> Flags:
        """By run and watched species."""
        return np.asarray(self.counts @ self.watched.T == 0)

    def least_seconds(self, horizon: float) -> float:
        """For the steps, seasons and pulses until then, whatever happens in them."""
        population, seasons = self.population, self.population.seasons
        leap = len(population.start) * (_SECONDS_A_CALL + _SECONDS_A_DRAW * len(self.table))
        period = sum(_SECONDS_A_CALL + leap * bool(season.pulse) for season, *_ in seasons)
        return horizon * (period / seasons[-1][2] + leap * (not population.channels))

    def advancing(self, horizon: float) -> Iterator[None]:
        """It pauses after each piece of work, which has added to `seconds`."""
        population = self.population
        period = population.seasons[-1][2]
        margin = _AT_THE_END * period if period < math.inf else 0.0
        pulses = [population.pulse(own) if own.pulse else None for own, *_ in population.seasons]
        through = self._events if population.channels else self._steps
        for origin in (k and k * period for k in count()):
            self._keep(origin + margin)
            if origin + margin >= horizon or not self._going().size:
                return
            for (season, start, end), pulse in zip(population.seasons, pulses, strict=True):
                yield from through(season, origin, start, end, horizon, margin)
                if origin + end > horizon + margin:
                    return self._keep(math.inf)
                if pulse:
                    rows = self._going()
                    self._leap(pulse, rows, population.values(season, origin + end))
                    yield

    def _going(self) -> Integers:
        return np.flatnonzero(~self.lost.any(axis=1))

    def _keep(self, until: float) -> None:
        """All runs are at the same time."""
        last = int(np.searchsorted(self.times, until, "right"))
        self.kept[..., self._written : last] = self.counts.T[..., None]
        self._written = max(self._written, last)

    def _leap(self, leap: Leap, rows: Integers, values: Mapping[str, Any]) -> None:
        self.counts[rows] = leap(self.counts[rows], values, self._rng)
        self.seconds += len(leap.draws) * (_SECONDS_A_CALL + _SECONDS_A_DRAW * len(rows))

    def _steps(
        self, season: Season, origin: float, start: float, end: float, horizon: float, _: float
    ) -> Iterator[None]:
        time = round(origin + start)
        while time + 0.5 < min(origin + end, horizon) and (rows := self._going()).size:
            self._keep(time)
            self._leap(self.population.step, rows, self.population.values(season, time))
            self.clocks[rows] = time = time + 1
            yield

    def _events(
        self, season: Season, origin: float, start: float, end: float, horizon: float, margin: float
    ) -> Iterator[None]:
        channels = self.population.channels
        assert channels
        if self.population.model.calendar.clocked and start not in self._slices and end > start:
            self._slices[start] = channels.slice_of(
                season, start, end - start, self.population.start
            )
        # The last time is noted from the counts as they stand, like those at the end of a season.
        stop = origin + end if origin + end <= horizon + margin else horizon
        self._keep(origin + start + margin * (end > start) - (end == start))
        within = slice(
            self._written, max(self._written, int(self.times.searchsorted(stop - margin)))
        )
        bounds = np.array([origin + start, origin + end, stop, self._slices.get(start, 1.0)])
        slots, outputs = channels.slots(season), (self.times[within], self.kept[..., within])

        def work(task: tuple[Integers, int]) -> float:
            arguments = slots, self.table, task[0], bounds, task[1], self.watched, *outputs
            return float(channels.kernel.advance_runs(*arguments))

        steps = 256  # so that a short season starts no threads
        while (rows := np.flatnonzero((self.clocks < stop) & ~self.lost.any(axis=1))).size:
            size = max(_RUNS_A_TASK, 2**18 // steps // WIDTH * WIDTH)
            tasks = [(rows[slice(*span)], steps) for span in spans(len(rows), size)]
            taken = sum(run_tasks(work, tasks, self.threads))
            self.seconds += _SECONDS_A_CALL + taken * self.population.seconds_an_event
            self._check(channels, season)
            steps = max(256, min(16 * steps, _STEPS_A_PASS // max(WIDTH, len(rows))))
            yield
        self._written = within.stop

    def _check(self, channels: Channels, season: Season) -> None:
        for run in np.flatnonzero(self.table[:, FAULT])[:1]:
            if self.table[run, FAULT] == OVER_BOUND:
                raise InputError(
                    f"near the time {self.clocks[run]:.6g}, a rate has too sharp a peak to be "
                    "followed. Write it as a short season or a pulse."
                )
            raise channels.refusal(season, self.counts[run], float(self.clocks[run]))
