"""The growth of each rare species at each attractor of the others."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from compcore.flows.flow import Flow
from compcore.flows.maps.attractors import distinct_attractors, long_runs, spread_starts
from compcore.flows.maps.settling import FOR_ONE_POINT, GROWS, RESTS, UNSETTLED, settle
from compcore.models.model import ModelLike, load_model
from compcore.outcomes.codes import NUMERICAL
from compcore.outcomes.scenarios import CYCLE, EQUILIBRIUM, UNBOUNDED

_STEPS = 100_000  # along each of 16 stretches of an irregular attractor
_COLUMNS = ["invader", "residents", "rate", "error", "kind", "period"]

Row = tuple[Any, ...]


def invasion_rates(
    model: ModelLike, parameters: Mapping[str, float | str] | None = None
) -> pd.DataFrame:
    """One row for each absent species at each attractor of the residents, the empty one included.

    Columns: `invader`; `residents`, a tuple; `rate`, the invader's long-run logarithmic growth for
    each unit of time or step, with its standard `error` on an irregular attractor; and the
    attractor's `kind`, `period`, a point on it and `method`, as in `attractors`. A species that
    flows in is never absent. The rates cannot see a coexistence state that only a large population
    reaches; `attractors` can.
    """
    model = load_model(model)
    flow = Flow.of(model, parameters)
    invaders = [i for i, edge in enumerate(model.edges) if not edge.open]
    rows = [*_at_equilibria(flow, invaders), *_at_moving_residents(flow, invaders)]
    for k, (invader, support, *rest) in enumerate(rows):
        residents = tuple(s for s, there in zip(flow.states, support, strict=True) if there)
        rows[k] = flow.states[invader], residents, *rest
    rows.sort(key=lambda row: (len(row[1]), *map(flow.states.index, row[1])))
    return pd.DataFrame(rows, columns=[*_COLUMNS, *flow.states, "method"])


def _at_equilibria(flow: Flow, invaders: list[int]) -> Iterator[Row]:
    for point in flow.census.equilibria:
        jacobian = np.reshape(point.jacobian, (len(flow.states), -1))
        present = np.flatnonzero(point.support)
        if point.interior or (_rates(flow, np.diag(jacobian)[present]) > 0).any():
            continue
        for i in (i for i in invaders if not point.support[i]):
            rate = _rates(flow, jacobian[i, i])
            place = EQUILIBRIUM, np.nan, *point.position, flow.census.method
            yield i, point.support, float(rate), 0.0, *place


def _rates(flow: Flow, eigenvalues: Any) -> Any:
    with np.errstate(divide="ignore"):
        return np.log(abs(eigenvalues)) if flow.iteration else eigenvalues


def _at_moving_residents(flow: Flow, invaders: list[int]) -> Iterator[Row]:
    """One state of a flow can only rest, but one of a map can cycle or be chaotic."""
    if not (iteration := flow.iteration):
        return
    values, scales = flow.values, flow.scales
    for i in invaders:
        starts = spread_starts(flow, 16) * (np.arange(len(scales)) != i)
        reached, orbits = settle(iteration, values, starts, scales[None], FOR_ONE_POINT)
        moving = np.where(reached == RESTS, UNSETTLED, reached)
        for attractor, points in distinct_attractors(iteration, values, scales, moving, orbits):
            if attractor.kind == CYCLE:
                rate, error = iteration.growth(values, points)[:, i].mean(), 0.0
            else:
                start = iteration.to_kernel(points[-1])
                means = long_runs(iteration, values, scales, start, _STEPS).growth[:, i]
                rate, error = means.mean(), means.std(ddof=1) / 4
            place = attractor.kind, attractor.period, *attractor.position, NUMERICAL
            yield i, attractor.support, float(rate), float(error), *place
        for support in np.unique(orbits.present[reached == GROWS], axis=0):
            place = UNBOUNDED, np.nan, *np.where(support, np.inf, 0), NUMERICAL
            yield i, tuple(support), np.nan, np.nan, *place
