"""Every attractor at one parameter point."""

import warnings
from collections.abc import Mapping

import pandas as pd

from compcore.flows.destinations import FlowPortrayal
from compcore.flows.flow import Flow
from compcore.flows.many.attractors import SpacePortrayal
from compcore.flows.maps.attractors import MapPortrayal
from compcore.flows.portrayal import Portrayal
from compcore.models.model import ModelLike


def attractors(
    model: ModelLike, parameters: Mapping[str, float | str] | None = None
) -> pd.DataFrame:
    """One row for each attractor: whatever some open set of populations tends to.

    Columns: `kind` (equilibrium, cycle, irregular or unbounded); `species`, a tuple of those
    present; `period`, in steps for a map; a point on it, under the states' names; `method` (exact,
    certified or numerical); the largest `lyapunov_exponent`; and for a cycle the `multiplier` by
    which one turn shrinks a displacement. `attrs` holds the `scenario` in words, and the `method`
    by which the list is known to be complete.

    Beyond two single states there are also all the `multipliers`, whether an irregular attractor is
    a `heteroclinic` cycle, and the `share` of 256 seeded starts that reaches each.
    """
    portrayal = portray(Flow.of(model, parameters))
    if portrayal.leaves:
        warnings.warn(
            "some orbits leave the positive quadrant or the model's region. "
            "If a population below 0 is extinct, write its next value as max(0, ...).",
            stacklevel=2,
        )
    return portrayal.table()


def portray(flow: Flow) -> Portrayal:
    if flow.iteration:
        return MapPortrayal(flow, flow.iteration)
    return FlowPortrayal(flow) if flow.planar else SpacePortrayal(flow)
