"""Which solver serves a model, and the equilibria that it finds at one point."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from compcore.flows.seasons.solutions import SeasonalSolver
from compcore.models.model import Model
from compcore.outcomes.census import Census, Equilibrium
from compcore.outcomes.scenarios import UNKNOWN
from compcore.solvers.interval.solver import IntervalSolver
from compcore.solvers.many.rates import step_jacobians
from compcore.solvers.many.solver import FaceSolver
from compcore.solvers.origin import origin_attracts
from compcore.solvers.planar.solver import ExactSolver
from compcore.solvers.protocol import Solver
from compcore.support.arrays import Array, Integers


def solver_for(model: Model) -> Solver:
    if model.calendar:
        return SeasonalSolver(model)
    if not model.planar:
        return FaceSolver(model)
    return IntervalSolver(model) if model.system is None else ExactSolver(model)


def origin_fates(model: Model, points: Array) -> Integers:
    """As `origin_attracts` gives them. Exact arithmetic settles what only rounding leaves open."""
    found, system = origin_attracts(model, points, points), model.system
    if system and not (
        system.singular_origin or system.flat_origin or any(model.finite_extinction)
    ):
        unsure = np.flatnonzero(found == UNKNOWN)
        rows, index = np.unique(points[unsure], axis=0, return_inverse=True)
        origins = (solver_for(model).census(row).origin for row in rows.tolist())
        fates = [
            0 if o is None else UNKNOWN if o.kind == "degenerate" else o.stable for o in origins
        ]
        found[unsure] = np.array(fates, np.int8)[index]
    return found


def take_census(model: Model, point: Mapping[str, float]) -> Census:
    return take_censuses(model, np.array([[point[name] for name in model.parameters]], float))[0]


def take_censuses(model: Model, points: Array) -> list[Census]:
    """For a map or a period, the eigenvalues of each Jacobian are the multipliers."""
    solver = solver_for(model)
    if isinstance(solver, FaceSolver):
        found = solver.censuses(points)
    else:
        found = list(map(solver.census, points.tolist()))
    if not model.discrete or model.calendar:
        return found
    return [
        replace(census, equilibria=tuple(_as_fixed_point(p, model) for p in census.equilibria))
        for census in found
    ]


def _as_fixed_point(point: Equilibrium, model: Model) -> Equilibrium:
    jacobian = step_jacobians(model, point.matrix[None], np.array([point.support]))
    moved = replace(point, jacobian=tuple(jacobian.ravel().tolist()))
    kinds = ("sink", "saddle", "source")
    if any(point.support) or point.kind not in kinds or not model.planar:
        return moved
    # The solvers judge the origin as a flow's. Only a multiplier that overshoots can add to that.
    overshooting = sum(value.real < 1 < abs(value) for value in moved.eigenvalues)
    return replace(moved, kind=kinds[min(2, kinds.index(point.kind) + overshooting)])
