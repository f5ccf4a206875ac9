"""The whole analysis of one model, as files: its map, a portrait of each scenario, its formulas."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from compcore.bifurcations.branches import branches
from compcore.bifurcations.curves import write_map
from compcore.bifurcations.plane import Plane
from compcore.flows.invasion import invasion_rates
from compcore.flows.portrait import portrait
from compcore.models.axes import spans_of
from compcore.models.model import Model
from compcore.models.provenance import FORMAT_VERSION
from compcore.outcomes.codes import METHODS, coexistence_bounds, outcome_name, regular
from compcore.outcomes.scenarios import Scenario, principal_scenarios, scenarios_in
from compcore.reports.community_survey import survey_communities
from compcore.reports.comparison import classical_comparison
from compcore.reports.exploring import explore_command
from compcore.reports.formulas import formulas_of
from compcore.reports.places import well_inside
from compcore.reports.survey_entry import WIDE, SurveyEntry
from compcore.support.files import write_json, write_text
from compcore.support.netcdf import write_dataset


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
        "discrete": model.discrete,
        "planar": model.planar,
        "species": model.species,
        "remarks": model.notes,
        "parameters": {
            n: v for n, v in (model.defaults | given).items() if n not in axes or len(axes) < 2
        },
        "map": None,
        "command": explore_command(model.name, spans_of(axes) * (len(axes) == 2), given),
    }
    places: dict[str, dict[str, float]] = {}
    if len(axes) == 2 and not model.planar:
        x, y = spans_of(axes)
        found, places = survey_communities(Plane(model, x, y, given, cycles=True), folder)
        summary["map"] = {"axes": axes, **found}
    elif len(axes) == 2:
        x, y = spans_of(axes)
        plane = Plane(model, x, y, given, cycles=True)
        cube = write_map(plane, plane.affordable(800), folder / "map")
        scenarios, ranks = scenarios_in(cube.data_vars)
        shares = dict(
            zip(scenarios, (np.bincount(ranks.ravel()) / ranks.size).tolist(), strict=True)
        )
        shown, ranks = principal_scenarios(cube.data_vars)
        for rank, scenario in enumerate(shown):
            if scenario and (regular(scenario.outcome) or shares[scenario] > WIDE):
                places[scenario.slug] = well_inside(plane, cube, ranks == rank)
        summary["map"] = {"axes": axes, **_describe(plane, cube, shares, classical)}
        if model.discrete and (cube["period"].values != 1).any():
            level = {y.name: float(f"{y.at(0.37):.2g}")}
            axis = {x.name: x.centres(300)}
            table = branches(model, {**axis, **level, **given}, cycles=True)
            write_text(folder / "orbits.csv", table.to_csv(index=False))
            summary["map"]["orbits"] = level
    places, summary["found"], summary["invasions"] = places or {"defaults": {}}, {}, {}
    for name, place in places.items():
        picture = portrait(model, given | place)
        write_dataset(picture, folder / "portraits" / f"{name}.nc")
        summary["found"][name] = f"{picture.attrs['scenario']} ({picture.attrs['method']})"
        if not model.planar:
            continue
        rates = invasion_rates(model, given | place)
        summary["invasions"][name] = [
            [row.invader, row.residents, None if np.isnan(row.rate) else f"{row.rate:.3g}"]
            for row in rates.itertuples()
            if row.residents
        ]
        # Every outcome of a map has a portrait under its own name.
        plain = folder / "portraits" / f"{outcome_name(picture.attrs['outcome'])}.nc"
        if place and plain.stem not in places and not plain.exists():
            write_dataset(picture, plain)
    formulas, notes = formulas_of(model, given, list(axes))
    write_text(
        folder / "formulas.txt", "".join(f"{name}:\n{text}\n\n" for name, text, _ in formulas)
    )
    write_text(
        folder / "formulas.tex", "".join(f"% {name}\n\\[ {tex} \\]\n" for name, _, tex in formulas)
    )
    summary |= {"portraits": places, "formulas": [row[:2] for row in formulas], "notes": notes}
    write_json(folder / "analysis.json", summary)


def _describe(
    plane: Plane, cube: xr.Dataset, shares: Mapping[Scenario, float], classical: Model
) -> dict[str, Any]:
    outcome, comparison = cube["outcome"].values, classical_comparison(plane, classical)
    codes, counts = np.unique(outcome, return_counts=True)
    bounds = coexistence_bounds(outcome)
    searched = [name for name in ("stable_cycles", "unbounded_growth") if cube[name].ndim]
    moving = sum(share for scenario, share in shares.items() if scenario.coexistence)
    return {
        "shares": {outcome_name(c): n / outcome.size for c, n in zip(codes, counts, strict=True)},
        "scenarios": [{**s._asdict(), "share": share} for s, share in shares.items()],
        "coexistence": bounds[0],
        "coexistence_at_most": bounds[1],
        "persistence": moving,
        "classical": comparison and comparison.coexistence,
        "classical_with": comparison and comparison.setting,
        "known_by": [METHODS[k] for k in np.unique(cube["known_by"].values)],
        "searched": searched,
        **{key: cube.attrs.get(key) for key in ("method", "threshold_method", "degeneracy")},
    }
