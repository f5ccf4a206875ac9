"""A model at one parameter point: its fields, its equilibria, and orbits as populations."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from compcore.flows.choice import origin_fates, take_census
from compcore.flows.field import (
    MOST_STEPS,
    Field,
    Orbits,
    deep_field,
    log_field,
    orders_for,
    plain_field,
)
from compcore.flows.maps.iteration import Iteration
from compcore.flows.seasons.floquet import Solution
from compcore.flows.seasons.period_map import PeriodMap, map_of
from compcore.flows.seasons.solutions import SeasonalSolver
from compcore.models.confinement import into_region
from compcore.models.grid import parameter_point
from compcore.models.model import Model, ModelLike, load_model
from compcore.models.proofs import Proofs, proofs
from compcore.models.provenance import provenance
from compcore.models.roster import Roster
from compcore.outcomes.census import Census
from compcore.outcomes.scenarios import UNKNOWN
from compcore.support.arrays import Array

Window = Sequence[float]  # the largest value of each state


def typical_sizes(points: Array) -> Array:
    """Each population's largest value, or another's where it is always absent."""
    largest = points.max(axis=0, initial=0)
    return np.where(largest > 0, largest, largest.max() or 1.0)


@dataclass(frozen=True, eq=False)
class Flow:
    plain: Field
    deep: Field
    logs: Field
    values: Array
    census: Census
    states: tuple[str, ...]
    attributes: Mapping[str, Any]
    proven: Proofs
    origin_attracts: int = 0  # as far as it is proven
    ordered: bool = False  # competitive in the whole quadrant, with every equilibrium known
    walled: bool = False
    iteration: Iteration | None = None  # of a map, whose fields then only give its nullclines
    model: Model | None = None  # unless the equations have no model file
    solutions: Sequence[Solution] = ()  # with a period, one for each member of the census

    @classmethod
    def of(cls, model: ModelLike, parameters: Mapping[str, float | str] | None) -> "Flow":
        model = load_model(model)
        point = parameter_point(model.definition, parameters or {})
        values = np.array([[*point.values()]], float)
        census, proven = take_census(model, point), proofs(model, point)
        solutions: list[Solution] = []
        if model.calendar:
            census, solutions = SeasonalSolver(model).solutions(values, census)
        attracts = (
            0 if proven.origin_repels or not model.planar else int(origin_fates(model, values)[0])
        )
        whole = not (model.discrete or model.walls or census.undecided or attracts == UNKNOWN)
        return cls(
            plain_field(model),
            deep_field(model),
            log_field(model),
            values,
            census,
            model.states,
            provenance(model.definition, "compcore.flows.portrait", point),
            proven,
            origin_attracts=attracts,
            ordered=proven.competitive and proven.bounded and whole,
            walled=bool(model.walls),
            iteration=map_of(model) if model.stepped else None,
            model=model,
            solutions=solutions,
        )

    @property
    def planar(self) -> bool:
        return self.model is None or self.model.planar

    @property
    def roster(self) -> Roster:
        return self.model.roster if self.model else Roster.of(self.states)

    @property
    def periodic(self) -> PeriodMap | None:
        return self.iteration if isinstance(self.iteration, PeriodMap) else None

    @property
    def step(self) -> float:
        """The time that one step of its map takes."""
        return float(self.periodic.period(self.values)[0]) if self.periodic else 1.0

    def reported(self, position: Any) -> Any:
        """A position as users see it, with nothing squeezed."""
        return np.exp(self.periodic.true_logs(position)) if self.periodic else position

    def solution(self, position: tuple[float, ...]) -> Solution:
        """The periodic one that starts there."""
        return self.solutions[[point.position for point in self.census.equilibria].index(position)]

    def confined(self, points: Array) -> Array:
        return into_region(self.model.definition, self.values, points) if self.model else points

    @property
    def field(self) -> Field:
        """Ordered orbits are followed only until their end is sure, so they never get very rare."""
        return self.plain if self.ordered else self.deep

    @cached_property
    def positions(self) -> Array:
        return np.reshape(
            [point.position for point in self.census.equilibria], (-1, len(self.states))
        )

    @cached_property
    def scales(self) -> Array:
        return typical_sizes(self.positions)

    @cached_property
    def slowest_time(self) -> float:
        """The longest e-folding time at any equilibrium, or of its turning if that is neutral."""
        rates = np.abs([rate for p in self.census.equilibria for rate in p.eigenvalues])
        rates = rates[
            np.isfinite(rates) & (rates > 1e-13 * np.nanmax(rates, where=rates < np.inf, initial=0))
        ]
        return float(1 / rates.min()) if rates.size else 1.0

    def plain_rates(self, z: Array) -> Array:
        """dz/dt in the plain field, which has the signs of du/dt."""
        return self.plain.rates(self.values, np.reshape(z, (-1, 1, len(self.states)))).reshape(
            np.shape(z)
        )

    def follow(self, starts: Array, orders: Array, **options: Any) -> Orbits:
        """From populations, with distances to traps in shares of each population's scale."""
        scales = 1 / self.field.unlogged(self.scales)
        return self.field.follow(
            self.values, self.field.to_kernel(starts), orders, scales=scales, **options
        )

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
        states = self.follow(
            starts,
            orders_for(),
            times=[patience * self.slowest_time],
            room=int(12 / spacing),
            traps=self.traps("source" if backward else "sink", 1e-3),
            backward=backward,
            box=self.field.unlogged(window),
            spacing=spacing,
            most_steps=MOST_STEPS // 20,
        ).states
        return [self.field.from_kernel(path[~np.isnan(path[:, 0])]) for path in states]

    def traps(self, kind: str, share: float) -> Array:
        """The equilibria, with a radius for those of one kind: a share of the way to the next."""
        z = self.field.unlogged(self.positions)
        gaps = (np.abs(z[:, None] - z) / self.field.unlogged(self.scales)).sum(axis=2)
        radii = share * (gaps + np.diag(np.full(len(z), math.inf))).min(axis=1, initial=1.0)
        chosen = [point.kind == kind for point in self.census.equilibria]
        # In logarithms an orbit can pass closer to a saddle than a float can tell, and leave again.
        return np.column_stack([z, np.where(chosen, radii, 0.0 if self.ordered else -1.0)])
