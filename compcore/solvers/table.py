"""The equilibria at one parameter point."""

from collections.abc import Mapping

import pandas as pd

from compcore.models.grid import parameter_point
from compcore.models.model import ModelLike, load_model
from compcore.outcomes.codes import outcome_name
from compcore.solvers.choice import take_census


def equilibria(
    model: ModelLike, parameters: Mapping[str, float | str] | None = None
) -> pd.DataFrame:
    """Every isolated equilibrium without a negative state, one in each row.

    Columns: the states; `stable`; `kind` (sink, saddle, source, degenerate, or singular for
    an origin where the rates are not smooth, and which is no sink); `eigenvalue_1` and so on.
    `attrs` holds the `parameters`, whether there is also a `continuum`, the `method` (exact,
    certified, or numerical without a proof), and for two species the `outcome` and `outcome_name`.
    For a map these are the fixed points, and the eigenvalues are their multipliers.
    """
    model = load_model(model)
    point = parameter_point(model.definition, parameters or {})
    census = take_census(model, point)
    eigenvalues = [f"eigenvalue_{k + 1}" for k in range(len(model.states))]
    table = pd.DataFrame(
        [(*p.position, p.stable, p.kind, *p.eigenvalues) for p in census.equilibria],
        columns=[*model.states, "stable", "kind", *eigenvalues],
    )
    table.attrs.update(
        parameters=point,
        method=census.method,
        continuum=census.interior_continuum or census.boundary_continuum,
    )
    if model.roster.paired:
        table.attrs.update(outcome=census.outcome, outcome_name=outcome_name(census.outcome))
    return table
