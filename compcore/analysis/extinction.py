"""Which species is lost first, and how long that takes."""

import math
import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from compcore.analysis.simulation import check_runs, sizes_of, start_of
from compcore.dynamics.choice import equilibria_at
from compcore.dynamics.stochastic.master import Loss, loss_shares, solved_loss
from compcore.dynamics.stochastic.runs import Population, Runs
from compcore.models.grid import make_grid
from compcore.models.model import ModelLike, load_model
from compcore.models.provenance import provenance
from compcore.models.species import listed
from compcore.support.arrays import Array, Flags
from compcore.support.errors import InputError
from compcore.support.threads import run_tasks

MASTER, SIMULATED, UNKNOWN = "master equation", "simulation", "unknown"
_RUNAWAY = 1e5  # individuals, if that is also far beyond the start and the unit
_TRIAL_RUNS = 64  # that show what the runs will cost
_PATIENCE, _SECONDS = 2.0, 30.0  # of work: to see a first loss in those, and for all runs


class _TooLongError(InputError):
    pass


def extinction(
    model: ModelLike,
    parameters: Mapping[str, Any] | None,
    start: Any,
    *,
    size: Any = 1,
    runs: int = 4000,
    seed: int = 0,
    threads: int | None = None,
) -> pd.DataFrame | xr.Dataset:
    """Each `species`' chance to be `lost_first`, and the `mean_time` to the first loss.

    The individuals and their events are those of `simulate`. The `method` is "master equation",
    which is right to six digits, or "simulation" of up to `runs` runs, whose standard errors are in
    `lost_first_error` and `mean_time_error`. Species that are lost in the same step share that
    loss. One that is absent at the start, or that can come back from 0, is never lost.
    If all can come back, the result is for the first time at 0, with a warning.

    With axes, as in `sweep`, the result is a Dataset over them and `species`. A cell in which the
    runs would take too long has NaN, and the method "unknown".
    """
    model = load_model(model)
    sizes = sizes_of(model, size)
    grid = make_grid(model.definition, parameters or {}, cell_bytes=200)
    counts, names = start_of(model, start, sizes), model.pool.species
    check_runs(runs, seed)
    columns = [np.broadcast_to(own, grid.shape).ravel().tolist() for own in grid.values.values()]
    points = [dict(zip(grid.values, row, strict=True)) for row in zip(*columns, strict=True)]
    populations = [Population(model, point, sizes, counts) for point in points or [{}]]
    members = np.array(
        [[own >> i & 1 for i in range(len(sizes))] for own in model.pool.members], float
    )
    if not (members @ counts).any():
        raise InputError("no species is there at the start, so none can be lost.")

    def answer(cell: int) -> tuple[Array, str]:
        population = populations[cell]
        watched = _watched(population, members)
        try:
            loss, method = _first_loss(population, members[watched], runs, [seed, cell], threads)
        except _TooLongError as error:
            if not grid.sizes:
                raise InputError(str(error)) from None
            return np.full((4, len(names)), np.nan), UNKNOWN
        values = np.zeros((4, len(names)))
        values[0, watched], values[2, watched] = loss.lost_first, loss.lost_first_error
        values[1], values[3] = loss.mean_time, loss.mean_time_error
        return values, method

    found, methods = zip(*run_tasks(answer, range(len(populations)), threads, True), strict=True)
    values = dict(zip(Loss._fields, np.swapaxes(found, 0, 1), strict=True))
    if np.isinf(values["mean_time"]).any():
        warnings.warn("a mean time is infinite, or too long for a float.", stacklevel=2)
    if not grid.sizes:
        table = {name: own[0] for name, own in values.items()}
        return pd.DataFrame({"species": names, **table, "method": methods[0]})
    if UNKNOWN in methods:
        warnings.warn(
            f"in {methods.count(UNKNOWN)} cells, a loss is too rare to simulate.", stacklevel=2
        )
    axes, variables = tuple(grid.sizes), dict[str, Any]()
    for name, own in values.items():
        own = own.reshape(*grid.shape, -1)
        variables[name] = ((*axes, "species"), own) if "lost" in name else (axes, own[..., 0])
    variables["method"] = axes, np.array(methods, object).reshape(grid.shape)
    made = provenance(
        model.definition, __name__, grid.fixed, [grid.tied, counts, sizes, runs, seed]
    )
    coordinates = grid.coordinates | {"species": list(names)}
    return xr.Dataset(variables, coordinates, made | {"size": sizes, "start": counts / sizes})


