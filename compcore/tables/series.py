"""Counts over time, from a table in any of the usual layouts."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from compcore.support.errors import InputError, located, unknown
from compcore.support.files import PathLike
from compcore.tables import cultures
from compcore.tables.compounds import resolve_compounds
from compcore.tables.notes import Reading
from compcore.tables.plates import BLANK
from compcore.tables.roles import (
    PARTNERS,
    SPECIES,
    STRAINS,
    check_repeats,
    culture_columns,
    set_aside,
    with_treatments,
)
from compcore.tables.sampling import efforts, sampling_columns, with_limits
from compcore.tables.sources import ABUNDANCE, Source, chosen_names, find_sources
from compcore.tables.table import Table, as_list
from compcore.tables.times import names_time, other_times, read_times, time_columns
from compcore.tables.values import BELOW, is_missing
from compcore.tables.words import key, listed, option, role_key

ROLES = ("time", "series", "species", "abundance", "treatment", "partner", "effort", "dilution")
COLUMNS = ["series", "time", "species", "abundance"]
_NOBODY = ("0", "no", "self", "control", "empty")


def read_series(
    path: PathLike,
    *,
    columns: Mapping[str, Any] | None = None,
    species: Sequence[str] | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    date_format: str | None = None,
    ignore: Sequence[str] | None = None,
    missing: Sequence[str | float] | None = None,
    scale: str | None = None,
    detection_limit: float | None = None,
    wells: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """The columns series, time, species and abundance, from a long or wide CSV, TSV or xlsx file.

    Whatever is left out or interpreted is named in one warning, and in `attrs["notes"]`.
    `columns` names the file's columns by role where they are not recognised: `time`, `species`,
    `series`, `abundance` (one, one for each species, or {culture: column}), `treatment`,
    `partner`, `effort` and `dilution`. `where` keeps the rows with given values. Species 1 is
    the first to appear, unless `species` lists them. Where the design needs them, the frame also
    has `censored`, `effort`, `partner` and `treatment`, and totals named like "A + B".
    """
    return series_in(**locals()).announced(path)


def series_in(
    path: PathLike,
    *,
    columns: Mapping[str, Any] | None = None,
    species: Sequence[str] | None = None,
    date_format: str | None = None,
    scale: str | None = None,
    detection_limit: float | None = None,
    wells: Mapping[str, str] | None = None,
    treated: bool = False,
    **options: Any,
) -> Reading:
    """`treated` asks for the treatments even if no column is named for them."""
    columns, wanted = columns or {}, as_list(species)
    with located(path):
        for role in columns.keys() - set(ROLES):
            raise unknown("column role", role, ROLES)
        table = Table(path, "time", names_time, columns=columns, **options)
        for role in columns.keys() - {"abundance"}:
            table.given(role)
        counted = columns.get("abundance")
        titles = counted.values() if isinstance(counted, Mapping) else as_list(counted)
        table.use(*map(table.column, titles))
        resolve_compounds(table)
        times = time_columns(table)
        other_times(table)
        set_aside(table)
        names, rivals = _species_column(table), table.sole("partner", PARTNERS)
        groups = culture_columns(table, times, names)
        sampling = sampling_columns(table)
        sources = find_sources(table, names is not None, wanted, scale, wells or {})
        for k in groups:
            table.drop_summaries(k)
        if names is not None:
            table.drop_summaries(names, keep=cultures.TOTALS)
        order = (
            [s.species for s in sources] if names is None else table.labels(names, required=False)
        )
        values = [source.column for source in sources if not source.bystander]
        table.drop_rows_without(values)
        table.settle_decimal([*times, *values, *sampling[0]])
        labels = [table.labels(k) for k in groups]
        tags = list(zip(*labels, strict=True)) if groups else [()] * len(table.rows)
        who = [""] * len(tags) if names is None else table.labels(names)
        clock = read_times(table, times, list(zip(tags, who, strict=True)), date_format)
        effort = efforts(table, sampling, sources)
        rows = pd.DataFrame({"tags": tags, "species": who, "time": clock.values, "total": False})
        rows = _with_rivals(table, rows.assign(place=rows.index), rivals)
        frame = pd.concat([_counts(table, rows, s) for s in sources], ignore_index=True)
        frame = with_limits(_without_blanks(frame, table.notes), detection_limit, table.notes)
        if effort is not None:
            frame["effort"] = effort[frame["place"]]
            frame["abundance"] /= frame["effort"]
        _refuse_shares(frame)
        frame = cultures.name_series(
            cultures.name_totals(_one_spelling(frame), table.notes), table.notes
        )
        frame = _without_absent(frame, table.notes)
        frame = _without_bystanders(table, frame, sources)
        check_repeats(table, frame, groups)
        frame = with_treatments(table, frame, treated)
        present = cultures.single_species(cultures.species_and_totals(frame))
        ranks = {key(name): rank for rank, name in reversed(list(enumerate(order)))}
        present.sort(key=lambda name: ranks.get(key(name), len(order)))
        frame = cultures.with_species(frame, chosen_names(wanted, present) or present, table.notes)
        optional = [c for c in ("censored", "effort", "partner", "treatment") if c in frame]
        used = [column for column in optional if frame[column].any()]
        frame = frame[COLUMNS + used].sort_values(["series", "species", "time", "abundance"])
        return Reading(frame.reset_index(drop=True), table.account(), clock.unit)


def _species_column(table: Table) -> int | None:
    """A strain is the species only where no other columns could be."""
    if (found := table.sole("species", SPECIES)) is not None:
        return found
    strains = table.named(STRAINS)
    numeric = [k for k in table.free if table.mostly_numeric(k) and len(table.levels(k)) > 3]
    measures = [k for k in numeric if role_key(table.header[k]) in ABUNDANCE]
    alone = len(measures) == 1 or len(numeric) == 1
    if len(strains) == 1 and len(table.levels(strains[0])) > 1 and alone:
        return table.use(strains[0])[0]
    return None


def _with_rivals(table: Table, rows: pd.DataFrame, column: int | None) -> pd.DataFrame:
    """A column of partners says "alone" or "with B" of each row's culture."""
    if column is None:
        return rows.assign(rival="")
    rivals = [
        ""
        if is_missing(name) or key(name) in (*_NOBODY, key(own)) or cultures.culture_kind(name)
        else name
        for name, own in zip(table.labels(column, required=False), rows["species"], strict=True)
    ]
    tags = [(*t, f"with {n}" if n else "alone") for t, n in zip(rows["tags"], rivals, strict=True)]
    return rows.assign(rival=rivals, tags=tags)


