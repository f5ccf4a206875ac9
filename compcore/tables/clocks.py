"""Dates, clock times and durations in any of their usual spellings."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

from compcore.support.errors import InputError
from compcore.tables.questions import Question
from compcore.tables.values import Cell, is_number

_DAYS = ("%Y/%m/%d", "%Y.%m.%d", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%b %d %Y")
_SHORT_DAYS = ("%d.%m.", "%d/%m/", "%m/%d/", "%d-%m-", "%m-%d-", "%d-%b-")
_CLOCKS = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p")

_SPELLINGS = {
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes",
    "h": "h hr hrs hour hours hora horas stunde stunden heure heures",
    "day": "d day days dia dias tag tage jour jours",
    "week": "wk wks week weeks",
    "month": "month months",
    "year": "yr yrs year years",
    "generation": "gen generation generations",
}
UNITS = {word: unit for unit, text in _SPELLINGS.items() for word in text.split()}
HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "day": 24.0, "week": 168.0}
_DATE = re.compile(
    r"(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[ -][a-z]{3,9}[ -]\d{2,4}|[a-z]{3,9} \d\d?,? \d{4})"
    r"([ t][\d:.+z-]+( [ap]m)?)?",
    re.I,
)
_AMOUNT = r"(\d+(?:[.,]\d+)?) ?([a-z]+)"
_CLOCK = re.compile(
    r"(?:(\d+)(?:\.| days?,? |d ))?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?([ap]m)?"
)


def to_duration(cell: Any) -> tuple[float, str] | None:
    """The amount and the unit of 1:30:00, 2 h 15 min, 30min, Day 3 or T0."""
    text = str(cell).casefold()
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (_decimal(part or "0") for part in clock.groups()[:4])
        hours = hours % 12 + 12 * (clock[5] == "pm") if clock[5] else hours
        return 24 * days + hours + minutes / 60 + seconds / 3600, "h"
    if named := re.fullmatch(r"([a-z]+)[ _.]?(\d+(?:[.,]\d+)?)", text):
        known = named[1] in ("t", "time") or UNITS.get(named[1]) not in (None, "s")
        return (_decimal(named[2]), UNITS.get(named[1], "")) if known else None
    if not re.fullmatch(f"({_AMOUNT},? ?){{1,4}}", text):
        return None
    parts = [(_decimal(n), UNITS.get(word, "")) for n, word in re.findall(_AMOUNT, text)]
    if len(parts) == 1:
        return parts[0] if parts[0][1] else None
    if any(unit not in HOURS for _, unit in parts):
        return None
    return sum(amount * HOURS[unit] for amount, unit in parts), "h"


def to_durations(cells: Sequence[Cell]) -> tuple[list[float], str]:
    """In the unit that the cells share, or else in hours."""
    found = []
    for row, cell in cells:
        duration = (0.0, None) if cell in ("0", 0.0) else to_duration(cell)
        if duration is None:
            raise InputError(f"row {row}: the time {cell!r} is not a duration like the others.")
        found.append(duration)
    units = {unit for _, unit in found if unit is not None}
    if len(units) == 1:
        return [amount for amount, _ in found], units.pop()
    if units - HOURS.keys():
        raise InputError("the times are in units that have no fixed ratio. Write them in one.")
    return [amount * HOURS[unit or "h"] for amount, unit in found], "h"


def is_date(cell: Any) -> bool:
    """By its shape. `to_days` finds the format, or refuses it."""
    return bool(_DATE.fullmatch(str(cell)))


def is_time(cell: Any) -> bool:
    return is_number(cell) or to_duration(cell) is not None or is_date(cell)


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))


def _formats() -> list[str | None]:
    days = [*_DAYS, *(day + year for day in _SHORT_DAYS for year in ("%Y", "%y"))]
    return [None, *(day + clock for day in days for clock in _CLOCKS)]


def to_days(cells: Sequence[Cell], date_format: str | None) -> list[float]:
    """Days since the earliest of the dates."""
    formats = _formats() if date_format is None else [date_format]
    texts = {str(cell): row for row, cell in reversed(cells)}
    readings: list[dict[str, datetime]] = []
    spans = {}
    for row, cell in cells[:1]:
        formats = [form for form in formats if _to_date(str(cell), form)]
        if not formats:
            raise InputError(f"row {row}: the time {cell!r} is neither a number nor a known date.")
    unread = []
    for form in formats:
        dates = {text: date for text in texts if (date := _to_date(text, form))}
        if len(dates) == len(texts):
            readings.append(dates)
            spans[form] = max(dates.values()) - min(dates.values())
        else:
            unread.append(min((row, text) for text, row in texts.items() if text not in dates))
    if not readings:
        row, text = max(unread)
        raise InputError(f"row {row}: the time {text!r} is not a date like those above it.")
    for row, cell in cells:
        if len({dates[str(cell)] for dates in readings}) > 1:
            raise Question(  # in the wrong order, days become months
                f"row {row}: the date {cell!r} may have the day or the month first. "
                "Say which, as with `--date-format %d/%m/%Y`.",
                *([("date_format", form)] for form in sorted(spans, key=spans.__getitem__) if form),
            )
    first, moments = min(readings[0].values()), sorted(readings[0].values())
    if first.year == 1900 and any((b - a).days > 180 for a, b in pairwise(moments)):
        raise InputError("the dates have no year, and seem to run over a new year. Add the years.")
    return [(readings[0][str(cell)] - first).total_seconds() / 86400 for _, cell in cells]


def _to_date(text: str, form: str | None) -> datetime | None:
    try:
        date = datetime.fromisoformat(text) if form is None else datetime.strptime(text, form)
    except ValueError:
        return None
    return date if date.tzinfo else date.replace(tzinfo=UTC)
