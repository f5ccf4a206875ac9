"""Data for the share of a map that allows coexistence, against the strength of a response."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from compcore.cubes.axes import spans_of
from compcore.cubes.storage import write_dataset
from compcore.cubes.sweep import sweep
from compcore.errors import InputError
from compcore.figures.curves import curve_family
from compcore.figures.kinds import Panel


def compute_area(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    low, high = panel["range"]
    strengths, curves = np.linspace(low, high, panel.get("points", 41)), {}
    axes = {span.name: span.centres(panel.get("cells", 300)) for span in spans_of(panel["axes"])}
    for curve in panel["curves"]:
        parameters = {curve["strength"]: strengths, **axes, **curve.get("parameters", {})}
        outcome = sweep(models[curve["model"]], parameters)["outcome"].values
        # A row of cells may lie exactly on a threshold, which has no area.
        share = (outcome >= 4).sum(axis=(1, 2)) / np.maximum((outcome >= 0).sum(axis=(1, 2)), 1)
        trend = {1: "increasing", 0: "constant", -1: "decreasing"}[np.sign(share[-1] - share[0])]
        if trend != curve["shows"]:
            raise InputError(f"{curve['label']} must be {curve['shows']}, but it is {trend}.")
        curves[curve["label"]] = (strengths, share)
    family = curve_family(curves, "Strength of the response", "Share that allows coexistence")
    write_dataset(family, stem.with_suffix(".nc"))
