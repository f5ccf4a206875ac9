"""Counts over time, from a table in any of the usual layouts."""

from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables import cultures
from compcore.tables.accounts import reading_of
from compcore.tables.compounds import resolve_compounds
from compcore.tables.covariates import ABUNDANCE, set_covariates_aside, set_derived_aside
from compcore.tables.notes import ASSUMED, Reading
from compcore.tables.own_clocks import stack_own_clocks
from compcore.tables.plates import BLANK, well
from compcore.tables.questions import Question, in_one_round
from compcore.tables.roles import (
    PARTNERS,
    SPECIES,
    STRAINS,
    VESSELS,
    check_repeats,
    culture_columns,
    set_row_numbers_aside,
    stem,
    with_treatments,
)
from compcore.tables.sampling import as_plated, efforts, sampling_columns, with_limits
from compcore.tables.sources import Source, chosen_names, find_sources
from compcore.tables.spreads import errors_of, set_spreads_aside
from compcore.tables.table import ASKED, Table, as_list
from compcore.tables.times import (
    fill_merged_times,
    names_time,
    other_times,
    read_times,
    time_columns,
)
from compcore.tables.values import BELOW, is_missing
from compcore.tables.wells import without_blanks, without_idle_wells
from compcore.tables.words import key, listed, option, role_key, says

COLUMNS = ["series", "time", "species", "abundance"]
ROLES = (*COLUMNS, "treatment", "partner", "effort", "dilution", "error")
_OPTIONAL = ("censored", "effort", "partner", "treatment", "error")
_BELOW_BLANK = 0.05  # of a column's largest value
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
    skip: Sequence[int] | None = None,
    separate: bool = False,
    weights: bool = False,
) -> pd.DataFrame:
    """The columns series, time, species and abundance, from a long or wide CSV, TSV or xlsx file.

    Whatever is left out or interpreted is named in one warning, and in `attrs["notes"]`.
    `attrs["reading"]` has each column, its role and why.
    `columns` names the file's columns by role where they are not recognised: `time`, `species`,
    `series`, `abundance` (one, one for each species, or {culture: column}), `treatment`,
    `partner`, `effort`, `dilution` and `error`. `where` keeps the rows with given values.
    Species 1 is the first to appear, unless `species` lists them. Where the design needs them, the
    frame also has `censored`, `effort`, `partner` and `treatment`, and totals like "A + B".
    `skip` leaves rows out, and `separate` says that each species grew by itself. With `weights`,
    the standard errors of means are kept as `error`.
    """
    return series_in(**locals()).announced(path)


def series_in(
    path: PathLike,
    check: Callable[[Reading], object] = bool,
    *,
    treated: bool = False,
    **options: Any,
) -> Reading:
    """`treated` asks for the treatments even if no column is named for them.

    What `check` asks of the reading belongs to the same round of questions.
    """

    def read(own: dict[str, Any]) -> Reading:
        check(reading := _read(path, treated, **own))
        return reading

    return in_one_round("fit", path, read, options)


def _read(
    path: PathLike,
    treated: bool,
    columns: Mapping[str, Any] | None = None,
    species: Sequence[str] | None = None,
    date_format: str | None = None,
    scale: str | None = None,
    detection_limit: float | None = None,
    wells: Mapping[str, str] | None = None,
    separate: bool = False,
    weights: bool = False,
    **options: Any,
) -> Reading:
    columns, wanted = columns or {}, as_list(species)
    for role in columns.keys() - set(ROLES):
        raise unknown("column role", role, ROLES)
    table = Table(path, "time", names_time, columns=columns, **options)
    for role in columns.keys() - {"abundance"}:
        table.given(role)
    counted = columns.get("abundance")
    titles = counted.values() if isinstance(counted, Mapping) else as_list(counted)
    table.use("abundance", *map(table.column, titles), why=ASKED)
    resolve_compounds(table)
    stack_own_clocks(table)
    times = time_columns(table)
    fill_merged_times(table, times)
    other_times(table)
    set_row_numbers_aside(table)
    spreads = set_spreads_aside(table)
    names, rivals = _species_column(table), table.sole("partner", PARTNERS)
    groups = culture_columns(table, times, names)
    sampling = sampling_columns(table)
    if not counted:
        set_covariates_aside(table, times, groups, scale not in (None, "linear"))
        set_derived_aside(table)
    sources = find_sources(table, names is not None, wanted, scale, wells or {})
    for k in groups:
        table.drop_summaries(k)
    if names is not None:
        table.drop_summaries(names, keep=cultures.TOTALS)
    order = [s.species for s in sources] if names is None else table.labels(names, required=False)
    values = [source.column for source in sources if not source.bystander]
    table.drop_rows_without(values)
    table.settle_decimal([*times, *values, *sampling[0]])
    labels = [table.labels(k) for k in groups]
    tags = list(zip(*labels, strict=True)) if groups else [()] * len(table.rows)
    who = [""] * len(tags) if names is None else table.labels(names, exact=True)
    clock = read_times(table, times, list(zip(tags, map(key, who), strict=True)), date_format)
    effort = efforts(table, sampling, sources)
    errors = errors_of(table, sources, *spreads) if weights or "error" in columns else {}
    rows = pd.DataFrame({"tags": tags, "species": who, "time": clock.values, "total": False})
    rows = _with_rivals(table, rows.assign(place=rows.index), rivals)
    frame = pd.concat([_counts(table, rows, s, errors) for s in sources], ignore_index=True)
    frame = with_limits(without_blanks(frame, table.notes), detection_limit, table.notes)
    if effort is not None:
        frame["effort"] = effort[frame["place"]]
        for name in frame.columns.intersection(["abundance", "error"]):
            frame[name] /= frame["effort"]
        if any(table.fates[k].role == "dilution" for k in sampling[1]):
            frame = as_plated(frame, table.notes)
    unsaid = names is not None or (not wells and any(source.tags for source in sources))
    frame = _in_cultures(
        table, _one_spelling(frame), separate, groups if unsaid else None, names is None
    )
    if any(well(table.header[k]) for k in values[2:]) or table.named_for("series", "well"):
        frame = without_idle_wells(frame, table.notes)
    frame = _without_bystanders(table, _without_absent(frame, table.notes), sources)
    check_repeats(table, frame, groups)
    frame = with_treatments(table, frame, treated)
    present = cultures.single_species(cultures.species_and_totals(frame))
    ranks = {key(name): rank for rank, name in reversed(list(enumerate(order)))}
    present.sort(key=lambda name: ranks.get(key(name), len(order)))
    frame = cultures.with_species(frame, chosen_names(wanted, present) or present, table.notes)
    used = [name for name in _OPTIONAL if name in frame and frame[name].any()]
    frame = frame[COLUMNS + used].sort_values(["series", "species", "time", "abundance"])
    return reading_of(table, frame.reset_index(drop=True), clock.unit)


