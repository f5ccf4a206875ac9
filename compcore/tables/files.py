"""From a CSV, TSV or xlsx file to rows of text under a header."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from compcore.support.errors import InputError, located
from compcore.support.files import PathLike, decode, legacy_encoding, read_bytes
from compcore.tables.headers import HEADER_WITHIN, SECTION, Grid
from compcore.tables.plates import stacked_plates
from compcore.tables.questions import Question
from compcore.tables.values import Row, looks_numeric
from compcore.tables.words import key, listed, option, tidy
from compcore.tables.workbooks import MOST_CELLS, MOST_COLUMNS, Sheet, read_sheets, too_wide

LARGEST_FILE = 20_000_000
MOST_ROWS = 200_000
EVERY_SHEET = "*"  # which no sheet can be named
_PADDING = 50  # empty cells at the end of a line, from which they are no part of the table
_WORKBOOK = b"PK\x03\x04"

Finder = Callable[[list[Row]], Grid | None]


def read_grid(path: PathLike, ways: Sequence[Finder], sheet: str | None) -> tuple[Grid | None, str]:
    """The table that the first of the `ways` sees among the rows, and the delimiter."""
    if Path(path).is_dir():
        return _from_folder(Path(path)), ""
    raw = read_bytes(path, limit=LARGEST_FILE)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old .xls workbook, or has a password. Save it as .xlsx or CSV."
        )
    if raw.startswith(_WORKBOOK):
        return _from_workbook(raw, ways, sheet), ""
    text = _text_of(raw)
    grid, delimiter = next(
        (found for find in ways if (found := _from_text(text, find))[0]), (None, "")
    )
    if grid and not text.isascii() and (encoding := legacy_encoding(raw)):
        grid.notes.append(
            f"The file is not UTF-8, and is read as {encoding}. If names look wrong, save it "
            "as UTF-8."
        )
    if grid and sheet is not None:
        grid.notes.append(f"The file is text, so the sheet {sheet!r} has no meaning for it.")
    return grid, delimiter


def _text_of(raw: bytes) -> str:
    """Without the empty cells that a spreadsheet saves for its formatting."""
    text = decode(raw).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\n")
    if text.count("\n") > MOST_CELLS:
        raise _too_long()
    pairs = ((line, line.rstrip(",;\t ")) for line in text.split("\n"))
    lines = [
        line if short and len(line) - len(short) < _PADDING else short for line, short in pairs
    ]
    filled = list(filter(None, lines))
    if len(filled) > MOST_ROWS + HEADER_WITHIN:
        raise _too_long()
    if max((line.count(mark) for line in filled for mark in ",;\t|"), default=0) > MOST_COLUMNS:
        raise too_wide()
    return "\n".join(lines)


def _from_text(text: str, find: Finder) -> tuple[Grid | None, str]:
    widths = {}
    for delimiter in filter(text.__contains__, ",;\t|"):
        head = list(islice(_filled(_split(text, delimiter, False)), HEADER_WITHIN))
        if grid := find(head):
            widths[delimiter] = sum(map(bool, grid.header)), len(grid.header), delimiter != ","
        elif stacked_plates([head], complete=False):
            return stacked_plates([list(_filled(_split(text, delimiter, False)))]), delimiter
    if not widths:
        aligned = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
        return find(list(_filled(_split(aligned, " ", False)))), " "
    delimiter = max(widths, key=widths.__getitem__)
    return find(list(_filled(_split(text, delimiter, True)))), delimiter


def _from_folder(folder: Path) -> Grid:
    """Some plate readers save each reading in a file of its own."""
    pages = []
    files = sorted(p for p in folder.iterdir() if p.is_file() and p.name[0] not in ".~")
    for path in files:
        with located(path.name):
            if (raw := read_bytes(path, limit=LARGEST_FILE)).startswith(_WORKBOOK):
                own = [page.rows for page in _sheets(raw, None)[0].values()]
            else:
                own = [list(_filled(_split(_text_of(raw), mark, False))) for mark in ",;\t"]
            if not stacked_plates(own, complete=False):
                raise InputError("this is no reading of a plate, as each file of a folder must be.")
        pages += own
    if not (grid := stacked_plates(pages)):
        raise InputError("this is a folder without files.")
    return grid


def _sheets(raw: bytes, sheet: str | None) -> tuple[dict[str, Sheet], list[str]]:
    pages, names = read_sheets(raw, sheet, MOST_ROWS + HEADER_WITHIN, 5 * LARGEST_FILE)
    if any(len(page.rows) >= MOST_ROWS + HEADER_WITHIN for page in pages.values()):
        raise _too_long()
    return pages, names


def _from_workbook(raw: bytes, ways: Sequence[Finder], sheet: str | None) -> Grid | None:
    pages, names = _sheets(raw, None if sheet == EVERY_SHEET else sheet)
    for find in ways:
        if grids := {name: grid for name, page in pages.items() if (grid := find(page.rows))}:
            break
        if plates := stacked_plates([page.rows for page in pages.values()]):
            return plates
    else:
        return None
    if sheet != EVERY_SHEET:
        grids = {name: grid for name, grid in grids.items() if not pages[name].hidden} or grids
    grids = {name: grid for name, grid in grids.items() if _holds_numbers(grid)} or grids
    for name, own in grids.items():
        own.notes += pages[name].notes
    if len(grids) > 1 and sheet != EVERY_SHEET:
        order = sorted(grids, key=lambda name: -len(grids[name].rows))
        # One sheet may hold all that the others repeat in parts.
        rows = [{tuple(cells) for _, cells in grids[name].rows} for name in order]
        summed = 2 * len(rows[0] & set().union(*rows[1:])) > sum(map(len, rows[1:]))
        raise Question(
            f"the sheets {', '.join(grids)} all hold data. Choose one, as with "
            f"{option('sheet', order[0])}, or all with {option('sheet', EVERY_SHEET)}.",
            *([("sheet", name)] for name in (*[EVERY_SHEET] * (not summed), *order[:6])),
        )
    grid = _stacked(grids) if len(grids) > 1 else next(iter(grids.values()))
    others = [n for n in names if n not in grids and (n not in pages or pages[n].rows)]
    hidden = [name for name in others if name in pages and pages[name].hidden]
    usual = "no table is recognised there" if sheet in (None, EVERY_SHEET) else "not chosen"
    for reason, unused in ("hidden", hidden), (usual, [n for n in others if n not in hidden]):
        grid.notes += [f"Sheets not used ({reason}): {listed(unused)}."] * bool(unused)
    return grid


def _holds_numbers(grid: Grid) -> bool:
    """A sheet that explains the columns names them too."""
    return any(looks_numeric(cell) for _, cells in grid.rows for cell in cells)


def _stacked(grids: dict[str, Grid]) -> Grid:
    """Each sheet's name labels its rows."""
    first = next(iter(grids.values()))
    whole, notes = Grid([SECTION, *first.header], [], turned=first.turned), dict[str, list[str]]()
    for name, grid in grids.items():
        if list(map(key, grid.header)) != list(map(key, first.header)) or grid.bands:
            raise InputError(
                f"the sheet {name!r} has another header than the first, or a merged one."
            )
        whole.rows += [(number, [name, *cells]) for number, cells in grid.rows]
        for note in grid.notes:
            notes.setdefault(note, []).append(name)
    whole.notes = [f"{', '.join(names)}: {note}" for note, names in notes.items()]
    return whole


def _split(text: str, delimiter: str, checked: bool) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    line = 1
    try:
        for cells in reader:
            # An open quote swallows the rows after it without any other sign.
            if checked and reader.line_num > line:
                swallowed = sum(cell.partition("\n")[2].count(delimiter) for cell in cells)
                if swallowed >= max(1, len(cells) - 1):
                    raise InputError(f"row {line}: a quotation mark is not closed on this line.")
            if cells:
                yield line, [tidy(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        if checked:
            raise InputError(f"row {line}: {error}.") from None


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if any(cell != "" for cell in row[1]))


def _too_long() -> InputError:
    return InputError(f"the table has more than the limit of {MOST_ROWS:,} rows.")
