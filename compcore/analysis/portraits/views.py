"""In place of a portrait beyond the plane: a time series to each attractor, and its shape."""

import json

import numpy as np
import xarray as xr

from compcore.analysis.attractors import phase_space
from compcore.analysis.invasion import invasion_table
from compcore.analysis.phase_space import PhaseSpace
from compcore.dynamics.protocol import Orbit
from compcore.models.averages import require_mean
from compcore.models.species import as_set
from compcore.outcomes.attractors import EQUILIBRIUM, HETEROCLINIC, IRREGULAR, UNBOUNDED, Attractor
from compcore.outcomes.stored import variable_attributes
from compcore.support.arrays import Array
from compcore.support.errors import InputError

_POINTS, _ON_ATTRACTOR = 1200, 6000


def views_of(space: PhaseSpace) -> xr.Dataset:
    dynamics, found, (starts, labels) = space.dynamics, space.attractors, space.trials
    orbits = [_orbit(space, label) for label in space.numbered]
    courses = np.full((len(found), _POINTS, 1 + len(space.states)), np.nan)
    shapes = np.full((len(found), _ON_ATTRACTOR, len(space.states)), np.nan)
    for k, (label, attractor) in enumerate(space.numbered.items()):
        near = np.nan_to_num(attractor.position, posinf=0) * 1.01 + 1e-3 * space.scales
        # The way to a cycle can be so long that the cycle itself would not show.
        endless = attractor.kind in (UNBOUNDED, HETEROCLINIC)
        chosen = (labels == label) & (endless or attractor.kind == EQUILIBRIUM)
        course = _course(space, attractor, next(iter(starts[chosen]), near))
        shape = (course[len(course) // 3 :, 1:] if endless else orbits[k].points)[:_ON_ATTRACTOR]
        courses[k, : len(course)], shapes[k, : len(shape)] = course, shape
    by_attractor = {
        "attractor_states": np.array([as_set(a.support) for a in found], np.int64),
        "attractor_period": [a.period for a in found],
        "lyapunov_exponent": [a.lyapunov_exponent for a in found],
        "heteroclinic": np.array([a.kind == HETEROCLINIC for a in found], np.int8),
        "share": space.shares,
    }
    years, rates = dynamics.about_seasons(space.values, orbits, _POINTS), invasion_table(space)
    kinds = np.array([a.stored_kind for a in found], np.int8)
    return xr.Dataset(
        {
            "attractor_kind": ("attractor_index", kinds, variable_attributes("attractor_kind")),
            **{name: ("attractor_index", values) for name, values in by_attractor.items()},
            "course_time": (("attractor_index", "step"), courses[..., 0]),
            "course": (("attractor_index", "step", "coordinate"), courses[..., 1:]),
            "shape": (("attractor_index", "point", "coordinate"), shapes),
            **years,
            "position": (("equilibrium", "coordinate"), space.positions),
            "kind": ("equilibrium", np.array([p.kind for p in space.equilibria.points], str)),
        },
        attrs={
            **space.attributes,
            "scenario": space.words,
            "method": space.method,
            "unsettled": space.unsettled,
            "equilibria_method": space.equilibria.method,
            "n_interior": space.equilibria.n_interior,
            "discrete": int(dynamics.model.discrete),
            **({"averaged": averaged_scenario(space)} if years else {}),
            "invasions": json.dumps(rates[["invader", "residents", "rate"]].to_numpy().tolist()),
            **({"outcome": space.equilibria.outcome} if space.pool.paired else {}),
        },
    )


def averaged_scenario(space: PhaseSpace) -> str:
    model = space.dynamics.model
    try:
        values = dict(zip(model.parameters, space.values[0].tolist(), strict=True))
        require_mean(model.definition, values)
        return phase_space(model.averaged, values).words
    except InputError as error:
        return f"unknown, since {str(error).rstrip('.')}"


def duration_from(space: PhaseSpace, start: Array) -> float:
    """Long enough to show where that orbit goes."""
    label = int(space.destinations(start[None], 1)[0])
    resting = 0 <= label < len(space.positions)
    place = tuple(space.positions[label] if resting else start)
    other = Attractor(EQUILIBRIUM if resting else IRREGULAR, (), place)
    end = float(_course(space, space.numbered.get(label, other), start)[-1, 0])
    return end if 0 < end < np.inf else 10 * space.dynamics.step(space.values)


def _orbit(space: PhaseSpace, label: int) -> Orbit:
    points, attractor = space.equilibria.points, space.numbered[label]
    if label < len(points):
        return space.dynamics.orbit_at(points[label], attractor.method, space.values)
    known = (orbit for orbit in space.moving if orbit.attractor is attractor)
    return next(known, Orbit(attractor, np.empty(0)))


def _course(space: PhaseSpace, attractor: Attractor, start: Array) -> Array:
    """Rows of the time and the states, long enough to show the way there and a few turns."""
    dynamics = space.dynamics
    times, states = dynamics.preview(space.batch, start)
    if len(times) < 2:
        return np.r_[0, start][None]
    shares = states / space.scales
    if attractor.kind == UNBOUNDED:
        end = times[np.maximum.accumulate(shares.max(axis=1)) < 50].max(initial=0)
    elif attractor.kind == EQUILIBRIUM:
        far = abs(shares - np.divide(attractor.position, space.scales)).max(axis=1) > 0.005
        end = 1.3 * times[far].max(initial=times[: dynamics.fewest_shown + 1][-1])
    elif attractor.kind == HETEROCLINIC:
        deepest = np.minimum.accumulate(shares[:, list(attractor.support)].min(axis=1))
        end = times[deepest > 1e-25].max(initial=0)
    else:
        end = dynamics.turns_shown(space.batch, attractor, times)
    last = np.clip(np.searchsorted(times, end), 1, len(times) - 1)
    return dynamics.course(space.values, start, float(times[last]), _POINTS)
