"""In place of a portrait beyond the plane: a time series to each attractor, and its shape."""

import json
from typing import Any

import numpy as np
import xarray as xr

from compcore.flows.attractors import portray
from compcore.flows.field import orders_for
from compcore.flows.flow import Flow
from compcore.flows.invasion import invasion_table
from compcore.flows.many.attractors import SpacePortrayal
from compcore.flows.maps.attractors import MapPortrayal
from compcore.flows.portrayal import Portrayal
from compcore.flows.seasons.courses import course_logs
from compcore.models.averages import require_mean
from compcore.models.roster import as_set
from compcore.outcomes.communities import Outlook
from compcore.outcomes.scenarios import (
    EQUILIBRIUM,
    IRREGULAR,
    KINDS,
    UNBOUNDED,
    Attractor,
    extra_attributes,
)
from compcore.support.arrays import Array
from compcore.support.errors import InputError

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
    table = ends.table()
    by_attractor = {
        "attractor_states": [as_set(a.support) for a in attractors],
        "attractor_period": table["period"].to_numpy(float),
        "lyapunov_exponent": table["lyapunov_exponent"].to_numpy(float),
        "heteroclinic": np.array([a.heteroclinic for a in attractors], np.int8),
        "share": [np.mean(labels == label) for label, _ in found],
    }
    years = _years(flow, attractors) if flow.periodic else {}
    kinds = np.array([KINDS.index(a.kind) for a in attractors], np.int8)
    return xr.Dataset(
        {
            "attractor_kind": ("attractor_index", kinds, extra_attributes("attractor_kind")),
            **{name: ("attractor_index", values) for name, values in by_attractor.items()},
            "course_time": (("attractor_index", "step"), courses[..., 0]),
            "course": (("attractor_index", "step", "coordinate"), courses[..., 1:]),
            "shape": (("attractor_index", "point", "coordinate"), shapes),
            **years,
            "position": (("equilibrium", "coordinate"), flow.positions),
            "kind": ("equilibrium", np.array([p.kind for p in flow.census.equilibria], str)),
        },
        attrs={
            **flow.attributes,
            "scenario": ends.words,
            "method": ends.method,
            "equilibria_method": flow.census.method,
            "n_interior": flow.census.n_interior,
            "discrete": int(bool(flow.model and flow.model.discrete)),
            **({"averaged": averaged_scenario(flow)} if flow.periodic else {}),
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


def duration_from(ends: Portrayal, start: Array) -> float:
    """Long enough to show where that orbit goes."""
    label, flow = int(ends.destinations(start[None], 1)[0]), ends.flow
    resting = 0 <= label < len(flow.positions)
    place = tuple(flow.positions[label] if resting else start)
    other = Attractor(EQUILIBRIUM if resting else IRREGULAR, (), place, "")
    end = float(_course(flow, ends.numbered.get(label, other), start)[-1, 0])
    return end if 0 < end < np.inf else 10 * flow.step


def _course(flow: Flow, attractor: Attractor, start: Array) -> Array:
    """Rows of the time and the states, long enough to show the way there and a few turns."""
    if flow.iteration:
        times = np.arange(_POINTS // flow.iteration.thrift, dtype=float)
        z = flow.iteration.record(flow.values, flow.iteration.to_kernel(start[None]), times)[0][0]
        states = flow.iteration.from_kernel(z)
        if flow.periodic:
            turns = min(40, max(3, _length(flow, attractor, times, states)))
            return _within_periods(flow, start, turns, _POINTS)
        return np.column_stack([times, states])[: max(30, _length(flow, attractor, times, states))]
    field = flow.deep
    z, orders = field.to_kernel(start[None]), orders_for(1e-9, 1e-4 / flow.slowest_time)
    steps = field.follow(flow.values, z, orders, room=20_000, every_step=True, box=1e30).states[0]
    steps = steps[~np.isnan(steps[:, -1])]
    if len(steps) < 2:
        return np.r_[0, start][None]
    length = _length(flow, attractor, steps[:, -1], field.from_kernel(steps[:, : len(start)]))
    times = np.linspace(0, steps[:length, -1].max(), _POINTS)
    orbit = field.follow(flow.values, z, orders_for(1e-9), times=times, room=_POINTS).states[0]
    return np.column_stack([times, field.from_kernel(orbit)])


def _within_periods(flow: Flow, start: Any, turns: float, points: int, logs: bool = False) -> Array:
    assert flow.periodic
    times = np.linspace(0, turns * flow.step, points)
    if flow.periodic.definition.discrete:
        times = np.unique(times.round())
    found = course_logs(flow.periodic, flow.values, flow.periodic.to_kernel([start]), times)[0]
    return np.column_stack([times, found if logs else np.exp(found)])


def _years(flow: Flow, attractors: list[Attractor]) -> dict[str, Any]:
    """One turn of each attractor, or a few periods of one that does not repeat."""
    assert flow.periodic and flow.model
    courses = np.full((len(attractors), _POINTS, 1 + len(flow.states)), np.nan)
    for k, found in enumerate(attractors):
        if found.kind != UNBOUNDED:
            turns = 1 if found.kind == EQUILIBRIUM else np.nan_to_num(found.period, nan=6)
            course = _within_periods(flow, found.position, turns, _POINTS, logs=True)
            courses[k, : len(course)] = course
    values = dict(zip(flow.model.parameters, flow.values[0], strict=True))
    return {
        "year_time": (("attractor_index", "step"), courses[..., 0]),
        "year_logs": (("attractor_index", "step", "coordinate"), courses[..., 1:]),
        "season_end": ("season", flow.periodic.calendar.ends(values)),
    }


def averaged_scenario(flow: Flow) -> str:
    assert flow.model
    try:
        values = dict(zip(flow.model.parameters, flow.values[0].tolist(), strict=True))
        require_mean(flow.model.definition, values)
        return portray(Flow.of(flow.model.averaged, values)).words
    except InputError as error:
        return f"unknown, since {str(error).rstrip('.')}"


def _length(flow: Flow, attractor: Attractor, times: Array, states: Array) -> int:
    shares = states / flow.scales
    if attractor.kind == UNBOUNDED:
        return max(2, int((np.maximum.accumulate(shares.max(axis=1)) < 50).sum()))
    if attractor.kind == EQUILIBRIUM:
        far = abs(shares - np.divide(attractor.position, flow.scales)).max(axis=1) > 0.005
        end = 1.3 * times[far].max(initial=times[min(2 if flow.periodic else 20, len(times) - 1)])
    elif flow.iteration:
        end = 80 + 3 * np.nan_to_num(attractor.period)
    elif attractor.heteroclinic:
        deepest = np.minimum.accumulate(shares[:, list(attractor.support)].min(axis=1))
        end = times[deepest > 1e-25].max(initial=times[1])
    else:
        end = 5 * attractor.period if attractor.period > 0 else times[min(len(times) - 1, 5000)]
    return max(2, int(np.searchsorted(times, end)) + 1)


def _shape(ends: Portrayal, attractor: Attractor, course: Array) -> Array:
    if ends.flow.periodic and attractor.kind == EQUILIBRIUM:
        return _within_periods(ends.flow, attractor.position, 1, _POINTS)[:, 1:]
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
