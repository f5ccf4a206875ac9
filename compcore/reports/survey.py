"""The whole analysis of one model, as files: its map, a portrait of each scenario, its formulas."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp
import xarray as xr
from scipy.ndimage import distance_transform_edt

from compcore.bifurcations.curves import write_map
from compcore.bifurcations.formulas import thresholds
from compcore.bifurcations.plane import Plane
from compcore.flows.portrait import portrait
from compcore.models.axes import spans_of
from compcore.models.model import Model
from compcore.models.provenance import FORMAT_VERSION
from compcore.models.symbolic import NotRationalError
from compcore.outcomes.codes import METHODS, coexistence_bounds, outcome_name, regular
from compcore.outcomes.scenarios import Scenario, scenarios_in
from compcore.reports.comparison import classical_comparison
from compcore.reports.survey_entry import WIDE, SurveyEntry
from compcore.solvers.planar.polynomial import equilibrium_polynomial
from compcore.support.budget import OverBudgetError, budget
from compcore.support.errors import InputError
from compcore.support.files import write_json, write_text
from compcore.support.netcdf import write_dataset

FORMULA_TIME_LIMIT = 8.0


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
        "remarks": model.notes,
        "parameters": {
            n: v for n, v in (model.defaults | given).items() if n not in axes or len(axes) < 2
        },
        "map": None,
    }
    places: dict[str, dict[str, float]] = {}
    if len(axes) == 2:
        x, y = spans_of(axes)
        plane = Plane(model, x, y, given, cycles=True)
        cube = write_map(plane, plane.affordable(800), folder / "map")
        scenarios, ranks = scenarios_in(cube.data_vars)
        shares = dict(
            zip(scenarios, (np.bincount(ranks.ravel()) / ranks.size).tolist(), strict=True)
        )
        for rank, scenario in enumerate(scenarios):
            if regular(scenario.outcome) or shares[scenario] > WIDE:
                places[scenario.slug] = _well_inside(plane, cube, ranks == rank)
        summary["map"] = {"axes": axes, **_describe(plane, cube, shares, classical)}
    places, summary["found"] = places or {"defaults": {}}, {}
    for name, place in places.items():
        picture = portrait(model, given | place)
        write_dataset(picture, folder / "portraits" / f"{name}.nc")
        summary["found"][name] = f"{picture.attrs['scenario']} ({picture.attrs['method']})"
        # Every outcome of a map has a portrait under its own name.
        plain = folder / "portraits" / f"{outcome_name(picture.attrs['outcome'])}.nc"
        if place and plain.stem not in places and not plain.exists():
            write_dataset(picture, plain)
    formulas, notes = _formulas(model, given, list(axes))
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
    return {
        "shares": {outcome_name(c): n / outcome.size for c, n in zip(codes, counts, strict=True)},
        "scenarios": [{**s._asdict(), "share": share} for s, share in shares.items()],
        "coexistence": bounds[0],
        "coexistence_at_most": bounds[1],
        "classical": comparison and comparison.coexistence,
        "classical_with": comparison and comparison.setting,
        "known_by": [METHODS[k] for k in np.unique(cube["known_by"].values)],
        "searched": searched,
        **{key: cube.attrs.get(key) for key in ("method", "threshold_method", "degeneracy")},
    }


def _well_inside(plane: Plane, cube: xr.Dataset, chosen: np.ndarray) -> dict[str, float]:
    """The point of a scenario that is farthest from any threshold or edge, in round numbers."""
    outcome, count = cube["outcome"].values, cube["n_interior"].values
    depth = sum(
        distance_transform_edt(np.pad(chosen & (count == n), 1))[1:-1, 1:-1]
        for n in np.unique(count[chosen])
    )
    i, j = np.unravel_index(np.argmax(depth), outcome.shape)
    exact = np.array([cube[plane.x.name].values[i], cube[plane.y.name].values[j]])
    # In a region that is thinner than a cell, only the centre itself is sure.
    room = 0.2 * np.max(depth) if np.max(depth) > 1 else 1e-3
    for digits in range(2, 17):
        rounded = np.array([float(f"{value:.{digits}g}") for value in exact])
        shift = np.hypot(*(plane.shares(rounded) - plane.shares(exact))) * len(outcome)
        if shift < room and plane.classify(*rounded)[0] == outcome[i, j]:
            break
    return dict(zip((plane.x.name, plane.y.name), rounded.tolist(), strict=True))


def _formulas(
    model: Model, given: Mapping[str, Any], axes: list[str]
) -> tuple[list[tuple[str, str, str]], list[str]]:
    """Each formula's name, text and LaTeX; and what could not be derived."""
    rows = [
        (
            f"rate of {state}",
            f"{state}' = {text}",
            rf"\dot{{{sp.latex(symbol)}}} = {sp.latex(rate)}",
        )
        for (state, text), symbol, rate in zip(
            model.equations.items(), model.symbols, model.rates, strict=False
        )
    ]
    notes = []

    def add(name: str, left: sp.Expr, right: sp.Expr) -> None:
        text = f"{left} = {right}".replace("**", "^")
        rows.append((name, text, f"{sp.latex(left)} = {sp.latex(right)}"))

    try:
        try:
            with budget(FORMULA_TIME_LIMIT):
                derived = equilibrium_polynomial(model)
        except NotRationalError:
            derived = None
            notes.append(
                "The model is not algebraic: it has no polynomial, and its folds have no formula."
            )
        if derived:
            root = "" if derived[0] in model.symbols else ", the root that makes it a polynomial"
            add(f"equilibrium polynomial in {derived[0]}{root}", derived[1], sp.Integer(0))
        # Beyond these sizes a formula in all the parameters is slow to find and useless to read.
        general = len(model.parameters) <= 8 and (derived is None or sp.count_ops(derived[1]) < 150)
        found = thresholds(model, time_limit=FORMULA_TIME_LIMIT) if general else None
        if found is None or any(len(sp.Add.make_args(t.expression)) > 200 for t in found):
            held = {n: v for n, v in (model.defaults | dict(given)).items() if n not in axes}
            found = thresholds(model, held, time_limit=FORMULA_TIME_LIMIT)
            notes.append("The thresholds are for the map's values of the other parameters.")
        for threshold in found:
            add(f"{threshold.kind} threshold", threshold.expression, sp.Integer(0))
            symbols = {symbol.name: symbol for symbol in threshold.expression.free_symbols}
            for name in [name for name in reversed(axes) if name in symbols][:1]:
                for form in threshold.solve(name):
                    add(f"the same, solved for {name}", symbols[name], form)
    except (OverBudgetError, InputError) as error:
        notes.append(f"Some formulas are left out: {error}")
        warnings.warn(f"{model.name}: {notes[-1]}", stacklevel=2)
    return rows, notes
