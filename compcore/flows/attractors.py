"""Every attractor at one parameter point."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from compcore.flows.cycles import FOR_ONE_POINT, Rays, Scan, distinct, scan
from compcore.flows.extremes import origin_draws_in, runaways
from compcore.flows.field import orders_for
from compcore.flows.flow import Flow
from compcore.models.model import ModelLike
from compcore.outcomes.census import Equilibrium
from compcore.outcomes.codes import NUMERICAL
from compcore.outcomes.scenarios import CYCLE, EQUILIBRIUM, UNBOUNDED, UNKNOWN, Attractor, Scenario
from compcore.support.arrays import Array


def attractors(
    model: ModelLike, parameters: Mapping[str, float | str] | None = None
) -> pd.DataFrame:
    """One row for each attractor: whatever some open set of populations tends to.

    Columns: `kind` (equilibrium, cycle or unbounded); `species`, a tuple of those present;
    `period`; a point on it, under the states' names; and `method` (exact, certified or
    numerical). `attrs` holds the `scenario` in words, and the `method` by which the list is
    known to be complete.
    """
    return Portrayal(Flow.of(model, parameters)).table()


class Cycle(NamedTuple):
    ray: int
    depth: float
    period: float
    multiplier: float
    start: Array

    @property
    def stable(self) -> bool:
        return self.multiplier < 1


class Portrayal:
    """The attractors of a flow, and the cycles that repel."""

    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        interior = [(k, p) for k, p in enumerate(flow.census.equilibria) if p.interior]
        self.crowded = len(interior) > 1
        # Indices in the census of the equilibria that a cycle could surround.
        self.centres = [k for k, p in interior if p.kind != "saddle" and not flow.proven.no_cycles]
        if flow.proven.no_cycles and not flow.proven.bounded:  # swings may still grow for ever
            self.centres = [k for k, p in interior if p.kind == "source" and p.eigenvalues[0].imag]

    @cached_property
    def rays(self) -> Rays:
        flow = self.flow
        stable = np.array([flow.census.equilibria[k].stable for k in self.centres], bool)
        values = np.repeat(flow.values, len(self.centres), axis=0)
        return Rays(flow.deep, values, flow.positions[self.centres], stable)

    @cached_property
    def scan(self) -> Scan:
        return scan(self.rays, np.full(len(self.centres), self.crowded), FOR_ONE_POINT)

    @cached_property
    def crossings(self) -> list[Cycle]:
        """Each cycle once for each ray that it crosses."""
        if not self.centres or self.flow.proven.no_cycles:
            return []
        found, cycles = self.scan, []
        for ray, k in np.argwhere(found.depths > 0):
            depth = found.depths[ray, k]
            if (
                k == 0
                and depth < 0.02
                and self.flow.census.equilibria[self.centres[ray]].kind == "degenerate"
            ):
                continue  # which way orbits go next to it was only a guess
            start = self.flow.deep.from_kernel(
                self.rays.points(np.array([ray]), np.array([depth]))
            )[0]
            multiplier = max(0.0, 1 + found.slopes[ray, k])
            cycles.append(Cycle(int(ray), depth, float(found.periods[ray, k]), multiplier, start))
        return cycles

    @cached_property
    def cycles(self) -> list[Cycle]:
        cycles = self.crossings
        if not self.crowded or not cycles:
            return cycles
        periods, stable = np.array([c.period for c in cycles]), np.array([c.stable for c in cycles])
        first = distinct(np.zeros(len(cycles), np.int64), periods, stable, 1e-6)
        return [cycle for cycle, kept in zip(cycles, first, strict=True) if kept]

    @cached_property
    def resting(self) -> dict[int, Attractor]:
        """The equilibria that attract, by index in the census. The sinks come first."""
        found, census = {}, self.flow.census
        for k, point in sorted(enumerate(census.equilibria), key=lambda item: not item[1].stable):
            if method := self._attracts(point):
                with np.errstate(divide="ignore"):
                    time = 1 / np.abs(point.eigenvalues[1].real) if point.stable else np.nan
                found[k] = Attractor(
                    EQUILIBRIUM, point.support, point.position, method, return_time=time
                )
        return found

    @cached_property
    def runaway(self) -> list[Attractor]:
        flow = self.flow
        if flow.proven.bounded:
            return []
        ends = list(runaways(flow.logs, flow.values)[1])
        # Swings can get too deep to follow before they get vast. With no other end, they do.
        homeless = not (self.resting or any(c.stable for c in self.cycles) or flow.walled)
        if self.centres and (self.scan.diverges | (self.scan.explodes & homeless)).any():
            ends.append(np.full(len(flow.states), np.inf))
        by_species = {tuple((end > 0).tolist()): tuple(end.tolist()) for end in ends}
        return [
            Attractor(UNBOUNDED, *item, NUMERICAL)
            for item in sorted(by_species.items(), reverse=True)
        ]

    @cached_property
    def attractors(self) -> list[Attractor]:
        present = (True,) * len(self.flow.states)
        with np.errstate(divide="ignore"):
            cycles = [
                Attractor(
                    CYCLE,
                    present,
                    tuple(c.start.tolist()),
                    NUMERICAL,
                    c.period,
                    -c.period / np.log(c.multiplier),
                )
                for c in self.cycles
                if c.stable
            ]
        return [*self.resting.values(), *cycles, *self.runaway]

    @property
    def scenario(self) -> Scenario:
        return Scenario.of(self.attractors)

    @property
    def words(self) -> str:
        census, words = self.flow.census, self.scenario.words(self.flow.states)
        if census.interior_continuum or census.boundary_continuum:
            special = "a continuum of equilibria"
        elif any(self._is_centre(point) for point in census.interior):
            special = "neutral cycles around a centre"
        else:
            return words
        return f"{special}, or {words}" if self.attractors else special

    @property
    def method(self) -> str:
        """By which the list of attractors is known to be complete."""
        flow = self.flow
        degenerate = any(p.kind == "degenerate" and any(p.support) for p in flow.census.equilibria)
        searched = self.centres or not flow.proven.bounded or flow.origin_attracts == UNKNOWN
        return NUMERICAL if searched or degenerate else flow.census.method

    def table(self) -> pd.DataFrame:
        states = self.flow.states
        rows = [
            (
                a.kind,
                tuple(s for s, there in zip(states, a.support, strict=True) if there),
                a.period,
                *a.position,
                a.method,
            )
            for a in self.attractors
        ]
        table = pd.DataFrame(rows, columns=["kind", "species", "period", *states, "method"])
        table.attrs.update(scenario=self.words, method=self.method)
        return table

    def _attracts(self, point: Equilibrium) -> str | None:
        """The method by which that is known."""
        flow = self.flow
        if not any(point.support):
            if flow.origin_attracts == UNKNOWN:
                return NUMERICAL if origin_draws_in(flow.logs, flow.values)[0] else None
            return flow.census.method if flow.origin_attracts else None
        if point.kind == "degenerate":
            return (
                NUMERICAL if not self._is_centre(point) and self._closing_in(point) < 0.7 else None
            )
        return flow.census.method if point.stable else None

    def _is_centre(self, point: Equilibrium) -> bool:
        turning = point.kind == "degenerate" and abs(point.eigenvalues[0].imag) > 1e6 * abs(
            point.eigenvalues[0].real
        )
        return turning and (self.flow.proven.no_cycles or not self._drifts(point))

    def _drifts(self, point: Equilibrium) -> bool:
        gains = self.scan.gains[self.centres.index(self.flow.census.equilibria.index(point))]
        return bool((abs(gains[1:4]) > 1e-9).any())

    def _closing_in(self, point: Equilibrium) -> float:
        """The least share of its distance that an orbit from a ring around the point keeps."""
        flow, centre = self.flow, np.array(point.position)
        sizes = np.where(centre > 0, centre, flow.scales)
        angles = (np.arange(16) + 0.37) * np.pi / 8
        starts = centre + 0.03 * sizes * np.column_stack([np.cos(angles), np.sin(angles)])
        starts = starts[(starts > 0).all(axis=1)]
        orbits = flow.follow(
            starts, orders_for(1e-9), times=[1e6 * flow.slowest_time], most_steps=300_000
        )
        gaps = np.hypot(*((flow.field.from_kernel(orbits.finals) - centre) / sizes).T)
        # On a continuum, orbits stop beside the point. A single one may be a saddle's own.
        continuum = flow.census.interior_continuum or flow.census.boundary_continuum
        return 1.0 if continuum else float(np.sort(gaps)[min(1, len(gaps) - 1)] / 0.03)
