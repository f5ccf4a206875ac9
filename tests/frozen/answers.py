"""A release's answers for every built-in and literature model, at points and on a small map.

It uses only the public interface, so it runs on any release:
python -m tests.frozen.answers FOLDER [MODEL...] writes one JSON file for each model.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy as np

import compcore as cc

LITERATURE = Path(__file__).parents[1] / "literature"
BUILTIN = Path(cc.__file__).with_name("models") / "builtin"
MODELS = {
    path.stem if folder == BUILTIN else f"literature.{path.stem}": path
    for folder in (BUILTIN, LITERATURE / "models", LITERATURE / "many")
    for path in sorted(folder.glob("*.yaml"))
}
SIDE, POINTS = 6, 3
# Coefficients of a response that are 0 by default, where every response gives the classical map.
RESPONSES = {"c1": 3.1, "c2": 2.3, "g1": 5.8, "g2": 6.4}


def axes_of(model, side=SIDE):
    """Unevenly placed, so that no cell lies on a round threshold or on the diagonal."""
    return {
        name: low + (high - low) * (np.arange(side) + shift) / side
        for (name, (low, high)), shift in zip(
            model.definition.axes.items(), (0.43, 0.61), strict=False
        )
    }


def fixed_of(model):
    free = model.defaults.keys() - model.definition.axes.keys()
    return {n: v for n, v in RESPONSES.items() if n in free and not model.defaults[n]}


def points_of(model):
    """The defaults, and some cells of the map."""
    axes, rng = axes_of(model), np.random.default_rng(0)
    cells = [{n: float(rng.choice(v)) for n, v in axes.items()} for _ in range(POINTS * bool(axes))]
    return [{}, *(fixed_of(model) | cell for cell in cells)]


def plain(values):
    """As JSON holds them: to seven digits, and with null for NaN."""
    if isinstance(values, np.ndarray | list | tuple):
        return [plain(value) for value in values]
    value = values.item() if isinstance(values, np.generic) else values
    if isinstance(value, float):
        return None if np.isnan(value) else float(f"{value:.7g}")
    return value


def at_point(model, point):
    found, rates = cc.attractors(model, point), cc.invasion_rates(model, point)
    columns = ["kind", "species", "period", *model.states, "method", "lyapunov_exponent"]
    starts = {
        state: np.nan_to_num(found[state].to_numpy(float), posinf=0).max(initial=0) or 1.0
        for state in model.states
    }
    shares = [0.13, 0.59, 1.07] if len(model.states) < 4 else [0.13, 0.91]
    starts = {
        state: float(f"{size:.1g}") * (1 + 0.07 * k) * np.array(shares)
        for k, (state, size) in enumerate(starts.items())
    }
    return {
        "parameters": point,
        "scenario": found.attrs["scenario"],
        "method": found.attrs["method"],
        "attractors": {name: plain(found[name].tolist()) for name in columns},
        "invasions": {
            n: plain(rates[n].tolist()) for n in ("invader", "residents", "kind", "rate")
        },
        "starts": {state: plain(axis) for state, axis in starts.items()},
        "basins": plain(cc.basins(model, point, **starts)["attractor"].values.ravel()),
    }


def on_map(model):
    cube = cc.sweep(model, fixed_of(model) | axes_of(model), cycles=True)
    variables = {}
    for name, variable in cube.data_vars.items():
        if "community" in variable.dims:  # only those that occur
            for community in variable["community"].values:
                if (own := variable.sel(community=community).values).any():
                    variables[f"{name}: {community}"] = plain(own.ravel())
        elif name != "error":
            variables[name] = plain(variable.values.ravel())
    return {"variables": variables, "scenarios": cc.summarise(cube)["scenario"].tolist()}


def answers(name):
    model = cc.load_model(MODELS[name])
    with warnings.catch_warnings(action="ignore"):
        return {"map": on_map(model), "points": [at_point(model, p) for p in points_of(model)]}


if __name__ == "__main__":
    folder, *names = sys.argv[1:]
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name in names or MODELS:
        Path(folder, f"{name}.json").write_text(json.dumps(answers(name)) + "\n")
