"""The page of one model, drawn from the files of its survey."""

import json
import math
import shutil
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from compcore.models.species import SpeciesPool, listed
from compcore.outcomes.codes import DEGENERATE
from compcore.outcomes.wording import is_numbered
from compcore.plots.branches import bifurcation_diagram
from compcore.plots.layout import Drawing, both_formats, render
from compcore.plots.style import plain, symbol
from compcore.reports.figures.stored import draw_stored_map, draw_stored_portrait
from compcore.reports.figures.views import draw_views
from compcore.reports.pages.html import write_page
from compcore.reports.survey_entry import WIDE
from compcore.support.files import write_json
from compcore.support.netcdf import read_dataset

_ALSO = {
    "stable_cycles": "Both species can cycle",
    "irregular_coexistence": "Both can persist irregularly",
    "first_fluctuates": "The first species can fluctuate alone",
    "second_fluctuates": "The second can fluctuate alone",
    "leaves_quadrant": "Some orbits leave the positive quadrant",
    "all_die_out": "Both can die out",
    "unbounded_growth": "Populations can grow without bound",
}


def write_model_page(data: Path, folder: Path) -> None:
    shutil.copytree(data, folder, dirs_exist_ok=True)
    survey = json.loads((data / "analysis.json").read_text(encoding="utf-8"))
    pool, places = SpeciesPool.of(survey["equations"], survey["species"]), survey["portraits"]
    marks = dict(zip(places, ascii_lowercase, strict=False))
    points = [_point(survey, name, mark, folder) for name, mark in marks.items()]
    if survey["planar"]:
        drawings: list[Drawing] = [
            (_place(places[name]), partial(draw_stored_portrait, folder / "portraits" / name))
            for name in marks
        ]
        render(drawings, both_formats(folder / "portraits"), columns=2 if len(marks) == 4 else 3)
    rows, image = [], points[0]["figure"] or "portraits"
    if found := survey["map"]:
        _draw_maps(folder, survey["title"], found, pool)
        text, rows, image = " ".join(_findings(found, pool)), list(_rows(found, marks)), "map"
    else:
        text = f"At these parameters: {survey['found']['defaults']}. A map needs two parameters."
    values = {"text": text, "rows": rows, "points": points, "numbered": is_numbered(pool.species)}
    resources = pool.states_in(pool.resources)
    values["percent"] = _percent
    write_page(folder / "index.html", "model.html", **values, **survey, resources=resources)
    card = {"section": "Models", "title": survey["title"], "text": text, "image": f"{image}.png"}
    write_json(folder / "summary.json", card)


def _point(survey: Mapping[str, Any], name: str, mark: str, folder: Path) -> dict[str, Any]:
    """What the page says of it. Where no portrait can show it, it gets a figure of its own."""
    stored, figure = read_dataset(folder / "portraits" / f"{name}.nc"), ""
    if "equilibria_method" in stored.attrs:
        draw_views(stored, both_formats(folder / (figure := f"portraits/{name}")))
    others = {
        "orbits leave the region": survey["leaving"][name],
        "unsettled": survey["unsettled"][name],
    }
    ends = [
        [what, None, None, share] for what, share in others.items() if share or what == "unsettled"
    ]
    return {
        "name": name,
        "mark": mark,
        "figure": figure,
        "place": ", ".join(
            f"{key} = {value:g}" for key, value in survey["portraits"][name].items()
        ),
        "method": stored.attrs.get("equilibria_method"),
        "averaged": stored.attrs.get("averaged"),
        "shaded": "season_end" in stored and len({0, *stored["season_end"].values}) > 2,
        "attractors": [
            {"attractor": words, "period": period or "", "largest Lyapunov exponent": rate or ""}
            | {"share of starts": _percent(share, 1)}
            for words, period, rate, share in survey["attractors"][name] + ends
        ],
        "invasions": [
            {"invader": invader, "residents": listed(residents) or "none", "rate": rate or "none"}
            for invader, residents, rate in survey["invasions"][name]
        ],
    }


