"""Threshold curves without formulas: found between a cube's cells, and refined by bisection."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import xarray as xr

from compcore.bifurcations.borders import Label, Probe, arcs_between
from compcore.bifurcations.plane import Arc, Plane, change
from compcore.dynamics.choice import equilibria_at
from compcore.models.axes import Span
from compcore.models.grid import parameter_point
from compcore.outcomes.codes import METHODS, NUMERICAL, decoded, regular
from compcore.support.arrays import Array, Integers

_EVERY = 4  # points of an arc share one look at the multipliers


def contour_arcs(plane: Plane, cube: xr.Dataset) -> list[Arc]:
    """A region that no cell of `cube` falls in is missed."""
    layers = (cube[name].values for name in ("outcome", "n_interior", "known_by"))
    states = np.stack(np.broadcast_arrays(*layers), axis=-1)

    def label(before: Integers, after: Integers) -> Label | None:
        # A numerical search can lose an unstable equilibrium, which is no threshold.
        changes = change(before, after)
        proven = METHODS.index(NUMERICAL) not in (before[2], after[2])
        drawn = regular(min(before[0], after[0])) and (changes == "outcome" or (changes and proven))
        return (_kind(before, after), changes) if drawn else None

    arcs = arcs_between((plane.x, plane.y), states, plane.classify, label)
    if not plane.model.discrete:
        return arcs
    return [piece for arc in arcs for piece in _by_multiplier(plane, arc)]


def _by_multiplier(plane: Plane, arc: Arc) -> Iterator[Arc]:
    """A map's arc in pieces, by the place where a multiplier leaves the unit circle."""

    def kind(point: Array) -> str:
        axes = dict(zip((plane.x.name, plane.y.name), point.tolist(), strict=True))
        values = parameter_point(plane.model.definition, {**plane.parameters, **axes})
        found = [m for p in equilibria_at(plane.model, values).points for m in p.eigenvalues]
        nearest = min(found, key=lambda m: np.nan_to_num(abs(abs(m) - 1), nan=np.inf), default=1.0)
        if nearest.imag:
            return "neimark_sacker"
        return "flip" if nearest.real < 0 else arc.kind.replace("hopf", "fold")

    if arc.kind == "fold":
        yield arc
        return
    yield from in_pieces(arc, np.repeat([kind(point) for point in arc.points[::_EVERY]], _EVERY))


def in_pieces(arc: Arc, kinds: np.ndarray) -> Iterator[Arc]:
    """By the kind at each of its points."""
    for name, run in groupby(range(len(arc.points)), kinds.__getitem__):
        first, *others = run
        yield Arc(str(name), arc.changes, arc.points[max(0, first - 1) : first + len(others) + 1])


def scenario_arcs(
    spans: tuple[Span, Span], cube: xr.Dataset, names: Sequence[str], probe: Probe
) -> list[Arc]:
    """Where attractors come or go while the equilibria stay alike. `probe` gives the `names`."""
    context = ["outcome", "n_interior", "unstable_cycles"]
    states = np.stack(
        np.broadcast_arrays(*(cube[name].values for name in (*names, *context))), axis=-1
    )

    def label(before: Integers, after: Integers) -> Label | None:
        gained = dict(zip((*names, *context), (after - before).tolist(), strict=True))
        if gained["outcome"] or gained["n_interior"] or not regular(before[len(names)]):
            return None
        if gained.get("stable_cycles"):
            return "cycle_fold" if gained["stable_cycles"] == gained[
                "unstable_cycles"
            ] else "homoclinic", "cycles"
        return next(((name, "attractors") for name in names if gained[name]), None)

    return arcs_between(spans, states, probe, label)


def _kind(before: Integers, after: Integers) -> str:
    """The bifurcation, from what it changes."""
    gained = abs(int(after[1]) - int(before[1]))
    if decoded(before[0])[:2] != decoded(after[0])[:2] or gained % 2:
        return "invasion"
    return "fold" if gained else "hopf"
