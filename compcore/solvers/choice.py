"""Which solver serves a model, and the equilibria that it finds at one point."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from compcore.models.model import Model
from compcore.outcomes.census import Census, Equilibrium
from compcore.outcomes.scenarios import UNKNOWN
from compcore.solvers.interval.solver import IntervalSolver
from compcore.solvers.origin import origin_attracts
from compcore.solvers.planar.solver import ExactSolver
from compcore.solvers.protocol import Solver
from compcore.support.arrays import Array, Integers


def solver_for(model: Model) -> Solver:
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
    """For a map, each Jacobian is the map's own, and its eigenvalues are the multipliers."""
    census = solver_for(model).census([point[name] for name in model.parameters])
    if not model.discrete:
        return census
    points = (_as_fixed_point(p, model.exponential) for p in census.equilibria)
    return replace(census, equilibria=tuple(points))


def _as_fixed_point(point: Equilibrium, exponential: Sequence[bool]) -> Equilibrium:
    size = len(exponential)
    rates = np.reshape(point.jacobian, (size, size))
    jacobian = rates + np.eye(size)
    logged = np.flatnonzero(np.array(exponential) & ~np.array(point.support))
    with np.errstate(over="ignore"):
        jacobian[logged, logged] = np.exp(rates[logged, logged])
    moved = replace(point, jacobian=tuple(jacobian.ravel().tolist()))
    kinds = ("sink", "saddle", "source")
    if any(point.support) or point.kind not in kinds:
        return moved
    # The solvers judge the origin as a flow's. Only a multiplier that overshoots can add to that.
    overshooting = sum(value.real < 1 < abs(value) for value in moved.eigenvalues)
    return replace(moved, kind=kinds[min(2, kinds.index(point.kind) + overshooting)])
