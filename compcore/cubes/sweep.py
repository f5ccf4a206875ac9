"""Outcomes over a grid of parameters."""

from collections.abc import Mapping
from typing import Any

import xarray as xr

from compcore.cubes.communities import community_variables
from compcore.cubes.cube import assemble_cube
from compcore.cubes.sharding import Block, within
from compcore.cubes.surroundings import lattice_around
from compcore.cubes.two_species import planar_variables
from compcore.dynamics.choice import dynamics_of
from compcore.models.grid import make_grid
from compcore.models.model import Model, ModelLike, load_model
from compcore.models.provenance import provenance
from compcore.solvers.cells import Interiors, Task
from compcore.solvers.faces import FaceCells
from compcore.support.threads import thread_count


def sweep(
    model: ModelLike,
    parameters: Mapping[str, Any],
    *,
    equilibria: bool = False,
    cycles: bool = False,
    threads: int | None = None,
) -> xr.Dataset:
    """The outcome and the number of interior equilibria at every point of a grid.

    In `parameters`, a 1-D array is an axis, a number is fixed, a string such as "1 / c12" ties
    a parameter to others, and DataArrays that share a dimension are scattered points. The rest
    keep their defaults. `equilibria=True` adds the interior equilibria and their eigenvalues.
    `cycles=True` also searches each cell for limit cycles and for unbounded growth. For a map it
    finds irregular attractors too, and adds each cell's `period` and `lyapunov_exponent`.
    `unsettled` is then the share of a cell's few starts that reached nothing listed.

    Beyond two single states, `stable_equilibria` and the other attractors have the dimension
    `community`, which names the states that are present. Only two species have an `outcome`.
    """
    return sweep_block(load_model(model), parameters, {}, equilibria, cycles, threads)


def sweep_block(
    model: Model,
    parameters: Mapping[str, Any],
    block: Block,
    equilibria: bool,
    cycles: bool,
    threads: int | None = None,
) -> xr.Dataset:
    """A part of the sweep over these `parameters`, with the same answers as in the whole."""
    size = (60 if equilibria or cycles else 3) + (model.kind.bytes_a_community << len(model.states))
    grid = make_grid(model.definition, within(parameters, block), cell_bytes=size)
    dynamics = dynamics_of(model)
    solver = dynamics.solver
    # Only with `cycles` do a cell's own orbits check that its neighbours have missed no sink.
    lattice = lattice_around(model.definition, parameters, block, grid) if cycles else None
    task = Task(list(grid.values.values()), grid.shape, thread_count(threads), lattice)
    cells = solver.cells(task)
    attributes = provenance(model.definition, __name__, grid.fixed, grid.tied)
    attributes["method"] = solver.method
    if solver.neutral:
        attributes["degeneracy"] = "a centre, for all parameters"
    if isinstance(cells, FaceCells):
        found, located = community_variables(dynamics, cells, grid.sizes, cycles)
    else:
        found, located = planar_variables(dynamics, grid.fixed, cells, cycles), {}
    if "unsettled" in found and "unsettled" in (*grid.coordinates, *model.states):
        found["unsettled_"] = found.pop("unsettled")
    found["known_by"] = cells.known_by
    if equilibria:
        interiors = cells.interiors(max(1, int(cells.n_interior.max())))
        dynamics.as_eigenvalues(interiors.real)
        located |= _interior_variables(interiors, model.states, grid.sizes)
    cube = assemble_cube(grid, cells.outcome, cells.n_interior, attributes, found, located)
    return cube if model.pool.paired else cube.drop_vars("outcome")


def _interior_variables(
    interiors: Interiors, states: tuple[str, ...], sizes: Mapping[str, int]
) -> dict[str, Any]:
    descriptions = {s: f"{s} at each interior equilibrium, in order of {states[0]}" for s in states}
    descriptions |= {
        "stable": "1 for a sink, 0 for any other equilibrium, -1 where there is none",
        "eigenvalue_real": "real parts of the Jacobian's eigenvalues, in ascending order",
        "eigenvalue_imag": "imaginary parts of the Jacobian's eigenvalues",
    }
    variables = {}
    for (name, description), array in zip(descriptions.items(), interiors.arrays, strict=True):
        dimensions = *sizes, *("equilibrium", "eigenvalue")[: array.ndim - 1]
        values = array.reshape(*sizes.values(), *array.shape[1:])
        variables[name] = dimensions, values, {"long_name": description}
    return variables
