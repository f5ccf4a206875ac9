"""Counts over time, from a table in any of the usual layouts."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from compcore.support.errors import InputError, located, unknown
from compcore.support.files import PathLike
from compcore.tables.table import Table, key, role_key
from compcore.tables.values import is_missing

_UNITS = [
    f"{unit}{s}"
    for unit in ("day", "hour", "week", "month", "year", "generation")
    for s in ("", "s")
]
TIME = [
    "time",
    "date",
    *_UNITS,
    *(f"time {u}" for u in (*_UNITS, "d", "h")),
    "t",
    "tiempo",
    "dia",
    "fecha",
]
SPECIES = ("species", "sp", "spp", "taxon", "organism", "especie")
ABUNDANCE = (
    "abundance",
    "count",
    "counts",
    "density",
    "individuals",
    "n",
    "number",
    "biomass",
    "value",
)
SERIES = (
    "series",
    "culture",
    "treatment",
    "experiment",
    "replicate",
    "rep",
    "flask",
    "plot",
    "site",
)
_ALONE = re.compile(r"\b(mono(culture)?s?|alone|single|separate(ly)?|pure|solo|isolated)\b", re.I)
_MIXED = re.compile(r"\b(mix(ed|ture)?|together|co ?-?culture|competition)\b", re.I)
_ROLES = ("time", "series", "species", "abundance")


class _Source(NamedTuple):
    """A column of abundances, with what its header says of the species and the culture."""

    column: int
    species: str = ""
    culture: str = ""


def read_series(
    path: PathLike,
    *,
    columns: Mapping[str, Any] | None = None,
    species: Sequence[str] | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    date_format: str | None = None,
) -> pd.DataFrame:
    """The columns series, time, species and abundance, from a long or wide CSV, TSV or xlsx file.

    `columns` names the file's columns by role where they are not recognised: `time`, `species`,
    `series` (one or several) and `abundance` (one, one for each species, or {culture: column}).
    `where` keeps the rows with given values. Species 1 is the first to appear, unless `species`
    lists them. A series named like "monoculture" or "alone" is one culture for each species.
    """
    columns = columns or {}
    wanted = [species] if isinstance(species, str) else list(species or ())
    with located(path):
        for role in columns.keys() - set(_ROLES):
            raise unknown("column role", role, _ROLES)
        table = Table(
            path, "time", TIME, columns=columns, where=where, sheet=sheet, decimal=decimal
        )
        time, names = table.sole("time", columns, TIME), table.sole("species", columns, SPECIES)
        assert time is not None
        groups = (
            [table.column(n) for n in _listed(columns["series"])]
            if "series" in columns
            else table.named(SERIES)
        )
        sources = _sources(table, columns.get("abundance"), names, {time, *groups}, wanted)
        values = [source.column for source in sources]
        order = [source.species for source in sources]
        if names is not None:
            order = [str(cell) for _, cell in table.cells(names)]
        table.drop_rows_without(values)
        table.settle_decimal([time, *values])
        frame = _long_frame(table, table.times(time, date_format), names, groups, sources)
        if "series" not in columns:
            _check_repeats(table, frame, {time, names, *groups, *values})
        return _with_species(frame, order, wanted)


def _listed(names: Any) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _sources(
    table: Table, given: Any, names: int | None, taken: set[int], wanted: list[str]
) -> list[_Source]:
    if isinstance(given, Mapping):
        return [_Source(table.column(name), culture=culture) for culture, name in given.items()]
    if given is not None:
        found = [table.column(name) for name in _listed(given)]
    else:
        free = [k for k, title in enumerate(table.header) if title and k not in {*taken, names}]
        found = _counted_columns(table, free, names is None, wanted)
    if not found:
        raise InputError("no column of abundances is recognised. Name it under `columns`.")
    for k in found:
        table.column(table.header[k])  # refuses a name that stands twice
    titles = [table.header[k].replace("_", " ") for k in found]
    cultures = [
        "mixture" if _MIXED.search(t) else "alone" if _ALONE.search(t) else "" for t in titles
    ]
    if names is not None and len(found) > 1:
        if sorted(culture == "mixture" for culture in cultures) != [False, True]:
            raise InputError(
                f"the abundance may be {' or '.join(titles)}. Say which under `columns`."
            )
        cultures = [culture or "alone" for culture in cultures]
    elif any(cultures) and not all(cultures):
        raise InputError(
            f"of {', '.join(titles)}, only some say whether alone or mixed. Rename them."
        )
    return [
        _Source(k, _species_of(table, k, culture) if names is None else "", culture)
        for k, culture in zip(found, cultures, strict=True)
    ]


def _counted_columns(table: Table, free: list[int], wide: bool, wanted: list[str]) -> list[int]:
    chosen = [k for k in free if key(table.header[k]) in map(key, wanted)]
    usual = [k for k in free if role_key(table.header[k]).partition(" ")[0] in ABUNDANCE]
    if wide and len(chosen) == len(wanted) == 2:
        return chosen
    numeric = [
        k
        for k in free
        if table.mostly_numeric(k)
        and role_key(table.header[k]) not in ("id", "index", "row", "no", "x", "unnamed 0", *TIME)
        # A column of one value is a setting, unless it says that a species is absent.
        and not (len(values := {key(c) for _, c in table.cells(k)}) == 1 and values - {"0", "0.0"})
    ]
    if wide:
        return numeric
    plain = all(
        role_key(table.header[k]) in ABUNDANCE or _MIXED.search(key(table.header[k])) for k in usual
    )
    return usual if usual and plain else sorted({*usual, *numeric})


def _species_of(table: Table, column: int, culture: str) -> str:
    """The header, or the one name in a column like Species1 beside Volume_Species1."""
    title = table.header[column]
    if column and role_key(before := table.header[column - 1]).startswith("species"):
        labels = {str(cell) for _, cell in table.cells(column - 1)}
        if len(labels) == 1 and key(before) in key(title) and not table.mostly_numeric(column - 1):
            return labels.pop()
    if culture:
        title = re.sub(
            r"\bin\b|\(\s*\)", "", _ALONE.sub("", _MIXED.sub("", title.replace("_", " ")))
        )
    return " ".join(title.split()).strip(" ,;:-") or "population"


def _long_frame(
    table: Table, times: list[float], names: int | None, groups: list[int], sources: list[_Source]
) -> pd.DataFrame:
    labels, parts = [table.labels(k) for k in groups], []
    for source in sources:
        species = [source.species] * len(times) if names is None else table.labels(names)
        series = []
        for name, *tags in zip(species, *labels, strict=True):
            label = " / ".join(filter(None, [*tags, source.culture])) or "all"
            words = label.replace("_", " ")
            alone = (
                _ALONE.search(words) and not _MIXED.search(words) and key(name) not in key(label)
            )
            series.append(f"{label} / {name}" if alone else label)
        cells = {"time": times, "species": species, "abundance": table.numbers(source.column)}
        parts.append(pd.DataFrame({"series": series, **cells}))
    return pd.concat(parts).dropna(subset="abundance")


def _check_repeats(table: Table, frame: pd.DataFrame, used: set[int | None]) -> None:
    """Repeated times are replicate counts, unless some other column tells the cultures apart."""
    if not frame.duplicated(["series", "time", "species"]).any():
        return
    for k, title in enumerate(table.header):
        cells = [cell for _, cell in table.cells(k)]
        if k in used or any(map(is_missing, cells)) or 2 * len(set(cells)) > len(cells):
            continue
        tagged = frame.assign(tag=[key(cells[index]) for index in frame.index])
        mixed = tagged.groupby(["series", "time", "species"])["tag"].transform("nunique") > 1
        if mixed.any():
            raise InputError(
                f"row {table.rows[frame.index[mixed][0]][0]}: its time comes again with another "
                f"{title!r}. List the columns that tell cultures apart under `columns`, as series."
            )


def _with_species(frame: pd.DataFrame, order: list[str], wanted: list[str]) -> pd.DataFrame:
    spellings = {key(name): name for name in reversed(frame["species"].unique().tolist())}
    frame = frame.assign(species=[spellings[key(name)] for name in frame["species"]])
    frame = without_absent_species(frame)
    if frame.empty:
        raise InputError("no abundance is above 0.")
    present = {key(name): name for name in frame["species"].unique()}
    for name in wanted:
        if key(name) not in present:
            raise unknown("species", name, present.values())
    chosen = [present[k] for k in dict.fromkeys(map(key, wanted or order)) if k in present]
    if len(chosen) > 2:
        listed = ", ".join(map(repr, chosen[:8]))
        raise InputError(f"there are {len(chosen)} species: {listed}. Choose two with `species`.")
    # Cultures with a third species in them are not cultures of these two.
    crowded = frame.loc[~frame["species"].isin(chosen), "series"]
    frame = frame[frame["species"].isin(chosen) & ~frame["series"].isin(crowded)]
    if frame.empty:
        raise InputError("every series also holds a species that was not chosen.")
    frame = frame.assign(species=pd.Categorical(frame["species"], chosen))
    return frame.sort_values(["series", "species", "time", "abundance"], ignore_index=True)


def without_absent_species(frame: pd.DataFrame) -> pd.DataFrame:
    """A species that is never seen in a series was not put in: 0 and a blank mean the same."""
    return frame[frame.groupby(["series", "species"])["abundance"].transform("max") > 0]
