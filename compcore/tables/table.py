"""A table whose columns are found by name, and which accounts for each column and row."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial, wraps
from statistics import median
from typing import Any, NamedTuple, TypeVar, cast

from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables.files import read_grid
from compcore.tables.headers import SUMMARIES, find_grid, grid_by_shape
from compcore.tables.questions import Answer, Question
from compcore.tables.selection import matching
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
from compcore.tables.words import key, option, role_key, row_numbers, says

UNUSED, ASKED, NAMED = "not used", "as asked", "its name"
_SPILT = (
    "it has more cells than the header. Is there a decimal comma or a delimiter inside a value? "
    "Quote such values, or name the column."
)
_MOST_SKIPPED = 30  # rows that a refusal offers to leave out


Look = TypeVar("Look")


class Fate(NamedTuple):
    role: str
    why: str


def as_list(names: Any) -> list[Any]:
    return list(names) if isinstance(names, list | tuple) else [] if names is None else [names]


def _remembered(method: Callable[["Table", int], Look]) -> Callable[["Table", int], Look]:
    """Each test of a role looks at the columns again."""

    @wraps(method)
    def look(table: "Table", column: int) -> Look:
        if (place := (method.__name__, column)) not in table._known:
            table._known[place] = method(table, column)
        return cast(Look, table._known[place])

    return look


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
        skip: Sequence[int] | None = None,
    ) -> None:
        """The header is the first row that names the `anchor`, or else the one that looks it."""
        if decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
        given = list(map(key, as_list(columns.get(anchor))))
        test = (lambda name: key(name) in given) if given else is_anchor
        find = partial(find_grid, is_anchor=test, timed=anchor == "time")
        grid, self.delimiter = read_grid(path, (find, grid_by_shape), sheet)
        if grid is None:
            wanted = repr(columns[anchor]) if given else f"the {anchor}"
            raise InputError(f"no header row names {wanted}, and no rows look like a table.")
        self._known: dict[tuple[str, int], Any] = {}
        self.header, self.rows, self.notes = grid.header, grid.rows, grid.notes
        self.bands, self.turned, self.decimal = grid.bands, grid.turned, decimal
        self.columns, self.selected = columns, set[int]()
        self.merged: dict[int, int] = {}  # a column without a name, and the one that it continues
        self.fates: dict[int, Fate] = {}
        self.headed = any(self.header)
        if unwanted := set(as_list(skip)):
            for number in unwanted - {number for number, _ in self.rows}:
                raise InputError(f"skip: row {number} holds no data.")
            self.rows = [row for row in self.rows if row[0] not in unwanted]
            self.notes.append(f"Not used ({ASKED}): {row_numbers(list(unwanted))}.")
        self._square()
        for name in as_list(ignore):
            for k in self._matches(name):
                self.leave(k, ASKED)
        if blanks := set(map(key, as_list(missing))):
            self.rows = [(n, ["" if key(c) in blanks else c for c in row]) for n, row in self.rows]
        for name, allowed in (where or {}).items():
            self._keep(self.column(name), as_list(allowed))
        if not self.rows:
            raise InputError("there are no rows of data.")

    @property
    def rows(self) -> list[Row]:
        return self._rows

    @rows.setter
    def rows(self, rows: list[Row]) -> None:
        self._rows, self._known = rows, {}

    def forget(self) -> None:
        """After a change to the cells themselves."""
        self._known = {}

    def title(self, column: int) -> str:
        """Its name with the band above it, or its place if it has none."""
        name = self.header[column] or f"column {column + 1}"
        return f"{self.bands[column]} {name}" if column in self.bands else name

    def address(self, column: int) -> str:
        """What an option must call it: its title, or its place if others have that too."""
        title = self.title(column)
        return title if self._matches(title) == [column] else f"column {column + 1}"

    def column(self, name: str) -> int:
        matches = self._matches(name)
        if len(matches) > 1:
            places = " or ".join(repr(f"column {k + 1}") for k in matches[:4])
            raise InputError(f"{len(matches)} columns are named {name!r}. Call one {places}.")
        return matches[0]

    def given(self, role: str) -> list[int]:
        """The columns that the user named for a role. They count as used."""
        return self.use(role, *map(self.column, as_list(self.columns.get(role))), why=ASKED)

    def use(self, role: str, *columns: int, why: str = NAMED) -> list[int]:
        for k in columns:
            earlier = self.fates.get(k, Fate(UNUSED, ""))
            kept = earlier.role == role or (earlier.why == ASKED and earlier.role != UNUSED)
            self.fates[k] = Fate(role, earlier.why if kept else why)
        return list(columns)

    def leave(self, column: int, reason: str) -> None:
        self.fates[column] = Fate(UNUSED, reason)

    @property
    def free(self) -> list[int]:
        """The columns that are neither used nor left out yet."""
        return [k for k in range(len(self.header)) if k not in self.fates]

    @property
    def unused(self) -> list[int]:
        """Those and the columns that the reader left out, but not those that the user did."""
        left = (k for k, (role, why) in self.fates.items() if role == UNUSED and why != ASKED)
        return sorted([*self.free, *left])

    @property
    def numeric(self) -> list[int]:
        """The free columns of numbers."""
        return list(filter(self.mostly_numeric, self.free))

    def named(self, names: Collection[str]) -> list[int]:
        return [k for k in self.free if role_key(self.header[k]) in names]

    def named_for(self, role: str, word: str) -> bool:
        """Whether a column with that role has the word in its name."""
        used = (k for k, fate in self.fates.items() if fate.role == role)
        return any(says(self.header[k], [word]) for k in used)

    def sole(self, role: str, *choices: Collection[str]) -> int | None:
        """The column for a role: the one given, or the only one named as in the first choice."""
        if role in self.columns:
            found = self.given(role)
        else:
            found = next(filter(None, map(self.named, ([role], *choices))), [])
        if len(found) > 1:
            raise self.ambiguous(role, found)
        return self.use(role, *found)[0] if found else None

    def answer(self, role: str, *columns: int) -> Answer:
        return [("columns", f"{role}={self.address(k)}") for k in columns]

    def ambiguous(self, role: str, columns: Sequence[int], doubt: str = "") -> Question:
        """The likeliest of the columns comes first."""
        titles = [self.address(k) for k in columns]
        return Question(
            f"{doubt or f'the {role} may be'} {' or '.join(titles[:8])}. Say which, as with "
            f"{option('columns', f'{role}={titles[0]}')}.",
            *(self.answer(role, k) for k in columns[:4]),
        )

    def undecided(self, column: int, doubt: str, *roles: str, idle: bool = False) -> Question:
        """For a column that could change the meaning of the others. An `idle` one likely won't."""
        title = self.address(column)
        uses = "".join(f"{option('columns', f'{role}={title}')} or " for role in roles)
        answers = [self.answer(role, column) for role in roles]
        answers.insert(0 if idle else len(answers), [("ignore", title)])
        text = f"{doubt}. Say what it is for, with {uses}{option('ignore', title)}."
        return Question(text, *answers)

    def faulty(self, rows: Sequence[int], fault: str) -> Question:
        """For rows that cannot be used as they are."""
        text = f"row {rows[0]}: {fault}"
        if len(rows) > _MOST_SKIPPED:
            return Question(f"{text} {len(rows)} rows are like it.")
        text += f" Or leave {row_numbers(rows)} out, as with {option('skip', rows[0])}."
        return Question(text, [("skip", row) for row in dict.fromkeys(rows)])

    def cells(self, column: int) -> list[Cell]:
        return [(number, cells[column]) for number, cells in self.rows]

    @_remembered
    def keys(self, column: int) -> list[str]:
        return [key(cells[column]) for _, cells in self.rows]

    @_remembered
    def levels(self, column: int) -> list[Any]:
        """The values that it holds, each in its first spelling."""
        found: dict[str, Any] = {}
        for cell in dict.fromkeys(cells[column] for _, cells in self.rows):
            if not is_missing(cell):
                found.setdefault(key(cell), cell)
        return list(found.values())

    @_remembered
    def mostly_numeric(self, column: int) -> bool:
        filled = [cells[column] for _, cells in self.rows if not is_missing(cells[column])][:2000]
        return 2 * sum(n for cell, n in Counter(filled).items() if looks_numeric(cell)) > len(
            filled
        )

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
        self.decimal, self._known = self.decimal or decimal_mark(cells, self.delimiter), {}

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

    @_remembered
    def rough_numbers(self, column: int) -> list[float]:
        """For a look at a column that may not be used: NaN for all that is no number."""
        cells = [cells[column] for _, cells in self.rows]
        values = {cell: self._either_way(cell) for cell in set(cells)}
        return [math.nan if (value := values[cell]) is None else value for cell in cells]

    def labels(self, column: int, *, required: bool = True, exact: bool = False) -> list[str]:
        """Each in the first spelling that the file has of it, unless they must be `exact`."""
        filled = [key(cell) for _, cell in self.cells(column) if cell != ""]
        # Merged cells are saved as a label above blanks, so no label follows itself.
        merged = self.rows[0][1][column] != "" and not any(map(str.__eq__, filled, filled[1:]))
        spellings: dict[str, str] = {}
        labels: list[str] = []
        for _, cell in self.cells(column):
            if cell != "" or not required:
                spelling = key(cell) if isinstance(cell, float) else cell
                labels.append(spelling if exact else spellings.setdefault(key(cell), spelling))
            elif merged:
                labels.append(labels[-1])
            else:
                blanks = [row for row, own in self.cells(column) if own == ""]
                fault = f"{self.title(column)!r} is blank. Fill it in each row."
                question = self.faulty(blanks, fault)
                raise Question(str(question), *question.answers, [("ignore", self.address(column))])
        note = f"A blank under {self.title(column)!r} takes the label above it."
        if required and len(filled) < len(labels) and note not in self.notes:
            self.notes.append(note)
        return labels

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
        if value is not None and math.isnan(value):
            if not required:
                return value
            blanks = [number for number, own in self.cells(column) if is_missing(own)]
            raise self.faulty(blanks, f"the value under {title!r} is missing.")
        remedy = f"If that marks a missing value, say so with {option('missing', key(cell))}."
        if value is None and censoring(cell)[0] != EXACT and not required:
            remedy = f"This column cannot be censored. {remedy}"
        fault = f"{cell!r} under {title!r} is not a finite number"
        fault = fault if value is None or math.isinf(value) else f"{title!r} is {value:g}"
        raise Question(f"row {row}: {fault}. {remedy}", [("missing", key(cell))])

    def _matches(self, name: str) -> list[int]:
        titles = [self.title(k) for k in range(len(self.header))]
        places = [f"column {k + 1}" for k in range(len(titles))]
        for names in titles, self.header, places:
            if matches := [k for k, title in enumerate(names) if key(title) == key(name)]:
                return [k for k in matches if names[k] == name] or matches
        raise unknown("column", name, titles)

    def _square(self) -> None:
        """Give all rows one width, and see which columns lie under a merged name."""
        named = max((k for k, title in enumerate(self.header, 1) if title), default=0)
        named = named or len(self.header)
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
                raise self.faulty([number for number, _ in filled], _SPILT)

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
            cells = self.fill_down(column) or cells
        for value in allowed:
            blanks = set(filter(is_missing, cells)) if key(value) in ("", "na") else set()
            kept |= blanks or matching(self.title(column), cells, value)
        self.selected.add(column)
        reason = f"`where` asks for another {self.title(column)!r}"
        self.drop_rows(lambda row: row[column] not in kept, reason)

    def fill_down(self, column: int) -> list[str]:
        """Put its label into each blank of a merged cell. Gives the labels, if it has that form."""
        try:
            labels = self.labels(column)
        except InputError:
            return []
        for (_, cells), label in zip(self.rows, labels, strict=True):
            cells[column] = label
        self.forget()
        return list(dict.fromkeys(labels))
