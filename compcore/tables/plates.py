"""Microplates: the names of wells, what they hold, and readings saved in the plate's shape."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from compcore.support.errors import InputError
from compcore.tables.clocks import is_date, to_days, to_duration
from compcore.tables.headers import Grid
from compcore.tables.values import Row
from compcore.tables.words import key, role_key

BLANK = "blank"
_WELL = re.compile(r"([a-p])0?([1-9]|1\d|2[0-4])")


def well(name: Any) -> tuple[str, int] | None:
    """Its row and column."""
    match = _WELL.fullmatch(key(name))
    return (match[1], int(match[2])) if match else None


def contents(wells: Mapping[str, str]) -> dict[tuple[str, int], str]:
    """What each well holds, from keys such as A1 and B1:D6."""
    found: dict[tuple[str, int], str] = {}
    for place, content in wells.items():
        ends = [well(end) for end in re.split("[:-]", place)]
        corners = [end for end in ends if end]
        if len(corners) != len(ends) or len(ends) > 2:
            raise InputError(f"wells: {place!r} is neither a well such as A1 nor a block, A1:H3.")
        rows, columns = sorted(r for r, _ in corners), sorted(c for _, c in corners)
        for row in range(ord(rows[0]), ord(rows[-1]) + 1):
            found |= {(chr(row), k): content for k in range(columns[0], columns[-1] + 1)}
    return found


def stacked_plates(sheets: Sequence[list[Row]], *, complete: bool = True) -> Grid | None:
    """One row for each picture of the plate, at the date and time that stand above it."""
    plates = [plate for rows in sheets for plate in _plates(rows)]
    if not plates:
        return None
    if not complete:
        return Grid([], [])
    for number, stamp, _ in plates:
        if stamp.keys() != plates[0][1].keys() or (not stamp and len(plates) > 1):
            raise InputError(f"row {number}: no date or time stands above this plate.")
    hours = [stamp.get("time", 0.0) for _, stamp, _ in plates]
    if "date" in plates[0][1]:
        days = to_days([(number, stamp["date"]) for number, stamp, _ in plates], None)
        hours = [24 * day + hour for day, hour in zip(days, hours, strict=True)]
    names = list(dict.fromkeys(name for _, _, values in plates for name in values))
    rows: list[Row] = [
        (number, [hour - min(hours), *(values.get(name, "") for name in names)])
        for hour, (number, _, values) in zip(hours, plates, strict=True)
    ]
    note = f"Only the {len(plates)} readings of the plate and their times are used."
    if len(plates) == 1:
        note = (
            f"This is one reading of a plate of {len(names)} wells, and a fit needs several. Give "
            "the folder that holds them all, or put each on a sheet of one workbook."
        )
    return Grid(["time (h)", *names], rows, [note], turned=True)


def _plates(rows: list[Row]) -> list[tuple[int, dict[str, Any], dict[str, Any]]]:
    plates, stamp = [], dict[str, Any]()
    for place, (number, cells) in enumerate(rows):
        filled = [cell for cell in cells if cell != ""]
        label = role_key(str(filled[0]))
        if len(filled) == 2 and label in ("date", "time", "start time") and is_date(filled[1]):
            stamp["date"] = filled[1]
        elif len(filled) == 2 and label == "time" and (duration := to_duration(filled[1])):
            stamp["time"] = duration[0]
        keys = list(map(key, cells))
        first = keys.index("1") if "1" in keys[1:3] else 0
        if first and keys[first : first + 3] == ["1", "2", "3"]:
            values: dict[str, Any] = {}
            for letter, (_, line) in zip("ABCDEFGHIJKLMNOP", rows[place + 1 :], strict=False):
                if line[first - 1 : first] != [letter]:
                    break
                pairs = zip(keys[first:], line[first:], strict=False)
                values |= {letter + k: value for k, value in pairs if k.isdigit()}
            if values:
                plates.append((number, dict(stamp), values))
    return plates
