"""The equilibria at one parameter point."""

from collections.abc import Mapping

import pandas as pd

from compcore.cubes.grid import parameter_point
from compcore.equilibria.exact import exact_census
from compcore.equilibria.outcomes import outcome_name
from compcore.equilibria.points import Census
from compcore.errors import InputError
from compcore.models.model import Model, ModelLike, load_model


def equilibria(
    model: ModelLike, parameters: Mapping[str, float | str] | None = None
) -> pd.DataFrame:
    """Every isolated equilibrium in the closed quadrant, one in each row.

    Columns: the two states; `stable`; `kind` (sink, saddle, source, degenerate, or singular for
    an unstable origin where the rates are not smooth); `eigenvalue_1` and `eigenvalue_2`.
    `attrs` holds the `outcome`, its `outcome_name`, and whether there is also a `continuum`.
    """
    model = load_model(model)
    census = take_census(model, parameter_point(model.definition, parameters or {}))
    table = pd.DataFrame(
        [(*p.position, p.stable, p.kind, *p.eigenvalues) for p in census.equilibria],
        columns=[*model.states, "stable", "kind", "eigenvalue_1", "eigenvalue_2"],
    )
    table.attrs.update(
        outcome=census.outcome,
        outcome_name=outcome_name(census.outcome),
        continuum=census.interior_continuum or census.boundary_continuum,
    )
    return table


def take_census(model: Model, point: Mapping[str, float]) -> Census:
    if model.system is None:
        raise InputError(f"{model.name}: only algebraic models are supported.")
    return exact_census(model.system, [point[name] for name in model.parameters])
