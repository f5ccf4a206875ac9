"""A planar flow at one parameter point."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from compcore.analysis.phase_space import PhaseSpace
from compcore.analysis.planar.search import PlanarSearch
from compcore.dynamics.flow import PlanarFlow
from compcore.dynamics.integrator.field import MOST_STEPS, Field, Orbits, orders_for
from compcore.outcomes.attractors import STARTS_OUTSIDE
from compcore.outcomes.codes import FAILED, FINISHED, UNKNOWN
from compcore.outcomes.criteria import AT_A_POINT, FOR_BASINS
from compcore.outcomes.scenarios import Scenario
from compcore.solvers.origin import origin_fates
from compcore.solvers.rows import UNSURE
from compcore.support.arrays import Array, Integers

Window = Sequence[float]  # the largest value of each state


class PlanarPhaseSpace(PhaseSpace):
    dynamics: PlanarFlow

    def __post_init__(self) -> None:
        super().__post_init__()
        dynamics, proven, known = self.dynamics, self.proven, self.batch.equilibria
        fate = 0
        if not proven.origin_repels:
            fate = origin_fates(dynamics.model, dynamics.solver, self.values)[0]
        known.verdicts[known.sets == 0] = UNSURE if fate == UNKNOWN else fate
        whole = not (dynamics.walled or self.equilibria.undecided or fate == UNKNOWN)
        self.ordered = proven.competitive and proven.bounded and whole

    @cached_property
    def search(self) -> PlanarSearch:
        return PlanarSearch(self.dynamics, self.batch, AT_A_POINT)

    @property
    def scenario(self) -> Scenario:
        return self.dynamics.blank.listing(self.attractors)

    @property
    def neutral(self) -> bool:
        return any(
            self.search.is_centre(k) for k, p in enumerate(self.equilibria.points) if p.interior
        )

    @cached_property
    def trials(self) -> tuple[Array, Integers]:
        rows = np.flatnonzero(self.search.ends.kinds[: 2 * AT_A_POINT.mixtures] != STARTS_OUTSIDE)
        starts = self.search.starts[1][rows]
        return starts, self.destinations(starts, 1)

    def destinations(self, starts: Array, threads: int | None = None) -> Integers:
        search = self.search
        if self.ordered:
            results = self._follow(
                starts,
                orders_for(FOR_BASINS.tolerance),
                times=[1e4 / self.batch.paces[0]],
                traps=self._traps("sink", 1e-4),
                monotone=not self.equilibria.interior_continuum,
                finals=False,
                threads=threads,
            ).results
            return np.where(results < FINISHED, FAILED, results).astype(np.int16)
        labels = search.labels(np.zeros(len(starts), np.int64), starts, FOR_BASINS, threads)
        rows = np.flatnonzero(labels >= search.first_runaway)
        labels[rows] = self.runaway_labels(labels[rows] - search.first_runaway)
        return labels.astype(np.int16)

    def loops(self) -> list[tuple[Array, float, bool]]:
        """Each cycle's points, period and stability. They are evenly spaced, whatever its speed."""
        cycles, field, found = self.search.real_cycles, self.dynamics.deep, []
        for ray, rank in sorted(zip(*cycles.at, strict=True)) if cycles else ():
            assert cycles
            start = cycles.rays.points(np.array([ray]), cycles.scan.depths[ray, rank, None])
            period = float(cycles.scan.periods[ray, rank])
            stable = cycles.scan.slopes[ray, rank] < 0
            arguments, times = (self.values, start, orders_for(1e-11)), np.linspace(0, period, 2000)
            # A repelling cycle attracts backwards.
            options: dict[str, Any] = {"backward": not stable, "most_steps": 300_000}
            rough = field.follow(*arguments, times=times, records=len(times), **options).states[0]
            box = field.unlogged(
                3 * np.maximum(np.nanmax(field.from_kernel(rough), axis=0), self.scales)
            )
            options |= {"records": 20_000, "box": box, "spacing": 1 / 1500}
            fine = field.follow(*arguments, times=[period], **options).states[0]
            points = field.from_kernel(np.vstack([fine, start]))
            found.append((points[~np.isnan(points[:, 0])], period, bool(stable)))
        return found

    def paths(
        self,
        starts: Array,
        window: Window,
        *,
        backward: bool = False,
        spacing: float = 1 / 400,
        patience: float = 100,
    ) -> list[Array]:
        """Each orbit as points about `spacing` of the window apart, until it leaves or ends.

        It is followed for at most `patience` times the slowest time scale.
        """
        states = self._follow(
            starts,
            orders_for(),
            times=[patience / self.batch.paces[0]],
            records=int(12 / spacing),
            traps=self._traps("source" if backward else "sink", 1e-3),
            backward=backward,
            box=self._field.unlogged(window),
            spacing=spacing,
            most_steps=MOST_STEPS // 20,
        ).states
        return [self._field.from_kernel(path[~np.isnan(path[:, 0])]) for path in states]

    @property
    def _field(self) -> Field:
        """Ordered orbits are followed only until their end is sure, so they never get very rare."""
        return self.dynamics.plain if self.ordered else self.dynamics.deep

    def _follow(self, starts: Array, orders: Array, **options: Any) -> Orbits:
        field, scales = self._field, 1 / self._field.unlogged(self.scales)
        return field.follow(self.values, field.to_kernel(starts), orders, scales=scales, **options)

    def _traps(self, kind: str, share: float) -> Array:
        chosen = np.array([point.kind == kind for point in self.equilibria.points], bool)
        return self.search.traps(self._field, chosen, share, 0.0 if self.ordered else -1.0)
