"""Basins of attraction on a grid of starting points."""

from collections.abc import Mapping, Sequence
from functools import reduce
from math import prod
from typing import Any

import numpy as np
import xarray as xr

from compcore.flows.attractors import portray
from compcore.flows.curves import separatrices
from compcore.flows.flow import Flow
from compcore.flows.labels import label_grid
from compcore.flows.portrayal import Portrayal
from compcore.flows.resilience import smallest_shock
from compcore.flows.trajectories import non_negative
from compcore.models.model import ModelLike
from compcore.models.roster import listed
from compcore.outcomes.codes import FAILED, FINISHED, OUTSIDE
from compcore.outcomes.scenarios import KINDS, extra_attributes
from compcore.support.arrays import Array, Integers
from compcore.support.conventions import conventions
from compcore.support.errors import InputError
from compcore.support.limits import require_memory


def basins(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None = None,
    *,
    threads: int | None = None,
    **axes: Any,
) -> xr.Dataset:
    """Where each starting point ends. Give one axis under each state's name: u1=xs, u2=ys.

    `attractor` indexes `attractor_kind`, `attractor_u1` and `attractor_u2`; the stable equilibria
    come first. It is -1 for a point that reaches no attractor, -2 where the integration failed,
    and -3 outside the model's region. Each attractor has its `share` of the grid and its
    `return_time`, and in the plane each stable equilibrium has the `smallest_shock` that leaves its
    basin. One value in place of an axis gives a slice.
    """
    flow = Flow.of(model, parameters)
    if set(axes) != set(flow.states):
        wanted = listed([f"{state}=" for state in flow.states])
        raise InputError(f"basins needs the axes {wanted}, not {list(axes)}.")
    sides = [np.atleast_1d(non_negative(state, axes[state])) for state in flow.states]
    if any(side.ndim > 1 for side in sides):
        raise InputError("each axis must be one-dimensional.")
    ends = portray(flow)
    if not flow.planar:
        require_memory(200 * len(sides) * prod(map(len, sides)), "this grid of starts")
        points = np.stack(np.meshgrid(*sides, indexing="ij"), axis=-1)
        labels = ends.destinations(points.reshape(-1, len(sides)), threads)
        return basin_dataset(ends, sides, labels.reshape(points.shape[:-1]), [])
    x, y = sides
    reach = 2 * flow.positions.max(initial=1e-300)  # the nearest edge may lie beyond the grid
    curves = separatrices(flow, (max(x.max(), reach), max(y.max(), reach)))
    found = basin_dataset(ends, sides, label_grid(ends, x, y, curves, threads), curves)
    return found.assign_attrs(
        conventions({str(n): found[n] for n in found.coords}, map(str, found))
    )


def basin_dataset(
    ends: Portrayal, sides: Sequence[Array], labels: Integers, curves: list[Array]
) -> xr.Dataset:
    flow, indices, found = ends.flow, list(ends.numbered), list(ends.numbered.values())
    renumbered = np.full(len(flow.positions) + len(found) - OUTSIDE, FINISHED, np.int8)
    renumbered[indices], renumbered[[FAILED, OUTSIDE]] = range(len(found)), (FAILED, OUTSIDE)
    attractor, shares = _renumber(labels, renumbered, sides, len(found))
    size = len(flow.states)

    sinks = [k for k, point in enumerate(flow.census.equilibria) if point.stable and flow.planar]
    shocks = np.reshape(
        [smallest_shock(ends, k, curves) if k in sinks else [np.nan] * size for k in indices],
        (-1, size),
    )
    summary: dict[str, tuple[Any, str]] = {
        "share": (shares, "share of the region in the basin"),
        "return_time": (
            [a.return_time for a in found],
            "time for a small displacement to fall by e",
        ),
        "smallest_shock": (
            np.linalg.norm(shocks, axis=1),
            "shortest displacement out of the basin",
        ),
        "attractor_period": ([a.period for a in found], "period of a cycle"),
    }
    for i, state in enumerate(flow.states):
        summary[f"attractor_{state}"] = [a.position[i] for a in found], f"{state} at the attractor"
        summary[f"shock_{state}"] = shocks[:, i], f"change of {state} in the smallest shock"
    kinds = np.array([KINDS.index(a.kind) for a in found], np.int8)
    if flow.periodic:  # in time, and not in steps of the period's map
        table = ends.table()
        kinds[:] = list(map(KINDS.index, table["kind"]))
        exponents = table["lyapunov_exponent"].to_numpy(float)
        columns = {f"attractor_{name}": table[name] for name in ("period", *flow.states)}
        columns["return_time"] = -1 / np.where(exponents < 0, exponents, np.nan)
        summary |= {name: (column, summary[name][1]) for name, column in columns.items()}
    meaning = {"long_name": "index of the attractor; -1 none, -2 failed, -3 outside the region"}
    return xr.Dataset(
        {
            "attractor": (flow.states, attractor, meaning),
            "attractor_kind": ("attractor_index", kinds, extra_attributes("attractor_kind")),
            **{
                name: ("attractor_index", np.asarray(values, float), {"long_name": words})
                for name, (values, words) in summary.items()
            },
        },
        coords={
            state: (state, axis, {"long_name": f"{state} at the start"})
            for state, axis in zip(flow.states, sides, strict=True)
        },
        attrs={
            **flow.attributes,
            "scenario": ends.words,
            "method": ends.method,
        },
    )


def _renumber(
    labels: Integers, numbers: Integers, sides: Sequence[Array], count: int
) -> tuple[Integers, Array]:
    """The new labels, and the share of each. Runs of equal labels are far fewer than points."""
    shape, y, labels = labels.shape, sides[-1], labels.reshape(-1, len(sides[-1]))
    rows = reduce(np.multiply.outer, map(_weights, sides[:-1]), np.ones(1)).ravel()
    new = np.ones(labels.shape, bool)
    new[:, 1:] = labels[:, 1:] != labels[:, :-1]
    firsts = np.flatnonzero(new)
    found, lengths = numbers[labels.ravel()[firsts]], np.diff(firsts, append=labels.size)
    (row, column), edges = np.divmod(firsts, len(y)), np.r_[0, _weights(y).cumsum()]
    areas = rows[row] * (edges[column + lengths] - edges[column])
    shares = np.bincount(found[found >= 0], areas[found >= 0], count).astype(float)
    return np.repeat(found, lengths).reshape(shape), shares


def _weights(axis: Array) -> Array:
    """The share of the axis that each value stands for."""
    order, widths = np.argsort(axis), np.ones(len(axis))
    if np.ptp(axis) > 0:
        widths[order] = np.gradient(axis[order])
    return widths / widths.sum()
