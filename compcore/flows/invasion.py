"""The growth of each rare species at each attractor of the others."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from compcore.flows.field import deep_coordinates
from compcore.flows.flow import Flow
from compcore.flows.many import settling as flows
from compcore.flows.many.attractors import Moving, follow_starts, moving_attractors
from compcore.flows.many.tangents import Tangents
from compcore.flows.maps.attractors import Found, distinct_attractors, long_runs
from compcore.flows.maps.settling import FOR_ONE_POINT, GROWS, RESTS, UNSETTLED, settle
from compcore.flows.products import log_multipliers, long_product, mean_and_error
from compcore.flows.seasons.invasions import settled_residents
from compcore.flows.seasons.period_map import period_map_of
from compcore.flows.seasons.solutions import Returns
from compcore.flows.starts import spread_starts
from compcore.models.grid import make_grid
from compcore.models.model import Model, ModelLike, load_model
from compcore.models.roster import as_set
from compcore.outcomes.census import Equilibrium, spectrum
from compcore.outcomes.codes import NUMERICAL
from compcore.outcomes.scenarios import CYCLE, EQUILIBRIUM, UNBOUNDED, Attractor
from compcore.solvers.many.rates import rates_of
from compcore.support.arrays import Array, Flags
from compcore.support.threads import run_tasks, spans

_STEPS = 100_000  # along each of 16 stretches of an irregular attractor
_SPAN = 8192  # cells of one task
_COLUMNS = ["invader", "residents", "rate", "error", "kind", "period"]

Row = tuple[Any, ...]
Rates = Callable[[list[int]], tuple[float, float]]  # for an invader's states, with the error


def invasion_rates(
    model: ModelLike, parameters: Mapping[str, Any] | None = None, *, threads: int | None = None
) -> pd.DataFrame:
    """One row for each absent species at each attractor of the residents, the empty one included.

    Columns: `invader`; `residents`, a tuple; `rate`, the invader's long-run logarithmic growth for
    each unit of time or step, with its standard `error` on an irregular attractor; and the
    attractor's `kind`, `period`, a point on it and `method`, as in `attractors`. A species that
    flows in is never absent. The rates cannot see a coexistence state that only a large population
    reaches; `attractors` can. A species of several states grows as their fastest mixture does.

    With axes, as in `sweep`, the rows of all cells follow each other, under a column for each axis.
    A seasonal model is then quick, and lists only the state that residents reach from the size 1.
    """
    model = load_model(model)
    grid = make_grid(model.definition, parameters or {}, cell_bytes=400 * len(model.states))
    if not grid.sizes:
        return invasion_table(Flow.of(model, parameters))
    points = np.empty((*grid.shape, len(grid.values)))
    for k, values in enumerate(grid.values.values()):
        points[..., k] = values
    points = points.reshape(grid.cells, -1)
    quick = model.calendar and all(
        own.bit_count() == 1 and deep_coordinates(model)[own.bit_length() - 1].logged
        for own in model.roster.members
    )
    line = grid.shape[-1]
    parts, slow = _over_seasons(model, points, line, threads) if quick else ([], range(len(points)))
    for cell in slow:
        point = dict(zip(model.parameters, points[cell].tolist(), strict=True))
        parts.append(
            invasion_table(Flow.of(model, {n: point[n] for n in parameters or ()})).assign(
                _cell=cell
            )
        )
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
    roster, period_map, parts = model.roster, period_map_of(model), []
    rooms = sorted(
        {roster.room_of(k) for k in range(roster.everything)} - {roster.everything},
        key=int.bit_count,
    )
    line = line if line <= _SPAN else 1
    tasks = [(room, span) for room in rooms for span in spans(len(points), _SPAN // line * line)]
    found = run_tasks(
        lambda job: settled_residents(model, points[slice(*job[1])], job[0], line), tasks, threads
    )
    unsure = np.unique(
        np.concatenate(
            [span[0] + cells for (_, span), (_, cells) in zip(tasks, found, strict=True)]
        )
    )
    for (room, span), (residents, _) in zip(tasks, found, strict=True):
        cells, names = span[0] + residents.cells, np.empty(len(residents.cells), object)
        names.fill(roster.species_in(room))
        positions = np.exp(period_map.true_logs(period_map.from_kernel(residents.z)))
        periods = np.where(residents.still, np.nan, period_map.period(points[cells]))
        for name, own in zip(roster.species, roster.members, strict=True):
            if not own & room:
                columns = (
                    name,
                    names,
                    residents.rates[:, own.bit_length() - 1],
                    residents.errors,
                    np.array([CYCLE, EQUILIBRIUM], object)[residents.still * 1],
                    periods,
                )
                table = dict(zip(_COLUMNS, columns, strict=True))
                table |= dict(zip(model.states, positions.T, strict=True))
                parts.append(
                    pd.DataFrame(table | {"method": NUMERICAL, "_cell": cells})[
                        ~np.isin(cells, unsure)
                    ]
                )
    return parts, unsure


def invasion_table(flow: Flow) -> pd.DataFrame:
    roster, rooms = flow.roster, _rooms(flow)
    moving = _in_a_map if flow.iteration else _in_a_flow
    rows = [*_at_equilibria(flow, rooms), *moving(flow, rooms)]
    rows.sort(
        key=lambda row: (len(there := roster.species_in(row[1])), *map(roster.species.index, there))
    )
    named = [(name, roster.species_in(present), *rest) for name, present, *rest in rows]
    return pd.DataFrame(named, columns=[*_COLUMNS, *flow.states, "method"])


def _rooms(flow: Flow) -> list[int]:
    """The sets of states that some of the species have to themselves, if the others stay out."""
    model, roster = flow.model, flow.roster
    assert model
    rooms = sorted({roster.room_of(k) for k in range(roster.everything)} - {roster.everything})
    if model.planar:
        return [
            r for r in rooms if not any(e.open for i, e in enumerate(model.edges) if ~r >> i & 1)
        ]
    closed = (Returns(model) if model.calendar else rates_of(model)).faces(flow.values)[0]
    return [room for room in rooms if closed[room]]


def _invaders(flow: Flow, room: int) -> Iterator[tuple[str, list[int]]]:
    roster = flow.roster
    for name, own in zip(roster.species, roster.members, strict=True):
        if not own & room:
            yield name, roster.indices(own | (0 if flow.planar else _linked(flow, own, room)))


def _linked(flow: Flow, own: int, room: int) -> int:
    """The other absent states that both feed these and are fed by them, as cells and virus are."""
    assert flow.model
    return sum(
        group for group in flow.model.feeding_circles(flow.roster.everything - room) if group & own
    )


def _at_equilibria(flow: Flow, rooms: list[int]) -> Iterator[Row]:
    roster = flow.roster
    for point in flow.census.equilibria:
        room = roster.room_of(present := as_set(point.support))
        if (room and room not in rooms) or (
            room and _growth(flow, point, roster.indices(room)) > 0
        ):
            continue
        for name, states in _invaders(flow, room):
            if flow.periodic:
                own = flow.solution(point.position)
                shape = (EQUILIBRIUM, np.nan) if own.constant else (CYCLE, flow.step)
                yield (
                    name,
                    present,
                    own.growth[states].max(),
                    own.error,
                    *shape,
                    *np.exp(own.logs),
                    NUMERICAL,
                )
            elif not (flow.planar and flow.plain.coordinates[states[0]].edge.open):
                place = EQUILIBRIUM, np.nan, *point.position, flow.census.method
                yield name, present, _growth(flow, point, states), 0.0, *place


def _growth(flow: Flow, point: Equilibrium, states: list[int]) -> float:
    """Of a small change in some states, at an equilibrium."""
    block = point.matrix[np.ix_(states, states)]
    values = block[0] if len(states) == 1 else spectrum(block)
    with np.errstate(divide="ignore"):
        return float((np.log(abs(values)) if flow.iteration else values.real).max())


def _starts(flow: Flow, room: int) -> Array:
    return spread_starts(flow, 16) * (room >> np.arange(len(flow.states)) & 1)


def _rows(flow: Flow, room: int, found: Attractor, rates: Rates) -> Iterator[Row]:
    if flow.roster.room_of(present := as_set(found.support)) == room:
        for name, states in _invaders(flow, room):
            place = found.kind, found.period * flow.step, *flow.reported(found.position), NUMERICAL
            yield name, present, *(value / flow.step for value in rates(states)), *place


def _unbounded(flow: Flow, room: int, supports: Flags) -> Iterator[Row]:
    for support in np.unique(supports, axis=0):
        found = Attractor(UNBOUNDED, tuple(support), tuple(np.where(support, np.inf, 0)), NUMERICAL)
        yield from _rows(flow, room, found, lambda _: (np.nan, np.nan))


def _in_a_flow(flow: Flow, rooms: list[int]) -> Iterator[Row]:
    """One state of a flow can only rest."""
    for room in (room for room in rooms if room.bit_count() > 1):
        fates = follow_starts(flow, flow.deep.to_kernel(_starts(flow, room)), flows.FOR_ONE_POINT)
        for found in moving_attractors(flow, fates):
            yield from _rows(flow, room, found.attractor, partial(_along_flow, flow, found))
        yield from _unbounded(flow, room, fates.present[fates.reached == GROWS])


def _along_flow(flow: Flow, found: Moving, states: list[int]) -> tuple[float, float]:
    if found.attractor.heteroclinic:  # its averages over time have no limit
        return np.nan, np.nan
    closed = found.attractor.kind == CYCLE
    tangents = Tangents(flow.deep, flow.values, 1e-12 if closed else 1e-8)
    gains = tangents.invasion(found.logs, states, found.span, closed).real
    rates = gains / (found.span * found.logs.shape[-2])
    return (float(rates[0]), 0.0) if closed else mean_and_error(rates)


def _in_a_map(flow: Flow, rooms: list[int]) -> Iterator[Row]:
    iteration, values, scales = flow.iteration, flow.values, flow.scales
    assert iteration
    for room in filter(None, rooms * (not (flow.periodic and flow.proven.no_cycles))):
        reached, orbits = settle(
            iteration, values, _starts(flow, room), scales[None], FOR_ONE_POINT
        )
        moving = np.where(reached == RESTS, UNSETTLED, reached)
        for found in distinct_attractors(iteration, values, scales, moving, orbits):
            yield from _rows(flow, room, found.attractor, partial(_along_map, flow, found))
        yield from _unbounded(flow, room, orbits.present[reached == GROWS])


def _along_map(flow: Flow, found: Found, states: list[int]) -> tuple[float, float]:
    iteration, values, closed = flow.iteration, flow.values, found.attractor.kind == CYCLE
    assert iteration
    z = iteration.to_kernel(found.points)
    if len(states) == 1 and iteration.logged[states[0]]:
        if closed:
            return float(iteration.growth(values, found.points)[:, states[0]].mean()), 0.0
        runs = long_runs(iteration, values, flow.scales, z[-1], _STEPS)
        return mean_and_error(runs.growth[:, states[0]])
    blocks = iteration.jacobians(values, z)[:, states][:, :, states]
    if closed:
        return float(log_multipliers(blocks)[0].real / len(z)), 0.0
    stretches = blocks[: len(z) // 16 * 16].reshape(16, -1, *blocks.shape[1:])
    return mean_and_error(long_product(stretches)[1] / stretches.shape[1])
