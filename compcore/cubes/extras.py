"""What a cube holds beside the outcome code: joint extinction, cycles and unbounded growth."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from compcore.flows.choice import origin_fates
from compcore.flows.extremes import origin_draws_in, runaways
from compcore.flows.field import deep_field, log_field
from compcore.flows.maps.iteration import iteration_of
from compcore.flows.maps.search import search_cells
from compcore.flows.search import Centres, count_cycles
from compcore.models.model import Model
from compcore.models.proofs import proofs
from compcore.outcomes.codes import outcome_code, regular
from compcore.outcomes.scenarios import OF_MAPS, UNKNOWN
from compcore.solvers.cells import Cells
from compcore.solvers.origin import origin_attracts
from compcore.support.arrays import Integers
from compcore.support.threads import run_tasks, spans

_CHUNK = 4096


def extras(
    model: Model, fixed: Mapping[str, float], cells: Cells, search: bool
) -> dict[str, Integers]:
    """Each has one value for all cells if the model's form settles it, or if it is not searched."""
    proven, size = proofs(model, fixed), len(cells.outcome)

    def variable(settled: bool, wanted: bool = search) -> Integers:
        return (
            np.zeros(size, np.int8)
            if wanted and not settled
            else np.array(0 if settled else UNKNOWN, np.int8)
        )

    found = {
        "all_die_out": variable(proven.origin_repels, True),
        "stable_cycles": variable(proven.no_cycles),
        "unstable_cycles": variable(proven.no_cycles),
        "unbounded_growth": variable(proven.bounded),
    }
    if found["all_die_out"].ndim:
        _fill_extinction(model, cells, found["all_die_out"])
    if model.discrete:
        calm = proven.no_cycles and proven.bounded
        found |= {name: variable(calm) for name in OF_MAPS}
        if search:
            _search_map(model, cells, found)
        del found["unstable_cycles"]
    elif search and not (proven.no_cycles and proven.bounded):
        _search(model, cells, found, turning=not proven.competitive)
    return found


def _fill_extinction(model: Model, cells: Cells, out: Integers) -> None:
    def work(span: tuple[int, int]) -> None:
        points = cells.points(np.arange(*span))
        found = origin_attracts(model, points.min(axis=0)[None], points.max(axis=0)[None])
        if found[0] == UNKNOWN:
            found = origin_fates(model, points)
            if (unsure := found == UNKNOWN).any() and not model.discrete:
                found[unsure] = origin_draws_in(log_field(model), points[unsure])
        out[slice(*span)] = found

    out[:] = whole = origin_attracts(model, *cells.extent())[0]
    if whole == UNKNOWN:
        run_tasks(work, spans(len(out), _CHUNK), cells.threads, progress=True)


def _search(model: Model, cells: Cells, found: dict[str, Integers], turning: bool) -> None:
    unbounded, cycling = found["unbounded_growth"], bool(found["stable_cycles"].ndim)
    interiors = cells.interiors(max(1, int(cells.n_interior.max()))) if turning else None

    def work(span: tuple[int, int]) -> None:
        part, points = slice(*span), cells.points(np.arange(*span))
        diverging, known = np.zeros(len(points), bool), regular(cells.outcome[part])
        if interiors:
            real = interiors.real[part]
            # Without cycles, only the swings around an unstable focus are of interest.
            focus = (real[..., 0] > 0) & (interiors.imaginary[part, :, 0] != 0)
            at = np.nonzero(
                (np.sign(real).prod(axis=-1) > 0 if cycling else focus) & known[:, None]
            )
            positions = np.column_stack([array[part][at] for array in interiors.positions])
            crowded = cells.n_interior[part][at[0]] > 1
            dying = np.broadcast_to(found["all_die_out"], len(cells.outcome))[part]
            homeless = (
                (cells.outcome[part] == outcome_code(0, 0, 0)) & (dying == 0) & (not model.walls)
            )
            centres = Centres(
                at[0], positions, interiors.stable[part][at] > 0, crowded, homeless[at[0]]
            )
            *counts, diverging = count_cycles(deep_field(model), points, centres)
            for name, count in zip(
                ("stable_cycles", "unstable_cycles") * cycling, counts, strict=False
            ):
                found[name][part] = np.where(known, count, UNKNOWN)
        if unbounded.ndim:
            diverging[runaways(log_field(model), points)[0]] = True
            unbounded[part] = diverging

    run_tasks(work, spans(len(cells.outcome), _CHUNK), cells.threads, progress=True)


def _search_map(model: Model, cells: Cells, found: dict[str, Any]) -> None:
    size, iteration = len(cells.outcome), iteration_of(model)
    interiors = cells.interiors(max(1, int(cells.n_interior.max())))
    found |= {"period": np.zeros(size, np.int16), "lyapunov_exponent": np.zeros(size, np.float32)}
    # An orbit can land on the origin however that repels.
    if not proofs(model, {}).positive:
        found["all_die_out"] = np.array(np.broadcast_to(found["all_die_out"], size))

    def work(span: tuple[int, int]) -> None:
        part = slice(*span)
        at = np.nonzero(interiors.stable[part] == 0)
        unstable = np.column_stack([array[part][at] for array in interiors.positions])
        seen = search_cells(iteration, cells.points(np.arange(*span)), at[0], unstable)
        for name in (name for name in seen if found[name].ndim):
            known = found[name][part] if name == "all_die_out" else seen[name]
            found[name][part] = np.maximum(seen[name], known)

    run_tasks(work, spans(size, _CHUNK), cells.threads, progress=True)