def _draw_maps(folder: Path, title: str, found: Mapping[str, Any], pool: SpeciesPool) -> None:
    draw = partial(draw_stored_map, folder / "map")
    if found.get("averaged") is None:
        render(
            [(plain(textwrap.fill(title, 60)), draw)], both_formats(folder / "map"), size=(5.4, 4.6)
        )
    else:
        constant = "Averaged over the period", partial(draw_stored_map, folder / "averaged")
        render([("With seasons", draw), constant], both_formats(folder / "map"), size=(6.7, 3.4))
    if "orbits" in found:
        drawings: list[Drawing] = [
            (name.capitalize().replace("_", " "), partial(draw, quantity=name))
            for name in ("period", "lyapunov_exponent")
        ]
        render(drawings, both_formats(folder / "dynamics"), size=(6.7, 3.1))
        _draw_line(folder / "orbits", pool.states, found["orbits"])
    if "level" in found:
        _draw_line(folder / "branches", pool.states, found["level"])


def _draw_line(stem: Path, states: Sequence[str], level: Mapping[str, float]) -> None:
    def draw(state: str, ax: Axes) -> None:
        bifurcation_diagram(table, state, ax=ax, legend=False)

    table = pd.read_csv(stem.with_suffix(".csv"), keep_default_na=False, na_values=[""])
    drawings: list[Drawing] = [(_place(level), partial(draw, state)) for state in states]
    columns = 2 if len(states) in (2, 4) else 3
    size = (
        6.7 if len(states) > 1 else 4.2,
        (3 if len(states) == 2 else 2.3) * math.ceil(len(states) / columns),
    )
    render(drawings, both_formats(stem), columns=columns, size=size)


def _place(values: Mapping[str, float]) -> str:
    return ", ".join(f"{symbol(name)} = {value:g}" for name, value in values.items())


def _findings(found: Mapping[str, Any], pool: SpeciesPool) -> Iterator[str]:
    undecided, degenerate, seasonal = found["undecided"], found["degenerate"], "error" in found
    if undecided:
        amount = f"{undecided:.2%}" if undecided >= 1e-4 else "Under 0.01%"
        yield f"{amount} of the map is undecided, so each share may be larger by that much."
    if degenerate > WIDE:
        what = found["degeneracy"] or "not hyperbolic, or one of a continuum"
        yield f"On {degenerate:.1%} of the map an equilibrium is {what}."
    if all(row["doubt"] for row in found["scenarios"]):
        return
    who = {1: pool.species[0], 2: "both species"}.get(len(pool.species), "all species")
    what = f"periodic solution with {who}" if seasonal else f"state with {who}"
    what = "coexistence state" if pool.plain and not seasonal else what
    share = _between(found["coexistence"], found["coexistence_at_most"], 1)
    text = f"A stable {what} exists on {share} of the {'rest' if degenerate > WIDE else 'map'}"
    if setting := found["classical_with"]:
        text += f"; in the classical model, on {found['classical']:.1%} (with "
        text += ", ".join(f"{name} = {value}" for name, value in setting.items()) + ")"
    yield text + "."
    if found["persistence"] > found["coexistence_at_most"] + 1e-3:
        yield f"With fluctuations, {who} can persist on {found['persistence']:.1%}."
    if found["heteroclinic"]:
        yield f"On {found['heteroclinic']:.1%}, orbits tend to a heteroclinic cycle."
    for name, words in _ALSO.items():
        if total := sum(row["share"] for row in found["scenarios"] if row.get(name)):
            yield f"{words} on {_between(total, total + undecided, 1)} of the map."
    if seasonal:
        if found["averaged"] is None:
            yield f"The averaged model is left out: {found['no_average']}"
        else:
            yield f"In the averaged model, {who} can persist on {found['averaged']:.1%}."
        yield f"All is numerical, with an error of about {found['error']:.0e} in one period."
    if found["unsettled_cells"] > WIDE:
        yield f"On {found['unsettled_cells']:.1%} of the map, some starts reached nothing listed."


def _rows(found: Mapping[str, Any], marks: Mapping[str, str]) -> Iterator[dict[str, str]]:
    for row in found["scenarios"]:
        named = found["degeneracy"] if row["doubt"] == DEGENERATE else None
        most = row["share"] + found["undecided"] * (not row["doubt"])
        yield {
            "scenario": named.capitalize() if named else row["label"],
            "share of the map": _between(row["share"], most, 2),
            "point": marks.get(row["place"], ""),
        }


def _between(low: float, high: float, decimals: int) -> str:
    return " to ".join(dict.fromkeys(_percent(end, decimals) for end in (low, high)))


def _percent(share: float, decimals: int) -> str:
    return f"{share:.{decimals}%}" if share >= 1e-3 or not share else f"{100 * share:.1g}%"
