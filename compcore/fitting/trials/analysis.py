"""All responses fitted to each group of a file of feeding trials."""

from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from compcore.fitting.inference.criteria import akaike_weights
from compcore.fitting.trials.entry import FeedingEntry
from compcore.fitting.trials.fit import fit_feeding
from compcore.models.provenance import FORMAT_VERSION
from compcore.support.errors import located
from compcore.support.files import PathLike
from compcore.tables.trials import read_trials


def analyse_trials(entry: FeedingEntry, path: PathLike) -> dict[str, Any]:
    """The fits, the trials and the fitted curves, for an entry whose file is at `path`."""
    trials = read_trials(path, **entry.reading)
    design: dict[str, Any] = {"duration": entry.duration, "depletion": entry.depletion}
    groups = {}
    for group, rows in trials.groupby("group"):
        offered = np.linspace(0, rows["offered"].max(), 101)[1:]
        fits: list[dict[str, Any]] = []
        for name in tqdm(entry.compared, str(group), unit="fit", disable=None):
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
    title = Path(path).stem
    return {"format_version": FORMAT_VERSION, "title": title, **design, "groups": groups}
