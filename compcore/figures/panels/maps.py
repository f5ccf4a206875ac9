"""Data for outcome maps."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from compcore.cubes.axes import spans_of
from compcore.cubes.storage import write_dataset
from compcore.figures.kinds import Panel, require_outcomes
from compcore.files import write_text
from compcore.models.model import load_model
from compcore.thresholds.curves import threshold_curves
from compcore.thresholds.plane import Plane

CELLS = 1000


def plane_of(panel: Panel, models: Mapping[str, str]) -> Plane:
    x, y = spans_of(panel["axes"], panel.get("log", ()))
    return Plane(load_model(models[panel["model"]]), x, y, panel.get("parameters", {}))


def compute_map(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    plane = plane_of(panel, models)
    cube = plane.cube(panel.get("cells", CELLS))
    require_outcomes(panel, np.unique(cube["outcome"]))
    write_dataset(cube, stem.with_suffix(".nc"))
    write_text(stem.with_suffix(".thresholds.csv"), threshold_curves(plane).to_csv(index=False))
