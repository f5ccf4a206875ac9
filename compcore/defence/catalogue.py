"""Responses as the configuration names them, and the cube over combinations of rates."""

import inspect
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from compcore.cubes.axes import axis_values
from compcore.cubes.cube import provenance
from compcore.defence import responses
from compcore.defence.clusters import Clusters
from compcore.errors import InputError, unknown

TEXTBOOK: dict[str, Any] = {
    "holling1": responses.HollingI,
    "holling2": responses.HollingII,
    "holling3": responses.HollingIII,
    "monod_haldane": responses.MonodHaldane,
    "geritz_gyllenberg": responses.GeritzGyllenberg,
}


def configured_response(entry: Mapping[str, Any]) -> responses.Response:
    """From `clusters`, or from the name of a `response` with its `parameters`."""
    if "clusters" in entry:
        return Clusters(**entry["clusters"])
    maker, given = TEXTBOOK[entry["response"]], entry.get("parameters", {})
    expected = inspect.signature(maker).parameters
    for name in given.keys() - expected.keys():
        raise unknown(f"{entry['response']} parameter", name, expected)
    for name, parameter in expected.items():
        if parameter.default is parameter.empty and name not in given:
            raise InputError(f"{entry['response']} needs the parameter {name}.")
    return maker(**given)


def combinations(settings: Mapping[str, Any]) -> tuple[dict[str, list[Any]], list[Clusters]]:
    """The settings that are lists, and the clusters for each combination of them."""
    axes = {key: value for key, value in settings.items() if isinstance(value, list)}
    chosen = (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))
    return axes, [Clusters(**{**settings, **choice}) for choice in chosen]


def response_cube(entry: Mapping[str, Any]) -> xr.Dataset:
    """The response and its summary for every combination of an entry under `defence`."""
    axes, family = combinations(entry["clusters"])
    density, shape = np.array(axis_values(entry["N"]), float), [len(v) for v in axes.values()]

    def variable(values: list[Any], *more: str) -> tuple[Any, ...]:
        return (*axes, *more), np.reshape(values, shape + [len(density)] * len(more))

    equations = {"f": "m / (1 + h m), with m the sum of beta_k p_k"}
    fixed = {key: value for key, value in entry["clusters"].items() if key not in axes}
    return xr.Dataset(
        {
            "response": variable([clusters(density) for clusters in family], "N"),
            "derivative": variable([clusters.derivative(density) for clusters in family], "N"),
            "error_bound": variable([clusters.error_bound(density) for clusters in family], "N"),
            "response_shape": variable([clusters.shape for clusters in family]),
            "peak_density": variable([clusters.peak[0] for clusters in family]),
            "peak_response": variable([clusters.peak[1] for clusters in family]),
            "limit": variable([clusters.limit for clusters in family]),
        },
        coords={"N": density, **{key: list(map(str, values)) for key, values in axes.items()}},
        attrs=provenance("clusters", "Functional responses under group defence", equations, fixed),
    )
