"""The whole analysis of one model, as files: its map, a portrait of each scenario, its formulas."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from compcore.analysis.attractors import phase_space
from compcore.analysis.invasion import invasion_table
from compcore.analysis.portraits.portrait import portrait_of
from compcore.bifurcations.plane import Plane
from compcore.models.axes import spans_of
from compcore.models.model import Model
from compcore.models.provenance import FORMAT_VERSION
from compcore.outcomes.codes import outcome_name
from compcore.outcomes.wording import described
from compcore.reports.chance import chance_in
from compcore.reports.exploring import explore_command
from compcore.reports.formulas import formulas_of
from compcore.reports.map_survey import Places, survey_map
from compcore.reports.survey_entry import SurveyEntry
from compcore.support.files import write_json, write_text
from compcore.support.netcdf import write_dataset
from compcore.support.threads import run_tasks


def survey_model(model: Model, entry: SurveyEntry, classical: Model, folder: Path) -> None:
    """The model's map is set beside that of `classical`, if it contains that model."""
    axes: Mapping[str, Any] = entry.axes or model.definition.axes
    given = entry.parameters
    summary: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "name": model.name,
        "title": model.title,
        "description": model.definition.description,
        "equations": model.equations,
        "understood": model.definition.understood,
        **{"discrete": model.discrete, "planar": model.planar},
        "species": model.species,
        "remarks": model.notes,
        **chance_in(model.definition),
        "parameters": {
            n: v for n, v in (model.defaults | given).items() if n not in axes or len(axes) < 2
        },
        "map": None,
        "command": explore_command(model.name, spans_of(axes) * (len(axes) == 2), given),
    }
    places: Places = {}
    if len(axes) == 2:
        x, y = spans_of(axes)
        found, places = survey_map(Plane(model, x, y, given, cycles=True), classical, folder)
        summary["map"] = {"axes": axes, **found}
    places = places or {"defaults": {}}
    looks = run_tasks(lambda place: _look(model, given | place), list(places.values()), None)
    for (name, place), (picture, outcome, about) in zip(places.items(), looks, strict=True):
        write_dataset(picture, folder / "portraits" / f"{name}.nc")
        # Every outcome of a planar map has a portrait under its own name.
        plain = folder / "portraits" / f"{outcome}.nc"
        if place and "attractor" in picture and plain.stem not in places and not plain.exists():
            write_dataset(picture, plain)
        for key, value in about.items():
            summary.setdefault(key, {})[name] = value
    formulas, notes = formulas_of(model, given, list(axes))
    write_text(
        folder / "formulas.txt", "".join(f"{name}:\n{text}\n\n" for name, text, _ in formulas)
    )
    write_text(
        folder / "formulas.tex", "".join(f"% {name}\n\\[ {tex} \\]\n" for name, _, tex in formulas)
    )
    summary |= {"portraits": places, "formulas": [row[:2] for row in formulas], "notes": notes}
    write_json(folder / "analysis.json", summary)


def _look(model: Model, parameters: Mapping[str, Any]) -> tuple[xr.Dataset, str, dict[str, Any]]:
    """The portrait of one point, its outcome, and what the page says of it."""
    space = phase_space(model, parameters)
    picture = portrait_of(space)
    if "invasions" in picture.attrs:
        rates = json.loads(picture.attrs["invasions"])
    else:
        rates = invasion_table(space)[["invader", "residents", "rate"]].to_numpy().tolist()
    attractors = [
        [described(model.pool, a), _digits(a.period, 4), _digits(a.lyapunov_exponent, 3), share]
        for a, share in zip(space.attractors, space.shares, strict=True)
    ]
    about: dict[str, Any] = {"found": f"{space.words} ({space.method})", "attractors": attractors}
    about["invasions"] = [[*who, _digits(rate, 3)] for *who, rate in rates]
    about |= {"unsettled": space.unsettled, "leaving": space.leaving}
    return picture, outcome_name(space.equilibria.outcome), about


def _digits(value: float, count: int) -> str | None:
    return None if np.isnan(value) else f"{value:.{count}g}"
