"""What a claim about group defence can refer to."""

from collections.abc import Callable, Collection, Mapping
from itertools import product
from typing import Any

import numpy as np

from compcore.defence.clusters import Clusters
from compcore.defence.responses import SHAPES
from compcore.defence.spectrum import spectrum
from compcore.support.arrays import Array

_MEASURES: dict[str, Callable[[Clusters, float], Any]] = {
    "f": lambda clusters, density: clusters(density),
    "slope": lambda clusters, density: clusters.derivative(density),
    "limit": lambda clusters, _: clusters.limit,
    "shape": lambda clusters, _: SHAPES.index(clusters.shape),
    "gap": lambda clusters, density: -spectrum(clusters, density)[1].real,
    **{f"p{k}": lambda clusters, density, k=k: clusters.distribution(density)[k] for k in range(4)},
}
NAMES = [*_MEASURES, *SHAPES]


def cluster_variables(
    settings: Mapping[str, Any], values: Mapping[str, Array], turns: Array, wanted: Collection[str]
) -> dict[str, Any]:
    """The rates may use the sampled variables; those named N, h and K are N, h and K.

    `turns` has each point's combination of the settings that are lists.
    """
    options = (value if isinstance(value, list) else [value] for value in settings.values())
    choices = [dict(zip(settings, choice, strict=True)) for choice in product(*options)]
    measured: dict[str, list[Any]] = {name: [] for name in _MEASURES if name in wanted}
    for turn, *row in zip(turns, *values.values(), strict=True):
        point = dict(zip(values, map(float, row), strict=True))
        sizes = {"K": round(point["K"])} if "K" in point else {}
        chosen = {"h": point.get("h", 1.0), **sizes, **choices[int(turn) % len(choices)]}
        clusters = Clusters(**chosen, parameters=point)
        for name, column in measured.items():
            column.append(_MEASURES[name](clusters, point.get("N", 1.0)))
    codes = {shape: code for code, shape in enumerate(SHAPES)}
    return codes | {name: np.array(column) for name, column in measured.items()}
