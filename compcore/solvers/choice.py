"""Which solver serves a model, and the equilibria that it finds at one point."""

from collections.abc import Mapping

from compcore.models.model import Model
from compcore.outcomes.census import Census
from compcore.solvers.interval import IntervalSolver
from compcore.solvers.planar.solver import ExactSolver
from compcore.solvers.protocol import Solver
from compcore.support.errors import InputError


def solver_for(model: Model) -> Solver:
    return IntervalSolver(model) if model.system is None else ExactSolver(model)


def take_census(model: Model, point: Mapping[str, float]) -> Census:
    return solver_for(model).census([point[name] for name in model.parameters])


def decided_census(model: Model, point: Mapping[str, float]) -> Census:
    census = take_census(model, point)
    if census.undecided:
        raise InputError(
            f"the equilibria of {model.name} are undecided at these parameters: they lie on or "
            "very near a threshold, or the rates are not smooth or not bounded. Move them slightly."
        )
    return census
