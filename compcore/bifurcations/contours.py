"""Threshold curves without formulas: found between a cube's cells, and refined by bisection."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

import numpy as np
import xarray as xr

from compcore.bifurcations.plane import Arc, Plane, change
from compcore.flows.choice import take_census
from compcore.models.axes import Span
from compcore.models.grid import parameter_point
from compcore.outcomes.codes import METHODS, NUMERICAL, decoded, regular
from compcore.support.arrays import Array, Integers

Point = tuple[float, float]  # in cells from the window's corner
Label = tuple[str, str]  # an arc's kind, and what it changes
Probe = Callable[[Array, Array], Integers]
_HALVINGS = 5
_EVERY = 4  # points of an arc share one look at the multipliers


def contour_arcs(plane: Plane, cube: xr.Dataset) -> list[Arc]:
    """A region that no cell of `cube` falls in is missed."""
    layers = (cube[name].values for name in ("outcome", "n_interior", "known_by"))
    states = np.stack(np.broadcast_arrays(*layers), axis=-1)

    def label(before: Integers, after: Integers) -> Label | None:
        # A numerical search can lose an unstable equilibrium, which is no threshold.
        changes, proven = (
            change(before, after),
            METHODS.index(NUMERICAL) not in (before[2], after[2]),
        )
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
        found = [m for p in take_census(plane.model, values).equilibria for m in p.eigenvalues]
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


def arcs_between(
    spans: tuple[Span, Span],
    states: Integers,
    probe: Probe,
    label: Callable[[Integers, Integers], Label | None],
    halvings: int = _HALVINGS,
) -> list[Arc]:
    """`probe` gives the first of the `states` at any points."""
    size = np.array(states.shape[:2])
    squares: dict[tuple[int, int], list[tuple[Point, tuple[str, str]]]] = defaultdict(list)
    for axis, step in enumerate(np.eye(2, dtype=int)):
        cells = np.argwhere(np.diff(states, axis=axis).any(axis=-1))
        here, there = states[tuple(cells.T)], states[tuple((cells + step).T)]
        labels = [label(before, after) for before, after in zip(here, there, strict=True)]
        drawn = np.array([name is not None for name in labels], bool)
        cells, here = cells[drawn], here[drawn]
        offsets = np.full(len(cells), 0.5)
        for halving in range(halvings if len(cells) else 0):
            x, y = ((cells + 0.5 + offsets[:, None] * step) / size).T
            found = probe(spans[0].at(x), spans[1].at(y))
            same = (found == here[:, : found.shape[1]]).all(axis=-1)
            offsets += np.where(same, 1, -1) * 0.5 ** (halving + 2)
        for cell, offset, name in zip(cells, offsets, filter(None, labels), strict=True):
            crossing = tuple(cell + 0.5 + offset * step), name
            for corner in (cell, cell - step[::-1]):
                squares[tuple(corner)].append(crossing)
    links: dict[tuple[str, str], list[tuple[Point, Point]]] = defaultdict(list)
    for crossings in squares.values():
        points = [point for point, _ in crossings]
        if len(crossings) == 2:
            links[crossings[0][1]].append((points[0], points[1]))
        for point, name in crossings if len(crossings) > 2 else ():
            links[name].append((point, tuple(np.mean(points, axis=0))))
    return [
        Arc(*name, np.column_stack([spans[0].at(shares[:, 0]), spans[1].at(shares[:, 1])]))
        for name, segments in links.items()
        for shares in (np.array(chain) / size for chain in _chains(segments))
    ]


def _kind(before: Integers, after: Integers) -> str:
    """The bifurcation, from what it changes."""
    gained = abs(int(after[1]) - int(before[1]))
    if decoded(before[0])[:2] != decoded(after[0])[:2] or gained % 2:
        return "invasion"
    return "fold" if gained else "hopf"


def _chains(segments: list[tuple[Point, Point]]) -> Iterator[list[Point]]:
    neighbours: dict[Point, list[Point]] = defaultdict(list)
    for a, b in segments:
        neighbours[a].append(b)
        neighbours[b].append(a)
    for start in sorted(neighbours, key=lambda point: len(neighbours[point]) % 2 == 0):
        while neighbours[start]:
            chain = [start]
            while neighbours[chain[-1]]:
                chain.append(neighbours[chain[-1]].pop())
                neighbours[chain[-1]].remove(chain[-2])
            yield chain
