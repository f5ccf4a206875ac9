"""Populations over time, from many starting points."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.flows.field import deep_field, orders_for
from compcore.flows.maps.iteration import iteration_of
from compcore.flows.maps.layout import NEGATIVE, OVERFLOWED, UNDEFINED
from compcore.flows.seasons.courses import course_logs
from compcore.flows.seasons.period_map import period_map_of
from compcore.models.grid import parameter_point
from compcore.models.model import Model, ModelLike, load_model
from compcore.models.provenance import provenance
from compcore.models.roster import listed
from compcore.support.arrays import Array, Flags
from compcore.support.errors import InputError

_MOST_STEPS = 1e9
_ENDINGS = {
    OVERFLOWED: "overflow",
    NEGATIVE: "leave the positive quadrant",
    UNDEFINED: "leave the positive quadrant or the model's region",
}


def trajectories(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None,
    starts: Any,
    times: Any,
    *,
    tolerance: float = 1e-9,
    threads: int | None = None,
) -> xr.Dataset:
    """Each state at `times` after each of the `starts`, which have a value for every state.

    `extinction_time` is NaN unless a species reaches 0 in finite time. Where `converged` is
    False, the solution blew up, left the model's region or needed a million steps, and the later
    times are NaN. For a map, `times` are numbers of steps.
    """
    model = load_model(model)
    point = parameter_point(model.definition, parameters or {})
    starts, times = np.atleast_2d(non_negative("starts", starts)), non_negative("times", times)
    if starts.ndim != 2 or starts.shape[1] != len(model.states):
        raise InputError(
            f"starts must be {'pairs' if len(model.states) == 2 else 'rows'} of populations, "
            f"{listed(model.states)}, not of shape {starts.shape}."
        )
    if times.ndim != 1 or (np.diff(times) <= 0).any():
        raise InputError("times must be a list in increasing order.")
    if not 1e-14 <= tolerance <= 1e-2:
        raise InputError(f"tolerance must lie between 1e-14 and 1e-2, not {tolerance}.")
    values = np.array([[*point.values()]], float)
    if model.discrete and ((times % 1).any() or times[-1] > _MOST_STEPS):
        raise InputError(f"{model.name} is a map, so times must be whole numbers up to 1e9.")
    if model.calendar:
        period_map = period_map_of(model).at(tolerance)
        with np.errstate(divide="ignore"):
            z = np.where(period_map.logged, np.log(starts), starts)
        logs = course_logs(period_map, values, z, times, threads)
        states, extinction = np.exp(logs), _gone_from(logs == -np.inf, starts, times)
    elif model.discrete:
        states, extinction = _iterated(model, values, starts, times, threads)
    else:
        field = deep_field(model)
        orbits = field.follow(
            values,
            field.to_kernel(starts),
            orders_for(tolerance),
            times=times,
            room=len(times),
            threads=threads,
        )
        states, extinction = field.from_kernel(orbits.states), orbits.extinction
    states[:, times == 0] = starts[:, None]  # exactly, which the way through logarithms is not
    return xr.Dataset(
        {
            **{name: (("start", "time"), states[..., i]) for i, name in enumerate(model.states)},
            "extinction_time": (("start", "species"), extinction),
            "converged": ("start", ~np.isnan(states[:, -1, 0])),
        },
        coords={"time": times, "species": list(model.states)},
        attrs=provenance(model.definition, __name__, point, [starts, tolerance]),
    )


def _iterated(
    model: Model, values: Array, starts: Array, times: Array, threads: int | None
) -> tuple[Array, Array]:
    """The populations, and the first of the `times` from which each is exactly 0."""
    iteration = iteration_of(model)
    z, endings = iteration.record(values, iteration.to_kernel(starts), times, threads)
    for ending, words in _ENDINGS.items():
        if count := np.count_nonzero(endings == ending):
            message = f"{count} of {len(starts)} orbits {words}, and are NaN from there on"
            warnings.warn(f"{model.name}: {message}", stacklevel=3)
    return iteration.from_kernel(z), _gone_from(
        z == iteration.to_kernel(0 * starts[0]), starts, times
    )


def _gone_from(absent: Flags, starts: Array, times: Array) -> Array:
    gone = np.logical_and.accumulate(absent[:, ::-1], axis=1)
    return np.where(gone[:, 0] & (starts > 0), times[-gone.sum(axis=1)], np.nan)


def non_negative(name: str, values: Any) -> Array:
    try:
        array = np.array(values, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers.") from None
    if array.size == 0 or not (np.isfinite(array) & (array >= 0)).all():
        raise InputError(f"{name} must hold at least one number, each finite and 0 or more.")
    return array