def _in_cultures(
    table: Table, frame: pd.DataFrame, separate: bool, groups: Sequence[int] | None, wide: bool
) -> pd.DataFrame:
    """With each count's series. Without `groups`, the layout shows what grew together."""
    if separate:
        frame = frame.assign(tags=[(*tags, "alone") for tags in frame["tags"]])
    else:
        _refuse_shares(frame)
    frame = cultures.name_series(cultures.name_totals(frame, table.notes), table.notes)
    sizes = frame.groupby("series")["species"].nunique()
    if groups is None or sizes.min() < 2 or any(map(cultures.culture_kind, sizes.index)):
        return frame
    together = frame.groupby(["series", "time"])["species"].transform("nunique").gt(1).mean() > 0.5
    flasks = any(stem(table.header[k]) in VESSELS for k in groups) or not (groups or wide)
    if not (together and flasks):
        sign = "the file names no flask" if together else "they were counted at different times"
        table.notes.append(
            f"{ASSUMED}the species of each series grew together, although {sign}. If these are "
            f"monocultures, type {option('separate')}."
        )
    return frame


def _species_column(table: Table) -> int | None:
    """A strain is the species only where no other columns could be."""
    if (found := table.sole("species", SPECIES)) is not None:
        return found
    worded = [
        k for k in table.free if says(table.header[k], ("species",)) and not table.mostly_numeric(k)
    ]
    strains = table.named(STRAINS) or [k for k in table.free if stem(table.header[k]) in STRAINS]
    strains = strains or [k for k in worded if len(table.levels(k)) > 1]
    numeric = [k for k in table.free if table.mostly_numeric(k) and len(table.levels(k)) > 3]
    measures = [k for k in numeric if role_key(table.header[k]) in ABUNDANCE]
    alone = len(measures) == 1 or len(numeric) == 1
    if len(strains) == 1 and len(table.levels(strains[0])) > 1 and alone:
        return table.use("species", strains[0], why="its name, beside one abundance")[0]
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


def _counts(
    table: Table, rows: pd.DataFrame, source: Source, errors: Mapping[int, Array]
) -> pd.DataFrame:
    if source.bystander:
        values, sides = table.rough_numbers(source.column), [0] * len(rows)
    else:
        rough = np.nan_to_num(table.rough_numbers(source.column))
        plate = well(table.header[source.column]) and rough.min() > -1
        slight = -_BELOW_BLANK * rough.max() < rough.min() and (rough[rough < 0] % 1).any()
        signed = bool(source.base or plate or slight) or says(source.species, [BLANK])
        values, sides = table.measures(source.column, signed=signed)
    with np.errstate(over="ignore"):
        abundance = source.base ** np.array(values) if source.base else np.array(values)
    if source.base and np.nanmax(abundance, initial=0) > 1e30:
        raise Question(
            f"the values under {table.title(source.column)!r} are too large for logarithms. "
            f"If they are none, say so with {option('scale', 'linear')}.",
            [("scale", "linear")],
        )
    counts = rows.assign(abundance=abundance, censored=np.array(sides, np.int8))
    if source.column in errors:
        slope = abundance * np.log(source.base) if source.base else 1.0
        counts["error"] = slope * errors[source.column]
    counts["tags"] = [(*tags, *source.tags) for tags in rows["tags"]]
    counts["species"] = source.species or rows["species"]
    return counts[counts["abundance"].notna() | (counts["censored"] != 0)]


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
    """J and j are one species, unless they are counted side by side, as stages may be."""
    spellings = {key(name): name for name in reversed(frame["species"].unique().tolist())}
    if len(spellings) < frame["species"].nunique():
        cells = frame.groupby([frame["tags"], frame["time"], frame["species"].map(key)])
        beside = (cells["species"].transform("nunique") > 1).groupby(frame["species"]).mean()
        distinct = set(beside.index[beside > 0.5].map(key))
    else:
        distinct = set()
    sizes = frame["species"].map(key).value_counts()
    for rare in sizes.index[(sizes <= 2) & (sizes < sizes.max() / 4)]:
        if like := get_close_matches(rare, sizes.index[sizes > 2], 1, 0.85):
            raise InputError(
                f"{spellings[rare]!r} stands only {sizes[rare]} time(s), and looks like "
                f"{spellings[like[0]]!r}. Correct it, or give it a less similar name."
            )
    names = {n: n if key(n) in distinct else spellings[key(n)] for n in frame["species"].unique()}
    return frame.assign(species=frame["species"].map(names))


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
