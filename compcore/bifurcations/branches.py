"""All equilibria along one parameter, joined into branches."""

import warnings
from bisect import bisect
from collections.abc import Mapping
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from compcore.analysis.search import Search
from compcore.bifurcations.conditions import conditions, specialise
from compcore.bifurcations.tracing import roots_within
from compcore.cubes.sweep import sweep
from compcore.dynamics.batch import Batch, typical_sizes
from compcore.dynamics.choice import dynamics_of
from compcore.dynamics.discrete import Discrete
from compcore.models.axes import Span
from compcore.models.grid import make_grid
from compcore.models.model import Model, ModelLike, load_model
from compcore.models.proofs import proofs
from compcore.models.symbolic import NotRationalError
from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, IRREGULAR, KIND_NAMES
from compcore.outcomes.codes import CERTIFIED, METHODS, regular
from compcore.outcomes.communities import signatures
from compcore.outcomes.equilibria import Equilibria
from compcore.outcomes.wording import attractor_words
from compcore.solvers.certified.plane.solver import IntervalSolver
from compcore.support.arrays import Array
from compcore.support.budget import OverBudgetError, budget
from compcore.support.errors import InputError

Sample = tuple[float, Equilibria]
_SECONDS, _FEWEST, _HALVINGS = 5, 9, 12
_LEAP = 0.15  # of the states' sizes. In the plane, the thresholds are known and cut the branches
_DENSE = 400, 3000  # values at which a change is sought: by Newton's method, and by proofs
_ON_IRREGULAR = 150  # points from each orbit


def branches(
    model: ModelLike, parameters: Mapping[str, Any], *, cycles: bool = False
) -> pd.DataFrame:
    """A bifurcation diagram. `parameters` is as in `sweep`, with one axis.

    Columns: the axis, `branch`, the states, `stable`, `kind`, for two species the `outcome`, and
    beyond two single states the `community` in words.
    Points are added where the equilibria change, so that the branches meet, and wherever
    the axis steps over a whole stretch of them, such as a thin isola.

    For a map, `cycles=True` makes it an orbit diagram. It adds points of the other attractors, as
    `branch` -1, with their `period` and `lyapunov_exponent`.
    """
    from scipy.optimize import linear_sum_assignment

    model = load_model(model)
    grid = make_grid(model.definition, parameters)
    if len(grid.coordinates) != 1 or not grid.sizes.keys() <= model.parameters.keys():
        raise InputError("a bifurcation diagram needs exactly one axis.")
    if cycles and not dynamics_of(model).in_iterations:
        raise InputError("an orbit diagram needs a map. For a flow's cycles, use `attractors`.")
    (name,), planar = grid.sizes, model.planar
    leap = np.inf if planar else _LEAP

    def sampled(values: list[float]) -> list[Sample]:
        found = dynamics_of(model).equilibria(_points(model, parameters, name, values))
        return list(zip(values, found, strict=True))

    def leaps(*ends: Sample) -> bool:
        """A branch is cut where it moves far in one step."""
        one, other = ([point.position for point in equilibria.points] for _, equilibria in ends)
        if not one:
            return False
        gaps = np.linalg.norm((np.array(one)[:, None] - other) / reach, axis=2)
        return bool(max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) > leap)

    def refined(known: list[Sample]) -> list[Sample]:
        gaps = list(pairwise(known))
        for _ in range(_HALVINGS):
            gaps = [(a, b) for a, b in gaps if _structure(a) != _structure(b) or leaps(a, b)]
            if not gaps:
                break
            middles = sampled([(a[0] + b[0]) / 2 for a, b in gaps])
            known = known + middles
            gaps = [h for (a, b), m in zip(gaps, middles, strict=True) for h in ((a, m), (m, b))]
        return sorted(known, key=itemgetter(0))

    def is_news(extra: Sample) -> bool:
        after = bisect(samples, extra[0], key=itemgetter(0))
        return _structure(extra) not in map(_structure, samples[max(0, after - 1) : after + 1])

    values = np.unique(grid.values[name])
    coarse = sampled(values.tolist())
    reach = _sizes(coarse, model)
    samples, more = refined(coarse), _in_each_regime(model, parameters, name, values)
    if more.size and (news := list(filter(is_news, sampled(more.tolist())))):
        samples = refined(sorted(coarse + news, key=itemgetter(0)))
    sizes = _sizes(samples, model)
    rows, first_branch = [], 0
    for structure, run in groupby((s for s in samples if regular(s[1].outcome)), _structure):
        previous, earlier = None, np.empty(0)
        for value, equilibria in run:
            positions = np.array([point.position for point in equilibria.points])
            order = np.arange(len(positions))
            labels = np.array([f"{point.support} {point.kind}" for point in equilibria.points])
            if previous is not None and len(positions):
                costs = (((previous[:, None] - positions) / sizes) ** 2).sum(axis=2)
                costs += 1e3 * (earlier[:, None] != labels)
                order = linear_sum_assignment(costs)[1]
                # Two changes at one value, as symmetry brings, can leave the structure as it was.
                if costs[range(len(order)), order].max() > (2 * leap) ** 2:
                    first_branch += len(structure)
            previous, earlier = positions[order], labels[order]
            for branch, point in enumerate((equilibria.points[k] for k in order), first_branch):
                rows.append(
                    (value, branch, *point.position, point.stable, point.kind, equilibria.outcome)
                )
        first_branch += len(structure)
    if (lost := np.mean([not regular(equilibria.outcome) for _, equilibria in coarse])) > 0.2:
        message = f"{lost:.0%} of the points are degenerate or undecided, and are left out"
        warnings.warn(f"{model.name}: {message}. See `equilibria` there.", stacklevel=2)
    table = pd.DataFrame(rows, columns=[name, "branch", *model.states, "stable", "kind", "outcome"])
    table = table.sort_values(["branch", name], ignore_index=True)
    if cycles:
        table = pd.concat([table, _orbits(model, parameters, name, coarse)], ignore_index=True)
    if planar:
        return table
    sets = (table[list(model.states)].to_numpy(float) > 0) @ (1 << np.arange(len(model.states)))
    table["community"] = [
        attractor_words(model.pool, present, EQUILIBRIUM) for present in sets.tolist()
    ]
    return table if model.pool.paired else table.drop(columns="outcome")


