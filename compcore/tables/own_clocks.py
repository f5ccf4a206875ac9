"""A table in which each species has a column of times of its own, as figures are digitised."""

from compcore.tables.table import Table
from compcore.tables.times import names_time
from compcore.tables.words import words


def stack_own_clocks(table: Table) -> None:
    """Put each pair of columns in rows of its own, under the first column of times."""
    pairs = [(k, k + 1) for k in table.numeric if _is_clock(table, k)]
    clocks = [k for k, _ in pairs]
    if len(pairs) < 2 or "time" in table.columns:
        return
    if any(j in clocks or j not in table.numeric or len(table.levels(j)) < 3 for _, j in pairs):
        return
    rows, stacked = table.rows, []
    for clock, counts in pairs:
        for number, cells in (row for row in rows if row[1][counts] != ""):
            own = list(cells)
            for k, j in pairs:
                own[k], own[j] = cells[clock], cells[j] if j == counts else ""
            stacked.append((number, own))
        table.use("time", clock, why=f"its name; it is that of {table.title(counts)!r}")
    table.rows = stacked
    table.columns = {**table.columns, "time": f"column {clocks[0] + 1}"}


def _is_clock(table: Table, column: int) -> bool:
    return any(map(names_time, words(table.header[column]))) and len(table.levels(column)) > 2
