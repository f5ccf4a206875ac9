"""A point that stands for a region of a map."""

import numpy as np
import xarray as xr
from scipy.ndimage import distance_transform_edt

from compcore.bifurcations.plane import Plane


def well_inside(plane: Plane, cube: xr.Dataset, chosen: np.ndarray) -> dict[str, float]:
    """The point of a scenario that is farthest from any threshold or edge, in round numbers."""
    count = cube["n_interior"].values
    depth = sum(
        distance_transform_edt(np.pad(chosen & (count == n), 1))[1:-1, 1:-1]
        for n in np.unique(count[chosen])
    )
    i, j = np.unravel_index(np.argmax(depth), count.shape)
    exact = np.array([cube[plane.x.name].values[i], cube[plane.y.name].values[j]])
    names = tuple(name for name in ("outcome", "n_interior") if name in cube.data_vars)
    wanted = [cube[name].values[i, j] for name in names]
    # In a region that is thinner than a cell, only the centre itself is sure.
    slack = 0.2 * np.max(depth) if np.max(depth) > 1 else 1e-3
    for digits in range(2, 17):
        rounded = np.array([float(f"{value:.{digits}g}") for value in exact])
        shift = np.hypot(*(plane.shares(rounded) - plane.shares(exact))) * len(count)
        if shift < slack and (plane.classify(rounded[0], rounded[1], names) == wanted).all():
            break
    return dict(zip((plane.x.name, plane.y.name), rounded.tolist(), strict=True))
