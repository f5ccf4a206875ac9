"""An entry's file as experiments of one or two species."""

from itertools import combinations
from typing import Any

import pandas as pd

from compcore.fitting.counts.design import observations
from compcore.fitting.counts.entry import FitEntry
from compcore.fitting.counts.observations import ENTERS, Observations
from compcore.models.species import SpeciesPool
from compcore.support.errors import InputError, located, unknown
from compcore.support.files import PathLike
from compcore.tables import cultures
from compcore.tables.notes import Reading
from compcore.tables.series import series_in
from compcore.tables.words import listed


def read_counts(entry: FitEntry, path: PathLike) -> Reading:
    return series_in(path, treated=bool(entry.differ), **entry.reading)


def experiments(
    entry: FitEntry, path: PathLike, reading: Reading, pool: SpeciesPool | None = None
) -> tuple[list[Observations], list[str]]:
    """The data as one experiment, or one for each pair that was grown together, and the notes."""
    known, notes, found = cultures.species_and_totals(reading.frame), list(reading.notes), []
    with located(path):
        for name in entry.added.keys() - known:
            raise unknown("species", name, known)
        for frame in [reading.frame] if pool else _pairs(reading._replace(notes=notes)):
            added = {
                name: t
                for name, t in entry.added.items()
                if name in cultures.species_and_totals(frame)
            }
            found.append(observations(frame, pool, added, entry.transfers))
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
    if not pairs and not loners:
        raise InputError(
            f"there are {len(species)} species, {listed(species)}, and no series holds just two of "
            f"them. {cultures.crowding_remedy(species[-1])}"
        )
    groups = [*pairs, *loners]
    if unused := [s for s, names in holds.items() if not any(names <= set(g) for g in groups)]:
        reason = "more than two species, or an unnamed partner"
        reading.notes.append(f"Series not used ({reason}): {listed(unused, 30)}.")
    return [cultures.with_species(reading.frame, group, []) for group in groups]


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
