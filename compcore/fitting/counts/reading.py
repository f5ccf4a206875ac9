"""An entry's file as experiments of one or two species."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations
from typing import Any

import pandas as pd

from compcore.fitting.counts.design import observations
from compcore.fitting.counts.entry import FitEntry, pool_for
from compcore.fitting.counts.naming import in_model_order, reordered
from compcore.fitting.counts.observations import ENTERS, Observations
from compcore.fitting.counts.predation import ROLES, prey_first
from compcore.models.definition import Definition
from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables import cultures
from compcore.tables.covariates import is_steady
from compcore.tables.evidence import association
from compcore.tables.notes import Reading
from compcore.tables.plates import well
from compcore.tables.questions import Answer, Question
from compcore.tables.series import series_in
from compcore.tables.words import listed


def read_counts(entry: FitEntry, path: PathLike, models: Sequence[Definition]) -> Reading:
    """What the models would ask of it is asked along with the file's own questions."""
    check = partial(experiments, entry, models=models)
    weights = {"weights": entry.weights}
    return series_in(path, check, treated=bool(entry.differ), **entry.reading, **weights)


def experiments(
    entry: FitEntry, reading: Reading, models: Sequence[Definition]
) -> tuple[list[Observations], list[str]]:
    """The data as one experiment, or one for each pair that was grown together, and the notes."""
    known, notes, found = cultures.species_and_totals(reading.frame), list(reading.notes), []
    for name in entry.added.keys() - known:
        raise unknown("species", name, known)
    moments = reading.frame.groupby("series")["time"].nunique()
    if moments.max() < 2 and not all(map(well, moments.index)):  # a plate's reader says it better
        raise InputError(
            "no series has counts at two times. If each time has a column of its own, name those "
            "columns after their times, as Day 0 and Day 2."
        )
    pool, pools = pool_for(models), [model.pool for model in models]
    for frame in [reading.frame] if pool else _pairs(reading._replace(notes=notes)):
        names = cultures.species_and_totals(frame)
        if pools[0].species == ROLES and not entry.species and (roles := prey_first(frame, 0)):
            notes.append(
                f"{roles[0][0]!r} is the prey and {roles[0][1]!r} the predator: {roles[1]}."
            )
            frame = in_model_order(reordered(frame, roles[0]), pools, [])
        elif not pool:
            frame = in_model_order(frame, pools, notes)
        added = {name: t for name, t in entry.added.items() if name in names}
        found.append(observations(frame, pool, added, entry.transfers, entry.weights))
    return found, notes


def _pairs(reading: Reading) -> list[pd.DataFrame]:
    species = cultures.single_species(cultures.species_and_totals(reading.frame))
    if len(species) <= 2:
        return [reading.frame]
    holds = cultures.species_by_series(reading.frame)
    named = [name for name in species if name != cultures.PARTNER]
    pairs = [pair for pair in combinations(named, 2) if set(pair) in holds.values()]
    # Species that never meet are each an experiment of their own.
    loners = [
        (name,) for name in named if {name} in holds.values() and not any(name in p for p in pairs)
    ]
    if not pairs and 2 * sum(len(names) == 1 for names in holds.values()) < len(holds):
        doubt = f"there are {len(species)} species, {listed(species)}, and no series holds just two"
        raise _crowding(f"{doubt} of them", reading, species)
    groups = [*pairs, *loners]
    if unused := [s for s, names in holds.items() if not any(names <= set(g) for g in groups)]:
        reason = "more than two species, or an unnamed partner"
        reading.notes.append(f"Series not used ({reason}): {listed(unused, 30)}.")
    return [cultures.with_species(reading.frame, group, []) for group in groups]


def _crowding(doubt: str, reading: Reading, species: list[str]) -> Question:
    """Growth curves suggest monocultures. Otherwise the first two lively ones are kept."""
    courses = {str(name): rows for name, rows in reading.frame.groupby("species", observed=True)}
    steady = {name for name, rows in courses.items() if is_steady(rows["abundance"].to_numpy())}
    growing = [
        association(*rows[["time", "abundance"]].to_numpy().T) > 0.5 for rows in courses.values()
    ]
    most = max(map(len, courses.values()))
    order = sorted(
        species, key=lambda name: (name in steady, 2 * len(courses.get(name, ())) < most)
    )
    lively = len(species) - len(steady)
    answers: list[Answer] = [[("separate", True)]] * (lively > 4 or (lively > 2 and all(growing)))
    for column in (row["column"] for row in reading.roles if row["role"] == "species"):
        answers.append([("where", f"{column}={name}") for name in order[:2]])
    return cultures.crowding(doubt, order[2:], *answers)


def describe(data: Observations) -> list[dict[str, Any]]:
    """Each series as it was read."""
    rows, names = [], list(data.quantities)
    for k, series in enumerate(data.series):
        own, moments = data.series_of_count == k, slice(data.edges[k], data.edges[k + 1])
        kinds, times, events = data.sample.kinds[own], data.times[moments], data.events[moments]
        held = []
        for i, name in enumerate(names):
            number = int((kinds == i).sum())
            if i < len(data.species) and data.present[k, i]:
                entry = times[events[:, i] == ENTERS][0]
                since = f" from {entry:g}" * bool(entry > times[0])
                held.append(f"{name}{since} ({number or 'not counted'})")
            elif number:
                held.append(f"{name} ({number})")
        row: dict[str, Any] = {"series": series}
        row |= {"treatment": data.treatments[k]} if any(data.treatments) else {}
        row |= {"species (counts)": ", ".join(held), "time": f"{times[0]:g} to {times[-1]:g}"}
        row["abundance"] = f"{data.densities[own].min():g} to {data.densities[own].max():g}"
        if (data.events < 0).any():
            row["transfers"] = int((events < 0).any(axis=1).sum())
        rows.append(row)
    return rows
