"""From a CSV, TSV or xlsx file to rows of text under a header."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike, decode, read_bytes

LARGEST_FILE = 20_000_000
MOST_ROWS = 200_000
_HEADER_WITHIN = 60

Row = tuple[int, list[Any]]  # its number in the file; cells are text, or a workbook's numbers
IsHeader = Callable[[Sequence[str]], bool]


def read_rows(path: PathLike, is_header: IsHeader, sheet: str | None) -> tuple[list[Row], str]:
    """The header and the non-empty rows after it, and the delimiter. No rows if no header."""
    raw = read_bytes(path, limit=LARGEST_FILE)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls workbook. Save it as .xlsx or CSV.")
    if raw.startswith(b"PK\x03\x04"):
        return _from_workbook(raw, is_header, sheet), ""
    text = decode(raw).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if text.count("\n") > MOST_ROWS + _HEADER_WITHIN:
        raise _too_long()
    widths = {
        delimiter: len(head[0][1])
        for delimiter in ",;\t|"
        if (head := _from_header(islice(_split(text, delimiter, False), _HEADER_WITHIN), is_header))
    }
    if not widths:
        aligned = "\n".join(line.replace("\t", " ").strip() for line in text.split("\n"))
        return _from_header(_split(aligned, " ", False), is_header), " "
    delimiter = max(widths, key=widths.__getitem__)
    return _from_header(_split(text, delimiter, True), is_header), delimiter


def tidy(cell: str) -> str:
    return " ".join(re.sub("[\u200b\u200e\u200f\u2060\ufeff\u00ad]", "", cell).split())


def _split(text: str, delimiter: str, checked: bool) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    line = 1
    try:
        for cells in reader:
            # An open quote swallows the rows after it without any other sign.
            swallowed = sum(cell.partition("\n")[2].count(delimiter) for cell in cells)
            if checked and swallowed >= max(1, len(cells) - 1):
                raise InputError(f"row {line}: a quotation mark is not closed on this line.")
            yield line, [tidy(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        if checked:
            raise InputError(f"row {line}: {error}.") from None


def _from_header(rows: Iterator[Row], is_header: IsHeader) -> list[Row]:
    filled = (row for row in rows if any(cell != "" for cell in row[1]))
    for number, cells in islice(filled, _HEADER_WITHIN):
        names = [f"{cell:g}" if isinstance(cell, float) else cell for cell in cells]
        if sum(map(bool, names)) > 1 and is_header(names):
            body = list(islice(filled, MOST_ROWS + 1))
            if len(body) > MOST_ROWS:
                raise _too_long()
            return [(number, names), *body]
    return []


def _from_workbook(raw: bytes, is_header: IsHeader, sheet: str | None) -> list[Row]:
    import openpyxl

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(raw)).infolist())
            > 5 * LARGEST_FILE
        ):
            raise InputError(f"unpacked, the workbook exceeds {5 * LARGEST_FILE:,} bytes.")
        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        if sheet is not None and sheet not in book.sheetnames:
            raise unknown("sheet", sheet, book.sheetnames)
        tables = {}
        for page in book.worksheets if sheet is None else [book[sheet]]:
            page.reset_dimensions()  # some programs write a wrong extent
            rows = enumerate(page.iter_rows(values_only=True), 1)
            if found := _from_header(((n, list(map(_cell, row))) for n, row in rows), is_header):
                tables[page.title] = found
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError) as error:
        raise InputError(f"this is not a readable .xlsx workbook ({error}).") from None
    if len(tables) > 1:
        raise InputError(f"the sheets {', '.join(tables)} all hold data. Choose one with `sheet`.")
    return next(iter(tables.values()), [])


def _cell(value: Any) -> str | float:
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))


def _too_long() -> InputError:
    return InputError(f"the table has more than the limit of {MOST_ROWS:,} rows.")
