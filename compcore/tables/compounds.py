"""Columns that change how another is read: errors after ±, units by row, and marks to exclude."""

import re

from compcore.tables.clocks import HOURS, UNITS
from compcore.tables.questions import Question
from compcore.tables.table import Table
from compcore.tables.times import names_time
from compcore.tables.values import is_missing, is_number
from compcore.tables.words import key, listed, option, role_key, says, words

_WITH_ERROR = re.compile(r"(.+?) ?(?:±|\+/?-) ?(.+)")


def resolve_compounds(table: Table) -> None:
    for k in table.free:
        title, levels = table.title(k), table.levels(k)
        if levels and all(_WITH_ERROR.fullmatch(str(level)) for level in levels[:20]):
            _split_errors(table, k)
        elif says(title, ("unit", "units")) and len(levels) > 1:
            _apply_units(table, k)
        elif len(levels) and role_key(title) in ("exclude", "excluded", "omit", "discard"):
            _refuse_marks(table, k)


def _split_errors(table: Table, column: int) -> None:
    title = table.header[column]
    table.header.append("SD" if says(title, ("sd", "std")) else "SE")
    table.header[column] = re.sub(r"\(?(mean)? ?(±|\+/?-) ?\w+\)?", "", title).strip() or "mean"
    for _, cells in table.rows:
        match = _WITH_ERROR.fullmatch(str(cells[column]))
        cells.append(match[2] if match else "")
        cells[column] = match[1] if match else cells[column]
    table.forget()


def _apply_units(table: Table, column: int) -> None:
    levels, title = [key(level) for level in table.levels(column)], table.title(column)
    timed = [
        k for k in table.free if names_time(table.header[k]) or says(table.header[k], ("duration",))
    ]
    timed = table.given("time") or table.given("duration") or [k for k in timed if k != column]
    if all(UNITS.get(level) in HOURS for level in levels) and len(timed) == 1:
        for _, cells in table.rows:
            if is_number(cells[timed[0]]):
                cells[timed[0]] = f"{key(cells[timed[0]])} {cells[column]}"
        table.forget()
        table.use("unit of time", column, why="its name, and its values are such units")
        table.notes.append(f"The units under {title!r} turn {table.title(timed[0])!r} into hours.")
    elif any(
        "/" in level or set(words(level)) & {*UNITS, "ml", "per", "mg"} - {"d", "h", "s"}
        for level in levels
    ):
        raise Question(
            f"the rows have unlike {title!r}: {listed(levels, 4)}. Convert the values to one, or "
            f"keep one with {option('where', f'{title}={levels[0]}')}. If that is done, type "
            f"{option('ignore', title)}.",
            [("where", f"{title}={levels[0]}")],
        )


def _refuse_marks(table: Table, column: int) -> None:
    marks = {key(cell) for _, cell in table.cells(column) if not is_missing(cell)}
    if marks - (unmarked := {"no", "n", "0", "false", "f"}) and column not in table.selected:
        title, kept = table.title(column), min(marks & unmarked, default="NA")
        raise Question(
            f"some rows are marked under {title!r}. Leave them out with "
            f"{option('where', f'{title}={kept}')}, or keep them with {option('ignore', title)}.",
            [("where", f"{title}={kept}")],
            [("ignore", title)],
        )
