"""Which columns give the time, when a table has several that might."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from compcore.support.arrays import Array
from compcore.support.errors import InputError
from compcore.tables.clocks import (
    HOURS,
    UNITS,
    is_date,
    is_time,
    to_days,
    to_duration,
    to_durations,
)
from compcore.tables.questions import Question
from compcore.tables.table import Table
from compcore.tables.words import key, option, role_key, says, vocabulary, words

_NAMES = vocabulary("time date datetime timestamp timepoint tiempo fecha zeit datum temps tempo")
_FILLERS = vocabulary(
    "elapsed since after post from of the in start inoculation sampling sample census collection "
    "experiment exp experimental point number no num julian incubation culture total decimal"
)
_SINCE = re.compile(r"([a-z]{3,}?)(since|after|post)")  # any event may follow
_CALENDAR = ("year", "month", "day")


class Clock(NamedTuple):
    values: Array
    unit: str
    kind: str  # "number", "duration" or "date"


def names_time(title: str) -> bool:
    """Time, t, Day, elapsed_hours or sampling date, but not doubling time, nor a species D."""
    said = [word for word in role_key(title).split() if word not in _FILLERS]
    plain = [word for word in said if word in _NAMES or word in UNITS or word == "t"]
    if (since := _SINCE.match("".join(words(title)))) and since[1] in (*_NAMES, *UNITS):
        return True
    if said == ["t"]:  # T (°C) is a temperature
        return all(word == "t" or word in UNITS for word in words(title))
    return plain == said and (len(said) > 1 or any(len(w) > 1 and w != "min" for w in said))


def time_columns(table: Table) -> list[int]:
    if given := table.given("time"):
        return given
    found = [k for k in table.free if names_time(table.header[k])]
    # Beside another time, T is a species or a temperature.
    found = [k for k in found if role_key(table.header[k]) != "t"] or found
    if found := [k for k in found if len(table.levels(k)) > 1] or found[:1]:
        return table.use("time", *found)
    likely = _rising_columns(table)
    if not likely:
        raise InputError("no header row names the time, and no column rises as one would.")
    if table.headed:
        raise table.ambiguous("time", likely, "no header row names the time. By its values it is")
    return table.use("time", likely[0], why="it rises from row to row")


def _rising_columns(table: Table) -> list[int]:
    """Those that could be times, with dates and the evenest steps first."""
    found = {}
    for k in table.free:
        levels, steps = table.levels(k), np.diff(table.rough_numbers(k))
        if len(levels) < 2 or not all(map(is_time, levels[:50])):
            continue
        if not table.mostly_numeric(k):
            found[k] = -1.0
        elif (steps > 0).sum() > 2 * (steps < 0).sum():
            gaps = np.diff(np.unique(table.rough_numbers(k)))
            counter = len(levels) == len(table.rows) and (steps == 1).all() and table.headed
            found[k] = float(np.nanstd(gaps) / np.nanmean(gaps)) + 0.5 * counter
    return sorted(found, key=lambda k: (not says(table.header[k], (*_NAMES, *UNITS)), found[k]))


def fill_merged_times(table: Table, columns: Sequence[int]) -> None:
    """One time for several rows is saved as a value above blanks. A lone blank is a slip."""
    for k in columns:
        if 3 * table.keys(k).count("") >= len(table.rows):
            table.fill_down(k)


def read_times(
    table: Table, columns: Sequence[int], cultures: Sequence[object], date_format: str | None
) -> Clock:
    """The time of each row. `cultures` says which rows belong together."""
    given = "time" in table.columns
    units = [_unit(table.header[k]) for k in columns]
    clocks = {}
    for k in columns:
        try:
            clocks[k] = _read(table, k, date_format, alone=len(columns) == 1)
        except InputError:
            if given or len(columns) == 1:
                raise
            table.leave(k, "another time, which cannot be read in each row")
    if not clocks:
        return _read(table, columns[0], date_format, alone=True)
    if len(clocks) == 1:
        ((column, clock),) = clocks.items()
        return _checked(table, column, clock, cultures)
    calendar = sorted(units) in (sorted(_CALENDAR), sorted(_CALENDAR[:2]))
    if calendar and len(clocks) == len(columns):
        parts = {unit: clocks[k].values for unit, k in zip(units, columns, strict=True)}
        if (dated := _from_calendar(parts)) is not None:
            table.notes.append("The time is made of the " + " and ".join(units) + ".")
            return dated
    return _joined(table, clocks) if given else _chosen(table, clocks, cultures)


def _unit(title: str) -> str:
    return next((UNITS[word] for word in reversed(words(title)) if word in UNITS), "")


def _read(table: Table, column: int, date_format: str | None, alone: bool) -> Clock:
    cells = table.cells(column)
    durations = sum(to_duration(cell) is not None for _, cell in cells[:50])
    if 2 * durations > len(cells[:50]) and not (date_format and alone):
        values, unit = to_durations(cells)
        return Clock(np.array(values), unit, "duration")
    if table.mostly_numeric(column) and not (date_format and alone):
        values = table.numbers(column, required=True, signed=True)
        short = all(re.fullmatch(r"\d?\d[0-3]\d[0-3]\d", key(value)) for value in values)
        if short and says(table.header[column], ("date",)) and max(values) > 60_000:
            raise Question(
                f"{table.title(column)!r} seems to hold dates in six digits. Give their order, as "
                f"with {option('date_format', '%y%m%d')}.",
                *([("date_format", form)] for form in ("%y%m%d", "%d%m%y", "%m%d%y")),
            )
        if not all(re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", key(value)) for value in values):
            return Clock(np.array(values), _unit(table.header[column]), "number")
        date_format = "%Y%m%d"
    texts = [(row, key(cell) if isinstance(cell, float) else cell) for row, cell in cells]
    return Clock(np.array(to_days(texts, date_format)), "day", "date")


def _checked(table: Table, column: int, clock: Clock, cultures: Sequence[object]) -> Clock:
    """A time of day says nothing of the day."""
    cells = table.cells(column)
    if clock.kind != "duration" or ":" not in str(cells[-1][1]):
        return clock
    if clock.values[0] > 0 and clock.values.max() < 24:
        steps = pd.Series(clock.values).groupby(_codes(cultures)).diff()
        if (steps < 0).any() and (steps < 0).sum() <= (steps > 0).sum():
            raise InputError(
                f"row {cells[int((steps < 0).idxmax())][0]}: the clock goes back under "
                f"{table.title(column)!r}. Add a column of dates, or give the time since the start."
            )
    table.notes.append(f"A time such as {cells[-1][1]!r} is read as {clock.values[-1]:.6g} hours.")
    return clock


def _codes(cultures: Sequence[object]) -> Array:
    return np.asarray(pd.factorize(pd.Series(list(cultures), dtype=object))[0])


def _from_calendar(parts: dict[str, Array]) -> Clock | None:
    dates = pd.to_datetime(pd.DataFrame({"day": 1, **parts}), errors="coerce")
    if dates.isna().any():
        return None
    if "day" not in parts:
        return Clock(parts["year"] + (parts["month"] - 1) / 12, "year", "date")
    return Clock(((dates - dates.min()) / pd.Timedelta(days=1)).to_numpy(), "day", "date")


def _joined(table: Table, clocks: dict[int, Clock]) -> Clock:
    """Days and hours, or weeks and days, in days."""
    by_unit = {clock.unit: clock.values for clock in clocks.values()}
    if by_unit.keys() == {"week", "day"}:
        table.notes.append("The time is the week and the day together, in days.")
        return Clock(7 * by_unit["week"] + by_unit["day"], "day", "number")
    days = [k for k, clock in clocks.items() if clock.unit == "day"]
    hours = [k for k, clock in clocks.items() if clock.unit in ("h", "", "min")]
    if len(days) != 1 or len(hours) != 1 or len(clocks) != 2:
        raise InputError("two columns of time must be a date or a day, and the hour of that day.")
    day, hour = clocks[days[0]], clocks[hours[0]]
    values = day.values + hour.values * HOURS[hour.unit or "h"] / 24
    table.notes.append(
        f"The time is {table.title(days[0])!r} and {table.title(hours[0])!r} together, in days."
    )
    return Clock(values - values.min() * (day.kind == "date"), "day", day.kind)


def _chosen(table: Table, clocks: dict[int, Clock], cultures: Sequence[object]) -> Clock:
    """The column that tells the moments of a culture apart as finely as all of them together."""
    frame = pd.DataFrame({k: clock.values for k, clock in clocks.items()})
    frame["culture"] = _codes(cultures)
    moments = frame.drop_duplicates()
    dates = [k for k, clock in clocks.items() if clock.kind == "date"]

    def orders(k: int) -> bool:
        ordered = moments.sort_values(k).groupby("culture")
        rising = all(not (ordered[date].diff() < 0).any() for date in dates)
        return rising and not moments.duplicated(["culture", k]).any()

    def of_day(k: int) -> bool:
        return clocks[k].kind == "duration" and 0 < frame[k].min() <= frame[k].max() < 24

    whole = [k for k in clocks if orders(k) and not (of_day(k) and len(clocks) > 1)]
    daily = [k for k in clocks if of_day(k)]
    if len(clocks) == 2 and len(daily) == 1 and any(c.unit == "day" for c in clocks.values()):
        return _joined(table, clocks)
    whole = [k for k in whole if k not in dates] or whole
    plain = [k for k in whole if role_key(table.header[k]) == "time"]
    if not whole:
        titles = [table.title(k) for k in clocks]
        raise Question(
            f"none of {' and '.join(titles)} gives the whole time. If they do together, type "
            f"{option('columns', *(f'time={title}' for title in titles))}; if one tells cultures "
            f"apart, {option('columns', f'series={titles[0]}', f'time={titles[-1]}')}.",
            table.answer("time", *clocks),
            *(table.answer("time", k) for k in sorted(clocks, key=lambda k: -frame[k].nunique())),
        )
    if not plain and frame[whole].corr().min().min() < 0.999:
        raise table.ambiguous("time", whole)
    chosen = (plain or whole)[0]
    for k in clocks.keys() - {chosen}:
        table.leave(k, f"the time is {table.title(chosen)!r}")
    return clocks[chosen]


def other_times(table: Table) -> None:
    """Beside a time that the user named, these are no counts."""
    for k in table.free:
        first = next(iter(table.levels(k)), "")
        if (names_time(table.header[k]) and role_key(table.header[k]) != "t") or is_date(first):
            table.leave(k, "another time")
