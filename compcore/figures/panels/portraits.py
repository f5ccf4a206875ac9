"""Data for phase portraits and for comparisons of nullclines."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import xarray as xr

from compcore.arrays import Array
from compcore.cubes.storage import write_dataset
from compcore.errors import InputError
from compcore.figures.curves import curve_family
from compcore.figures.kinds import Panel, require_outcomes
from compcore.flows.curves import nullclines
from compcore.flows.flow import Flow
from compcore.flows.portrait import portrait_of


def compute_portrait(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    flow = Flow.of(models[panel["model"]], panel.get("parameters"))
    portrait = portrait_of(flow, panel.get("window"), in_roots=panel.get("in_roots", False))
    check_portrait(panel, portrait)
    write_dataset(portrait, stem.with_suffix(".nc"))


def check_portrait(panel: Panel, portrait: xr.Dataset) -> None:
    require_outcomes(panel, [portrait.attrs["outcome"]])
    found = {"interior": portrait.attrs["n_interior"], "cycles": portrait.sizes["cycle"]}
    for key, count in found.items():
        if panel.get(key, count) != count:
            raise InputError(f"it must have {key}: {panel[key]}, but its data have {count}.")


def compute_nullclines(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    graphs = []
    for curve in panel["curves"]:
        flow = Flow.of(models[curve["model"]], curve.get("parameters"))
        branches = nullclines(flow, panel["window"])[0]
        if len(branches) != 1:
            raise InputError(f"{curve['label']} has {len(branches)} branches in the window, not 1.")
        graphs.append(branches[0][np.argsort(branches[0][:, 0])])
        shape = "humped" if np.diff(graphs[-1][:, 1]).clip(0).sum() > 1e-4 else "decreasing"
        if shape != curve["shows"]:
            raise InputError(f"{curve['label']} must be {curve['shows']}, but it is {shape}.")
    if "crossings" in panel and (count := _crossings(*graphs[:2])) != panel["crossings"]:
        raise InputError(f"the nullclines must cross {panel['crossings']} times, not {count}.")
    labelled = {
        curve["label"]: graph.T for curve, graph in zip(panel["curves"], graphs, strict=True)
    }
    write_dataset(curve_family(labelled, "$u_1$", "$u_2$"), stem.with_suffix(".nc"))


def _crossings(first: Array, second: Array) -> int:
    x = np.linspace(0, min(first[-1, 0], second[-1, 0]), 2000)[1:-1]
    return int(np.count_nonzero(np.diff(np.interp(x, *first.T) > np.interp(x, *second.T))))
