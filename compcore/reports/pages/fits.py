"""The page of a fitted data set, drawn from the files of its analysis."""

import json
import math
import re
import shutil
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import xarray as xr
from matplotlib.axes import Axes

from compcore.outcomes.codes import named_outcome
from compcore.outcomes.scenarios import Scenario
from compcore.plots.fits import draw_cloud, draw_counts, residuals, trajectories
from compcore.plots.layout import Drawing, both_formats, render
from compcore.plots.portraits import phase_portrait
from compcore.plots.style import plain
from compcore.reports.figures.stored import draw_stored_map
from compcore.reports.pages.html import number, write_page
from compcore.support.files import write_csv, write_json
from compcore.support.netcdf import read_dataset

MOST_SERIES_DRAWN = 11
NOISE_WORDS = {
    "lognormal": "log-normal",
    "negative_binomial": "negative-binomial",
    "poisson": "Poisson",
}


def write_fit_page(data: Path, folder: Path, title: str | None = None) -> None:
    """Copy the analysis in `data` to `folder`, and add its figures and index.html."""
    shutil.copytree(data, folder, dirs_exist_ok=True)
    analysis = json.loads((data / "analysis.json").read_text(encoding="utf-8"))
    if title is not None:
        analysis["title"] = title
        write_json(folder / "analysis.json", analysis)
    sections = [_section(analysis, noise, folder) for noise in analysis["fits"]]
    rows = [{"noise": s["noise"], **row} for s in sections for row in s["comparison"]]
    write_csv(folder / "comparison.csv", rows)
    text = findings(analysis)
    write_page(folder / "index.html", "fit.html", findings=text, sections=sections, **analysis)
    first = sections[0]
    image = f"{first['noise']}/{'outcome' if first['has_outcome'] else 'trajectories'}.png"
    card = {"section": "Fits to data", "title": analysis["title"], "text": " ".join(text)}
    write_json(folder / "summary.json", card | {"image": image})


def findings(analysis: Mapping[str, Any]) -> list[str]:
    """What the fits say, in sentences."""
    sentences, bests = [], {noise: rows[0] for noise, rows in analysis["fits"].items()}
    for noise, best in bests.items():
        sentence = f"With {NOISE_WORDS.get(noise, noise)} noise, {best['model']} "
        sentence += f"has the AICc weight {best['weight']:.2f}"
        if best["outcome"]:
            share = best["shares"].get(best["outcome"], 0)
            sentence += f" and predicts “{_words(best['outcome'], analysis)}”"
            sentence += f", as do {share:.0%} of the bootstrap draws"
        sentences.append(
            sentence + ("." if best["converged"] else ", but that fit did not converge.")
        )
    outcomes = {best["outcome"] for best in bests.values()}
    if len(outcomes) > 1:
        sentences.insert(0, "The predicted outcome depends on the noise that is assumed.")
    if outcomes == {None}:
        sentences.append("Without a mixture, the data say nothing about competition.")
    if {"normal", "lognormal"} <= bests.keys():
        gap = bests["normal"]["aicc"] - bests["lognormal"]["aicc"]
        if math.isfinite(gap):
            better = "log-normal" if gap > 0 else "normal"
            sentences.append(
                f"Of normal and log-normal noise, AICc favours {better} by {abs(gap):.1f}."
            )
    return sentences


def _words(outcome: str, analysis: Mapping[str, Any]) -> str:
    words = Scenario(named_outcome(outcome)).label().lower()
    return re.sub(r"species (\d)", lambda match: analysis["species"][int(match[1]) - 1], words)


def _section(analysis: Mapping[str, Any], noise: str, folder: Path) -> dict[str, Any]:
    rows = analysis["fits"][noise]
    outcomes = sorted({name for row in rows for name in row["shares"]}, key=named_outcome)
    _draw(folder / noise, rows[0]["model"], bool(rows[0]["outcome"]))
    return {
        "noise": noise,
        "words": NOISE_WORDS.get(noise, noise),
        "best": rows[0]["model"],
        "has_outcome": bool(rows[0]["outcome"]),
        "comparison": [
            {
                "model": row["model"],
                "AICc": row["aicc"],
                "weight": row["weight"],
                "log-likelihood": row["log_likelihood"],
                "RSS": row["rss"],
                "converged": row["converged"],
                "outcome": _words(row["outcome"], analysis) if row["outcome"] else "",
            }
            for row in rows
        ],
        "shares": [
            {
                "model": row["model"],
                **{_words(o, analysis): f"{row['shares'].get(o, 0):.1%}" for o in outcomes},
                "failed refits": row["failed_draws"],
            }
            for row in rows
        ],
        "tests": [
            {
                "model": row["model"],
                "hypothesis": " = ".join([*t["parameters"], "0"]),
                "likelihood ratio": t["statistic"],
                "p": t["p"],
            }
            for row in rows
            for t in row["tests"]
        ],
        "models": [
            {
                "name": row["model"],
                "notes": row["notes"],
                "rows": list(map(_estimate, row["parameters"])),
            }
            for row in rows
        ],
    }


def _estimate(parameter: Mapping[str, Any]) -> dict[str, Any]:
    ranges = {
        f"95 % {kind} interval": " to ".join(map(number, parameter.get(kind, ())))
        for kind in ("profile", "bootstrap")
    }
    return {
        "parameter": parameter["name"],
        "value": parameter["value"],
        **ranges,
        "": parameter["role"],
    }


def _draw(folder: Path, model: str, has_outcome: bool) -> None:
    fit = read_dataset(folder / f"{model}.nc")
    drawings: list[Drawing] = [
        (plain(name[:40]), partial(_series, fit, name))
        for name in fit["series"].values[:MOST_SERIES_DRAWN]
    ]
    drawings.append(("Residuals", lambda ax: residuals(fit, ax=ax)))
    columns = 2 if len(drawings) <= 4 else 3
    size = (6.7, 2.3 * math.ceil(len(drawings) / columns))
    render(drawings, both_formats(folder / "trajectories"), columns=columns, size=size)
    if has_outcome:
        drawings = [("The fitted portrait", partial(_portrait, fit, folder))]
        if (folder / "map.nc").exists():
            drawings.insert(0, ("Bootstrap draws", partial(_cloud, fit, folder)))
        render(drawings, both_formats(folder / "outcome"), size=(6.7, 3.4))


def _series(fit: xr.Dataset, name: str, ax: Axes) -> None:
    trajectories(fit, [name], ax=ax)


def _cloud(fit: xr.Dataset, folder: Path, ax: Axes) -> None:
    x, y = draw_stored_map(folder / "map", ax)
    draw_cloud(fit, x, y, ax=ax)


def _portrait(fit: xr.Dataset, folder: Path, ax: Axes) -> None:
    picture = read_dataset(folder / "best.portrait.nc")
    draw_counts(fit, picture.attrs["scales"], ax=phase_portrait(picture, ax=ax, legend=False))
