"""Populations over time, from many starting points."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.dynamics.choice import dynamics_of
from compcore.models.grid import parameter_point
from compcore.models.model import ModelLike, load_model
from compcore.models.provenance import provenance
from compcore.models.species import listed
from compcore.models.totals import OFF_TOTAL, shares_of_totals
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
    require_increasing(times)
    if not 1e-14 <= tolerance <= 1e-2:
        raise InputError(f"tolerance must lie between 1e-14 and 1e-2, not {tolerance}.")
    values = np.array([[*point.values()]], float)
    totals = model.definition.totals
    for own, shares in zip(totals, shares_of_totals(model.definition, values, starts), strict=True):
        if not own.conserved and (off := abs(shares - 1) > OFF_TOTAL).any():
            raise InputError(
                f"the model has a meaning only where {own}, and the start "
                f"{starts[off][0].tolist()} has {shares[off][0]:.7g} times that."
            )
    # Each start keeps its own conserved totals, so only the others are held.
    dynamics = dynamics_of(model.holding_invariants)
    states, extinction = dynamics.trajectories(values, starts, times, tolerance, threads)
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


def require_increasing(times: Array) -> None:
    if times.ndim != 1 or (np.diff(times) <= 0).any():
        raise InputError("times must be a list in increasing order.")


def non_negative(name: str, values: Any) -> Array:
    try:
        array = np.array(values, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers.") from None
    if array.size == 0 or not (np.isfinite(array) & (array >= 0)).all():
        raise InputError(f"{name} must hold at least one number, each finite and 0 or more.")
    return array
