"""The equilibria at one parameter point."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from compcore.dynamics.choice import dynamics_of
from compcore.models.grid import parameter_point
from compcore.models.model import ModelLike, load_model
from compcore.outcomes.codes import outcome_name


def equilibria(
    model: ModelLike, parameters: Mapping[str, float | str] | None = None
) -> pd.DataFrame:
    """Every isolated equilibrium without a negative state, one in each row.

    Columns: the states; `stable`; `kind` (sink, saddle, source, degenerate, or singular for
    an origin where the rates are not smooth, and which is no sink); `eigenvalue_1` and so on.
    `attrs` holds the `parameters`, whether there is also a `continuum`, the `method` (exact,
    certified, or numerical without a proof), and for two species the `outcome` and `outcome_name`.
    For a map these are the fixed points, and the eigenvalues are their multipliers.
    With a period they are the periodic solutions at its start, with their Floquet exponents, an
    estimate of the `error`, and each state's logarithm, which cannot underflow.
    """
    model = load_model(model)
    point = parameter_point(model.definition, parameters or {})
    found = dynamics_of(model).equilibria_closely(np.array([[*point.values()]], float))
    rows = [own.row(model.states) for own in found.points]
    eigenvalues = [
        f"eigenvalue_{k + 1}" for k in range(len(model.states) - len(model.definition.totals))
    ]
    table = pd.DataFrame(
        rows, columns=None if rows else [*model.states, "stable", "kind", *eigenvalues]
    )
    table.attrs.update(parameters=point, method=found.method, continuum=found.continuum)
    if model.pool.paired:
        table.attrs.update(outcome=found.outcome, outcome_name=outcome_name(found.outcome))
    return table
