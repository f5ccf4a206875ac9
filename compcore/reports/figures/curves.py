"""The dataset that `plots.lines` draws."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from compcore.models.provenance import FORMAT_VERSION
from compcore.support.netcdf import write_dataset


def write_curves(stem: Path, curves: Mapping[str, Any], x_label: str, y_label: str) -> None:
    """Pairs of x and y by label; shorter ones are padded with NaN."""
    padded = np.full((2, len(curves), max(len(x) for x, _ in curves.values())), np.nan)
    for k, (x, y) in enumerate(curves.values()):
        padded[:, k, : len(x)] = x, y
    family = xr.Dataset(coords={"curve": list(curves)}, attrs={"format_version": FORMAT_VERSION})
    family["x"] = ("curve", "point"), padded[0], {"label": x_label}
    family["y"] = ("curve", "point"), padded[1], {"label": y_label}
    write_dataset(family, stem.with_suffix(".nc"))
