"""Data for outcome maps."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from compcore.cubes.axes import spans_of
from compcore.figures.kinds import Panel, require_outcomes
from compcore.models.model import load_model
from compcore.thresholds.curves import write_map
from compcore.thresholds.plane import Plane


def plane_of(panel: Panel, models: Mapping[str, str]) -> Plane:
    x, y = spans_of(panel["axes"], panel.get("log", ()))
    return Plane(load_model(models[panel["model"]]), x, y, panel.get("parameters", {}))


def compute_map(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    plane = plane_of(panel, models)
    cube = write_map(plane, panel.get("cells", 1000 if plane.model.system else 250), stem)
    require_outcomes(panel, np.unique(cube["outcome"]))
