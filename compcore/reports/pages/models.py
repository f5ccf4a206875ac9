"""The page of one model, drawn from the files of its survey."""

import json
import shutil
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from compcore.outcomes.codes import DEGENERATE, UNDECIDED, regular
from compcore.outcomes.scenarios import Scenario, is_numbered
from compcore.plots.branches import bifurcation_diagram
from compcore.plots.layout import Drawing, both_formats, render
from compcore.plots.style import plain, symbol
from compcore.reports.figures.stored import draw_stored_map, draw_stored_portrait
from compcore.reports.pages.communities import write_community_page
from compcore.reports.pages.html import write_page
from compcore.reports.survey_entry import WIDE
from compcore.support.files import write_json

_EXTRAS = {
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
    if not survey["planar"]:
        write_community_page(survey, folder)
        return
    places, species, outcomes = survey["portraits"], list(survey["species"]), []
    drawings: list[Drawing] = [
        (
            _place(place),
            partial(draw_stored_portrait, data / "portraits" / name),
        )
        for name, place in places.items()
    ]
    columns = 2 if len(drawings) == 4 else 3
    render(drawings[:26], both_formats(folder / "portraits"), columns=columns)
    if found := survey["map"]:
        title = plain(textwrap.fill(survey["title"], 60))
        drawing = title, partial(draw_stored_map, data / "map")
        render([drawing], both_formats(folder / "map"), size=(5, 4.6))
        if level := found.get("orbits"):
            _draw_dynamics(data, folder, level)
        shares = {
            Scenario(*(row[key] for key in Scenario._fields)): row["share"]
            for row in found["scenarios"]
        }
        text = " ".join(_findings(found, shares))
        outcomes = list(_rows(found, shares, species, list(places)))
    else:
        text = f"At these parameters: {survey['found']['defaults']}. A map needs two parameters."
    values = {"text": text, "outcomes": outcomes, "numbered": is_numbered(species)}
    write_page(folder / "index.html", "model.html", **values, **survey)
    card = {"section": "Models", "title": survey["title"], "text": text}
    write_json(folder / "summary.json", card | {"image": "map.png" if found else "portraits.png"})


def _draw_dynamics(data: Path, folder: Path, level: Mapping[str, float]) -> None:
    drawings: list[Drawing] = [
        (title, partial(draw_stored_map, data / "map", quantity=quantity))
        for title, quantity in (("Period", "period"), ("Lyapunov exponent", "lyapunov_exponent"))
    ]
    render(drawings, both_formats(folder / "dynamics"), size=(6.7, 3.1))
    table, where = pd.read_csv(data / "orbits.csv"), _place(level)
    diagrams: list[Drawing] = [
        (where, partial(_draw_orbits, table, state)) for state in table.columns[2:4]
    ]
    render(diagrams, both_formats(folder / "orbits"), size=(6.7, 3))


def _draw_orbits(table: pd.DataFrame, state: str, ax: Axes) -> None:
    bifurcation_diagram(table, state, ax=ax, legend=False)


def _place(values: Mapping[str, float]) -> str:
    return ", ".join(f"{symbol(name)} = {value:g}" for name, value in values.items())


def _findings(found: Mapping[str, Any], shares: Mapping[Scenario, float]) -> Iterator[str]:
    undecided, degenerate = (shares.get(Scenario(code), 0.0) for code in (UNDECIDED, DEGENERATE))
    if undecided:
        amount = f"{undecided:.2%}" if undecided >= 1e-4 else "Under 0.01%"
        yield f"{amount} of the map is undecided, so each share may be larger by that much."
    if degenerate > WIDE:
        what = found["degeneracy"] or "not hyperbolic, or one of a continuum"
        yield f"On {degenerate:.1%} of the map an equilibrium is {what}."
    if not any(regular(scenario.outcome) for scenario in shares):
        return
    share = _between(found["coexistence"], found["coexistence_at_most"], 1)
    text = f"A stable coexistence state exists on {share} of the "
    text += "rest" if degenerate > WIDE else "map"
    if setting := found["classical_with"]:
        text += f"; in the classical model, on {found['classical']:.1%} (with "
        text += ", ".join(f"{name} = {value}" for name, value in setting.items()) + ")"
    yield text + "."
    if found.get("orbits") and found["persistence"] > found["coexistence_at_most"] + 1e-3:
        yield f"With fluctuations, both can persist on {found['persistence']:.1%}."
    for name, words in _EXTRAS.items():
        if total := sum(part for scenario, part in shares.items() if getattr(scenario, name) > 0):
            yield f"{words} on {_between(total, total + undecided, 1)} of the map."


def _rows(
    found: Mapping[str, Any],
    shares: Mapping[Scenario, float],
    species: Sequence[str],
    portraits: Sequence[str],
) -> Iterator[dict[str, str]]:
    letters = dict(zip(portraits, ascii_lowercase, strict=False))
    for scenario, share in shares.items():
        unknown = shares.get(Scenario(UNDECIDED), 0.0) * regular(scenario.outcome)
        named = found["degeneracy"] if scenario.outcome == DEGENERATE else None
        yield {
            "scenario": named.capitalize() if named else scenario.label(species),
            "share of the map": _between(share, share + unknown, 2),
            "portrait": letters.get(scenario.slug)
            or letters.get(scenario._replace(leaves_quadrant=0).slug, ""),
        }


def _between(low: float, high: float, decimals: int) -> str:
    ends = (
        f"{end:.{decimals}%}" if end >= 1e-3 or not end else f"{100 * end:.1g}%"
        for end in (low, high)
    )
    return " to ".join(dict.fromkeys(ends))
