"""Every attractor of a flow in the plane, at one parameter point."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from compcore.flows.cycles import FOR_ONE_POINT, Rays, Scan, distinct, scan
from compcore.flows.extremes import origin_draws_in, runaways
from compcore.flows.field import orders_for
from compcore.flows.flow import Flow
from compcore.flows.portrayal import Portrayal
from compcore.outcomes.census import Equilibrium
from compcore.outcomes.codes import NUMERICAL
from compcore.outcomes.scenarios import CYCLE, EQUILIBRIUM, UNBOUNDED, UNKNOWN, Attractor
from compcore.support.arrays import Array


class Cycle(NamedTuple):
    ray: int
    depth: float
    period: float
    multiplier: float
    start: Array

    @property
    def stable(self) -> bool:
        return self.multiplier < 1


class PlanarSearch(Portrayal):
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
        found, census = {}, self.flow.census
        for k, point in sorted(enumerate(census.equilibria), key=lambda item: not item[1].stable):
            if method := self._attracts(point):
                rate = point.eigenvalues[1].real if point.stable else np.nan
                found[k] = Attractor(
                    EQUILIBRIUM, point.support, point.position, method, exponent=rate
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
                    np.log(c.multiplier) / c.period,
                )
                for c in self.cycles
                if c.stable
            ]
        return [*self.resting.values(), *cycles, *self.runaway]

    @property
    def degeneracy(self) -> str:
        centred = any(self._is_centre(point) for point in self.flow.census.interior)
        return super().degeneracy or "neutral cycles around a centre" * centred

    @property
    def method(self) -> str:
        """By which the list of attractors is known to be complete."""
        flow = self.flow
        degenerate = any(p.kind == "degenerate" and any(p.support) for p in flow.census.equilibria)
        searched = self.centres or not flow.proven.bounded or flow.origin_attracts == UNKNOWN
        return NUMERICAL if searched or degenerate else flow.census.method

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
