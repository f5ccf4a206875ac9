"""The job that maps a view: coarse first, and then as finely as the time allows."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import xarray as xr

from compcore.bifurcations.plane import Plane
from compcore.cubes.sweep import sweep
from compcore.explorer.loading import model_of
from compcore.explorer.view import View
from compcore.models.model import Model
from compcore.outcomes.codes import METHODS
from compcore.outcomes.stored import scenarios_in
from compcore.outcomes.wording import label, names_to_show
from compcore.plots.scenarios import scenario_colour
from compcore.support.arrays import Integers

SIDES = (8, 16, 32, 64, 128, 200, 320, 600)
# Seconds: for a first picture, for the next one, between chances to cancel, and for the last one.
_FIRST, _NEXT, _STRIP, _LAST = 0.07, 0.7, 0.1, 45


class Region(NamedTuple):
    words: str
    colour: str
    shows: tuple[str, ...]  # as a panel names it


class Picture(NamedTuple):
    view: View
    ranks: Integers  # of each cell's region, in rows from the bottom up
    regions: list[Region]  # the largest first
    major: int  # how many of them take a hundredth of the map
    methods: list[str]
    searched: bool  # for cycles, which the model's form does not rule out
    final: bool


@dataclass
class _Habits:
    side: int = SIDES[0]  # which comes within _FIRST
    colours: dict[str, str] = field(default_factory=dict)  # so that each scenario keeps its own


def plane_of(view: View) -> Plane:
    return Plane(model_of(view.model), view.axes[0], view.axes[1], view.fixed, view.cycles)


def draw_map(view: View) -> Iterator[Picture | None]:
    plane = plane_of(view)
    habits = _habits(plane.model, view.cycles)
    side, columns, first = habits.side, habits.side, True
    while True:
        started, methods = time.perf_counter(), set[int]()
        regions: dict[Region, int] = {}
        ranks, done = np.empty((side, side), np.int16), 0
        while done < side:
            part = slice(done, done + columns)
            axes = {plane.x.name: plane.x.centres(side)[part], plane.y.name: plane.y.centres(side)}
            cube = sweep(plane.model, {**axes, **plane.parameters}, cycles=plane.cycles)
            own, index = _regions(cube, habits)
            ranks[part] = np.array([regions.setdefault(r, len(regions)) for r in own])[index]
            methods |= set(np.flatnonzero(np.bincount(cube["known_by"].values.ravel())).tolist())
            done += columns
            yield None
        each = (time.perf_counter() - started) / side**2
        habits.side = max(n for n in SIDES if n == SIDES[0] or each * n * n < _FIRST)
        finer = [n for n in SIDES if n > side and (each * n * n < _LAST or first)]
        searched = "stable_cycles" in cube and cube["stable_cycles"].ndim > 0
        named = [METHODS[k] for k in sorted(methods)]
        yield Picture(view, *_by_size(ranks, list(regions)), named, searched, final=not finer)
        if not finer:
            return
        side = max(n for n in finer if n == finer[0] or each * n * n < _NEXT)
        columns, first = max(1, round(_STRIP / (each * side))), False


def prepare_map(view: View) -> Iterator[Picture | None]:
    """Only the first picture."""
    yield next(filter(None, draw_map(view)))


@lru_cache(maxsize=32)
def _habits(_model: Model, _cycles: bool) -> _Habits:
    return _Habits()


def _regions(cube: xr.Dataset, habits: _Habits) -> tuple[list[Region], Integers]:
    scenarios, ranks = scenarios_in(cube)
    colours = [scenario_colour(scenario, habits.colours) for scenario in scenarios]
    return list(map(Region, map(label, scenarios), colours, map(names_to_show, scenarios))), ranks


def _by_size(ranks: Integers, regions: list[Region]) -> tuple[Integers, list[Region], int]:
    counts = np.bincount(ranks.ravel())
    order = np.argsort(-counts, kind="stable")
    places: Integers = np.argsort(order).astype(np.int8 if len(order) < 128 else np.int16)
    major = int((counts > ranks.size / 100).sum())
    return places[ranks.T].copy(), [regions[k] for k in order], major
