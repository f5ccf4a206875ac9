"""Keeping starting points inside a model's declared region."""

import numpy as np

from compcore.models.definition import Definition
from compcore.models.expressions import evaluate
from compcore.support.arrays import Array


def into_region(model: Definition, parameters: Array, points: Array) -> Array:
    """Those beyond a wall are moved towards the origin, if that brings them inside."""
    moved, outside = points.copy(), np.zeros(len(points), bool)
    for _ in range(40 * bool(model.walls)):
        names, columns = (*model.parameters, *model.equations), (*parameters.T, *moved.T)
        values, outside = dict(zip(names, columns, strict=True)), np.zeros(len(points), bool)
        for wall in model.walls:
            outside |= ~(np.asarray(evaluate(wall, values)) >= 0)
        if not outside.any():
            break
        moved[outside] *= 0.8
    return np.where(outside[:, None], points, moved)