def _watched(population: Population, members: Array) -> Flags:
    """The species that are there and cannot come back. If all can, it is their first time at 0."""
    there = members @ population.start > 0
    final = there & [not population.returns(own > 0) for own in members]
    if not final.any():
        names = listed(
            [n for n, own in zip(population.model.pool.species, there, strict=True) if own]
        )
        warnings.warn(
            f"{names} can come back from 0, so this is only the first time at 0. If several "
            "states are one species, say so under `species` in the model file.",
            stacklevel=2,
        )
    return np.asarray(final if final.any() else there)


def _first_loss(
    population: Population, watched: Array, runs: int, seed: list[int], threads: int | None
) -> tuple[Loss, str]:
    if population.steady:
        usual = np.maximum(population.start, _levels(population) * population.sizes)
        if loss := solved_loss(population, watched, usual):
            return loss, MASTER
    trial = _until_lost(population, watched, _TRIAL_RUNS, [*seed, 0], threads, _PATIENCE)
    # Fresh runs, since the trial's own times would bias a mean whose number they decide.
    count = min(runs, max(_TRIAL_RUNS, int(_TRIAL_RUNS * _SECONDS / trial.seconds)))
    found = _until_lost(population, watched, count, [*seed, 1], threads, math.inf)
    chances = loss_shares(found.counts, watched).mean(axis=0)
    # With two more losses and two more escapes (Agresti and Coull 1998), no error is 0 by luck.
    tempered = (chances * count + 2) / (count + 4)
    errors = np.sqrt(tempered * (1 - tempered) / (count + 4)) * (len(watched) > 1)
    with np.errstate(invalid="ignore"):
        spread = float(found.clocks.std(ddof=min(1, count - 1))) / math.sqrt(count)
    return Loss(chances, float(found.clocks.mean()), errors, spread), SIMULATED


def _levels(population: Population) -> Array:
    """Of the equilibria that could hold a population far from its start, behind a rare passage."""
    model, found = population.model, [np.zeros(len(population.start))]
    with suppress(InputError):  # as where they form a line
        points = () if model.definition.totals else equilibria_at(model, population.point).points
        found += [np.array(own.position) for own in points if own.stable or own.interior]
    return np.asarray(np.nan_to_num(found).max(axis=0))


def _until_lost(
    population: Population,
    watched: Array,
    count: int,
    seed: list[int],
    threads: int | None,
    patience: float,
) -> Runs:
    runs = Runs(population, count, seed, np.empty(0), watched, threads)
    vast = max(_RUNAWAY, 1e3 * population.start.max(), 1e3 * population.sizes.max())
    for _ in runs.advancing(math.inf):
        if runs.seconds < _PATIENCE:
            continue
        lost = runs.lost.any(axis=1)
        if runs.counts[~lost].max(initial=0) > vast:
            raise _TooLongError(
                "some runs grow without bound, so there is no mean time to a loss. `simulate` "
                "shows what share is lost by a time of your choice."
            )
        if runs.seconds > min(patience * (1 + lost.sum()), 4 * _SECONDS):
            raise _TooLongError(
                f"the master equation is out of reach here, and {(~lost).sum()} of {count} runs "
                f"have lost no species by the time {np.median(runs.clocks[~lost]):.3g}. Use a "
                "smaller size, or `simulate` up to a time of your choice."
            )
    return runs
