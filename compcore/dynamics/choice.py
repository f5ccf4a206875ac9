"""The one place that asks which kind a model is, to choose its dynamics and its solver."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from compcore.dynamics.discrete import Discrete
from compcore.dynamics.flow import Flow, PlanarFlow
from compcore.dynamics.protocol import Dynamics
from compcore.dynamics.seasonal.dynamics import Seasonal
from compcore.models.model import Model
from compcore.outcomes.equilibria import Equilibria
from compcore.solvers.certified.plane.solver import IntervalSolver
from compcore.solvers.exact.solver import ExactSolver
from compcore.solvers.faces import FaceSolver
from compcore.solvers.protocol import Solver


@lru_cache(maxsize=128)
def dynamics_of(model: Model) -> Dynamics:
    model = model.held
    if model.calendar:
        return Seasonal(model)
    if not model.planar:
        solver: Solver = FaceSolver(model)
    else:
        solver = IntervalSolver(model) if model.system is None else ExactSolver(model)
    return (Discrete if model.discrete else PlanarFlow if model.planar else Flow)(model, solver)


def equilibria_at(model: Model, point: Mapping[str, float]) -> Equilibria:
    """For a map or a period, the eigenvalues of each Jacobian are the multipliers."""
    values = np.array([[point[name] for name in model.parameters]], float)
    return dynamics_of(model).equilibria(values)[0]
