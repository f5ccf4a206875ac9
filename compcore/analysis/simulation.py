"""Populations of whole individuals over time, from the same equations."""

import math
from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np
import xarray as xr

from compcore.analysis.trajectories import non_negative, require_increasing, trajectories
from compcore.dynamics.stochastic.runs import Population, Runs, individuals
from compcore.models.grid import parameter_point
from compcore.models.model import Model, ModelLike, load_model
from compcore.models.provenance import provenance
from compcore.models.species import listed
from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown
from compcore.support.limits import require_memory
from compcore.support.threads import progress_bar, thread_count

_MOST_SECONDS = 3600.0  # on one core
_BETWEEN_LOOKS = 0.5  # seconds of work, after which the rest is foreseen
_FORESIGHT = 200  # periods, which stand for all the later ones
_SAFE = 1e5  # individuals, whom chance will not wipe out before the time is over
_TICKS = 1000


def simulate(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None,
    start: Any,
    times: Any,
    *,
    size: Any = 1,
    runs: int = 100,
    seed: int = 0,
    threads: int | None = None,
) -> xr.Dataset:
    """Exact births and deaths from `start` at the time 0: each state over `run` and `time`.

    `size` is the number of individuals in one unit of a state, or one such number for each state.
    The start and the result are in the model's units. The events are the terms of the equations,
    or the file's `events`; the model's page lists them. A map draws its newborn from a Poisson law
    and its survivors from a binomial one. A seed gives the same runs for any threads and times.
    """
    model = load_model(model)
    point, sizes = parameter_point(model.definition, parameters or {}), sizes_of(model, size)
    population = Population(model, point, sizes, start_of(model, start, sizes))
    times = np.atleast_1d(non_negative("times", times))
    require_increasing(times)
    if not population.channels and (times % 1).any():
        raise InputError("the times of a map are whole numbers of steps.")
    check_runs(runs, seed)
    require_memory(8.0 * runs * (len(times) + 2) * len(sizes), f"{runs:,} runs")
    nobody = np.empty((0, len(sizes)))
    found = Runs(population, runs, seed, times, nobody, thread_count(threads))
    _run_within_limit(found, float(times[-1]))
    found.kept /= sizes[:, None, None]
    over = "run_" if "run" in model.states else "run", "time"
    return xr.Dataset(
        {name: (over, own) for name, own in zip(model.states, found.kept, strict=True)},
        coords={"time": times},
        attrs=provenance(model.definition, __name__, point, [population.start, sizes, runs, seed])
        | {"size": sizes, "seed": str(seed), "data": "synthetic"},
    )


def sizes_of(model: Model, size: Any) -> Array:
    sizes = non_negative("size", _by_state(model, size, "size"))
    if sizes.shape not in ((), (len(model.states),)) or not sizes.all():
        raise InputError(
            f"size must be a number above 0, or one for each of {listed(model.states)}."
        )
    return np.broadcast_to(sizes, len(model.states)).copy()


def start_of(model: Model, start: Any, sizes: Array) -> Array:
    """In individuals."""
    start = np.atleast_1d(non_negative("start", _by_state(model, start, "start")))
    if start.shape != sizes.shape:
        raise InputError(f"start must have one value for each of {listed(model.states)}.")
    for own in (own for own in model.definition.totals if not own.conserved):
        if not (model.definition.events or model.updates):
            raise InputError(
                f"the model has a meaning only where {own}, and single births and deaths would "
                "leave that. List `events` that each keep the total."
            )
    return individuals(model, start, sizes)


def check_runs(runs: Any, seed: Any) -> None:
    for name, value, least in ("runs", runs, 1), ("seed", seed, 0):
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def _by_state(model: Model, given: Any, what: str) -> Any:
    if not isinstance(given, Mapping):
        return given
    for name in given.keys() - set(model.states):
        raise unknown(f"state in {what}", name, model.states)
    return [given[state] for state in model.states if state in given]


def _run_within_limit(runs: Runs, horizon: float) -> None:
    """The pace so far misleads at the peak of an epidemic, and the equations where all die out."""
    if (least := runs.least_seconds(horizon)) > _MOST_SECONDS:
        raise _too_long(least, "steps and seasons", "fewer runs or an earlier end")
    seconds, done = 0.0, 0.0
    with progress_bar(_TICKS) as advance:
        for _ in runs.advancing(horizon):
            if runs.seconds < seconds + _BETWEEN_LOOKS:
                continue
            share = float(runs.clocks.mean()) / horizon
            at_this_pace = (runs.seconds - seconds) * (1 - share) / max(share - done, 1e-300)
            if at_this_pace > _MOST_SECONDS or runs.counts.max() > _SAFE:
                foreseen = runs.seconds + _seconds_foreseen(runs, horizon)
                if foreseen > _MOST_SECONDS:
                    raise _too_long(
                        foreseen, "events", "a smaller size, fewer runs or an earlier end"
                    )
            advance(int(share * _TICKS) - int(done * _TICKS))
            seconds, done = runs.seconds, share


def _seconds_foreseen(runs: Runs, horizon: float) -> float:
    """For the events along the solution of the equations, from the fullest run that is not done."""
    population, going = runs.population, np.flatnonzero(runs.clocks < horizon)
    if not population.channels or not going.size:
        return 0.0
    run = going[runs.counts[going].sum(axis=1).argmax()]
    span = min(horizon - runs.clocks[run], _FORESIGHT * population.seasons[-1][2])
    times = span * np.union1d(np.linspace(0, 1, 257), np.geomspace(1e-9, 1, 256))
    start = runs.counts[run] / population.sizes
    course = trajectories(population.model, population.point, [start], times, tolerance=1e-4)
    counts = np.column_stack([course[name][0] for name in population.model.states])
    counts = np.maximum(counts * population.sizes, 0).round()
    if not np.isfinite(counts).all():
        return math.inf
    seasons = [season for season, begin, end in population.seasons if end > begin]
    rates = np.mean([population.channels.rates(own, counts, times) for own in seasons], axis=0)
    events = np.trapezoid(np.nansum(rates, axis=1), times) * (horizon - runs.clocks[run]) / span
    return float(events * len(going) * population.seconds_an_event)


def _too_long(seconds: float, cause: str, remedy: str) -> InputError:
    if seconds > 1e15:
        return InputError(
            f"the population grows so large that its {cause} could never be run. Use {remedy}."
        )
    return InputError(
        f"these runs have so many {cause} that they would take about {seconds / 3600:.2g} hours on "
        f"one core. Use {remedy}. A very large population follows `trajectories`."
    )
