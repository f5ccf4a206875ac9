"""Where orbits end: at an equilibrium, by its index in the census, or at a later attractor."""

import numpy as np

from compcore.flows.cycles import HUGE
from compcore.flows.endings import CROSSED, LEFT, RESTED
from compcore.flows.field import orders_for
from compcore.flows.planar import PlanarSearch
from compcore.outcomes.codes import FAILED, FINISHED
from compcore.outcomes.scenarios import CYCLE
from compcore.support.arrays import Array, Integers

_STEPS_A_ROUND, _ROUNDS = 400, 100
_TOLERANCE = 1e-7  # labels are then right a millionth away from a separatrix


class FlowPortrayal(PlanarSearch):
    """A label below 0 is FINISHED for no attractor, FAILED or OUTSIDE."""

    def destinations(self, starts: Array, threads: int | None = None) -> Integers:
        flow = self.flow
        traps = flow.traps("sink", 1e-4)
        if flow.ordered:
            monotone = not flow.census.interior_continuum
            end = [1e4 * flow.slowest_time]
            orbits = flow.follow(
                starts,
                orders_for(_TOLERANCE),
                times=end,
                traps=traps,
                monotone=monotone,
                finals=False,
                threads=threads,
            )
            return np.where(orbits.results < FINISHED, FAILED, orbits.results).astype(np.int16)

        labels, waiting = np.full(len(starts), FINISHED, np.int16), np.arange(len(starts))
        z, field, zones = flow.field.to_kernel(starts), flow.field, self._zones()
        scales, box = 1 / field.unlogged(flow.scales), field.unlogged([HUGE, HUGE])
        # An orbit that turns is known by where it crosses a ray. Each round watches one of them.
        for turn in range(_ROUNDS if self.numbered else 1):
            ray, limits, ends = zones[turn % len(zones)] if zones else (0, np.empty(0), [])
            rows = np.array([ray])
            orders = orders_for(_TOLERANCE, 1e-9 / flow.slowest_time)
            if zones:
                orders = self.rays.orders(
                    rows, _TOLERANCE, self.rays.points(rows, limits[-1:])[:, 1]
                )
            steps = _STEPS_A_ROUND * (1 + turn // 10)
            orbits = field.follow(
                flow.values,
                z,
                orders,
                traps=traps,
                scales=scales,
                box=box,
                most_steps=steps,
                threads=threads,
            )
            found = orbits.results.copy()
            for ending in CROSSED, RESTED, LEFT:
                chosen = orbits.results == ending
                if ending == CROSSED and chosen.any():
                    depths = self.rays.depths(rows, orbits.finals[chosen])
                    found[chosen] = np.take(ends, np.searchsorted(limits[:-1], depths))
                elif chosen.any():
                    found[chosen] = self._nearest(
                        field.from_kernel(orbits.finals[chosen]), ending == LEFT
                    )
            going = (found == FAILED) & ~np.isnan(orbits.finals).any(axis=1)
            labels[waiting] = np.where(going, FINISHED, found)
            waiting, z = waiting[going], orbits.finals[going]
            if not waiting.size:
                break
        return labels

    def _nearest(self, ends: Array, far: bool) -> Integers:
        """The equilibrium at which each orbit rests, or the runaway with the same species."""
        if far:
            places = {k: a.position for k, a in self.numbered.items() if np.isinf(a.position).any()}
            unlike = (ends[:, None] > 1e-30) != (
                np.reshape(list(places.values()), (-1, ends.shape[1])) > 0
            )
            gaps, limit = unlike.sum(axis=2), np.inf
        else:
            places = dict(enumerate(map(tuple, self.flow.positions)))
            gaps, limit = (
                (abs(ends[:, None] - self.flow.positions) / self.flow.scales).sum(axis=2),
                1e-2,
            )
        if not places:
            return np.full(len(ends), FINISHED)
        return np.where(
            gaps.min(axis=1) < limit, np.take(list(places), gaps.argmin(axis=1)), FINISHED
        )

    def _zones(self) -> list[tuple[int, Array, list[int]]]:
        """For each ray: the depths at which its stretches end, and where orbits from each go."""
        zones = []
        periods = {k: a.period for k, a in self.numbered.items() if a.kind == CYCLE}
        for ray, centre in enumerate(self.centres):
            sampled, gains = self.scan.sampled[ray], self.scan.gains[ray]
            cycles = [cycle for cycle in self.crossings if cycle.ray == ray]
            # Up to the first orbit that gets away, each tends to the next stable thing on its way.
            reach = sampled[np.logical_and.accumulate(np.isfinite(gains))].max(initial=0)
            inner = centre if centre in self.numbered else None
            limits: list[float] = []
            ends: list[int] = []
            for cycle in (cycle for cycle in cycles if cycle.depth <= reach):
                if cycle.stable:
                    inner = min(periods, key=lambda k, c=cycle: abs(periods[k] - c.period))  # type: ignore[misc]
                elif inner is not None:
                    limits, ends, inner = [*limits, cycle.depth], [*ends, inner], None
            if inner is not None and reach > 0:
                limits, ends = [*limits, reach], [*ends, inner]
            if ends:
                zones.append((ray, np.array(limits), ends))
        return zones
