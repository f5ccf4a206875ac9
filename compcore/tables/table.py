"""A table whose columns are found by name, whatever their case, spacing or units."""

import math
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables.files import read_rows, tidy
from compcore.tables.values import (
    Cell,
    decimal_mark,
    is_missing,
    looks_numeric,
    to_days,
    to_number,
)


def key(name: object) -> str:
    """What two spellings of one label share."""
    text = f"{name:.15g}" if isinstance(name, float) else str(name)
    return tidy(unicodedata.normalize("NFKC", text).replace("_", " ")).casefold().rstrip(".")


def role_key(name: str) -> str:
    """A header without its unit or punctuation: 'Time (d)' is 'time'."""
    letters = unicodedata.normalize("NFKD", re.sub(r"[(\[].*[)\]]", "", key(name)))
    return " ".join(
        re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    )


class Table:
    def __init__(
        self,
        path: PathLike,
        anchor: str,
        anchor_names: Collection[str],
        *,
        columns: Mapping[str, Any],
        where: Mapping[str, Any] | None = None,
        sheet: str | None = None,
        decimal: str | None = None,
    ) -> None:
        """The header is the first row that names the column with the role `anchor`."""

        def is_header(cells: Sequence[str]) -> bool:
            if anchor in columns:
                return key(columns[anchor]) in map(key, cells)
            return any(role_key(cell) in anchor_names for cell in cells)

        if decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
        rows, self.delimiter = read_rows(path, is_header, sheet)
        if not rows:
            wanted = (
                repr(columns[anchor])
                if anchor in columns
                else f"the {anchor}, such as {', '.join(list(anchor_names)[:3])}"
            )
            raise InputError(
                f"no header row names {wanted}. Give the name under `columns`, as {anchor}."
            )
        (_, self.header), self.decimal = rows[0], decimal
        self.rows = [(n, self._padded(n, cells)) for n, cells in rows[1:] if not self._aside(cells)]
        for name, allowed in (where or {}).items():
            self._keep(
                self.column(name), allowed if isinstance(allowed, list | tuple) else [allowed]
            )
        if not self.rows:
            raise InputError("there are no rows of data.")

    def column(self, name: str) -> int:
        matches = [k for k, title in enumerate(self.header) if key(title) == key(name)]
        if not matches:
            raise unknown("column", name, filter(None, self.header))
        if len(matches) > 1:
            raise InputError(f"{len(matches)} columns are named {name!r}. Rename all but one.")
        return matches[0]

    def named(self, names: Collection[str]) -> list[int]:
        return [k for k, title in enumerate(self.header) if role_key(title) in names]

    def sole(self, role: str, columns: Mapping[str, Any], names: Collection[str]) -> int | None:
        """The column for a role: the one given, or the only one with a usual name."""
        if role in columns:
            return self.column(columns[role])
        found = self.named(names)
        if len(found) > 1:
            found = self.named([role]) or found
        if len(found) > 1:
            titles = " or ".join(repr(self.header[k]) for k in found)
            raise InputError(f"the {role} may be {titles}. Say which under `columns`.")
        return found[0] if found else None

    def cells(self, column: int) -> list[Cell]:
        return [(number, cells[column]) for number, cells in self.rows]

    def mostly_numeric(self, column: int) -> bool:
        filled = [cell for _, cell in self.cells(column)[:2000] if not is_missing(cell)]
        return 2 * sum(map(looks_numeric, filled)) > len(filled)

    def drop_rows_without(self, columns: Sequence[int]) -> None:
        """Drop the rows with no value in any of `columns`."""
        self.rows = [row for row in self.rows if not all(is_missing(row[1][k]) for k in columns)]
        if not self.rows:
            raise InputError(f"the column {self.header[columns[0]]!r} holds no values.")

    def settle_decimal(self, columns: Sequence[int]) -> None:
        cells = (cell for column in columns for cell in self.cells(column))
        self.decimal = self.decimal or decimal_mark(cells, self.delimiter)

    def numbers(self, column: int, *, required: bool = False, signed: bool = False) -> list[float]:
        """NaN stands for a missing value."""
        values, title = [], self.header[column]
        for row, cell in self.cells(column):
            value = math.nan if is_missing(cell) else to_number(cell, self.decimal or ".")
            if value is None or math.isinf(value):
                raise InputError(f"row {row}: {cell!r} under {title!r} is not a finite number.")
            if required and math.isnan(value):
                raise InputError(f"row {row}: the value under {title!r} is missing.")
            if value < 0 and not signed:
                raise InputError(f"row {row}: {title!r} is {value:g}. Leave a missing value blank.")
            values.append(value)
        return values

    def times(self, column: int, date_format: str | None) -> list[float]:
        if date_format is None and self.mostly_numeric(column):
            values = self.numbers(column, required=True, signed=True)
            if not all(re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", key(value)) for value in values):
                return values
            date_format = "%Y%m%d"
        return to_days(
            [(row, key(c) if isinstance(c, float) else c) for row, c in self.cells(column)],
            date_format,
        )

    def labels(self, column: int) -> list[str]:
        """Each in the first spelling that the file has of it."""
        spellings: dict[str, str] = {}
        labels = []
        for row, cell in self.cells(column):
            if cell == "":
                raise InputError(
                    f"row {row}: {self.header[column]!r} is blank. Fill it in each row."
                )
            if key(cell) in ("total", "sum", "mean", "average"):
                raise InputError(f"row {row}: {cell!r} looks like a summary. Remove or rename it.")
            labels.append(
                spellings.setdefault(key(cell), key(cell) if isinstance(cell, float) else cell)
            )
        return labels

    def _aside(self, cells: list[Any]) -> bool:
        """A comment, or the header again where two files were joined."""
        filled = [cell for cell in cells if cell != ""]
        if str(filled[0]).startswith("#") and not is_missing(filled[0]):
            return not (len(cells) == len(self.header) and any(map(looks_numeric, filled)))
        return key(cells[0]) == key(self.header[0]) and list(map(key, cells)) == list(
            map(key, self.header)
        )

    def _padded(self, number: int, cells: list[Any]) -> list[Any]:
        width = max(k for k, title in enumerate(self.header, 1) if title)
        if any(cell != "" for cell in cells[width:]):
            raise InputError(
                f"row {number} has more cells than the header. Is there a decimal comma or a "
                "delimiter inside a value? Quote such values."
            )
        return cells + [""] * (len(self.header) - len(cells))

    def _keep(self, column: int, allowed: Sequence[Any]) -> None:
        cells, kept = list(dict.fromkeys(cell for _, cell in self.cells(column))), set()
        for value in allowed:
            kept |= _matching(self.header[column], cells, value)
        self.rows = [row for row in self.rows if row[1][column] in kept]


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
