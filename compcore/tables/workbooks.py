"""The cells of an xlsx file, as numbers and text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice, repeat
from typing import Any

from compcore.support.errors import InputError, unknown
from compcore.tables.values import UNCOMPUTED, Row
from compcore.tables.words import tidy

_DAY_ZERO = datetime.datetime(1899, 12, 31)


def read_sheets(
    raw: bytes, sheet: str | None, most_rows: int, most_bytes: int
) -> tuple[dict[str, list[Row]], list[str]]:
    """The rows that are not empty, of that sheet or of each, and the names of all sheets."""
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(raw))
        if sum(part.file_size for part in archive.infolist()) > most_bytes:
            raise InputError(f"unpacked, the workbook exceeds {most_bytes:,} bytes.")
        parts = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            formulas = None
            if any(re.search(rb"<(\w+:)?f[ >]", part) for part in parts):
                formulas = openpyxl.load_workbook(io.BytesIO(raw), read_only=True)
            names = [page.title for page in book.worksheets]
            if sheet is not None and sheet not in names:
                raise unknown("sheet", sheet, names)
            return {
                name: list(islice(_rows(book[name], formulas and formulas[name]), most_rows))
                for name in (names if sheet is None else [sheet])
            }, names
    except (InputError, MemoryError):
        raise
    except Exception as error:  # damage surfaces as whatever zlib, the XML parser or a cell raises
        cause = f"{type(error).__name__}: {error}"[:200]
        raise InputError(
            f"this is not a readable .xlsx workbook ({cause}). Open it and save it anew, or as CSV."
        ) from None


def _rows(page: Any, formulas: Any) -> Iterator[Row]:
    for either in filter(None, (page, formulas)):
        either.reset_dimensions()  # some programs write a wrong extent
    typed = formulas.iter_rows() if formulas else repeat(())
    for number, (stored, sources) in enumerate(zip(page.iter_rows(), typed, strict=False), 1):
        cells = [_cell(cell.value) for cell in stored]
        for k, (cell, source) in enumerate(zip(stored, sources, strict=False)):
            if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                cells[k] = UNCOMPUTED
        if any(cell != "" for cell in cells):
            yield number, cells


def _cell(value: Any) -> str | float:
    if isinstance(value, datetime.datetime) and value < datetime.datetime(1900, 3, 1):
        value -= _DAY_ZERO  # a duration of over a day, in the format of a clock
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(_DAY_ZERO, value) - _DAY_ZERO
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))
