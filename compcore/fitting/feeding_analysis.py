"""All responses fitted to each group of a file of feeding trials."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from compcore.cubes.cube import FORMAT_VERSION
from compcore.errors import located
from compcore.fitting.feeding import RESPONSES, fit_feeding, read_trials
from compcore.fitting.result import akaike_weights
from compcore.fitting.settings import READING


def analyse_trials(entry: Mapping[str, Any]) -> dict[str, Any]:
    """The fits, the trials and the fitted curves, for an entry under `feeding`."""
    trials = read_trials(entry["file"], **{key: entry[key] for key in READING if key in entry})
    design = {"duration": entry.get("duration", 1.0), "depletion": entry.get("depletion", False)}
    # With depletion Holling II is Rogers' equation, and would be counted twice.
    usual = [name for name in RESPONSES if not (design["depletion"] and name == "holling2")]
    groups = {}
    for group, rows in trials.groupby("group"):
        offered = np.linspace(0, rows["offered"].max(), 101)[1:]
        fits: list[dict[str, Any]] = []
        for name in tqdm(entry.get("responses", usual), str(group), unit="fit", disable=None):
            with located(f"group {group}"):
                fit = fit_feeding(name, rows, **design)
            scores = {
                key: getattr(fit, key)
                for key in (
                    "response",
                    "parameters",
                    "log_likelihood",
                    "aicc",
                    "converged",
                    "dispersion",
                )
            }
            fits.append(
                scores
                | {
                    "intervals": fit.intervals(),
                    "curve": [offered.tolist(), fit.eaten(offered).tolist()],
                }
            )
        fits.sort(key=lambda fit: fit["aicc"])
        weights = akaike_weights([fit["aicc"] for fit in fits])
        groups[group] = {
            **rows[["offered", "eaten"]].to_dict("list"),
            "fits": [fit | {"weight": weight} for fit, weight in zip(fits, weights, strict=True)],
        }
    title = entry.get("title", Path(entry["file"]).stem)
    return {"format_version": FORMAT_VERSION, "title": title, **design, "groups": groups}
