"""The growth of each rare species at each attractor of the others."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from compcore.analysis.attractors import phase_space
from compcore.analysis.phase_space import PhaseSpace, runaway_attractors
from compcore.analysis.search import Search
from compcore.dynamics.integrator.field import deep_coordinates
from compcore.dynamics.seasonal.period_map import period_map_of
from compcore.dynamics.seasonal.residents import settled_residents
from compcore.models.grid import make_grid
from compcore.models.limits import has_growth_rate
from compcore.models.model import Model, ModelLike, load_model
from compcore.models.species import SpeciesPool, as_set
from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, KIND_NAMES, Attractor
from compcore.outcomes.codes import NUMERICAL
from compcore.outcomes.criteria import AT_A_POINT
from compcore.support.arrays import Array
from compcore.support.threads import run_tasks, spans

_SPAN = 8192  # cells of one task
_COLUMNS = ["invader", "residents", "rate", "error", "kind", "period"]
_ON_A_FACE = replace(AT_A_POINT, mixtures=16)


def invasion_rates(
    model: ModelLike, parameters: Mapping[str, Any] | None = None, *, threads: int | None = None
) -> pd.DataFrame:
    """One row for each absent species at each attractor of the residents, the empty one included.

    Columns: `invader`; `residents`, a tuple; `rate`, the invader's long-run logarithmic growth for
    each unit of time or step, with its standard `error` on an irregular attractor; and the
    attractor's `kind`, `period`, a point on it and `method`, as in `attractors`. A species that
    flows in is never absent. The rates cannot see a coexistence state that only a large population
    reaches; `attractors` can. A species of several states grows as their fastest mixture does.
    The rate is NaN where it has no value, as in a lottery for space that has no residents.

    With axes, as in `sweep`, the rows of all cells follow each other, under a column for each axis.
    A seasonal model is then quick, and lists only the state that residents reach from the size 1.
    """
    model = load_model(model)
    grid = make_grid(model.definition, parameters or {}, cell_bytes=400 * len(model.states))
    if not grid.sizes:
        return invasion_table(phase_space(model, parameters))
    points = np.empty((*grid.shape, len(grid.values)))
    for k, values in enumerate(grid.values.values()):
        points[..., k] = values
    points = points.reshape(grid.cells, -1)
    quick = (
        model.calendar
        and model.held is model
        and all(
            own.bit_count() == 1 and deep_coordinates(model)[own.bit_length() - 1].logged
            for own in model.pool.members
        )
    )
    line = grid.shape[-1]
    parts, slow = _over_seasons(model, points, line, threads) if quick else ([], range(len(points)))
    for cell in slow:
        point = dict(zip(model.parameters, points[cell].tolist(), strict=True))
        space = phase_space(model, {name: point[name] for name in parameters or ()})
        parts.append(invasion_table(space).assign(_cell=cell))
    table = pd.concat(parts, ignore_index=True).sort_values(
        "_cell", kind="stable", ignore_index=True
    )
    cells = table.pop("_cell").to_numpy()
    for place, name in enumerate(n for n in grid.coordinates if n in model.parameters):
        table.insert(place, name, points[cells, list(model.parameters).index(name)])
    return table


def _over_seasons(
    model: Model, points: Array, line: int, threads: int | None
) -> tuple[list[pd.DataFrame], Any]:
    """The tables of most cells, and the cells that are left."""
    pool, period_map, parts = model.pool, period_map_of(model), []
    faces = sorted(_faces(pool), key=int.bit_count)
    line = line if line <= _SPAN else 1
    tasks = [(face, span) for face in faces for span in spans(len(points), _SPAN // line * line)]
    found = run_tasks(
        lambda job: settled_residents(model, points[slice(*job[1])], job[0], line), tasks, threads
    )
    left = [span[0] + cells for (_, span), (_, cells) in zip(tasks, found, strict=True)]
    unsure = np.unique(np.concatenate(left))
    for (face, span), (residents, _) in zip(tasks, found, strict=True):
        cells, names = span[0] + residents.cells, np.empty(len(residents.cells), object)
        names.fill(pool.species_in(face))
        positions = np.exp(period_map.true_logs(period_map.from_kernel(residents.z)))
        periods = np.where(residents.still, np.nan, period_map.period(points[cells]))
        for name, own in zip(pool.species, pool.members, strict=True):
            if not own & face:
                kinds = np.array(KIND_NAMES, object)[np.where(residents.still, EQUILIBRIUM, CYCLE)]
                invader = own.bit_length() - 1
                defined = has_growth_rate(model.definition, points[cells], positions, [invader])
                rates = np.where(defined, [residents.rates[:, invader], residents.errors], np.nan)
                columns = name, names, *rates, kinds, periods
                table = dict(zip(_COLUMNS, columns, strict=True))
                table |= dict(zip(model.states, positions.T, strict=True))
                table |= {"method": NUMERICAL, "_cell": cells}
                parts.append(pd.DataFrame(table)[~np.isin(cells, unsure)])
    return parts, unsure


def invasion_table(space: PhaseSpace) -> pd.DataFrame:
    pool, rows = space.pool, list[tuple[Any, ...]]()
    for found, name, rate in _invasions(space):
        place = KIND_NAMES[found.shown_kind], found.period, *found.position, found.method
        invader = pool.indices(pool.members[pool.species.index(name)])
        if not has_growth_rate(
            space.dynamics.model.definition, space.values, np.array([found.position]), invader
        )[0]:
            rate = np.nan, np.nan
        rows.append((name, pool.species_in(as_set(found.support)), *rate, *place))
    rows.sort(key=lambda row: (len(row[1]), *map(pool.species.index, row[1])))
    return pd.DataFrame(rows, columns=[*_COLUMNS, *space.states, "method"])


def _faces(pool: SpeciesPool) -> list[int]:
    """The sets of states that some of the species have to themselves."""
    return sorted({pool.face_of(k) for k in range(pool.everything)} - {pool.everything})


def _invasions(space: PhaseSpace) -> Iterator[tuple[Attractor, str, tuple[float, float]]]:
    """Each attractor of some residents, with each invader, its rate and the error of that."""
    dynamics, pool, proven = space.dynamics, space.pool, space.proven
    closed = dynamics.closed_faces(space.values)
    faces = [face for face in _faces(pool) if closed[face]]
    for point in space.equilibria.points:
        face = pool.face_of(as_set(point.support))
        if not face or (face in faces and not point.growth(pool.indices(face)) > 0):
            for name, states in _invaders(space, face):
                yield point.as_attractor(space.equilibria.method), name, point.invasion(states)
    for face in [] if proven.no_cycles and proven.bounded else faces:
        if face.bit_count() < dynamics.fewest_to_move:
            continue
        search = Search(dynamics, space.batch, _ON_A_FACE, face)
        ends = [(orbit.attractor, orbit) for orbit in search.moving]
        for found, orbit in [*ends, *((a, None) for a in runaway_attractors(search.runaways))]:
            for name, states in _invaders(space, face) * (
                pool.face_of(as_set(found.support)) == face
            ):
                rate = dynamics.invasion(space.batch, orbit, states) if orbit else (np.nan, np.nan)
                yield found, name, rate


def _invaders(space: PhaseSpace, face: int) -> list[tuple[str, list[int]]]:
    model, pool = space.dynamics.model, space.pool
    return [
        (name, model.invading(own, pool.everything - face))
        for name, own in zip(pool.species, pool.members, strict=True)
        if not own & face and not (space.planar and model.edges[own >> 1].open)
    ]
