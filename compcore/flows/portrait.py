"""All that a phase portrait shows, as one dataset."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.flows.attractors import portray
from compcore.flows.basins import basin_dataset
from compcore.flows.curves import nullclines, sample_orbits, separatrices
from compcore.flows.destinations import FlowPortrayal
from compcore.flows.field import orders_for
from compcore.flows.flow import Flow, Window, typical_sizes
from compcore.flows.labels import label_by_integration, label_grid
from compcore.flows.many.views import views_of
from compcore.flows.maps.attractors import MapPortrayal
from compcore.flows.maps.orbits import sample_steps
from compcore.flows.planar import Cycle
from compcore.flows.portrayal import Portrayal
from compcore.models.model import ModelLike
from compcore.outcomes.scenarios import CYCLE, IRREGULAR, KINDS, Attractor, Scenario
from compcore.support.arrays import Array
from compcore.support.errors import InputError


def portrait(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None = None,
    *,
    window: Window | None = None,
) -> xr.Dataset:
    """Basins, equilibria, nullclines, separatrices, cycles and orbits, for `plots.phase_portrait`.

    `window` gives the largest u1 and u2; by default it holds every equilibrium and cycle.
    Beyond two single states it has a time series to each attractor, its shape, and invasion rates.
    """
    return portrait_of(Flow.of(model, parameters), window)


def portrait_of(flow: Flow, window: Window | None = None, *, in_roots: bool = False) -> xr.Dataset:
    """`in_roots` spaces everything evenly in z = u^(1/q), for drawing in those coordinates."""
    return portrait_from(portray(flow), window, in_roots)


def portrait_from(
    ends: Portrayal, window: Window | None = None, in_roots: bool = False
) -> xr.Dataset:
    flow = ends.flow
    if not flow.planar:
        if window or in_roots:
            raise InputError("only two single states have a window. Set the limits of the axes.")
        return views_of(ends)
    cycles = ends.cycles if isinstance(ends, FlowPortrayal) else []
    loops = [loop_of(ends, cycle) for cycle in cycles] if isinstance(ends, FlowPortrayal) else []
    moving = ends.moving if isinstance(ends, MapPortrayal) else []
    window = window or _default_window(ends, [*loops, *(found.points for found in moving)])
    power = 1 / (flow.plain.roots if in_roots else np.ones(len(flow.states)))
    cells = 500 if flow.ordered else 240
    x, y = (((np.arange(cells) + 0.5) / cells) ** (1 / power[i]) * window[i] for i in (0, 1))
    boundaries = separatrices(flow, window)
    labels = label_grid(ends, x, y, boundaries)
    rates = flow.plain_rates(
        flow.plain.to_kernel(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1))
    )
    first, second = nullclines(flow, window)
    curves = {
        "nullcline_1": first,
        "nullcline_2": second,
        "separatrix": boundaries,
        "orbit": sample_steps(flow, window)
        if flow.iteration
        else sample_orbits(flow, window, power),
        "stable_cycle": [loop for loop, cycle in zip(loops, cycles, strict=True) if cycle.stable],
        "unstable_cycle": [
            loop for loop, cycle in zip(loops, cycles, strict=True) if not cycle.stable
        ],
    }
    for kind in (CYCLE, IRREGULAR) if flow.iteration else ():
        curves[f"{kind}_states"] = [f.points for f in moving if f.attractor.kind == kind]
    dataset = basin_dataset(ends, (x, y), labels, boundaries).assign(
        destination=(
            flow.states,
            labels,
            {"long_name": "index of the equilibrium reached, or of a later attractor"},
        ),
        opposed=(
            flow.states,
            rates[..., 0] * rates[..., 1] < 0,
            {"long_name": "one rises, one falls"},
        ),
        position=(("equilibrium", "coordinate"), flow.positions),
        kind=("equilibrium", np.array([point.kind for point in flow.census.equilibria], str)),
        period=("cycle", np.array([cycle.period for cycle in cycles])),
    )
    for name, parts in curves.items():
        dataset[name] = (f"{name}_point", "coordinate"), joined(parts)
    return dataset.assign_attrs(
        outcome=flow.census.outcome,
        n_interior=flow.census.n_interior,
        window=list(map(float, window)),
        power=power,
    )


def loop_of(portrayal: FlowPortrayal, cycle: Cycle) -> Array:
    """Points around a cycle, evenly spaced however its speed changes."""
    flow, rows = portrayal.flow, np.array([cycle.ray])
    start = portrayal.rays.points(rows, np.array([cycle.depth]))
    times = np.linspace(0, cycle.period, 2000)
    # A repelling cycle attracts backwards.
    options: dict[str, Any] = {"backward": not cycle.stable, "most_steps": 300_000}
    rough = flow.deep.follow(
        flow.values, start, orders_for(1e-11), times=times, room=len(times), **options
    )
    box = 3 * np.maximum(np.nanmax(flow.deep.from_kernel(rough.states[0]), axis=0), flow.scales)
    fine = flow.deep.follow(
        flow.values,
        start,
        orders_for(1e-11),
        times=times[-1:],
        room=20_000,
        box=flow.deep.unlogged(box),
        spacing=1 / 1500,
        **options,
    )
    points = flow.deep.from_kernel(np.vstack([fine.states[0], start]))
    return points[~np.isnan(points[:, 0])]


def joined(parts: list[Array]) -> Array:
    """Several polylines as one, with a row of NaN after each."""
    return np.vstack(
        [piece for part in parts or [np.empty((0, 2))] for piece in (part, [np.nan] * 2)]
    )


def _default_window(ends: Portrayal, loops: list[Array]) -> Window:
    """It holds each equilibrium and cycle, room to turn around a focus, and some of each basin."""
    flow = ends.flow
    turning = [p.position for p in flow.census.interior if p.eigenvalues[0].imag]
    points = np.vstack([flow.positions, *loops, 1.7 * np.reshape(turning, (-1, 2))])
    window = 1.2 * typical_sizes(points)
    shares = (np.arange(20) + 0.5) / 20
    for stretch in [(1, 1), (1, 2), (2, 1), (1, 4), (4, 1), (4, 4), (1, 10)] * (not flow.ordered):
        x, y = np.outer(window * stretch, shares)
        if ends.numbered.keys() <= {*label_by_integration(ends, x, y).flat}:
            window *= stretch
            break
    return float(window[0]), float(window[1])


def scenario_of(portrait: xr.Dataset) -> Scenario:
    positions = np.transpose([portrait[f"attractor_{s}"] for s in portrait["attractor"].dims])
    found = zip(portrait["attractor_kind"].values, (positions > 0).tolist(), strict=True)
    return Scenario.of(Attractor(KINDS[kind], tuple(support), (), "") for kind, support in found)
