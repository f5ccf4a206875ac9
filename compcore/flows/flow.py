"""A vector field on the quadrant, compiled, with its parameters and its equilibria.

The kernel works in z = u^(1/q), where fractional powers of u are smooth. The methods here
take and give u.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from compcore.flows.compiled import CompiledField, model_field
from compcore.models.grid import parameter_point
from compcore.models.model import ModelLike, load_model
from compcore.models.provenance import provenance
from compcore.outcomes.census import Census
from compcore.outcomes.codes import FINISHED
from compcore.solvers.choice import decided_census, solver_for
from compcore.support.arrays import Array, Integers
from compcore.support.threads import run_tasks, spans

TOLERANCE = 1e-8
MOST_STEPS = 1_000_000
Window = Sequence[float]  # the largest value of each state


@dataclass(frozen=True, eq=False)
class Flow:
    field: CompiledField
    values: Array
    census: Census
    states: tuple[str, ...]
    attributes: Mapping[str, Any]
    roots: tuple[int, ...]
    competitive: bool = False

    @classmethod
    def of(cls, model: ModelLike, parameters: Mapping[str, float | str] | None) -> "Flow":
        model = load_model(model)
        point = parameter_point(model.definition, parameters or {})
        attributes = provenance(model.definition, "compcore.flows.portrait", point)
        values, census = np.array([*point.values()], float), decided_census(model, point)
        return cls(
            model_field(model),
            values,
            census,
            model.states,
            attributes,
            model.roots,
            solver_for(model).competitive(values.tolist()),
        )

    def to_kernel(self, u: Any) -> Array:
        u = np.ascontiguousarray(u, float)
        return u if max(self.roots) == 1 else u ** (1 / np.array(self.roots))

    def from_kernel(self, z: Array) -> Array:
        return z if max(self.roots) == 1 else z ** np.array(self.roots)

    @cached_property
    def positions(self) -> Array:
        return np.array([point.position for point in self.census.equilibria])

    @cached_property
    def slowest_time(self) -> float:
        """The longest e-folding time at any equilibrium."""
        rates = np.abs([rate.real for p in self.census.equilibria for rate in p.eigenvalues])
        rates = rates[np.isfinite(rates) & (rates > 0)]
        return float(1 / rates.min()) if rates.size else 1.0

    def kernel_rates(self, z: Array) -> Array:
        """dz/dt, which has the signs of du/dt."""
        points = np.array(z, float).reshape(-1, len(self.states))
        out = np.empty_like(points)
        self.field.integrator.velocities(self.field.address, self.values, points, out)
        return out.reshape(np.shape(z))

    def destinations(self, starts: Array, threads: int | None = None) -> Integers:
        """The index in the census of each start's limit; FINISHED if it has none, or FAILED."""
        traps = self._traps(["sink"], 1e-4)
        degenerate = any(point.kind == "degenerate" for point in self.census.equilibria)
        if not (self.competitive or traps[:, -1].any()):
            return np.full(len(starts), FINISHED, np.int16)
        # Near a degenerate equilibrium, the pace is not set by any eigenvalue.
        end = self.slowest_time * (1e4 if self.competitive or degenerate else 150)
        monotone = self.competitive and not self.census.interior_continuum
        return self.run(starts, [end], traps=traps, monotone=monotone, threads=threads)[2]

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
        traps = self._traps(["source" if backward else "sink"], 1e-3)
        states, _, _ = self.run(
            starts,
            [patience * self.slowest_time],
            room=int(12 / spacing),
            traps=traps,
            backward=backward,
            window=window,
            spacing=spacing,
            most_steps=MOST_STEPS // 5,
            threads=1,
        )
        return [path[~np.isnan(path[:, 0])] for path in states]

    def run(
        self,
        starts: Array,
        times: Any,
        *,
        room: int = 0,
        traps: Array | None = None,
        monotone: bool = False,
        backward: bool = False,
        window: Window | None = None,
        spacing: float = 0.0,
        tolerance: float = TOLERANCE,
        most_steps: int = MOST_STEPS,
        threads: int | None = None,
    ) -> tuple[Array, Array, Integers]:
        """Up to `room` states of each start, its times of extinction and the kernel's result."""
        z = self.to_kernel(starts).reshape(-1, len(self.states))
        states = np.full((len(z), room, z.shape[1]), np.nan)
        extinction, results = (
            np.full((len(z) if room else 0, z.shape[1]), np.nan),
            np.empty(len(z), np.int16),
        )
        shared = (
            np.array(times, float),
            np.empty((0, z.shape[1] + 1)) if traps is None else traps,
            monotone,
        )
        limits = (
            -1.0 if backward else 1.0,
            tolerance,
            most_steps,
            self.to_kernel([1e150] * z.shape[1] if window is None else window),
            spacing,
        )

        def work(span: tuple[int, int]) -> None:
            rows = slice(*span)
            outputs = states[rows], extinction[rows], results[rows]
            self.field.integrator.integrate(
                self.field.address, self.values, z[rows].copy(), *shared, *limits, *outputs
            )

        run_tasks(work, spans(len(z), 2048), threads)
        return self.from_kernel(states), extinction, results

    def _traps(self, kinds: list[str], share: float) -> Array:
        """The equilibria, with a radius for the given kinds: a share of the way to the next."""
        z = self.to_kernel(self.positions)
        distances = np.abs(z[:, None] - z).sum(axis=2) + np.diag(np.full(len(z), math.inf))
        radii = share * np.minimum(distances.min(axis=1), max(z.max(), 1.0))
        chosen = [point.kind in kinds for point in self.census.equilibria]
        return np.column_stack([z, np.where(chosen, radii, 0.0)])
