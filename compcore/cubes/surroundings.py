"""The part of a whole sweep from which the cells of one block learn."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from compcore.cubes.sharding import Block, within
from compcore.models.definition import Definition
from compcore.models.grid import Grid, make_grid
from compcore.solvers.neighbours import Lattice, spacing_of


def lattice_around(
    model: Definition, parameters: Mapping[str, Any], block: Block, grid: Grid
) -> Lattice | None:
    """For the `grid` of a block. Cells share along the last two axes, which shards keep whole."""
    axes = [name for name in grid.sizes if name in parameters]
    spacings = {name: spacing_of(np.asarray(parameters[name])) for name in axes}
    if not (spacings := dict([own for own in spacings.items() if own[1] > 1][-2:])):
        return None
    wider, corner = dict(block), dict.fromkeys(grid.sizes, 0)
    for name in spacings.keys() & block.keys():
        part, spacing = block[name], spacings[name]
        corner[name] = part.start % spacing
        wider[name] = slice(part.start - corner[name], part.stop + (1 - part.stop) % spacing)
    around = make_grid(model, within(parameters, wider)) if block else grid
    steps = tuple(spacings.get(name, 1) for name in grid.sizes)
    return Lattice(list(around.values.values()), around.shape, steps, tuple(corner.values()))
