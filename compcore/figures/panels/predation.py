"""Data for panels on the predator–prey dynamics under group defence."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from compcore.cubes.axes import spans_of
from compcore.cubes.storage import write_dataset
from compcore.defence.catalogue import configured_response
from compcore.defence.clusters import Clusters
from compcore.defence.predation import PredatorPrey
from compcore.errors import InputError
from compcore.figures.curves import curve_family
from compcore.figures.kinds import Panel, require_outcomes
from compcore.figures.panels.portraits import check_portrait
from compcore.files import write_text


def _system(panel: Panel) -> PredatorPrey:
    return PredatorPrey(configured_response(panel), panel.get("r", 1), panel.get("conversion", 1))


def compute_predation_map(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    system, spans = _system(panel), {span.name: span for span in spans_of(panel["axes"])}
    cube = system.sweep(spans["capacity"].centres(1000), spans["death"].centres(1000))
    require_outcomes(panel, np.unique(cube["outcome"]))
    write_dataset(cube, stem.with_suffix(".nc"))
    write_text(
        stem.with_suffix(".thresholds.csv"), system.curves(spans["capacity"]).to_csv(index=False)
    )


def compute_predation_portrait(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    portrait = _system(panel).portrait(panel["capacity"], panel["death"], panel.get("window"))
    check_portrait(panel, portrait)
    write_dataset(portrait, stem.with_suffix(".nc"))


def compute_time_scales(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    from compcore.defence.time_scales import FullSystem, distance

    constants = panel.get("r", 1), panel["capacity"], panel.get("conversion", 1), panel["death"]
    mortal = FullSystem(Clusters(**panel["clusters"]), *constants, fighters_die=True)
    spared = replace(mortal, fighters_die=False)
    start, times, scales = panel["start"], np.linspace(0, panel["duration"], 300), panel["epsilon"]
    gause = mortal.reduced(start, times)
    runs = [mortal.populations(epsilon, start, times) for epsilon in scales]
    if panel["quantity"] == "prey":
        curves = {"Reduced model (1.2)": (times, gause[0])}
        curves |= {
            rf"$\varepsilon = {e:g}$": (times, run[0]) for e, run in zip(scales, runs, strict=True)
        }
        write_dataset(curve_family(curves, "Time", "Prey"), stem.with_suffix(".nc"))
        return
    as_printed, own = (
        [spared.populations(e, start, times) for e in scales],
        spared.reduced(start, times),
    )
    gaps = {
        "All die, from (1.2)": [distance(run, gause) for run in runs],
        "Fighters spared, from (1.2)": [distance(run, gause) for run in as_printed],
        "Fighters spared, from its own limit": [distance(run, own) for run in as_printed],
    }
    if not np.array_equal(np.argsort(gaps["All die, from (1.2)"]), np.argsort(scales)):
        raise InputError("the distance must shrink as the time scales separate.")
    family = curve_family(
        {k: (scales, v) for k, v in gaps.items()},
        r"Ratio of time scales $\varepsilon$",
        "Largest relative distance",
    )
    write_dataset(family, stem.with_suffix(".nc"))
