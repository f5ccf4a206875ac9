"""A two-parameter slice of a model: what a map shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from compcore.cubes.sweep import sweep
from compcore.dynamics.choice import dynamics_of
from compcore.models.axes import Span
from compcore.models.grid import make_grid
from compcore.models.model import Model
from compcore.models.proofs import proofs
from compcore.outcomes.codes import METHODS, NUMERICAL
from compcore.solvers.certified.plane.solver import IntervalSolver
from compcore.support.arrays import Array, Integers
from compcore.support.budget import spend, unlimited

_UNPROVEN_SIDE = 60  # cells, each of which takes Newton's method some milliseconds
_SHARING_SIDE = 120  # the same where neighbours share their equilibria
_FEW_STATES = 3  # with seasons, one more makes a cell some five times as dear
_EQUILIBRIA = ("outcome", "n_interior")


class Arc(NamedTuple):
    kind: str
    changes: str  # "outcome", "cycles", "attractors", or "count" for unstable equilibria alone
    points: Array


@dataclass(frozen=True)
class Plane:
    model: Model
    x: Span
    y: Span
    parameters: Mapping[str, float | str]
    cycles: bool = False  # whether its cube is searched for cycles and unbounded growth

    def cube(self, cells: int) -> xr.Dataset:
        axes = {span.name: span.centres(cells) for span in (self.x, self.y)}
        cube = sweep(self.model, {**axes, **self.parameters}, cycles=self.cycles)
        for span in self.x, self.y:
            scale = "log" if span.log else "linear"
            cube[span.name].attrs.update(limits=[float(span.low), float(span.high)], scale=scale)
        return cube

    def affordable(self, cells: int) -> int:
        """That many cells a side, or fewer if the solver is slow or each needs a search."""
        model, kind = self.model, self.model.kind
        cells = min(cells, kind.searched_side) if self.cycles else cells
        if (solver := dynamics_of(model).solver).quick:
            proven = proofs(model, self.constants()[0]) if self.cycles else None
            calm = not proven or (proven.no_cycles and proven.bounded)
            return cells if calm or kind.often_cycles else min(cells, 250)
        if model.calendar:
            return min(cells, kind.numerical_side // (3 if len(model.states) > _FEW_STATES else 1))
        x, y = np.random.default_rng(0).random((2, 24))
        planar = isinstance(solver, IntervalSolver)
        trial = self.at(self.x.at(x), self.y.at(y), self.cycles and not planar)
        if (trial["known_by"] == METHODS.index(NUMERICAL)).mean() > 0.5:
            return min(cells, _SHARING_SIDE if self.cycles else _UNPROVEN_SIDE)
        if planar:
            return min(cells, kind.numerical_side)
        moving = self.cycles and (trial["stable_cycles"] | trial["irregular_attractors"]).any()
        return min(cells, 100 if moving else 400)

    def constants(self) -> tuple[dict[str, float], dict[str, str]]:
        """The fixed parameters, defaults included, and the ties."""
        axes = {span.name: span.centres(2) for span in (self.x, self.y)}
        grid = make_grid(self.model.definition, {**axes, **self.parameters})
        return grid.fixed, grid.tied

    def classify(
        self, x: Array | float, y: Array | float, names: Sequence[str] = _EQUILIBRIA
    ) -> Integers:
        """Variables of the cube, in a last axis, at each point."""
        x, y = np.broadcast_arrays(x, y)
        cube = self.at(x.ravel(), y.ravel(), self.cycles and not {*names} <= {*_EQUILIBRIA})
        return np.stack([cube[name].values for name in names], -1).reshape(*x.shape, len(names))

    def scattered(self, x: Array, y: Array) -> dict[str, Any]:
        """Points as the parameters of a sweep."""
        pairs = (self.x, x), (self.y, y)
        return {**{s.name: xr.DataArray(v, dims="_point") for s, v in pairs}, **self.parameters}

    def at(self, x: Array, y: Array, cycles: bool = False) -> xr.Dataset:
        spend(2e-3)
        with unlimited():
            return sweep(self.model, self.scattered(x, y), cycles=cycles)

    def shares(self, points: Array) -> Array:
        """Points as shares of the two axes, the measure in which a drawing is accurate."""
        return np.stack([self.x.share(points[..., 0]), self.y.share(points[..., 1])], axis=-1)


def change(before: Integers, after: Integers) -> str:
    return "outcome" if before[0] != after[0] else "count" if before[1] != after[1] else ""
