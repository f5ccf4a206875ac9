"""Numbers and dates in any of their usual spellings."""

import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from compcore.support.errors import InputError

MISSING = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd", "-", "–", "—", "?", "."}
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_DAYS = ("%Y/%m/%d", "%Y.%m.%d", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%b %d %Y")
_SHORT_DAYS = ("%d.%m.", "%d/%m/", "%m/%d/", "%d-%m-", "%m-%d-", "%d-%b-")
_CLOCKS = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p")

Cell = tuple[int, Any]  # row number and content


def is_missing(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def to_number(cell: Any, decimal: str) -> float | None:
    """None if it is no number. Groups of three digits may be set off by the other mark."""
    if not isinstance(cell, str):
        return float(cell)
    text, grouping = cell.replace("\N{MINUS SIGN}", "-"), "," if decimal == "." else "."
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}([ '’{grouping}]\d{{3}})+([{decimal}]\d*)?", text):
        text = re.sub(f"[ '’{grouping}]", "", text)
    if grouping in text or not _PLAIN.fullmatch(text := text.replace(",", ".")):
        return None
    return float(text)


def looks_numeric(cell: Any) -> bool:
    return to_number(cell, ".") is not None or to_number(cell, ",") is not None


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str:
    """The mark that the cells prove. 1,234 alone proves nothing, nor 1.234 among semicolons."""
    proof: dict[str, Cell] = {}
    doubtful: dict[str, Cell] = {}
    for row, cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            marks = [mark for mark in ".," if to_number(cell, mark) is not None]
            if len(marks) == 1:
                proof.setdefault(marks[0], (row, cell))
            elif _EITHER_WAY.fullmatch(cell):
                doubtful.setdefault(cell[-4], (row, cell))
    if len(proof) == 2:
        (first, a), (second, b) = sorted(proof.values())
        raise InputError(
            f"row {second}: {b!r} and {a!r} in row {first} differ in their decimal mark."
        )
    if proof:
        return next(iter(proof))
    if unclear := doubtful.get(",") or (delimiter == ";" and doubtful.get(".")):
        raise InputError(
            f"row {unclear[0]}: {unclear[1]!r} may be a decimal or a whole number of thousands. "
            "Say which mark is the decimal one with `decimal`."
        )
    return "."


def to_days(cells: Sequence[Cell], date_format: str | None) -> list[float]:
    """Days since the earliest of the dates."""
    formats: list[str | None] = [date_format]
    if date_format is None:
        days = [*_DAYS, *(day + year for day in _SHORT_DAYS for year in ("%Y", "%y"))]
        formats += [day + clock for day in days for clock in _CLOCKS]
    texts = {str(cell): row for row, cell in reversed(cells)}
    readings: list[dict[str, datetime]] = []
    for row, cell in cells[:1]:
        formats = [form for form in formats if _to_date(str(cell), form)]
        if not formats:
            raise InputError(f"row {row}: the time {cell!r} is neither a number nor a known date.")
    unread = []
    for form in formats:
        dates = {text: date for text in texts if (date := _to_date(text, form))}
        if len(dates) == len(texts):
            readings.append(dates)
        else:
            unread.append(min((row, text) for text, row in texts.items() if text not in dates))
    if not readings:
        row, text = max(unread)
        raise InputError(f"row {row}: the time {text!r} is not a date like those above it.")
    for row, cell in cells:
        if len({dates[str(cell)] for dates in readings}) > 1:
            raise InputError(
                f"row {row}: the date {cell!r} may have the day or the month first. "
                "Give `date_format`, such as %d/%m/%Y."
            )
    first = min(readings[0].values())
    return [(readings[0][str(cell)] - first).total_seconds() / 86400 for _, cell in cells]


def _to_date(text: str, form: str | None) -> datetime | None:
    try:
        date = datetime.fromisoformat(text) if form is None else datetime.strptime(text, form)
    except ValueError:
        return None
    return date if date.tzinfo else date.replace(tzinfo=UTC)
