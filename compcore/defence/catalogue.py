"""Responses as the configuration names them, and the cube over combinations of rates."""

import inspect
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from compcore.defence.clusters import Clusters
from compcore.defence.entry import DefenceEntry, ResponseEntry
from compcore.defence.responses import TEXTBOOK, Response
from compcore.models.axes import axis_values
from compcore.models.provenance import Subject, provenance
from compcore.support.errors import InputError, unknown
from compcore.support.fingerprints import fingerprint


def configured_response(entry: ResponseEntry) -> Response:
    if entry.clusters is not None:
        return Clusters(**entry.clusters)
    maker, given = TEXTBOOK[str(entry.response)], entry.parameters
    expected = inspect.signature(maker).parameters
    for name in given.keys() - expected.keys():
        raise unknown(f"{entry.response} parameter", name, expected)
    for name, parameter in expected.items():
        if parameter.default is parameter.empty and name not in given:
            raise InputError(f"{entry.response} needs the parameter {name}.")
    return maker(**given)


def combinations(settings: Mapping[str, Any]) -> tuple[dict[str, list[Any]], list[Clusters]]:
    """The settings that are lists, and the clusters for each combination of them."""
    axes = {key: value for key, value in settings.items() if isinstance(value, list)}
    chosen = (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))
    return axes, [Clusters(**{**settings, **choice}) for choice in chosen]


def response_cube(entry: DefenceEntry) -> xr.Dataset:
    """The response and its summary for every combination of an entry under `defence`."""
    axes, family = combinations(entry.clusters)
    density, shape = axis_values(entry.N), [len(v) for v in axes.values()]

    def variable(values: list[Any], *more: str) -> tuple[Any, ...]:
        return (*axes, *more), np.reshape(values, shape + [len(density)] * len(more))

    equations = {"f": "m / (1 + h m), with m the sum of beta_k p_k"}
    subject = Subject(
        "clusters", "Functional responses under group defence", equations, fingerprint(axes)
    )
    fixed = {key: value for key, value in entry.clusters.items() if key not in axes}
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
        attrs=provenance(subject, __name__, fixed),
    )