def _counts(table: Table, rows: pd.DataFrame, source: Source) -> pd.DataFrame:
    if source.bystander:
        values, sides = table.rough_numbers(source.column), [0] * len(rows)
    else:
        signed = bool(source.base) or source.species == BLANK
        values, sides = table.measures(source.column, signed=signed)
    with np.errstate(over="ignore"):
        abundance = source.base ** np.array(values) if source.base else np.array(values)
    if source.base and np.nanmax(abundance, initial=0) > 1e30:
        raise InputError(
            f"the values under {table.title(source.column)!r} are too large for logarithms. "
            f"If they are none, say so with {option('scale', 'linear')}."
        )
    counts = rows.assign(abundance=abundance, censored=np.array(sides, np.int8))
    counts["tags"] = [(*tags, *source.tags) for tags in rows["tags"]]
    counts["species"] = source.species or rows["species"]
    return counts[counts["abundance"].notna() | (counts["censored"] != 0)]


def _without_blanks(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Take the mean of the wells without cells from the others, at each time."""
    blank = frame["species"].str.casefold() == BLANK
    if not blank.any() or blank.all():
        return frame
    levels = frame[blank].groupby("time")["abundance"].mean()
    frame = frame[~blank]
    net = frame["abundance"] - np.interp(frame["time"], levels.index, levels)
    zeros = f", and {(net < 0).sum()} values below it become 0" * bool((net < 0).any())
    notes.append(f"The mean of the blanks at each time is subtracted{zeros}.")
    return frame.assign(abundance=net.clip(lower=0))


def _refuse_shares(frame: pd.DataFrame) -> None:
    sums = frame.groupby(["tags", "time"])["abundance"].agg(["sum", "count"])
    mixed = sums.loc[sums["count"] > 1, "sum"]
    whole = len(mixed) > 3 and any(np.allclose(mixed, total, rtol=0.011) for total in (1, 100))
    if whole and frame["species"].nunique() > 1:
        raise InputError(
            "the species add up to the same whole at each time, so these are shares. The "
            "models need abundances: multiply the shares by the total."
        )


def _one_spelling(frame: pd.DataFrame) -> pd.DataFrame:
    spellings = {key(name): name for name in reversed(frame["species"].unique().tolist())}
    sizes = frame["species"].map(key).value_counts()
    for rare in sizes.index[(sizes <= 2) & (sizes < sizes.max() / 4)]:
        if like := get_close_matches(rare, sizes.index[sizes > 2], 1, 0.85):
            raise InputError(
                f"{spellings[rare]!r} stands only {sizes[rare]} time(s), and looks like "
                f"{spellings[like[0]]!r}. Correct it, or give it a less similar name."
            )
    return frame.assign(species=[spellings[key(name)] for name in frame["species"]])


def _without_absent(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """A species that is never seen in a series was not put in: 0 and a blank mean the same."""
    seen = (frame["abundance"] > 0) & (frame["censored"] != BELOW)
    there = seen.groupby([frame["series"], frame["species"]]).transform("any")
    if not there.any():
        raise InputError("no abundance is above 0.")
    gone, kept = frame[~there], frame[there]
    for name, rows in gone.groupby("species"):
        # Zeros in the other species' monocultures are only a way to write that.
        shared = rows["tags"].isin(set(kept["tags"])) & (rows["censored"] != BELOW)
        odd = rows[~shared | (rows["series"].map(cultures.culture_kind) == "mixture")]
        odd = odd if name in set(kept["species"]) else rows
        if len(odd):
            notes.append(
                f"{name!r} is never seen in {listed(odd['series'].unique())}, so is absent."
            )
    return kept


def _without_bystanders(
    table: Table, frame: pd.DataFrame, sources: Sequence[Source]
) -> pd.DataFrame:
    """Beside columns that the user named, one that is never absent is taken for no species."""
    for source in sources if "abundance" in table.columns else ():
        own = frame["species"] == source.species
        if source.bystander and set(frame.loc[~own, "series"]) <= set(frame.loc[own, "series"]):
            table.leave(source.column, "not named as an abundance")
            frame = frame[~own]
    return frame
