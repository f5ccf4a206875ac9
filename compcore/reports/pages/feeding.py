"""The page of a set of feeding trials."""

import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from compcore.plots.fits import feeding_trials
from compcore.plots.layout import both_formats, render
from compcore.plots.style import plain
from compcore.reports.pages.html import number, write_page
from compcore.support.files import write_json


def write_feeding_page(analysis: Mapping[str, Any], folder: Path) -> None:
    write_json(folder / "analysis.json", analysis)
    groups = analysis["groups"]
    drawings = [
        (plain(name[:40]), partial(_draw, group)) for name, group in list(groups.items())[:12]
    ]
    size = (6.7, 3 * math.ceil(len(drawings) / 2))
    render(drawings, both_formats(folder / "responses"), columns=2, size=size)
    bests = {name: group["fits"][0] for name, group in groups.items()}
    text = " ".join(
        f"{name}: {b['response']} has the AICc weight {b['weight']:.2f}."
        for name, b in bests.items()
    )
    tables = {name: list(map(_row, group["fits"])) for name, group in groups.items()}
    write_page(folder / "index.html", "feeding.html", text=text, tables=tables, **analysis)
    card = {"section": "Fits to data", "title": analysis["title"], "text": text}
    write_json(folder / "summary.json", card | {"image": "responses.png"})


def _draw(group: Mapping[str, Any], ax: Axes) -> None:
    feeding_trials(group, ax=ax)


def _row(fit: Mapping[str, Any]) -> dict[str, Any]:
    estimates = (
        f"{name} = {number(value)} ({' to '.join(map(number, fit['intervals'][name]))})"
        for name, value in fit["parameters"].items()
    )
    scores = {key: fit[key] for key in ("weight", "log_likelihood", "dispersion", "converged")}
    return {
        "response": fit["response"],
        "estimates": "; ".join(estimates),
        "AICc": fit["aicc"],
        **scores,
    }
