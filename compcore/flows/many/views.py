"""In place of a portrait beyond the plane: a time series to each attractor, and its shape."""

import json

import numpy as np
import xarray as xr

from compcore.flows.field import orders_for
from compcore.flows.flow import Flow
from compcore.flows.invasion import invasion_table
from compcore.flows.many.attractors import SpacePortrayal
from compcore.flows.maps.attractors import MapPortrayal
from compcore.flows.portrayal import Portrayal
from compcore.models.roster import as_set
from compcore.outcomes.communities import Outlook
from compcore.outcomes.scenarios import EQUILIBRIUM, KINDS, UNBOUNDED, Attractor, extra_attributes
from compcore.support.arrays import Array

_POINTS, _ON_ATTRACTOR = 1200, 6000


def views_of(ends: Portrayal) -> xr.Dataset:
    flow, found, (starts, labels) = ends.flow, list(ends.numbered.items()), ends.trials
    courses = np.full((len(found), _POINTS, 1 + len(flow.states)), np.nan)
    shapes = np.full((len(found), _ON_ATTRACTOR, len(flow.states)), np.nan)
    for k, (label, attractor) in enumerate(found):
        near = np.nan_to_num(attractor.position, posinf=0) * 1.01 + 1e-3 * flow.scales
        # The way to a cycle can be so long that the cycle itself would not show.
        plain = attractor.kind in (EQUILIBRIUM, UNBOUNDED) or attractor.heteroclinic
        course = _course(flow, attractor, next(iter(starts[(labels == label) & plain]), near))
        shape = _shape(ends, attractor, course)[:_ON_ATTRACTOR]
        courses[k, : len(course)], shapes[k, : len(shape)] = course, shape
    rates, attractors = invasion_table(flow), [attractor for _, attractor in found]
    by_attractor = {
        "attractor_states": [as_set(a.support) for a in attractors],
        "attractor_period": [a.period for a in attractors],
        "lyapunov_exponent": ends.table()["lyapunov_exponent"].to_numpy(float),
        "heteroclinic": np.array([a.heteroclinic for a in attractors], np.int8),
        "share": [np.mean(labels == label) for label, _ in found],
    }
    kinds = np.array([KINDS.index(a.kind) for a in attractors], np.int8)
    return xr.Dataset(
        {
            "attractor_kind": ("attractor_index", kinds, extra_attributes("attractor_kind")),
            **{name: ("attractor_index", values) for name, values in by_attractor.items()},
            "course_time": (("attractor_index", "step"), courses[..., 0]),
            "course": (("attractor_index", "step", "coordinate"), courses[..., 1:]),
            "shape": (("attractor_index", "point", "coordinate"), shapes),
            "position": (("equilibrium", "coordinate"), flow.positions),
            "kind": ("equilibrium", np.array([p.kind for p in flow.census.equilibria], str)),
        },
        attrs={
            **flow.attributes,
            "scenario": ends.words,
            "method": ends.method,
            "equilibria_method": flow.census.method,
            "n_interior": flow.census.n_interior,
            "discrete": int(flow.iteration is not None),
            "invasions": json.dumps(rates[["invader", "residents", "rate"]].to_numpy().tolist()),
            **({"outcome": flow.census.outcome} if flow.roster.paired else {}),
        },
    )


def outlook_of(views: xr.Dataset) -> Outlook:
    size = views.sizes["coordinate"]
    columns = (
        views[name].values for name in ("attractor_kind", "attractor_states", "heteroclinic")
    )
    return Outlook.of(
        Attractor(KINDS[kind], tuple(present >> np.arange(size) & 1), (), "", heteroclinic=turns)
        for kind, present, turns in zip(*map(np.ndarray.tolist, columns), strict=True)
    )


def _course(flow: Flow, attractor: Attractor, start: Array) -> Array:
    """Rows of the time and the states, long enough to show the way there and a few turns."""
    if flow.iteration:
        times = np.arange(_POINTS, dtype=float)
        z = flow.iteration.record(flow.values, flow.iteration.to_kernel(start[None]), times)[0][0]
        states = flow.iteration.from_kernel(z)
        return np.column_stack([times, states])[: max(30, _length(flow, attractor, times, states))]
    field = flow.deep
    z, orders = field.to_kernel(start[None]), orders_for(1e-9, 1e-4 / flow.slowest_time)
    steps = field.follow(flow.values, z, orders, room=5000, every_step=True, box=1e30).states[0]
    steps = steps[~np.isnan(steps[:, -1])]
    if len(steps) < 2:
        return np.r_[0, start][None]
    length = _length(flow, attractor, steps[:, -1], field.from_kernel(steps[:, : len(start)]))
    times = np.linspace(0, steps[:length, -1].max(), _POINTS)
    orbit = field.follow(flow.values, z, orders_for(1e-9), times=times, room=_POINTS).states[0]
    return np.column_stack([times, field.from_kernel(orbit)])


def _length(flow: Flow, attractor: Attractor, times: Array, states: Array) -> int:
    shares = states / flow.scales
    if attractor.kind == UNBOUNDED:
        return max(2, int((np.maximum.accumulate(shares.max(axis=1)) < 50).sum()))
    if attractor.kind == EQUILIBRIUM:
        far = abs(shares - np.divide(attractor.position, flow.scales)).max(axis=1) > 0.005
        end = 1.3 * times[far].max(initial=times[min(20, len(times) - 1)])
    elif flow.iteration:
        end = 80 + 3 * np.nan_to_num(attractor.period)
    elif attractor.heteroclinic:
        deepest = np.minimum.accumulate(shares[:, list(attractor.support)].min(axis=1))
        end = times[deepest > 1e-25].max(initial=times[1])
    else:
        end = 5 * attractor.period if attractor.period > 0 else times[-1]
    return max(2, int(np.searchsorted(times, end)) + 1)


def _shape(ends: Portrayal, attractor: Attractor, course: Array) -> Array:
    if attractor.kind == EQUILIBRIUM:
        return np.array([attractor.position])
    if attractor.kind == UNBOUNDED or attractor.heteroclinic:
        return course[len(course) // 3 :, 1:]
    if isinstance(ends, MapPortrayal):
        return next(found.points for found in ends.moving if found.attractor is attractor)
    assert isinstance(ends, SpacePortrayal)
    span = next(found.span for found in ends.moving if found.attractor is attractor)
    flow, length = ends.flow, attractor.period if attractor.period > 0 else 80 * span
    z, times = flow.deep.to_kernel([attractor.position]), np.linspace(0, length, _ON_ATTRACTOR)
    orbit = flow.deep.follow(flow.values, z, orders_for(1e-9), times=times, room=len(times))
    return flow.deep.from_kernel(orbit.states[0])
