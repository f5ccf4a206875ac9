"""All that a phase portrait shows, as one dataset."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.flows.attractors import Cycle, Portrayal
from compcore.flows.basins import basin_dataset
from compcore.flows.curves import nullclines, sample_orbits, separatrices
from compcore.flows.destinations import Destinations
from compcore.flows.field import orders_for
from compcore.flows.flow import Flow, Window, typical_sizes
from compcore.flows.labels import label_by_integration, label_grid
from compcore.models.model import ModelLike
from compcore.support.arrays import Array


def portrait(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None = None,
    *,
    window: Window | None = None,
) -> xr.Dataset:
    """Basins, equilibria, nullclines, separatrices, cycles and orbits, for `plots.phase_portrait`.

    `window` gives the largest u1 and u2; by default it holds every equilibrium and cycle.
    """
    return portrait_of(Flow.of(model, parameters), window)


def portrait_of(flow: Flow, window: Window | None = None, *, in_roots: bool = False) -> xr.Dataset:
    """`in_roots` spaces everything evenly in z = u^(1/q), for drawing in those coordinates."""
    ends = Destinations(Portrayal(flow))
    cycles = ends.portrayal.cycles
    loops = [loop_of(ends.portrayal, cycle) for cycle in cycles]
    window = window or _default_window(ends, loops)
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
        "orbit": sample_orbits(flow, window, power),
        "stable_cycle": [loop for loop, cycle in zip(loops, cycles, strict=True) if cycle.stable],
        "unstable_cycle": [
            loop for loop, cycle in zip(loops, cycles, strict=True) if not cycle.stable
        ],
    }
    dataset = basin_dataset(ends, x, y, labels, boundaries).assign(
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


def loop_of(portrayal: Portrayal, cycle: Cycle) -> Array:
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


def _default_window(ends: Destinations, loops: list[Array]) -> Window:
    """It holds each equilibrium and cycle, room to turn around a focus, and some of each basin."""
    flow = ends.flow
    turning = [p.position for p in flow.census.interior if p.eigenvalues[0].imag]
    points = np.vstack([flow.positions, *loops, 1.7 * np.reshape(turning, (-1, 2))])
    window = 1.2 * typical_sizes(points)
    shares = (np.arange(20) + 0.5) / 20
    for stretch in [(1, 1), (1, 2), (2, 1), (1, 4), (4, 1), (4, 4), (1, 10)] * (not flow.ordered):
        x, y = np.outer(window * stretch, shares)
        if ends.attractors.keys() <= {*label_by_integration(ends, x, y).flat}:
            window *= stretch
            break
    return float(window[0]), float(window[1])
