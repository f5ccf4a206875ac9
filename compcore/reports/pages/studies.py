"""The page of a study on synthetic data."""

import shutil
from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from compcore.fitting.counts.entry import StudyEntry
from compcore.plots.layout import Drawing, both_formats, render
from compcore.plots.studies import coverage, detection
from compcore.reports.pages.html import write_page
from compcore.support.files import write_json
from compcore.support.netcdf import read_dataset


def write_study_page(entry: StudyEntry, data: Path, folder: Path) -> None:
    study = read_dataset(data)
    covers = (study["low"] <= study["truth"]) & (study["truth"] <= study["high"])
    rows = [
        {
            "parameter": str(name),
            "true value": float(study["truth"][k]),
            "median estimate": float(study["estimate"][:, k].median()),
            "95 % intervals that cover it": f"{float(covers[:, k].mean()):.1%}",
        }
        for k, name in enumerate(study["parameter"].values)
    ]
    drawings: list[Drawing] = [
        ("Synthetic data", partial(_draw, study, str(row["parameter"]))) for row in rows
    ]
    drawings.append(("Synthetic data: detected, in %", lambda ax: detection(study, ax=ax)))
    render(drawings, both_formats(folder / "study"), columns=2)
    shutil.copyfile(data, folder / "study.nc")
    detected, starts = study["detected"].values, study["start_1"].values
    places = [np.unravel_index(k, detected.shape) for k in (detected.argmax(), detected.argmin())]
    best, worst = (f"{detected[i, j]:.0%} from ({starts[i]:g}, {starts[j]:g})" for i, j in places)
    text = (
        f"Synthetic data. AICc prefers the true {entry.model} to {entry.rival} in "
        f"{float(study['chosen'].mean()):.0%} of {study.sizes['replicate']} experiments. With a "
        f"single mixture, that share depends on its start as a share of (K1, K2): {best}, {worst}."
    )
    title = f"Recovering {entry.model} from synthetic data"
    card = {"section": "Fits to data", "title": title, "text": text}
    write_page(folder / "index.html", "study.html", rows=rows, entry=entry, **card)
    write_json(folder / "summary.json", card | {"image": "study.png"})


def _draw(study: xr.Dataset, name: str, ax: Axes) -> None:
    coverage(study, name, ax=ax)
