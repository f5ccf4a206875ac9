"""Basins of attraction on a grid of starting points."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.flows.curves import separatrices
from compcore.flows.flow import Flow
from compcore.flows.labels import label_grid
from compcore.flows.resilience import smallest_shock
from compcore.flows.trajectories import non_negative
from compcore.models.model import ModelLike
from compcore.outcomes.codes import FAILED, FINISHED
from compcore.support.arrays import Array, Integers
from compcore.support.conventions import conventions
from compcore.support.errors import InputError


def basins(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None = None,
    *,
    threads: int | None = None,
    **axes: Any,
) -> xr.Dataset:
    """Where each starting point ends. Give one axis under each state's name: u1=xs, u2=ys.

    `attractor` indexes `attractor_u1` and `attractor_u2`, the stable equilibria. It is -1 for a
    point that reaches none of them, and -2 where the integration failed. Each attractor has its
    `share` of the region, its `return_time` and the `smallest_shock` that leaves its basin.
    """
    flow = Flow.of(model, parameters)
    if set(axes) != set(flow.states):
        first, second = flow.states
        raise InputError(f"basins needs the axes {first}= and {second}=, not {list(axes)}.")
    x, y = (np.atleast_1d(non_negative(state, axes[state])) for state in flow.states)
    if x.ndim > 1 or y.ndim > 1:
        raise InputError("each axis must be one-dimensional.")
    reach = 2 * flow.positions.max(initial=1e-300)  # the nearest edge may lie beyond the grid
    curves = separatrices(flow, (max(x.max(), reach), max(y.max(), reach)))
    found = basin_dataset(flow, x, y, label_grid(flow, x, y, curves, threads), curves)
    return found.assign_attrs(
        conventions({str(n): found[n] for n in found.coords}, map(str, found))
    )


def basin_dataset(
    flow: Flow, x: Array, y: Array, labels: Integers, curves: list[Array]
) -> xr.Dataset:
    equilibria = flow.census.equilibria
    sinks = [index for index, point in enumerate(equilibria) if point.stable]
    renumbered = np.full(len(equilibria) + 2, FINISHED, np.int8)
    renumbered[sinks], renumbered[FAILED] = range(len(sinks)), FAILED
    attractor = renumbered[labels]
    shocks = np.reshape([smallest_shock(flow, index, curves) for index in sinks], (-1, 2))
    rates = np.array([equilibria[index].eigenvalues[1].real for index in sinks])
    with np.errstate(divide="ignore"):
        shares = [_weights(x) @ (attractor == k) @ _weights(y) for k in range(len(sinks))]
        summary: dict[str, tuple[Any, str]] = {
            "share": (shares, "share of the region in the basin"),
            "return_time": (1 / np.abs(rates), "time for a small displacement to fall by e"),
            "smallest_shock": (np.hypot(*shocks.T), "shortest displacement out of the basin"),
        }
    for i, state in enumerate(flow.states):
        summary[f"attractor_{state}"] = flow.positions[sinks, i], f"{state} at the attractor"
        summary[f"shock_{state}"] = shocks[:, i], f"change of {state} in the smallest shock"
    meaning = {"long_name": "index of the attractor; -1 for none, -2 if integration failed"}
    return xr.Dataset(
        {
            "attractor": (flow.states, attractor, meaning),
            **{
                name: ("attractor_index", np.asarray(values, float), {"long_name": words})
                for name, (values, words) in summary.items()
            },
        },
        coords={
            state: (state, axis, {"long_name": f"{state} at the start"})
            for state, axis in zip(flow.states, (x, y), strict=True)
        },
        attrs=flow.attributes,
    )


def _weights(axis: Array) -> Array:
    """The share of the axis that each value stands for."""
    order, widths = np.argsort(axis), np.ones(len(axis))
    if np.ptp(axis) > 0:
        widths[order] = np.gradient(axis[order])
    return widths / widths.sum()
