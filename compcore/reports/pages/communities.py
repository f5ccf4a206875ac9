"""The page of a model beyond two single states."""

import json
import math
import textwrap
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr
from matplotlib.axes import Axes

from compcore.models.roster import Roster, listed
from compcore.plots.branches import bifurcation_diagram
from compcore.plots.layout import Drawing, both_formats, render
from compcore.plots.style import plain, symbol
from compcore.plots.views import attractor_words
from compcore.reports.figures.stored import draw_stored_map
from compcore.reports.figures.views import draw_views
from compcore.reports.pages.html import number, write_page
from compcore.reports.survey_entry import WIDE
from compcore.support.files import write_json
from compcore.support.netcdf import read_dataset


def write_community_page(survey: Mapping[str, Any], folder: Path) -> None:
    """`folder` has the files of the survey."""
    roster, points = Roster.of(survey["equations"], survey["species"]), []
    for name, place in survey["portraits"].items():
        views = read_dataset(folder / "portraits" / f"{name}.nc")
        draw_views(views, both_formats(folder / "portraits" / name))
        points.append(
            {
                "name": name,
                "place": ", ".join(f"{key} = {value:g}" for key, value in place.items()),
                "scenario": views.attrs["scenario"],
                "method": views.attrs["equilibria_method"],
                "averaged": views.attrs.get("averaged"),
                "shaded": len({0, *views["season_end"].values}) > 2 if "season_end" in views else 0,
                "attractors": list(_attractors(views)),
                "invasions": [
                    {
                        "invader": invader,
                        "residents": listed(residents) or "none",
                        "rate": number(rate, 3),
                    }
                    for invader, residents, rate in json.loads(views.attrs["invasions"])
                ],
            }
        )
    if found := survey["map"]:
        drawing = (
            plain(textwrap.fill(survey["title"], 60)),
            partial(draw_stored_map, folder / "map"),
        )
        if found.get("averaged") is None:
            render([drawing], both_formats(folder / "map"), size=(5.6, 4.6))
        else:
            constant = "Averaged over the period", partial(draw_stored_map, folder / "averaged")
            render(
                [("With seasons", drawing[1]), constant],
                both_formats(folder / "map"),
                size=(6.7, 3.4),
            )
        _draw_branches(folder, roster, found["level"])
        text = " ".join(_findings(found, roster))
    else:
        text = f"At these parameters: {survey['found']['defaults']}. A map needs two parameters."
    rows = [
        {
            "scenario": row["scenario"],
            "share of the map": f"{row['share']:.2%}",
            "point": row["place"].partition("_")[0],
        }
        for row in (found["scenarios"] if found else ())
    ]
    resources = roster.states_in(roster.resources)
    values = {"text": text, "rows": rows, "points": points, "resources": resources}
    write_page(folder / "index.html", "communities.html", **values, **survey)
    card = {"section": "Models", "title": survey["title"], "text": text}
    write_json(
        folder / "summary.json", card | {"image": "map.png" if found else "portraits/defaults.png"}
    )


def _attractors(views: xr.Dataset) -> Iterator[dict[str, str]]:
    for k in range(views.sizes["attractor_index"]):
        period, exponent = (
            float(views[name][k]) for name in ("attractor_period", "lyapunov_exponent")
        )
        yield {
            "attractor": attractor_words(views, k),
            "period": "" if math.isnan(period) else number(period, 4),
            "largest Lyapunov exponent": "" if math.isnan(exponent) else number(exponent, 3),
            "share of starts": f"{float(views['share'][k]):.0%}",
        }


def _draw_branches(folder: Path, roster: Roster, level: Mapping[str, float]) -> None:
    def draw(state: str, ax: Axes) -> None:
        bifurcation_diagram(table, state, ax=ax, legend=False)

    table = pd.read_csv(folder / "branches.csv", keep_default_na=False, na_values=[""])
    title = ", ".join(f"{symbol(name)} = {value:g}" for name, value in level.items())
    drawings: list[Drawing] = [(title, partial(draw, state)) for state in roster.states]
    columns = 2 if len(drawings) == 4 else 3
    size = 6.7 if len(drawings) > 1 else 4.2, 2.3 * math.ceil(len(drawings) / columns)
    render(drawings, both_formats(folder / "branches"), columns=columns, size=size)


def _findings(found: Mapping[str, Any], roster: Roster) -> Iterator[str]:
    who = {1: roster.species[0], 2: "both species"}.get(len(roster.species), "all species")
    what = "periodic solution" if "error" in found else "state"
    yield f"A stable {what} with {who} exists on {found['coexistence']:.1%} of the map."
    if found["persistence"] > found["coexistence"] + 1e-3:
        yield f"With fluctuations, that is {found['persistence']:.1%}."
    if found["heteroclinic"]:
        yield f"On {found['heteroclinic']:.1%}, orbits tend to a heteroclinic cycle."
    if found["degenerate"] > WIDE:
        yield f"On {found['degenerate']:.1%} an equilibrium is not hyperbolic, or not isolated."
    if "error" in found:
        if found["averaged"] is None:
            yield f"The averaged model is left out: {found['no_average']}"
        else:
            yield f"In the averaged model, {who} can persist on {found['averaged']:.1%}."
        yield f"All is numerical, with an error of about {found['error']:.0e} in one period."
    elif found["certified"] in (0, 1):
        yield "The equilibria are " + (
            "certified in every cell."
            if found["certified"]
            else "numerical, so some may be missing."
        )
    else:
        share = f"{math.floor(1e4 * found['certified']) / 100:g}%"
        yield f"The equilibria are certified in {share} of the cells, and numerical in the rest."
