"""Which solver serves a model, and the equilibria that it finds at one point."""

from collections.abc import Mapping

import numpy as np

from compcore.models.model import Model
from compcore.outcomes.census import Census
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
    return solver_for(model).census([point[name] for name in model.parameters])
