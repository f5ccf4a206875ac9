"""The equilibria at one parameter point."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from compcore.flows.choice import take_census
from compcore.flows.flow import Flow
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
    flow = Flow.of(model, parameters) if model.calendar else None
    census = flow.census if flow else take_census(model, point)
    eigenvalues = [f"eigenvalue_{k + 1}" for k in range(len(model.states))]
    table = pd.DataFrame(
        [(*p.position, p.stable, p.kind, *p.eigenvalues) for p in census.equilibria],
        columns=[*model.states, "stable", "kind", *eigenvalues],
    )
    if flow:
        solutions = flow.solutions
        logs = np.reshape([own.logs for own in solutions], (-1, len(model.states)))
        table[list(model.states)] = np.exp(logs)
        table[eigenvalues] = np.reshape([own.exponents for own in solutions], logs.shape)
        table["error"] = [own.error for own in solutions]
        table[[f"log_{state}" for state in model.states]] = logs
    table.attrs.update(
        parameters=point,
        method=census.method,
        continuum=census.interior_continuum or census.boundary_continuum,
    )
    if model.roster.paired:
        table.attrs.update(outcome=census.outcome, outcome_name=outcome_name(census.outcome))
    return table
