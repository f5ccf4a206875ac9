"""A model at one parameter point: a batch of one cell, with its attractors described in full."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from compcore.analysis.following import Follower
from compcore.analysis.search import Search
from compcore.dynamics.batch import Batch, Stretch, communities
from compcore.dynamics.protocol import Dynamics, Orbit
from compcore.models.proofs import Proofs
from compcore.models.species import as_set
from compcore.outcomes.attractors import (
    CYCLE,
    EQUILIBRIUM,
    HETEROCLINIC,
    IRREGULAR,
    KIND_NAMES,
    LEAVES,
    MOVING,
    STARTS_OUTSIDE,
    UNBOUNDED,
    UNSETTLED,
    Attractor,
)
from compcore.outcomes.codes import FINISHED, NUMERICAL, OUTSIDE
from compcore.outcomes.criteria import AT_A_POINT, CRITERIA, FOR_BASINS
from compcore.outcomes.equilibria import Equilibria
from compcore.outcomes.scenarios import Scenario
from compcore.outcomes.wording import words
from compcore.solvers.rows import SINK, UNSURE
from compcore.support.arrays import Array, Integers


def runaway_attractors(late: Array) -> list[Attractor]:
    """One for each set of states."""
    places = {tuple((end > 0).tolist()): tuple(end.tolist()) for end in late}
    return [Attractor(UNBOUNDED, *item, NUMERICAL) for item in sorted(places.items(), reverse=True)]


@dataclass(eq=False)
class PhaseSpace:
    """An orbit's label is an equilibrium's index, a later key of `numbered`, or a code below 0."""

    dynamics: Dynamics
    values: Array  # one row of parameters
    equilibria: Equilibria
    proven: Proofs
    attributes: Mapping[str, Any]

    def __post_init__(self) -> None:
        self.states, self.pool = self.dynamics.states, self.dynamics.pool
        self.planar = self.dynamics.blank.planar
        self.batch = Batch.listing(self.values, [self.equilibria], self.proven, len(self.states))
        self.positions, self.scales = self.batch.equilibria.positions, self.batch.scales[0]
        self.ordered = False  # whether it is a competitive flow with every equilibrium known

    @cached_property
    def search(self) -> Search:
        return Search(self.dynamics, self.batch, AT_A_POINT, threads=None)

    @property
    def complete(self) -> bool:
        """Whether it is proven that all but a few orbits end at the sinks."""
        unsure = (self.batch.equilibria.verdicts == UNSURE).any()
        return self.proven.no_cycles and self.proven.bounded and not unsure

    @property
    def method(self) -> str:
        """By which the list of attractors is known to be complete."""
        return self.equilibria.method if self.complete else NUMERICAL

    @cached_property
    def moving(self) -> list[Orbit]:
        """Without the cycles that an absent species can invade."""
        found = [] if self.complete else self.search.moving
        return [o for o in found if not (o.attractor.kind == CYCLE and o.attractor.exponent > 0)]

    @cached_property
    def numbered(self) -> dict[int, Attractor]:
        """The attractors by label. The sinks come first."""
        points, verdicts = self.equilibria.points, self.batch.equilibria.verdicts
        moving = self.moving
        rows = sorted(
            np.flatnonzero(self.search.attracting).tolist(), key=lambda k: not points[k].stable
        )
        methods = np.where(verdicts == SINK, self.equilibria.method, NUMERICAL).tolist()
        others = [orbit.attractor for orbit in moving]
        others += [] if self.complete else runaway_attractors(self.search.runaways)
        return {k: points[k].as_attractor(methods[k]) for k in rows} | dict(
            enumerate(others, len(points))
        )

    @property
    def attractors(self) -> list[Attractor]:
        return list(self.numbered.values())

    @property
    def leaves(self) -> bool:
        """Whether some orbits leave the region, where that is a part of the scenario."""
        asked = self.dynamics.in_iterations and not self.complete
        return asked and bool((self.search.ends.kinds == LEAVES).any())

    @property
    def scenario(self) -> Scenario:
        """The codes of a planar map, which often has several cycles, say only that it has some."""
        found = {
            (a.kind, a.support, k * (a.kind == EQUILIBRIUM or not self.planar)): a
            for k, a in self.numbered.items()
        }
        return self.dynamics.blank.listing(found.values(), self.leaves)

    @property
    def words(self) -> str:
        text = words(self.scenario)
        note = "a continuum of equilibria" * self.equilibria.continuum
        note = note or "neutral cycles around a centre" * self.neutral
        return text if not note else f"{note}, or {text}" if self.attractors else note

    @property
    def neutral(self) -> bool:
        rates = (p.eigenvalues[-1] for p in self.equilibria.points if p.kind == "degenerate")
        turning = any(abs(rate.imag) > CRITERIA.neutral_turn * abs(rate.real) for rate in rates)
        return turning and not self.moving and bool((self.search.ends.kinds != EQUILIBRIUM).all())

    @cached_property
    def trials(self) -> tuple[Array, Integers]:
        """The seeded starts within the region, and their labels."""
        numbered, search = self.numbered, self.search
        rows = np.flatnonzero(search.ends.kinds[: 2 * search.criteria.mixtures] != STARTS_OUTSIDE)
        return search.starts[1][rows], self._labels(search.ends[rows], numbered)

    @property
    def leaving(self) -> float:
        """The share of the seeded starts that left the region, where the scenario says so."""
        return float(np.mean(self.trials[1] == OUTSIDE)) if self.leaves else 0.0

    @property
    def unsettled(self) -> float:
        """The share of the seeded starts that reached nothing listed."""
        if self.complete:
            return 0.0
        labels = self.trials[1]
        reached = np.isin(labels, list(self.numbered)) | ((labels == OUTSIDE) & self.leaves)
        return float((~reached).sum() / max(1, len(labels)))

    def destinations(self, starts: Array, threads: int | None = None) -> Integers:
        """The label of the orbit from each start."""
        numbered, steps, periods = self.numbered, FOR_BASINS.steps, FOR_BASINS.periods
        longest = max([len(o.points) for o in self.moving if o.attractor.kind == CYCLE], default=0)
        steps = steps._replace(longest_period=max(steps.longest_period, longest))
        if any(a.kind == IRREGULAR for a in self.attractors):  # its known points settle the doubt
            steps, periods = steps._replace(torus=0), periods._replace(torus=0)
        criteria = replace(FOR_BASINS, steps=steps, periods=periods)
        ends = Follower(self.dynamics, self.batch, criteria, threads).settle(
            np.zeros(len(starts), np.int64), starts
        )
        labels = self._labels(ends, numbered)
        # One that has not arrived is on its way to the only attractor with its states.
        stray = np.flatnonzero((labels == FINISHED) & (ends.kinds == UNSETTLED))
        for label, own in numbered.items() if stray.size and not self.equilibria.continuum else ():
            if (
                own.kind != UNBOUNDED
                and sum(a.support == own.support for a in self.attractors) == 1
            ):
                labels[stray[(ends.present[stray] == own.support).all(axis=1)]] = label
        return labels

    def _labels(self, ends: Stretch, numbered: dict[int, Attractor]) -> Integers:
        labels = np.where(ends.kinds == EQUILIBRIUM, ends.equilibria, FINISHED).astype(np.int16)
        labels[np.isin(ends.kinds, (LEAVES, STARTS_OUTSIDE))] = OUTSIDE
        moving = np.isin(ends.kinds, (*MOVING, UNSETTLED))
        for closely in False, True:  # one point of an orbit may be in a rare burst
            if not (self.moving and (rows := np.flatnonzero(moving & (labels == FINISHED))).size):
                break
            gaps = [
                self.dynamics.distances(self.batch, o, ends[rows], closely) for o in self.moving
            ]
            moving &= ends.kinds == IRREGULAR
            near = np.nan_to_num(gaps, nan=np.inf)
            labels[rows] = np.where(
                near.min(axis=0) < 1, len(self.positions) + near.argmin(axis=0), FINISHED
            )
        rows = np.flatnonzero(ends.kinds == UNBOUNDED)
        present = self.dynamics.from_kernel(ends.last[rows]) > CRITERIA.extinct
        labels[rows] = self.runaway_labels(communities(present))
        return labels

    def runaway_labels(self, sets: Integers) -> Integers:
        """Of the listed ways to grow without bound that have most nearly these states."""
        ways = {k: as_set(a.support) for k, a in self.numbered.items() if a.kind == UNBOUNDED}
        if not ways:
            return np.full(len(sets), FINISHED)
        unlike = np.bitwise_count(sets[:, None] ^ np.array(list(ways.values())))
        return np.asarray(np.take(list(ways), unlike.argmin(axis=1)))

    def plain_rates(self, z: Array) -> Array:
        """dz/dt in the plain field, which has the signs of du/dt."""
        points = np.reshape(z, (-1, 1, len(self.states)))
        return self.dynamics.plain.rates(self.values, points).reshape(np.shape(z))

    def table(self) -> pd.DataFrame:
        found, more = self.attractors, self.dynamics.columns
        rows = []
        for a in found:
            what = KIND_NAMES[a.shown_kind], self.pool.species_in(as_set(a.support)), a.period
            multiplier = np.exp(a.period * a.exponent)
            rows.append((*what, *a.position, a.method, a.lyapunov_exponent, multiplier))
        names = ["kind", "species", "period", *self.states]
        names += ["method", "lyapunov_exponent", "multiplier"]
        table = pd.DataFrame(rows, columns=names)
        if not self.planar:
            table["multipliers"] = pd.Series([a.multipliers for a in found], dtype=object)
            table["heteroclinic"] = np.array([a.kind == HETEROCLINIC for a in found], bool)
            table["share"] = self.shares
        for name in more:
            table[name] = [getattr(a, name) for a in found]
        table.attrs.update(scenario=self.words, method=self.method, unsettled=self.unsettled)
        return table

    @property
    def shares(self) -> list[float]:
        """Of the seeded starts, for each attractor."""
        labels = self.trials[1]
        return [float((labels == label).sum() / max(1, len(labels))) for label in self.numbered]
