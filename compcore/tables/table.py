"""A table whose columns are found by name, and which accounts for each column and row."""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from shlex import quote
from statistics import median
from typing import Any

from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables.files import read_grid
from compcore.tables.headers import SUMMARIES, find_grid
from compcore.tables.values import (
    EXACT,
    UNCOMPUTED,
    Cell,
    Row,
    censoring,
    decimal_mark,
    is_missing,
    looks_numeric,
    to_number,
)
from compcore.tables.words import key, listed, option, role_key, row_numbers

_ASKED = "as asked"


def as_list(names: Any) -> list[Any]:
    return list(names) if isinstance(names, list | tuple) else [] if names is None else [names]


class Table:
    def __init__(
        self,
        path: PathLike,
        anchor: str,
        is_anchor: Callable[[str], bool],
        *,
        columns: Mapping[str, Any],
        where: Mapping[str, Any] | None = None,
        sheet: str | None = None,
        decimal: str | None = None,
        ignore: Sequence[str] | None = None,
        missing: Sequence[Any] | None = None,
    ) -> None:
        """The header is the first row that names the column with the role `anchor`."""
        if decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
        given = list(map(key, as_list(columns.get(anchor))))
        test = (lambda name: key(name) in given) if given else is_anchor
        find = partial(find_grid, is_anchor=test, timed=anchor == "time")
        grid, self.delimiter = read_grid(path, find, sheet)
        if grid is None:
            wanted = repr(columns[anchor]) if given else f"the {anchor}"
            raise InputError(
                f"no header row names {wanted}. Give its column with "
                f"{option('columns', f'{anchor}=NAME')}."
            )
        self.header, self.rows, self.notes = grid.header, grid.rows, grid.notes
        self.bands, self.turned, self.decimal = grid.bands, grid.turned, decimal
        self.columns, self.selected = columns, set[int]()
        self.merged: dict[int, int] = {}  # a column without a name, and the one that it continues
        self._fates: dict[int, str] = {}  # why a column is left out; blank if it is used
        self._square()
        for name in as_list(ignore):
            for k in self._matches(name):
                self.leave(k, _ASKED)
        if blanks := set(map(key, as_list(missing))):
            self.rows = [(n, ["" if key(c) in blanks else c for c in row]) for n, row in self.rows]
        for name, allowed in (where or {}).items():
            self._keep(self.column(name), as_list(allowed))
        if not self.rows:
            raise InputError("there are no rows of data.")

    def title(self, column: int) -> str:
        """Its name with the band above it, or its place if it has none."""
        name = self.header[column] or f"column {column + 1}"
        return f"{self.bands[column]} {name}" if column in self.bands else name

    def column(self, name: str) -> int:
        matches = self._matches(name)
        if len(matches) > 1:
            raise InputError(f"{len(matches)} columns are named {name!r}. Rename all but one.")
        return matches[0]

    def given(self, role: str) -> list[int]:
        """The columns that the user named for a role. They count as used."""
        return self.use(*(self.column(name) for name in as_list(self.columns.get(role))))

    def use(self, *columns: int) -> list[int]:
        self._fates |= dict.fromkeys(columns, "")
        return list(columns)

    def leave(self, column: int, reason: str) -> None:
        self._fates[column] = reason

    @property
    def free(self) -> list[int]:
        """The columns that are neither used nor left out yet."""
        return [k for k in range(len(self.header)) if k not in self._fates]

    @property
    def unused(self) -> list[int]:
        """Those and the columns that the reader left out, but not those that the user did."""
        return [k for k in range(len(self.header)) if self._fates.get(k) not in ("", _ASKED)]

    def named(self, names: Collection[str]) -> list[int]:
        return [k for k in self.free if role_key(self.header[k]) in names]

    def sole(self, role: str, *choices: Collection[str]) -> int | None:
        """The column for a role: the one given, or the only one named as in the first choice."""
        if role in self.columns:
            found = self.given(role)
        else:
            found = next(filter(None, map(self.named, ([role], *choices))), [])
        if len(found) > 1:
            raise self.ambiguous(role, found)
        return self.use(*found)[0] if found else None

    def ambiguous(self, role: str, columns: Sequence[int]) -> InputError:
        titles = [self.title(k) for k in columns]
        return InputError(
            f"the {role} may be {' or '.join(titles[:8])}. Say which, as with "
            f"{option('columns', f'{role}={titles[0]}')}."
        )

    def undecided(self, column: int, doubt: str, *roles: str) -> InputError:
        """The refusal for a column that could change the meaning of the others."""
        title = self.title(column)
        uses = "".join(f"{option('columns', f'{role}={title}')} or " for role in roles)
        return InputError(f"{doubt}. Say what it is for, with {uses}{option('ignore', title)}.")

    def cells(self, column: int) -> list[Cell]:
        return [(number, cells[column]) for number, cells in self.rows]

    def keys(self, column: int) -> list[str]:
        return [key(cells[column]) for _, cells in self.rows]

    def levels(self, column: int) -> list[Any]:
        """The values that it holds, each in its first spelling."""
        found: dict[str, Any] = {}
        for cell in dict.fromkeys(cells[column] for _, cells in self.rows):
            if not is_missing(cell):
                found.setdefault(key(cell), cell)
        return list(found.values())

    def mostly_numeric(self, column: int) -> bool:
        filled = [cells[column] for _, cells in self.rows if not is_missing(cells[column])][:2000]
        return 2 * sum(map(looks_numeric, filled)) > len(filled)

    def drop_rows(self, unwanted: Callable[[list[Any]], bool], reason: str) -> None:
        dropped = [unwanted(cells) for _, cells in self.rows]
        if any(dropped):
            numbers = [row[0] for row, gone in zip(self.rows, dropped, strict=True) if gone]
            self.rows = [row for row, gone in zip(self.rows, dropped, strict=True) if not gone]
            partly = "part of " * any(row[0] == numbers[0] for row in self.rows)
            self.notes.append(f"Not used ({reason}): {partly}{row_numbers(numbers)}.")

    def drop_rows_without(self, columns: Sequence[int]) -> None:
        self.drop_rows(lambda cells: all(is_missing(cells[k]) for k in columns), "no value")
        if not self.rows:
            raise InputError(f"the column {self.title(columns[0])!r} holds no values.")

    def drop_summaries(self, column: int, keep: Collection[str] = ()) -> None:
        """Means and totals beside the rows that they sum up, unless `where` asked for them."""
        levels = set(map(key, self.levels(column)))
        summaries = {level for level in levels if level in SUMMARIES and level not in keep}
        # SE and SD are as likely the names of sites, unless a mean stands beside them.
        if column not in self.selected and summaries - {"se", "sd"} and levels - summaries:
            reason = f"a summary, under {self.title(column)!r}"
            self.drop_rows(lambda cells: key(cells[column]) in summaries, reason)

    def settle_decimal(self, columns: Sequence[int]) -> None:
        cells = ((row, censoring(cell)[1]) for k in columns for row, cell in self.cells(k))
        self.decimal = self.decimal or decimal_mark(cells, self.delimiter)

    def numbers(self, column: int, *, required: bool = False, signed: bool = False) -> list[float]:
        """NaN stands for a missing value."""
        return [self._number(column, *cell, required, signed) for cell in self.cells(column)]

    def measures(self, column: int, *, signed: bool = False) -> tuple[list[float], list[int]]:
        """The numbers, and the side of each on which the true value lies."""
        values, sides = [], []
        for row, cell in self.cells(column):
            side, text = censoring(cell)
            values.append(self._number(column, row, text, False, signed))
            sides.append(side)
        return values, sides

    def rough_numbers(self, column: int) -> list[float]:
        """For a look at a column that may not be used: NaN for all that is no number."""
        found = (self._either_way(cells[column]) for _, cells in self.rows)
        return [math.nan if value is None else value for value in found]

    def labels(self, column: int, *, required: bool = True) -> list[str]:
        """Each in the first spelling that the file has of it."""
        filled = [key(cell) for _, cell in self.cells(column) if cell != ""]
        # Merged cells are saved as a label above blanks, so no label follows itself.
        merged = self.rows[0][1][column] != "" and not any(map(str.__eq__, filled, filled[1:]))
        spellings: dict[str, str] = {}
        labels: list[str] = []
        for row, cell in self.cells(column):
            if cell != "" or not required:
                spelling = key(cell) if isinstance(cell, float) else cell
                labels.append(spellings.setdefault(key(cell), spelling))
            elif merged:
                labels.append(labels[-1])
            else:
                raise InputError(
                    f"row {row}: {self.title(column)!r} is blank. Fill it in each row."
                )
        note = f"A blank under {self.title(column)!r} takes the label above it."
        if required and len(filled) < len(labels) and note not in self.notes:
            self.notes.append(note)
        return labels

    def account(self) -> list[str]:
        """The notes, with one for each reason for which columns are left out."""
        groups: dict[str, list[str]] = {}
        for k in range(len(self.header)):
            levels = self.levels(k) if self._fates.get(k) != "" else []
            usual = "the same in each row" if len(levels) == 1 else "no role is recognised"
            reason = self._fates.get(k, "" if k in self.selected else usual if levels else "empty")
            if reason and (levels or self.header[k]):
                groups.setdefault(reason, []).append(self.title(k))
        return self.notes + [
            f"Column{'s' * (len(titles) > 1)} not used ({reason}): {listed(titles, 30)}."
            for reason, titles in groups.items()
        ]

    def _either_way(self, cell: Any) -> float | None:
        value = to_number(cell, self.decimal or ".")
        return to_number(cell, ",") if value is None else value

    def _number(self, column: int, row: int, cell: Any, required: bool, signed: bool) -> float:
        value = math.nan if is_missing(cell) else to_number(cell, self.decimal or ".")
        if value is not None and math.isfinite(value) and (signed or value >= 0):
            return value
        title = self.title(column)
        if cell == UNCOMPUTED:
            raise InputError(
                f"row {row}: the formula under {title!r} has no stored value. Open the workbook "
                "in a spreadsheet program and save it."
            )
        remedy = f"If that marks a missing value, say so with `--missing={quote(key(cell))}`."
        if value is None and censoring(cell)[0] != EXACT and not required:
            remedy = f"This column cannot be censored. {remedy}"
        if value is None or math.isinf(value):
            raise InputError(
                f"row {row}: {cell!r} under {title!r} is not a finite number. {remedy}"
            )
        if value < 0:
            raise InputError(f"row {row}: {title!r} is {value:g}. {remedy}")
        if required:
            raise InputError(f"row {row}: the value under {title!r} is missing.")
        return value

    def _matches(self, name: str) -> list[int]:
        titles = [self.title(k) for k in range(len(self.header))]
        for names in titles, self.header:
            if matches := [k for k, title in enumerate(names) if key(title) == key(name)]:
                return matches
        raise unknown("column", name, titles)

    def _square(self) -> None:
        """Give all rows one width, and see which columns lie under a merged name."""
        named = max(k for k, title in enumerate(self.header, 1) if title)
        lengths = {len(cells) for _, cells in self.rows}
        # R's write.table gives the row names no header.
        if self.delimiter in (" ", "\t") and lengths == {named + 1} and self._numbered():
            self.header, named = ["", *self.header], named + 1
        declared, width = len(self.header), max([len(self.header), *lengths])
        self.header = self.header + [""] * (width - declared)
        self.rows = [(n, cells + [""] * (width - len(cells))) for n, cells in self.rows]
        for k in range(width):
            filled = [] if self.header[k] else [row for row in self.rows if row[1][k] != ""]
            left = self.merged.get(k - 1, k - 1)
            spilt = bool(self.delimiter) and k >= declared
            if k and 2 * len(filled) > len(self.rows) and not spilt and self._alike(left, k):
                self.merged[k] = left
            elif filled and self.delimiter and k >= named and (spilt or self.mostly_numeric(k)):
                raise _spilt(filled[0])

    def _numbered(self) -> bool:
        firsts = [cells[0] for _, cells in self.rows]
        return all(map(str.isdigit, firsts)) and firsts[:2] == ["1", "2"]

    def _alike(self, named: int, unnamed: int) -> bool:
        """Repeated counts are of one size."""
        pairs = zip(self.rough_numbers(named), self.rough_numbers(unnamed), strict=True)
        gaps = [abs(math.log(a / b)) for a, b in pairs if a > 0 and b > 0]
        return bool(self.header[named] and gaps) and median(gaps) < math.log(2.5)

    def _keep(self, column: int, allowed: Sequence[Any]) -> None:
        cells, kept = list(dict.fromkeys(cell for _, cell in self.cells(column))), set()
        if "" in cells and not any(map(is_missing, allowed)) and self.rows[0][1][column] != "":
            cells = self._filled_down(column) or cells
        for value in allowed:
            blanks = set(filter(is_missing, cells)) if key(value) in ("", "na") else set()
            kept |= blanks or _matching(self.title(column), cells, value)
        self.selected.add(column)
        reason = f"`where` asks for another {self.title(column)!r}"
        self.drop_rows(lambda row: row[column] not in kept, reason)

    def _filled_down(self, column: int) -> list[str]:
        try:
            labels = self.labels(column)
        except InputError:
            return []
        for (_, cells), label in zip(self.rows, labels, strict=True):
            cells[column] = label
        return list(dict.fromkeys(labels))


def _spilt(row: Row) -> InputError:
    return InputError(
        f"row {row[0]} has more cells than the header. Is there a decimal comma or a delimiter "
        "inside a value? Quote such values, or name the column."
    )


def _matching(title: str, cells: Sequence[Any], value: Any) -> set[Any]:
    """1 and 1.0 are one dose, but 010 and 10 are two flasks, as 1E2 and 10E1 are two wells."""

    def same(cell: Any) -> str:
        number = to_number(cell, ".")
        return key(cell if number is None else number)

    def label(cell: Any) -> str:
        return key(cell) if isinstance(cell, str) and re.match(r"0\d|\d+[eE]\d", cell) else ""

    found = {cell for cell in cells if same(cell) == same(value)}
    if not found:
        raise unknown(f"value of {title}", value, map(str, cells[:20]))
    if isinstance(value, str):
        found = {cell for cell in found if label(cell) == label(value)} or found
    if len(set(map(label, found))) > 1:
        spellings = " or ".join(sorted(repr(str(cell)) for cell in found))
        raise InputError(
            f"where: {value!r} under {title!r} may be {spellings}. Quote the one you mean."
        )
    return found
