"""All responses fitted to each group of a file of feeding trials."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, fdtrc
from tqdm import tqdm

from compcore.fitting.inference.criteria import akaike_weights
from compcore.fitting.trials.domes import dome_test
from compcore.fitting.trials.entry import FeedingEntry
from compcore.fitting.trials.fit import FeedingFit, fit_response, prepared, suitable_noise
from compcore.fitting.trials.likelihood import OVERDISPERSED
from compcore.fitting.trials.responses import DOMES, INTERFERING, RESPONSES
from compcore.models.provenance import FORMAT_VERSION
from compcore.support.errors import InputError, located
from compcore.support.files import PathLike
from compcore.tables.notes import Reading
from compcore.tables.trials import trials_in
from compcore.tables.words import option

_SCORES = ("response", "parameters", "log_likelihood", "aicc", "converged", "dispersion")
_MOST_DESIGNS = 6


def analyse_trials(
    entry: FeedingEntry, path: PathLike, reading: Reading | None = None
) -> dict[str, Any]:
    """The fits, the trials and the fitted curves, for an entry whose file is at `path`."""
    reading = reading or trials_in(path, **entry.reading)
    with located(path):
        trials, replaced = prepared(reading.frame, entry.duration, entry.depletion, entry.replaced)
    notes, groups, failures = list(reading.notes), {}, []
    if "error" in reading.frame and (vague := int((~(reading.frame["error"] > 0)).sum())):
        notes.append(f"Means with no error above 0 ({vague}) get the least of the others.")
    depletion = entry.depletion or "growth" in trials
    if not (replaced or depletion):
        notes.append(
            "Only `rogers` lets the prey run down, and no more can be eaten than were offered. "
            f"{option('depletion')} lets them run down in all responses; {option('replaced')} says "
            "that they were replaced."
        )
    for name, rows in tqdm(trials.groupby("group"), unit="group", disable=None, leave=False):
        try:
            with located(f"group {name}"):
                groups[name] = _group(rows, entry, replaced)
        except InputError as error:
            failures.append(error)
            notes.append(f"Not fitted: {error}")
    if not groups:
        raise failures[0]
    design = {"duration": entry.duration, "depletion": depletion, "replaced": replaced}
    head = {"format_version": FORMAT_VERSION, "title": Path(path).stem, "notes": notes}
    return {
        **head,
        **design,
        "file": Path(path).name,
        "roles": list(reading.roles),
        "groups": groups,
    }


def _compared(trials: pd.DataFrame, entry: FeedingEntry, replaced: bool) -> list[str]:
    unfit = {
        # It is then Rogers' equation, and would be counted twice.
        "holling2": entry.depletion or "growth" in trials,
        "rogers": replaced,
        INTERFERING: trials["predators"].nunique() < 2,
        **dict.fromkeys(DOMES, trials["offered"].nunique() < 3),
    }
    return entry.responses or [name for name in RESPONSES if not unfit.get(name)]


def _group(trials: pd.DataFrame, entry: FeedingEntry, replaced: bool) -> dict[str, Any]:
    names, noise = _compared(trials, entry, replaced), suitable_noise(trials, replaced, entry.noise)

    def fitted(noise: str) -> list[FeedingFit]:
        fits = [fit_response(name, trials, entry.depletion, replaced, noise) for name in names]
        return sorted(fits, key=lambda fit: round(fit.aicc, 6))

    fits, plain = fitted(noise), []
    wider = {plain: name for name, plain in OVERDISPERSED.items()}.get(noise)
    known = fits + (others := fitted(wider) if wider and entry.noise is None else [])
    if others and others[0].aicc < fits[0].aicc:
        fits, plain = others, fits
    tested = set(DOMES) & set(names) and len(trials) > 5
    designs = trials.groupby(["predators", "duration"]).size().nlargest(_MOST_DESIGNS).sort_index()
    offered = np.linspace(0, trials["offered"].max(), 101)[1:]
    dome = dome_test(trials, known, entry.depletion, replaced, noise) if tested else None
    # AICc alone takes a dome for the better curve too often.
    credible = [fit for fit in fits if fit.response not in DOMES or not dome or dome["p"] < 0.05]
    rows, best = _rows(fits, offered, intervals=True), (credible or fits)[0]
    curves = []
    for predators, duration in designs.index:
        design = {"predators": float(predators), "duration": float(duration)}
        low, high = best.band(offered, **design)
        eaten = best.eaten(offered, **design)
        lines = {"offered": offered, "eaten": eaten, "low": low, "high": high}
        curves.append(design | {name: line.tolist() for name, line in lines.items()})
    spare = max(1, best.degrees_of_freedom)
    return {
        **trials.drop(columns=["group", "trials"], errors="ignore").to_dict("list"),
        "noise": best.noise,
        "chosen": best.response,
        "fits": rows,
        "plain_fits": _rows(plain, offered, intervals=False),
        "curves": curves,
        "dome": dome,
        "lack_of_fit": _lack_of_fit(trials, best),
        "dispersion_p": float(chdtrc(spare, spare * best.dispersion)),
    }


def _rows(fits: list[FeedingFit], offered: Any, intervals: bool) -> list[dict[str, Any]]:
    ranges = [fit.intervals() if intervals else {} for fit in fits]  # which may improve a fit
    weights = akaike_weights([fit.aicc for fit in fits]) if fits else []
    return [
        {key: getattr(fit, key) for key in _SCORES}
        | {"intervals": ends, "curve": [offered.tolist(), fit.eaten(offered).tolist()]}
        | {"weight": weight, "noise": fit.noise}
        for fit, ends, weight in zip(fits, ranges, weights, strict=True)
    ]


def _lack_of_fit(trials: pd.DataFrame, fit: FeedingFit) -> dict[str, float] | None:
    """The F test of the means at each design against the scatter of its replicates."""
    residuals = pd.Series(fit.residuals(), trials.index)
    cells = residuals.groupby([trials[name] for name in ("offered", "predators", "duration")])
    between, within = cells.ngroups - len(fit.parameters), len(trials) - cells.ngroups
    pure = float(((residuals - cells.transform("mean")) ** 2).sum())
    if between < 1 or within < 3 or pure == 0:
        return None
    ratio = float((cells.mean() ** 2 * cells.size()).sum()) / between / (pure / within)
    return {"ratio": ratio, "p": float(fdtrc(between, within, ratio))}
