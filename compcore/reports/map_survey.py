"""The map of a model's survey, what its page says of it, and a point in each large scenario."""

from collections import Counter
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from compcore.bifurcations.branches import branches
from compcore.bifurcations.curves import write_map, write_with_curves
from compcore.bifurcations.plane import Plane
from compcore.dynamics.choice import dynamics_of
from compcore.models.averages import require_mean
from compcore.models.grid import parameter_point
from compcore.models.model import Model
from compcore.outcomes.attractors import EQUILIBRIUM, HETEROCLINIC
from compcore.outcomes.codes import CERTIFIED, DEGENERATE, METHODS, UNDECIDED, outcome_name
from compcore.outcomes.communities import BY_KIND
from compcore.outcomes.scenarios import Scenario
from compcore.outcomes.stored import principal, regrouped, scenarios_in
from compcore.outcomes.two_species import encode
from compcore.outcomes.wording import label, slug, words
from compcore.reports.comparison import classical_comparison
from compcore.reports.places import well_inside
from compcore.reports.survey_entry import WIDE
from compcore.support.errors import InputError
from compcore.support.files import write_text
from compcore.support.threads import run_tasks

Places = dict[str, dict[str, float]]
_MOST_VIEWS, _FEW_CELLS = 8, 1e-3  # points with a figure each, and the share that gets none


def survey_map(plane: Plane, classical: Model, folder: Path) -> tuple[dict[str, Any], Places]:
    """The map is set beside that of `classical`, if the model contains that one."""
    cube, pool = plane.cube(plane.affordable(800)), plane.model.pool
    # Each of these follows a few orbits at a time, which would leave the other cores idle.
    parts = [_with_curves, _along_a_line, *[_beside_average] * ("error" in cube.data_vars)]
    extras = run_tasks(lambda part: part(plane, cube.copy(), folder), parts, None)
    scenarios, ranks = scenarios_in(cube)
    shares = dict(zip(scenarios, (np.bincount(ranks.ravel()) / ranks.size).tolist(), strict=True))
    shown, ranks = regrouped(scenarios, ranks, Scenario.staying)
    sizes = dict(zip(shown, np.bincount(ranks.ravel()) / ranks.size, strict=True))
    chosen = [s for s in principal(shown, ranks) if not s.doubt or sizes[s] > WIDE]
    if plane.model.planar:
        names, comparison = {s: slug(s) for s in chosen}, classical_comparison(plane, classical)
    else:
        largest = sorted((s for s in chosen if sizes[s] > _FEW_CELLS), key=lambda s: -sizes[s])
        names = {s: f"{k}_{slug(s)}" for k, s in enumerate(largest[:_MOST_VIEWS], 1)}
        comparison = None
        shares = dict(Counter(shares).most_common())

    def total(holds: Any) -> float:
        return float(sum(share for scenario, share in shares.items() if holds(scenario)))

    rows = [
        {"scenario": words(s), "label": label(s), "doubt": s.doubt, "share": share}
        | {"place": names.get(s.staying(), ""), **dict.fromkeys(s.flags, 1)}
        | (encode(s) if pool.paired else {})
        for s, share in shares.items()
    ]
    degenerate, undecided = (
        total(lambda s, c=code: s.doubt == c) for code in (DEGENERATE, UNDECIDED)
    )
    # A row of cells may lie exactly on a threshold, which has no area.
    resting, rest = total(lambda s: s.has([EQUILIBRIUM], pool.species)), max(1 - degenerate, 1e-9)
    codes, counts = np.unique(cube.get("outcome", []), return_counts=True)
    unsettled = cube.get("unsettled_", cube["unsettled"])
    found = {
        "shares": {outcome_name(c): n / ranks.size for c, n in zip(codes, counts, strict=True)},
        "scenarios": rows,
        "coexistence": resting / rest,
        "coexistence_at_most": (resting + undecided) / rest,
        "persistence": total(lambda s: s.coexistence),
        "heteroclinic": total(lambda s: s.has([HETEROCLINIC])),
        "degenerate": degenerate,
        "undecided": undecided,
        "unsettled": float(unsettled.fillna(0).mean()),
        "unsettled_cells": float((unsettled > 0).mean()),
        "classical": comparison and comparison.coexistence,
        "classical_with": comparison and comparison.setting,
        "known_by": [METHODS[k] for k in np.unique(cube["known_by"].values)],
        "certified": float((cube["known_by"] == METHODS.index(CERTIFIED)).mean()),
        "cells": len(ranks),
        "searched": [name for name in ("stable_cycles", "unbounded_growth") if cube[name].ndim],
        **{key: value for extra in extras for key, value in extra.items()},
    }
    return found, {
        name: well_inside(plane, cube, ranks == shown.index(s)) for s, name in names.items()
    }


def _with_curves(plane: Plane, cube: xr.Dataset, folder: Path) -> dict[str, Any]:
    about = write_with_curves(plane, cube, folder / "map").attrs
    return {key: about.get(key) for key in ("method", "threshold_method", "degeneracy")}


def _beside_average(plane: Plane, cube: xr.Dataset, folder: Path) -> dict[str, Any]:
    """For a model with seasons."""
    found = {"error": float(cube["error"].max())}
    try:
        for x, y in product(*(span.centres(3) for span in (plane.x, plane.y))):
            point = {**plane.parameters, plane.x.name: x, plane.y.name: y}
            require_mean(plane.model.definition, parameter_point(plane.model.definition, point))
        constant = replace(plane, model=plane.model.averaged)
        write_map(constant, constant.affordable(2 * cube.sizes[plane.x.name]), folder / "averaged")
        # The same cells, for a fair comparison.
        scenarios, ranks = scenarios_in(constant.cube(cube.sizes[plane.x.name]))
    except InputError as error:
        return found | {"averaged": None, "no_average": str(error)}
    return found | {"averaged": float(np.array([s.coexistence for s in scenarios])[ranks].mean())}


def _along_a_line(plane: Plane, cube: xr.Dataset, folder: Path) -> dict[str, Any]:
    """An orbit diagram, or the branches along the row that has the most kinds of sinks."""
    if (sinks := cube.get(BY_KIND[EQUILIBRIUM])) is not None:
        variety = np.array([len(np.unique(row, axis=0)) for row in sinks.values.swapaxes(0, 1)])
        rows = np.flatnonzero(variety == variety.max())
        key = "level"
        name = "branches"
        level = f"{cube[plane.y.name].values[rows[len(rows) // 2]]:.3g}"
        cells = 120 if (cube["known_by"] == METHODS.index(CERTIFIED)).any() else 60
    elif "period" in cube.data_vars and (cube["period"] != 1).any():
        key, name, level, cells = "orbits", "orbits", f"{plane.y.at(0.37):.2g}", 300
    else:
        return {}
    line = {plane.x.name: plane.x.centres(cells), plane.y.name: float(level), **plane.parameters}
    table = branches(plane.model, line, cycles=dynamics_of(plane.model).in_iterations)
    write_text(folder / f"{name}.csv", table.to_csv(index=False))
    return {key: {plane.y.name: float(level)}}