def _points(model: Model, parameters: Mapping[str, Any], name: str, values: list[float]) -> Array:
    grid = make_grid(model.definition, {**parameters, name: values})
    return np.column_stack(np.broadcast_arrays(*grid.values.values()))


def _orbits(
    model: Model, parameters: Mapping[str, Any], name: str, samples: list[Sample]
) -> pd.DataFrame:
    values = _points(model, parameters, name, [value for value, _ in samples])
    fixed = make_grid(model.definition, parameters).fixed
    dynamics, size = dynamics_of(model), len(model.states)
    assert isinstance(dynamics, Discrete)
    batch = Batch.listing(values, [own for _, own in samples], proofs(model, fixed), size)
    ends = Search(dynamics, batch, threads=None).ends
    ends = ends[np.flatnonzero(np.isin(ends.kinds, (CYCLE, IRREGULAR)))]
    z = dynamics.map.record(values[ends.cells], ends.last, range(_ON_IRREGULAR))[0]
    rows, seen = [], set()
    for k, (cell, points) in enumerate(zip(ends.cells, dynamics.from_kernel(z), strict=True)):
        points = points[: int(ends.period[k]) or None] * ends.present[k]
        key = cell, *np.sort(np.round(points / batch.scales[cell], 2), axis=0).ravel()
        kind, outcome = KIND_NAMES[ends.kinds[k]], samples[cell][1].outcome
        about = kind, outcome, ends.period[k] or np.nan, ends.exponent[k]
        rows += [
            (samples[cell][0], -1, *point, True, *about)
            for point in points.tolist() * (key not in seen)
        ]
        seen.add(key)
    columns = "stable", "kind", "outcome", "period", "lyapunov_exponent"
    return pd.DataFrame(rows, columns=[name, "branch", *model.states, *columns])


def _in_each_regime(model: Model, parameters: Mapping[str, Any], name: str, values: Array) -> Array:
    """More values, in the stretches between two thresholds that hold few of the given ones."""
    grid = make_grid(model.definition, {**parameters, name: values})
    axis = list(model.parameters).index(name)
    if not model.planar:
        exponents = [grid.fixed.get(s.name, 0.5) for s in model.exponents]
        if len(values) < 2 or model.calendar or model.fractions(exponents) is None:
            return np.empty(0)
        known_by = sweep(model, {**parameters, name: values[:: 1 + len(values) // 16]})["known_by"]
        count = _DENSE[bool((known_by == METHODS.index(CERTIFIED)).any())]
        dense = np.interp(np.linspace(0, len(values) - 1, count), range(len(values)), values)
        cube = sweep(model, {**parameters, name: dense})
        keys = signatures(cube.data_vars) + cube["n_interior"].values
        return np.asarray(dense[1:][np.diff(keys) != 0][:200])
    try:
        with budget(_SECONDS):
            found = conditions(
                specialise(model, grid.fixed, grid.tied), competitive=model.competitive
            )
            window = Span(name, values[0], max(values[-1], np.nextafter(values[0], np.inf)))
            variable = len(model.states) + axis
            cuts = sorted(x for _, curve in found for x in roots_within(curve, variable, window))
    except (NotRationalError, OverBudgetError):
        return IntervalSolver(model).changes_along(list(grid.values.values()), axis)
    thin = [(a, b) for a, b in pairwise(cuts) if ((a < values) & (values < b)).sum() < _FEWEST]
    shares = (1 - np.cos(np.pi * (np.arange(_FEWEST) + 0.4871) / _FEWEST)) / 2
    return np.ravel([a + (b - a) * shares for a, b in thin])


def _sizes(samples: list[Sample], model: Model) -> Array:
    everywhere = [point.position for _, equilibria in samples for point in equilibria.points]
    return typical_sizes(np.reshape(everywhere, (-1, len(model.states))))


def _structure(sample: Sample) -> list[tuple[Any, ...]]:
    return sorted((point.support, point.kind) for point in sample[1].points)
