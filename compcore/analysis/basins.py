"""Basins of attraction on a grid of starting points."""

from collections.abc import Mapping, Sequence
from functools import reduce
from math import prod
from typing import Any

import numpy as np
import xarray as xr

from compcore.analysis.attractors import phase_space
from compcore.analysis.curves import separatrices
from compcore.analysis.labels import label_grid
from compcore.analysis.phase_space import PhaseSpace
from compcore.analysis.resilience import smallest_shock
from compcore.analysis.trajectories import non_negative
from compcore.models.model import ModelLike
from compcore.models.species import listed
from compcore.models.totals import Total
from compcore.outcomes.codes import FAILED, FINISHED, OUTSIDE
from compcore.outcomes.stored import variable_attributes
from compcore.support.arrays import Array, Flags, Integers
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
    basin. One value in place of an axis gives a slice. Leave out one state of each constant total.
    """
    space = phase_space(model, parameters)
    if totals := space.dynamics.model.definition.totals if space.dynamics.across else ():
        return _on_totals(space, totals, axes, threads)
    if set(axes) != set(space.states):
        wanted = listed([f"{state}=" for state in space.states])
        raise InputError(f"basins needs the axes {wanted}, not {list(axes)}.")
    sides = [np.atleast_1d(non_negative(state, axes[state])) for state in space.states]
    if any(side.ndim > 1 for side in sides):
        raise InputError("each axis must be one-dimensional.")
    if not space.planar:
        require_memory(200 * len(sides) * prod(map(len, sides)), "this grid of starts")
        points = np.stack(np.meshgrid(*sides, indexing="ij"), axis=-1)
        labels = space.destinations(points.reshape(-1, len(sides)), threads)
        return basin_dataset(space, sides, labels.reshape(points.shape[:-1]), None)
    x, y = sides
    reach = 2 * space.positions.max(initial=1e-300)  # the nearest edge may lie beyond the grid
    curves = separatrices(space, (max(x.max(), reach), max(y.max(), reach)))
    found = basin_dataset(space, sides, label_grid(space, x, y, curves, threads), curves)
    return found.assign_attrs(
        conventions({str(n): found[n] for n in found.coords}, map(str, found))
    )


def _on_totals(
    space: PhaseSpace, totals: Sequence[Total], axes: Mapping[str, Any], threads: int | None
) -> xr.Dataset:
    """One state of each total is what the others leave of it."""
    rest = [[state for state in own.weights if state not in axes] for own in totals]
    if set(axes) != set(space.states).difference(*rest) or any(len(own) != 1 for own in rest):
        last = {list(own.weights)[-1] for own in totals}
        wanted = listed([f"{state}=" for state in space.states if state not in last])
        raise InputError(f"since {listed(list(map(str, totals)))}, basins needs the axes {wanted}.")
    names = [state for state in space.states if state in axes]
    sides = [non_negative(state, axes[state]).ravel() for state in names]
    require_memory(200 * len(space.states) * prod(map(len, sides)), "this grid of starts")
    values = dict(zip(space.dynamics.model.parameters, space.values[0], strict=True))
    values |= dict(zip(names, np.meshgrid(*sides, indexing="ij"), strict=True))
    for own, (state,) in zip(totals, rest, strict=True):
        none, one = (own.share(values | {state: amount}) for amount in (0.0, 1.0))
        values[state] = np.where(abs(1 - none) < 1e-12, 0, (1 - none) / (one - none))
    points = np.stack([values[state] for state in space.states], axis=-1)
    labels, inside = np.full(points.shape[:-1], OUTSIDE), np.asarray((points >= 0).all(axis=-1))
    labels[inside] = space.destinations(points[inside], threads)
    found = basin_dataset(space, sides, labels, None, names)
    return found.assign(
        share=found["share"].copy(data=found["share"].values / _area(sides, inside))
    )


def _area(sides: Sequence[Array], chosen: Flags) -> float:
    return float(reduce(np.multiply.outer, map(_weights, sides))[chosen].sum()) or 1.0


def basin_dataset(
    space: PhaseSpace,
    sides: Sequence[Array],
    labels: Integers,
    curves: list[Array] | None,
    names: Sequence[str] = (),
) -> xr.Dataset:
    """The smallest shocks need the separatrices, which only a plane has."""
    indices, found = list(space.numbered), space.attractors
    renumbered = np.full(len(space.positions) + len(found) - OUTSIDE, FINISHED, np.int8)
    renumbered[indices], renumbered[[FAILED, OUTSIDE]] = range(len(found)), (FAILED, OUTSIDE)
    attractor, shares = _renumber(labels, renumbered, sides, len(found))
    size, names = len(space.states), names or space.states

    sinks = [
        k for k, point in enumerate(space.equilibria.points) if point.stable and curves is not None
    ]
    shocks = np.full((len(indices), size), np.nan)
    for k in sinks:
        shocks[indices.index(k)] = smallest_shock(space, k, curves or [])
    times, lengths = [a.return_time for a in found], np.linalg.norm(shocks, axis=1)
    summary: dict[str, tuple[Any, str]] = {
        "share": (shares, "share of the region in the basin"),
        "return_time": (times, "time for a small displacement to fall by e"),
        "smallest_shock": (lengths, "shortest displacement out of the basin"),
        "attractor_period": ([a.period for a in found], "period of a cycle"),
    }
    for i, state in enumerate(space.states):
        summary[f"attractor_{state}"] = [a.position[i] for a in found], f"{state} at the attractor"
        summary[f"shock_{state}"] = shocks[:, i], f"change of {state} in the smallest shock"
    kinds = np.array([a.shown_kind for a in found], np.int8)
    meaning = {"long_name": "index of the attractor; -1 none, -2 failed, -3 outside the region"}
    return xr.Dataset(
        {
            "attractor": (names, attractor, meaning),
            "attractor_kind": ("attractor_index", kinds, variable_attributes("attractor_kind")),
            **{
                name: ("attractor_index", np.asarray(values, float), {"long_name": words})
                for name, (values, words) in summary.items()
            },
        },
        coords={
            state: (state, axis, {"long_name": f"{state} at the start"})
            for state, axis in zip(names, sides, strict=True)
        },
        attrs={
            **space.attributes,
            "scenario": space.words,
            "method": space.method,
            "unsettled": space.unsettled,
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
