"""The parameter values of a sweep: axes, scattered points, fixed values and ties."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import zip_longest
from math import prod
from typing import Any

import numpy as np

from compcore.models.definition import Definition
from compcore.models.expressions import Call, Tree, evaluate, names_in
from compcore.models.parser import parse
from compcore.models.seasons import MARK, check_calendar
from compcore.support.arrays import Array
from compcore.support.errors import InputError, located, unknown
from compcore.support.limits import require_memory


@dataclass
class Grid:
    sizes: dict[str, int] = field(default_factory=dict)
    # Dimensions and values of the swept parameters, and of labels that came with them.
    coordinates: dict[str, tuple[tuple[str, ...], np.ndarray]] = field(default_factory=dict)
    fixed: dict[str, float] = field(default_factory=dict)
    tied: dict[str, str] = field(default_factory=dict)
    values: dict[str, Array] = field(default_factory=dict)  # all; each broadcasts to `shape`

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.sizes.values())

    @property
    def cells(self) -> int:
        return prod(self.shape)


def make_grid(
    model: Definition,
    parameters: Mapping[str, Any],
    *,
    check_ties: bool = True,
    cell_bytes: int = 0,
) -> Grid:
    """Check `parameters`, as `sweep` takes them, and work out every parameter's values.

    `cell_bytes` is the memory that the caller will need for each cell.
    """
    if not isinstance(parameters, Mapping):
        raise InputError("the parameters must be a mapping, such as {'c12': 1.5}.")
    grid = Grid()
    for name, given in parameters.items():
        if name not in model.parameters:
            raise unknown(f"{model.name} parameter", name, model.parameters)
        if isinstance(given, str):
            grid.tied[name] = given
        else:
            _add_values(grid, name, given)
    for dimension in grid.sizes.keys() & model.parameters.keys():
        if dimension not in parameters or grid.coordinates.get(dimension, ((),))[0] != (dimension,):
            raise InputError(f"the dimension {dimension!r} is named like a parameter. Rename it.")
    for name, parameter in model.parameters.items():
        if name not in parameters:
            grid.fixed[name] = parameter.default
        if name in grid.fixed:
            grid.values[name] = np.array(grid.fixed[name])
        elif name not in grid.tied:
            grid.values[name] = _aligned(*grid.coordinates[name], list(grid.sizes))
    ties = ordered_ties(model, grid.tied)
    require_memory(
        grid.cells * cell_bytes + _tie_bytes(ties, grid), f"a grid of {grid.cells:,} cells"
    )
    for name, values in grid.values.items():
        _check_domain(model, name, values)
    for name, tree in ties.items():
        grid.values[name] = np.asarray(evaluate(tree, grid.values), float)
        with located(f"the tie {name} = {grid.tied[name]}"):
            if check_ties:
                _check_domain(model, name, grid.values[name])
    grid.values = {name: grid.values[name] for name in model.parameters}
    if calendar := model.calendar:
        used = names_in(Call("+", (*model.trees, *calendar.trees)))
        for name in (name for name in parameters if name not in used and name + MARK in used):
            raise InputError(f"every season sets {name}, so a value here would change nothing.")
        rates = dict(zip(model.equations, model.trees, strict=True))
        check_calendar(calendar, rates, grid.values, model.discrete)
    return grid


def parameter_point(model: Definition, parameters: Mapping[str, Any]) -> dict[str, float]:
    """The value of every parameter, where none is swept."""
    grid = make_grid(model, parameters)
    if grid.sizes:
        raise InputError(f"{next(iter(grid.coordinates))} must be one number here, not an array.")
    return {name: float(value) for name, value in grid.values.items()}


def ordered_ties(model: Definition, tied: Mapping[str, str]) -> dict[str, Tree]:
    """The parsed ties, each after those that it refers to."""
    trees = {}
    for name, text in tied.items():
        with located(name):
            if text.strip().lower() == "nan" and text.strip() not in model.parameters:
                raise InputError("NaN is not a number that a parameter can take.")
            trees[name] = parse(text, model.parameters)
    needs = {name: sorted(names_in(tree)) for name, tree in trees.items()}
    try:
        return {n: trees[n] for n in TopologicalSorter(needs).static_order() if n in trees}
    except CycleError as error:
        circle = " -> ".join(error.args[1])
        raise InputError(f"circular tie: {circle}. Give one of them a value.") from None


def _tie_bytes(ties: Mapping[str, Tree], grid: Grid) -> int:
    shapes = {name: values.shape for name, values in grid.values.items()}
    for name, tree in ties.items():
        sides = zip_longest(*(shapes[used] for used in names_in(tree)), fillvalue=1)
        shapes[name] = tuple(map(max, sides))
    return sum(16 * prod(shapes[name]) for name in grid.tied)


def _add_values(grid: Grid, name: str, given: Any) -> None:
    try:
        values = np.asarray(given)
    except ValueError:
        values = np.array(None)
    if values.dtype.kind not in "iuf":
        raise InputError(f"{name} must be a number, an array of numbers or an expression.")
    values = values.astype(float, copy=False)
    if values.ndim == 0:
        grid.fixed[name] = float(values)
        return
    if values.size == 0:
        raise InputError(f"{name} is an empty axis. Give it at least one value.")
    dimensions = tuple(map(str, getattr(given, "dims", (name,))))
    if len(dimensions) != values.ndim:
        raise InputError(f"{name} has {values.ndim} dimensions. Name them with a DataArray.")
    for dimension, size in zip(dimensions, values.shape, strict=True):
        if grid.sizes.setdefault(dimension, size) != size:
            raise InputError(
                f"{name} has {size} values along {dimension!r}, where another parameter has "
                f"{grid.sizes[dimension]}."
            )
        if dimension != name and dimension in getattr(given, "coords", ()):
            labels = np.asarray(given.coords[dimension])
            known = grid.coordinates.setdefault(dimension, ((dimension,), labels))[1]
            if not np.array_equal(known, labels):
                raise InputError(
                    f"{name} labels {dimension!r} unlike another parameter. Align them."
                )
    grid.coordinates[name] = (dimensions, values)


def _aligned(dimensions: tuple[str, ...], values: Array, order: list[str]) -> Array:
    present = [dimensions.index(dimension) for dimension in order if dimension in dimensions]
    missing = [axis for axis, dimension in enumerate(order) if dimension not in dimensions]
    return np.expand_dims(values.transpose(present), missing)


def _check_domain(model: Definition, name: str, values: Array) -> None:
    for extreme in (values.min(), values.max()):
        model.parameters[name].domain.check(name, float(extreme))
