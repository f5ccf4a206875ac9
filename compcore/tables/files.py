"""From a CSV, TSV or xlsx file to rows of text under a header."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from compcore.support.errors import InputError
from compcore.support.files import PathLike, decode, read_bytes
from compcore.tables.headers import HEADER_WITHIN, SECTION, Grid
from compcore.tables.plates import stacked_plates
from compcore.tables.values import Row
from compcore.tables.words import key, listed, option, tidy
from compcore.tables.workbooks import read_sheets

LARGEST_FILE = 20_000_000
MOST_ROWS = 200_000
EVERY_SHEET = "*"  # which no sheet can be named

Finder = Callable[[list[Row]], Grid | None]


def read_grid(path: PathLike, find: Finder, sheet: str | None) -> tuple[Grid | None, str]:
    """The table that `find` sees among the rows that are not empty, and the delimiter."""
    raw = read_bytes(path, limit=LARGEST_FILE)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old .xls workbook, or has a password. Save it as .xlsx or CSV."
        )
    if raw.startswith(b"PK\x03\x04"):
        return _from_workbook(raw, find, sheet), ""
    text = decode(raw).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if text.count("\n") > MOST_ROWS + HEADER_WITHIN:
        raise _too_long()
    grid, delimiter = _from_text(text, find)
    if grid and not text.isascii() and b"\0" not in raw and not _is_utf8(raw):
        grid.notes.append(
            "The file is not UTF-8, and is read as Windows-1252. If names look wrong, save it "
            "as UTF-8."
        )
    if grid and sheet is not None:
        grid.notes.append(f"The file is text, so the sheet {sheet!r} has no meaning for it.")
    return grid, delimiter


def _from_text(text: str, find: Finder) -> tuple[Grid | None, str]:
    widths = {}
    for delimiter in ",;\t|":
        head = list(islice(_filled(_split(text, delimiter, False)), HEADER_WITHIN))
        if grid := find(head):
            widths[delimiter] = len(grid.header)
        elif stacked_plates([head], complete=False):
            return stacked_plates([list(_filled(_split(text, delimiter, False)))]), delimiter
    if not widths:
        aligned = "\n".join(line.replace("\t", " ").strip() for line in text.split("\n"))
        return find(list(_filled(_split(aligned, " ", False)))), " "
    delimiter = max(widths, key=widths.__getitem__)
    return find(list(_filled(_split(text, delimiter, True)))), delimiter


def _from_workbook(raw: bytes, find: Finder, sheet: str | None) -> Grid | None:
    pages, names = read_sheets(
        raw, None if sheet == EVERY_SHEET else sheet, MOST_ROWS + HEADER_WITHIN, 5 * LARGEST_FILE
    )
    if any(len(rows) >= MOST_ROWS + HEADER_WITHIN for rows in pages.values()):
        raise _too_long()
    grids = {name: grid for name, rows in pages.items() if (grid := find(rows))}
    if not grids:
        return stacked_plates(list(pages.values()))
    if len(grids) > 1 and sheet == EVERY_SHEET:
        return _stacked(grids, [name for name in names if name not in grids and pages[name]])
    if len(grids) > 1:
        raise InputError(
            f"the sheets {', '.join(grids)} all hold data. Choose one, as with "
            f"{option('sheet', next(iter(grids)))}, or all with {option('sheet', EVERY_SHEET)}."
        )
    ((chosen, grid),) = grids.items()
    if others := [name for name in names if name != chosen and pages.get(name, True)]:
        reason = "no table is recognised there" if sheet is None else "not chosen"
        grid.notes.append(f"Sheets not used ({reason}): {listed(others)}.")
    return grid


def _stacked(grids: dict[str, Grid], others: list[str]) -> Grid:
    """Each sheet's name labels its rows."""
    header = next(iter(grids.values())).header
    whole = Grid([SECTION, *header], [])
    for name, grid in grids.items():
        if list(map(key, grid.header)) != list(map(key, header)) or grid.bands:
            raise InputError(
                f"the sheet {name!r} has another header than the first, or a merged one."
            )
        whole.rows += [(number, [name, *cells]) for number, cells in grid.rows]
        whole.notes += [f"{name}: {note}" for note in grid.notes]
    if others:
        whole.notes.append(f"Sheets not used (no table is recognised there): {listed(others)}.")
    return whole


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


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if any(cell != "" for cell in row[1]))


def _is_utf8(raw: bytes) -> bool:
    return raw.decode("utf-8", "ignore").encode() == raw


def _too_long() -> InputError:
    return InputError(f"the table has more than the limit of {MOST_ROWS:,} rows.")
