"""Every attractor of a map at one parameter point, and which of them an orbit reaches."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from compcore.flows.flow import Flow
from compcore.flows.maps.iteration import Iteration, Measures
from compcore.flows.maps.settling import (
    CYCLES,
    FOR_BASINS,
    FOR_ONE_POINT,
    GROWS,
    LEAVES,
    RESTS,
    UNSETTLED,
    WANDERS,
    settle,
)
from compcore.flows.portrayal import Portrayal
from compcore.flows.products import log_multipliers
from compcore.flows.starts import spread_starts
from compcore.outcomes.codes import FINISHED, NUMERICAL, OUTSIDE
from compcore.outcomes.scenarios import (
    EQUILIBRIUM,
    IRREGULAR,
    KINDS,
    UNBOUNDED,
    Attractor,
    Scenario,
)
from compcore.support.arrays import Array, Integers

_CLOUD, _FOR_EXPONENT = 20_000, 20_000  # steps on an irregular attractor


class Found(NamedTuple):
    attractor: Attractor
    points: Array  # populations on it


def distinct_attractors(
    iteration: Iteration, values: Array, scales: Array, reached: Integers, orbits: Measures
) -> list[Found]:
    """Those that the orbits have reached, each once. The simplest come first."""
    found: list[Found] = []
    left = np.flatnonzero(reached <= WANDERS)
    left = left[np.lexsort((orbits.gap[left], orbits.period[left], reached[left]))]
    while left.size:
        new = _described(iteration, values, scales, int(reached[left[0]]), orbits[left[:1]])
        alike = left[(orbits.present[left] == new.attractor.support).all(axis=1)]
        # On a cloud, one point may be near by chance, so the middle of several decides.
        paths = iteration.record(values, orbits.last[alike], range(15))[0]
        gaps = KDTree(new.points / scales).query(_populations(iteration, paths, new) / scales)[0]
        extent = np.ptp(new.points / scales, axis=0).max()
        reach = np.where(
            reached[alike] == WANDERS,
            0.02 * extent,
            (1e-4 if iteration.thrift > 1 else 1e-7) + 20 * orbits.gap[alike].clip(0, 0.02),
        )
        found.append(new)
        left = left[~np.isin(left, [left[0], *alike[np.median(gaps, axis=1) <= reach]])]
    return found


def long_runs(iteration: Iteration, values: Array, scales: Array, z: Array, steps: int) -> Measures:
    """Sixteen orbits from beside a state, which chaos makes independent of each other."""
    starts = iteration.record(values, z[None], range(0, 16 * 61, 61))[0][0]
    starts = starts * (1 + 1e-9 * np.arange(1, 17)[:, None])
    return iteration.measure(
        values, starts, scales[None], (2000 // iteration.thrift, steps // iteration.thrift, 1)
    )


def _populations(iteration: Iteration, z: Array, on: Found) -> Array:
    return np.nan_to_num(iteration.from_kernel(z) * on.attractor.support, posinf=1e100)


def _described(
    iteration: Iteration, values: Array, scales: Array, kind: int, orbit: Measures
) -> Found:
    support, period = orbit.present[0], int(orbit.period[0])
    start = np.where(support, orbit.last, iteration.to_kernel(np.zeros(len(support))))
    z = iteration.record(values, start, range(period or 2 * _CLOUD // (1 + iteration.thrift)))[0][0]
    multipliers: tuple[complex, ...] = ()
    if period:
        logs = log_multipliers(iteration.jacobians(values, z))
        exponent, multipliers = logs[0].real / period, tuple(np.exp(logs).tolist())
    else:
        exponent = long_runs(iteration, values, scales, start[0], _FOR_EXPONENT).exponent.mean()
    points = iteration.from_kernel(z[~np.isnan(z).any(axis=1)])
    top = points[np.argmax(points @ (1 / scales))]
    attractor = Attractor(
        KINDS[kind],
        tuple(support.tolist()),
        tuple(top.tolist()),
        NUMERICAL,
        period if kind == CYCLES else np.nan,
        float(exponent),
        multipliers,
    )
    return Found(attractor, points)


class MapPortrayal(Portrayal):
    """The sinks come from the solver. All else comes from orbits, unless it is proven absent."""

    def __init__(self, flow: Flow, iteration: Iteration) -> None:
        self.flow, self.iteration = flow, iteration
        self.searched = not (flow.proven.no_cycles and flow.proven.bounded) or any(
            point.kind in ("degenerate", "singular") for point in flow.census.equilibria
        )

    @cached_property
    def orbits(self) -> tuple[Integers, Measures]:
        flow = self.flow
        starts = spread_starts(flow)
        starts = starts[: None if self.searched else 0]
        return settle(self.iteration, flow.values, starts, flow.scales[None], FOR_ONE_POINT, None)

    @cached_property
    def resting(self) -> dict[int, Attractor]:
        flow, (reached, orbits), found = self.flow, self.orbits, {}
        ends = self._nearest_fixed_points(orbits[reached == RESTS])
        continuum = flow.census.interior_continuum or flow.census.boundary_continuum
        for k, point in sorted(enumerate(flow.census.equilibria), key=lambda p: not p[1].stable):
            # An orbit can land on the origin however that repels, and may creep up to a fold.
            doubtful = not any(point.support) or (point.kind == "degenerate" and not continuum)
            if point.stable or (doubtful and (ends == k).sum() > 1):
                with np.errstate(divide="ignore"):
                    exponent = float(np.log(np.abs(point.eigenvalues).max()))
                method = flow.census.method if point.stable else NUMERICAL
                found[k] = Attractor(
                    EQUILIBRIUM, point.support, point.position, method, exponent=exponent
                )
        return found

    @cached_property
    def moving(self) -> list[Found]:
        reached, orbits = self.orbits
        others = np.where(
            (reached == RESTS) | self.flow.proven.no_cycles * (not self.flow.planar),
            UNSETTLED,
            reached,
        )
        return distinct_attractors(
            self.iteration, self.flow.values, self.flow.scales, others, orbits
        )

    @cached_property
    def attractors(self) -> list[Attractor]:
        reached, orbits = self.orbits
        ends = self.iteration.from_kernel(
            orbits.last[(reached == GROWS) & (not self.flow.proven.bounded)]
        )
        late = np.where(ends > 1e30, np.inf, np.where(ends < 1e-30, 0.0, ends))
        by_species = {tuple((end > 0).tolist()): tuple(end.tolist()) for end in late}
        runaways = [Attractor(UNBOUNDED, *item, NUMERICAL) for item in sorted(by_species.items())]
        return [*self.resting.values(), *(f.attractor for f in self.moving), *runaways[::-1]]

    @property
    def scenario(self) -> Scenario:
        found = Scenario.of(self.attractors)
        cycles = min(found.stable_cycles, 1)
        return found._replace(stable_cycles=cycles, leaves_quadrant=int(self.leaves))

    @property
    def leaves(self) -> bool:
        return bool((self.orbits[0] == LEAVES).any())

    @property
    def method(self) -> str:
        return NUMERICAL if self.searched else self.flow.census.method

    def destinations(self, starts: Array, threads: int | None = None) -> Integers:
        flow, first = self.flow, len(self.flow.positions)
        longest = max([64, *(len(f.points) for f in self.moving if f.attractor.period > 0)])
        effort = FOR_BASINS._replace(longest_period=longest)
        if any(found.attractor.kind == IRREGULAR for found in self.moving):
            effort = effort._replace(torus_window=0)  # its known points settle the doubt
        reached, orbits = settle(
            self.iteration, flow.values, starts, flow.scales[None], effort, threads
        )
        labels = np.where(reached == LEAVES, OUTSIDE, FINISHED).astype(np.int16)
        labels[reached == RESTS] = self._nearest_fixed_points(orbits[reached == RESTS])
        ends, gaps = self.iteration.from_kernel(orbits.last), np.full(len(starts), 0.05)
        for label, found in enumerate(self.moving, first):
            alike = (orbits.present == found.attractor.support).all(axis=1)
            chosen = np.flatnonzero(alike & np.isin(reached, (CYCLES, WANDERS, UNSETTLED)))
            places = ends[chosen] * found.attractor.support / flow.scales
            gap = KDTree(found.points / flow.scales).query(places)[0]
            closer = gap < gaps[chosen]
            labels[chosen[closer]], gaps[chosen[closer]] = label, gap[closer]
        for label, attractor in enumerate(self.attractors[len(self.resting) :], first):
            if attractor.kind == UNBOUNDED:
                alike = ((ends > 1e-30) == attractor.support).all(axis=1)
                labels[(reached == GROWS) & (alike | (labels == FINISHED))] = label
        return labels

    def _nearest_fixed_points(self, orbits: Measures) -> Integers:
        flow = self.flow
        if not len(flow.positions):
            return np.full(len(orbits.rows), FINISHED)
        ends = self.iteration.from_kernel(orbits.last) * orbits.present
        # A population can be all but 0 at the start of a season, and still be there.
        weight = 0.0 if flow.planar else 0.01
        known, seen = (
            np.column_stack([x / flow.scales, weight * (x > 0)]) for x in (flow.positions, ends)
        )
        gaps, index = KDTree(known).query(np.nan_to_num(seen, posinf=1e100))
        return np.where(gaps < 0.03, index, FINISHED)
