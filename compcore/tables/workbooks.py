"""The cells of an xlsx file, as numbers and text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice, repeat
from typing import Any, NamedTuple

from compcore.support.errors import InputError, unknown
from compcore.tables.values import UNCOMPUTED, Row
from compcore.tables.words import listed, row_numbers, tidy

MOST_COLUMNS, MOST_CELLS = 2000, 10_000_000  # the largest plates have 1536 wells
_DAY_ZERO, _LONGEST_CLOCK = datetime.datetime(1899, 12, 31), datetime.timedelta(days=60)
_EMPTY_CELL = re.compile(rb"<(?:\w+:)?c [^<>]*+(?:(?<=/)>|></(?:\w+:)?c>)")
_EMPTY_ROW = re.compile(rb"<(?:\w+:)?row [^<>]*+(?:(?<=/)>|></(?:\w+:)?row>)")
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col) ([^<>]*hidden="(?:1|true)"[^<>]*)>')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+)(\d+):\1(\d+)"')


class Sheet(NamedTuple):
    rows: list[Row]  # that are not empty
    hidden: bool
    notes: list[str]


def too_wide() -> InputError:
    return InputError(f"the table has more than the limit of {MOST_COLUMNS:,} columns.")


def read_sheets(
    raw: bytes, sheet: str | None, most_rows: int, most_bytes: int
) -> tuple[dict[str, Sheet], list[str]]:
    """That sheet or each, and the names of all."""
    import openpyxl

    try:
        lean, parts = _without_empty_cells(raw, most_bytes)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(lean), read_only=True, data_only=True)
            formulas = None
            if any(re.search(rb"<(\w+:)?f[ >]", part) for part in parts.values()):
                formulas = openpyxl.load_workbook(io.BytesIO(lean), read_only=True)
            names = [page.title for page in book.worksheets]
            if sheet is not None and sheet not in names:
                raise unknown("sheet", sheet, names)
            found = {}
            for name in names if sheet is None else [sheet]:
                rows = list(islice(_rows(book[name], formulas and formulas[name]), most_rows))
                markup = parts.get(getattr(book[name], "_worksheet_path", ""), b"")
                hidden = book[name].sheet_state != "visible"
                notes = [f"The sheet {name!r} is hidden, and is read all the same."] * hidden
                notes += _hidden_parts(markup, rows)
                found[name] = Sheet(_unmerged(markup, rows), hidden, notes)
            return found, names
    except (InputError, MemoryError):
        raise
    except Exception as error:  # damage surfaces as whatever zlib, the XML parser or a cell raises
        cause = f"{type(error).__name__}: {error}"[:200]
        raise InputError(
            f"this is not a readable .xlsx workbook ({cause}). Open it and save it anew, or as CSV."
        ) from None


def _without_empty_cells(raw: bytes, most_bytes: int) -> tuple[bytes, dict[str, bytes]]:
    """The workbook, and the markup of its sheets. A whole sheet can be formatted, and blank."""
    archive, lean, parts = zipfile.ZipFile(io.BytesIO(raw)), io.BytesIO(), {}
    if sum(part.file_size for part in archive.infolist()) > most_bytes:
        raise InputError(f"unpacked, the workbook exceeds {most_bytes:,} bytes.")
    with zipfile.ZipFile(lean, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            markup = archive.read(name)
            if "worksheets/" in name:
                # Without their addresses, cells are placed by counting them.
                if not re.search(rb"<(?:\w+:)?(?:c|row)(?:>| (?![^<>]*\br=))", markup):
                    markup = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", markup))
                parts[name] = markup
            copy.writestr(name, markup)
    return lean.getvalue(), parts


def _rows(page: Any, formulas: Any) -> Iterator[Row]:
    for either in filter(None, (page, formulas)):
        either.reset_dimensions()  # some programs write a wrong extent
    typed, seen = formulas.iter_rows() if formulas else repeat(()), 0
    for number, (stored, sources) in enumerate(zip(page.iter_rows(), typed, strict=False), 1):
        if not stored:
            continue
        if (seen := seen + len(stored)) > MOST_CELLS:
            raise InputError(f"the sheet spans more than the limit of {MOST_CELLS:,} cells.")
        cells = [_cell(cell.value, page.parent.epoch) for cell in stored]
        for k, (cell, source) in enumerate(zip(stored, sources, strict=False)):
            if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                cells[k] = UNCOMPUTED
        if any(cell != "" for cell in cells[MOST_COLUMNS:]):
            raise too_wide()
        if any(cell != "" for cell in cells):
            yield number, cells[:MOST_COLUMNS]


def _cell(value: Any, epoch: datetime.datetime) -> str | float:
    if value is None:
        return ""
    zero = max(epoch, _DAY_ZERO)  # workbooks from old Macs count from 1904
    if isinstance(value, datetime.datetime) and value < zero + _LONGEST_CLOCK:
        value -= zero  # a duration of over a day, in the format of a clock
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(zero, value) - zero
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return tidy(str(value))


def _unmerged(markup: bytes, rows: list[Row]) -> list[Row]:
    """A cell that is merged downwards holds for each of its rows that has numbers."""
    from openpyxl.utils import column_index_from_string

    by_number = dict(rows)
    for letters, first, last in _MERGED.findall(markup):
        k, top = column_index_from_string(letters.decode()) - 1, by_number.get(int(first), [])
        for number in (
            range(int(first) + 1, min(int(last), rows[-1][0]) + 1) if k < len(top) else ()
        ):
            cells = by_number.get(number, [])
            if all(any(isinstance(cell, float) for cell in own) for own in (top, cells)):
                cells += [""] * (k + 1 - len(cells))
                cells[k] = top[k]
    return rows


def _hidden_parts(markup: bytes, rows: list[Row]) -> list[str]:
    from openpyxl.utils import get_column_letter

    numbers, columns = set[int](), set[int]()
    for kind, attributes in _HIDDEN.findall(markup) if b"hidden=" in markup else ():
        said = {name: int(value) for name, value in re.findall(rb'(\w+)="(\d+)"', attributes)}
        if kind == b"row":
            numbers.add(said.get(b"r", 0))
        else:
            columns.update(range(said[b"min"], min(said[b"max"], MOST_COLUMNS) + 1))
    numbers &= {number for number, _ in rows}
    notes = [f"Hidden, and read like the rest: {row_numbers(list(numbers))}."] * bool(numbers)
    tops = {
        k: next((c[k - 1] for _, c in rows if c[k - 1 : k] not in ([], [""])), "") for k in columns
    }
    names = [f"{get_column_letter(k)} ({top})" for k, top in sorted(tops.items()) if top != ""]
    return notes + [f"Hidden columns, read like the rest: {listed(names)}."] * bool(names)
