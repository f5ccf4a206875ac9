"""Populations over time, from many starting points."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.flows.flow import Flow
from compcore.models.model import ModelLike
from compcore.support.arrays import Array
from compcore.support.errors import InputError


def trajectories(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None,
    starts: Any,
    times: Any,
    *,
    tolerance: float = 1e-9,
    threads: int | None = None,
) -> xr.Dataset:
    """Both populations at `times` after each of the `starts`, which are pairs.

    `extinction_time` is NaN unless a species reaches 0 in finite time. Where `converged` is
    False, the solution blew up or needed a million steps, and the later times are NaN.
    """
    flow = Flow.of(model, parameters)
    starts, times = np.atleast_2d(non_negative("starts", starts)), non_negative("times", times)
    if starts.ndim != 2 or starts.shape[1] != len(flow.states):
        raise InputError(f"starts must be pairs of populations, not of shape {starts.shape}.")
    if times.ndim != 1 or (np.diff(times) <= 0).any():
        raise InputError("times must be a list in increasing order.")
    if not 1e-14 <= tolerance <= 1e-2:
        raise InputError(f"tolerance must lie between 1e-14 and 1e-2, not {tolerance}.")
    states, extinction, _ = flow.run(
        starts, times, room=len(times), tolerance=tolerance, threads=threads
    )
    return xr.Dataset(
        {
            **{name: (("start", "time"), states[..., i]) for i, name in enumerate(flow.states)},
            "extinction_time": (("start", "species"), extinction),
            "converged": ("start", ~np.isnan(states[:, -1, 0])),
        },
        coords={"time": times, "species": list(flow.states)},
        attrs=flow.attributes,
    )


def non_negative(name: str, values: Any) -> Array:
    try:
        array = np.array(values, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers.") from None
    if array.size == 0 or not (np.isfinite(array) & (array >= 0)).all():
        raise InputError(f"{name} must hold at least one number, each finite and 0 or more.")
    return array
