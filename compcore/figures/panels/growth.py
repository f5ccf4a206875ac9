"""Data for the growth of one species alone."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from compcore.cubes.storage import write_dataset
from compcore.figures.curves import curve_family
from compcore.figures.kinds import Panel
from compcore.models.scaling import malthus, verhulst


def compute_growth(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    x, curves = np.linspace(panel["range"][0], panel["range"][1], 400), {}
    for curve in panel["curves"]:
        rate, capacity, start = curve["r"], curve.get("K", np.inf), curve.get("x0", 1)
        if panel.get("per_capita"):
            y = rate * (1 - x / capacity)
        else:
            y = verhulst(x, start, rate, capacity) if "K" in curve else malthus(x, start, rate)
        curves[curve["label"]] = (x, y)
    size = "Population size $x$"
    labels = (size, "Per capita growth rate") if panel.get("per_capita") else ("Time $t$", size)
    write_dataset(curve_family(curves, *labels), stem.with_suffix(".nc"))
