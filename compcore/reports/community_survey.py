"""The map and the chosen points of a model beyond two single states."""

from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from compcore.bifurcations.branches import branches
from compcore.bifurcations.curves import write_map
from compcore.bifurcations.plane import Plane
from compcore.models.averages import require_mean
from compcore.models.grid import parameter_point
from compcore.outcomes.codes import CERTIFIED, METHODS
from compcore.outcomes.communities import HETEROCLINIC, RESTING, outlooks_in
from compcore.outcomes.scenarios import scenarios_in
from compcore.reports.places import well_inside
from compcore.reports.survey_entry import WIDE
from compcore.support.errors import InputError
from compcore.support.files import write_text

_MOST_PLACES = 8


def survey_communities(
    plane: Plane, folder: Path
) -> tuple[dict[str, Any], dict[str, dict[str, float]]]:
    """What the page says of the map, and a point in each of the largest scenarios."""
    cube, roster = write_map(plane, plane.affordable(300), folder / "map"), plane.model.roster
    outlooks, ranks = outlooks_in(cube.data_vars)
    shares, places, rows = (
        np.bincount(ranks.ravel()) / ranks.size,
        dict[str, dict[str, float]](),
        [],
    )
    for rank in np.argsort(-shares, kind="stable"):
        outlook, name = outlooks[rank], ""
        wide = shares[rank] > (WIDE if outlook.degenerate else 1e-3)
        if wide and len(places) < _MOST_PLACES:
            name = f"{len(places) + 1}_{outlook.slug(roster)[:60]}"
            places[name] = well_inside(plane, cube, ranks == rank)
        rows.append({"scenario": outlook.words(roster), "share": shares[rank], "place": name})
    lasting = np.array([outlook.coexistence(roster) for outlook in outlooks])
    resting = [
        outlook._replace(ends=tuple(e for e in outlook.ends if e[1] == RESTING)).coexistence(roster)
        for outlook in outlooks
    ]
    turning = [any(way == HETEROCLINIC for _, way, _ in outlook.ends) for outlook in outlooks]
    return {
        "scenarios": rows,
        "coexistence": shares[resting].sum(),
        "persistence": shares[lasting].sum(),
        "heteroclinic": shares[turning].sum(),
        "degenerate": shares[[outlook.degenerate for outlook in outlooks]].sum(),
        "certified": float((cube["known_by"] == METHODS.index(CERTIFIED)).mean()),
        "cells": len(ranks),
        **(_beside_average(plane, cube, folder) if plane.model.calendar else {}),
        "level": _write_branches(plane, cube, folder),
    }, places


def _beside_average(plane: Plane, cube: xr.Dataset, folder: Path) -> dict[str, Any]:
    found = {"error": float(cube["error"].max())}
    try:
        for x, y in product(*(span.centres(3) for span in (plane.x, plane.y))):
            point = {**plane.parameters, plane.x.name: x, plane.y.name: y}
            require_mean(plane.model.definition, parameter_point(plane.model.definition, point))
        constant = replace(plane, model=plane.model.averaged)
        write_map(constant, constant.affordable(200), folder / "averaged")
        other = constant.cube(cube.sizes[plane.x.name])  # the same cells, for a fair comparison
    except InputError as error:
        return found | {"averaged": None, "no_average": str(error)}
    if constant.model.planar:
        scenarios, ranks = scenarios_in(other.data_vars)
        lasting = [scenario.coexistence for scenario in scenarios]
    else:
        outlooks, ranks = outlooks_in(other.data_vars)
        lasting = [outlook.coexistence(plane.model.roster) for outlook in outlooks]
    return found | {"averaged": float(np.array(lasting)[ranks].mean())}


def _write_branches(plane: Plane, cube: xr.Dataset, folder: Path) -> dict[str, float]:
    """Along the row of the map that has the most kinds of sinks."""
    sinks = cube["stable_equilibria"].values
    variety = np.array([len(np.unique(sinks[:, j], axis=0)) for j in range(sinks.shape[1])])
    rows = np.flatnonzero(variety == variety.max())
    level = {plane.y.name: float(f"{cube[plane.y.name].values[rows[len(rows) // 2]]:.3g}")}
    cells = 120 if (cube["known_by"] == METHODS.index(CERTIFIED)).any() else 60
    axis = {plane.x.name: plane.x.centres(cells)}
    table = branches(plane.model, {**axis, **level, **plane.parameters}, cycles=plane.model.stepped)
    write_text(folder / "branches.csv", table.to_csv(index=False))
    return level
