"""Counts arranged for the solver.

Each count has the mean effort × the sum of some species, and may be only a limit. Each series is a
list of moments, at any of which a species may be put in or diluted.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from compcore.fitting.inference.noise import Sample
from compcore.support.arrays import Array, Flags, Integers

ENTERS = np.inf  # the event that puts a species in, at its unknown start
_LUCKIEST = 0.2  # of the usual relative error: a few replicates can agree by chance


@dataclass(frozen=True, eq=False)
class Observations:
    series: tuple[str, ...]
    treatments: tuple[str, ...]  # of each series; blank if there are none
    species: tuple[str, ...]
    quantities: Mapping[str, tuple[int, ...]]  # each species, then each total, with its states
    edges: Integers  # series k has the moments edges[k] to edges[k + 1]
    times: Array  # of each moment; one with an event follows one for the counts before it
    events: Array  # by moment and state: 0, ENTERS, or the log of the share that is kept
    moments: Integers  # of each count, ascending
    sample: Sample  # its kinds index the quantities
    efforts: Array  # a value divided by its effort is a density
    notes: tuple[str, ...] = ()
    generation: float = 0.0  # the time that one step of a map takes, once that is known
    errors: Array | None = None  # the standard error of each density, if they are means

    @property
    def states(self) -> int:
        return self.events.shape[1]

    @property
    def values(self) -> Array:
        return self.sample.values

    @property
    def densities(self) -> Array:
        return self.values / self.efforts

    @cached_property
    def present(self) -> Flags:
        """By series and state."""
        return np.logical_or.reduceat(self.events == ENTERS, self.edges[:-1])

    @cached_property
    def series_of_moment(self) -> Integers:
        return np.repeat(np.arange(len(self.series)), np.diff(self.edges))

    @cached_property
    def series_of_count(self) -> Integers:
        return self.series_of_moment[self.moments]

    @cached_property
    def members(self) -> Array:
        """By quantity and state, 1 where that is part of it."""
        return np.array(
            [np.isin(range(self.states), own) for own in self.quantities.values()], float
        )

    @cached_property
    def schedule(self) -> Array:
        """For the solver. A last row ends the counts."""
        rows = np.zeros((len(self.times) + 1, 2 + self.states))
        rows[:-1, 0], rows[:-1, 2:] = self.times, self.events
        rows[:, 1] = np.searchsorted(self.moments, np.arange(len(rows)))
        return rows

    @cached_property
    def table(self) -> Array:
        """For the solver, each count's value, side, scale of noise and weight on each state."""
        weights = self.members[self.sample.kinds] * self.efforts[:, None]
        return np.column_stack([self.values, self.sample.sides, np.ones(len(weights)), weights])

    @cached_property
    def seen(self) -> Array:
        """By moment and state, its mean density; NaN where it was not counted by itself."""
        own = self.sample.kinds < len(self.species)
        cells = self.moments[own] * self.states + self.sample.kinds[own]
        sums, numbers = (
            np.bincount(cells, w, self.events.size) for w in (self.densities[own], None)
        )
        return np.where(numbers > 0, sums / np.maximum(numbers, 1), np.nan).reshape(
            self.events.shape
        )

    def as_densities(self) -> "Observations":
        """For a continuous noise, to which the size of a sample makes no difference."""
        if (self.efforts == 1).all():
            return self
        sample = replace(self.sample, values=self.densities)
        return replace(self, sample=sample, efforts=np.ones(len(self.efforts)))

    def weighted(self, logged: bool) -> "Observations":
        """With the errors as relative deviations, of the values or of their logarithms."""
        if self.errors is None or not (known := (self.errors > 0) & (self.densities > 0)).any():
            return self
        sizes = np.maximum(self.densities, self.densities[self.densities > 0].min())
        shares = self.errors / sizes
        usual = np.median(shares[known])
        shares = np.maximum(np.where(self.errors > 0, shares, usual), _LUCKIEST * usual)
        spreads = shares if logged else shares * sizes
        spreads /= np.exp(np.log(spreads).mean())
        return replace(self, sample=replace(self.sample, spreads=spreads))

    def unweighted(self) -> "Observations":
        if self.sample.spreads is None:
            return self
        return replace(self, sample=replace(self.sample, spreads=None))

    def dense(self, points: int) -> "Observations":
        """Each quantity at the same number of moments in each series, with the same events."""
        parts = []
        for first, last in zip(self.edges[:-1], self.edges[1:], strict=True):
            times, events = self.times[first:last], self.events[first:last]
            eventful = np.flatnonzero(events[1:].any(axis=1)) + 1
            even = np.linspace(times[0], times[-1], points + 12 * min(len(eventful), 100))
            moments = np.concatenate([even, times[eventful], times[eventful]])
            changes = np.zeros((len(moments), self.states))
            changes[0], changes[len(moments) - len(eventful) :] = events[0], events[eventful]
            order = np.argsort(moments, kind="stable")
            parts.append((moments[order], changes[order]))
        most, kinds = max(len(times) for times, _ in parts), len(self.quantities)
        times = np.concatenate([np.pad(t, (0, most - len(t)), "edge") for t, _ in parts])
        blank = Sample.plain(np.zeros(len(times) * kinds))
        return replace(
            self,
            edges=most * np.arange(len(self.edges)),
            times=times,
            events=np.vstack([np.pad(e, ((0, most - len(e)), (0, 0))) for _, e in parts]),
            moments=np.repeat(np.arange(len(times)), kinds),
            sample=replace(blank, kinds=np.tile(np.arange(kinds), len(times))),
            efforts=np.ones(len(times) * kinds),
        )

    def to_frame(self) -> pd.DataFrame:
        frame = pd.DataFrame(
            {
                "series": np.array(self.series)[self.series_of_count],
                "time": self.times[self.moments],
                "species": pd.Categorical.from_codes(self.sample.kinds, list(self.quantities)),
                "abundance": self.densities,
            }
        )
        if self.sample.censored:
            frame["censored"] = self.sample.sides.astype(np.int8)
        return frame
