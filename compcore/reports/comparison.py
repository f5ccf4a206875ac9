"""The classical model inside another one, on the axes of a map."""

from collections.abc import Iterator, Mapping
from itertools import combinations, islice
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
import xarray as xr

from compcore.bifurcations.plane import Plane
from compcore.cubes.sweep import sweep
from compcore.dynamics.batch import typical_sizes
from compcore.dynamics.choice import equilibria_at
from compcore.models.expressions import evaluate
from compcore.models.grid import make_grid
from compcore.models.model import Model
from compcore.outcomes.codes import coexistence_share
from compcore.support.arrays import Array

_VANISHING = 1e-9  # times a parameter's value, for limits such as that of (1 - exp(-c u)) / c
_CELLS, _MOST_SETTINGS = 600, 20_000
# Where the growth rates must lie in a plane, in typical sizes of the populations.
_PLACES = np.random.default_rng(0).uniform(0.02, 2.5, (8, 2))


class Comparison(NamedTuple):
    coexistence: float  # its share of the map
    setting: dict[str, int]  # the fewest changes of fixed parameters that make the model classical


def classical_comparison(plane: Plane, classical: Model) -> Comparison | None:
    """None unless the model is Lotka–Volterra competition with some parameters 0 or powers 1."""
    model, axes = plane.model, {span.name: span.centres(_CELLS) for span in (plane.x, plane.y)}
    values = make_grid(model.definition, {**axes, **plane.parameters}).values
    point = {name: float(np.quantile(value, 0.37)) for name, value in values.items()}
    positions = [equilibrium.position for equilibrium in equilibria_at(model, point).points]
    places = _PLACES * typical_sizes(np.reshape(positions, (-1, 2)))

    fixed = [name for name, value in values.items() if not np.ndim(value)]
    settings = list(islice(_settings(model, fixed), _MOST_SETTINGS))
    changed = [{n: to or _VANISHING * point[n] for n, to in s.items()} for s in settings]
    trials = {name: np.array([c.get(name, point[name]) for c in changed]) for name in point}
    for index in np.flatnonzero(_competes(_coefficients(model, trials, places)))[:1]:
        first, second = found = _coefficients(model, {**values, **changed[index]}, places[:3])
        if (found[:, 1:] > 1e-6 * abs(found).max(axis=1, keepdims=True)).any():
            return None  # somewhere on the map, a species helps
        with np.errstate(all="ignore"):
            c12 = abs(first[2] * second[0] / (first[0] * second[2]))
            c21 = abs(second[1] * first[0] / (second[0] * first[1]))
        viable = (first[0] > 0) & (second[0] > 0) & np.isfinite(c12 + c21)
        # A species that cannot live alone is excluded, as it is by a strong rival.
        strengths = {"c12": np.where(viable, c12, 2.0), "c21": np.where(viable, c21, 0.5)}
        cube = sweep(
            classical, {n: xr.DataArray(c.ravel(), dims="p") for n, c in strengths.items()}
        )
        return Comparison(float(coexistence_share(cube["outcome"].values)), settings[index])
    return None


def _settings(model: Model, fixed: list[str]) -> Iterator[dict[str, int]]:
    powers = (power.exp for rate in model.rates for power in rate.atoms(sp.Pow))
    exponents = {symbol.name for power in powers for symbol in power.free_symbols}
    changes = [(name, 0) for name in fixed] + [(name, 1) for name in fixed if name in exponents]
    for size in range(len(fixed) + 1):
        yield from (dict(c) for c in combinations(changes, size) if len(dict(c)) == size)


def _coefficients(model: Model, values: Mapping[str, Any], places: Array) -> Array:
    """By species, the growth when both are rare and its two slopes; NaN unless it is linear."""
    shape = np.broadcast_shapes(*map(np.shape, values.values()))
    design, rows = np.column_stack([np.ones(len(places)), places / places.max(axis=0)]), []
    for i, tree in enumerate(model.definition.trees):
        with np.errstate(all="ignore"):
            rates = [
                evaluate(tree, {**values, **dict(zip(model.states, place, strict=True))}) / place[i]
                for place in places
            ]
            growth = np.array([np.broadcast_to(rate, shape) for rate in rates])
            if model.discrete:  # Beverton and Holt's model has the classical outcomes
                growth = 1 - 1 / growth
            fitted = np.tensordot(np.linalg.pinv(design), growth, 1)
            misfit = abs(np.tensordot(design, fitted, 1) - growth).max(axis=0)
            rows.append(np.where(misfit <= 1e-6 * abs(fitted).max(axis=0), fitted, np.nan))
    return np.array(rows)


def _competes(coefficients: Array) -> np.ndarray:
    """Each species can grow, and is held back by both."""
    floor = 1e-5 * abs(coefficients).max(axis=1)
    growing, crowded = coefficients[:, 0] > floor, -coefficients[:, 1:].max(axis=1) > floor
    return np.asarray((growing & crowded).all(axis=0))
