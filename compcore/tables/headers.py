"""Finding the table among a file's rows: its header, however that is spread over cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from compcore.tables.clocks import is_date, is_time, to_duration
from compcore.tables.values import Row, is_missing, is_number, looks_numeric, to_number
from compcore.tables.words import key, row_numbers, says, vocabulary

HEADER_WITHIN = 200
SECTION = "section title"  # the column that holds the titles between blocks of rows
SUMMARIES = vocabulary("total totals sum mean means average avg median sd se sem stdev std")
_SEQUEL = 0.15  # of the change over a table, within which the next one takes up its values
_WELL = re.compile(r"[A-P]\d\d?")


@dataclass
class Grid:
    header: list[str]
    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    bands: dict[int, str] = field(default_factory=dict)  # what stands above a column's name
    turned: bool = False  # whether its columns are rows of the file


def find_grid(rows: list[Row], is_anchor: Callable[[str], bool], timed: bool) -> Grid | None:
    """The table under the first row that names the anchor. Times may also run along a row."""
    for place, (_, cells) in enumerate(rows[:HEADER_WITHIN]):
        names = [_text(cell) for cell in cells]
        anchors = [k for k, name in enumerate(names) if name and is_anchor(name)]
        if anchors == [0] and sum(map(bool, names)) == 1 and (grid := _pivoted(rows, place)):
            return grid
        if not anchors or sum(map(bool, names)) < 2 or _is_remark(names, anchors[0], rows, place):
            continue
        if not timed and 2 * sum(map(looks_numeric, names)) > sum(map(bool, names)):
            continue  # a row of data, in which a remark has the word
        below = [_at(row, anchors[0]) for row in rows[place + 1 : place + 4]]
        if timed and _are_times(cells[anchors[0] + 1 :]) and not any(map(is_time, below)):
            return _turned(rows, place, anchors[0])
        return _upright(rows, place, anchors[0], timed)
    for place, (_, cells) in enumerate(rows[:HEADER_WITHIN] if timed else ()):
        # R puts an X before a name that is a number.
        cells = [re.sub(r"^X(?=\d[\d.]*$)", "t", c) if isinstance(c, str) else c for c in cells]
        first = next((k for k, cell in enumerate(cells) if is_time(cell)), 0)
        if first and _are_times(cells[first:]) and (grid := _melted(rows, place, cells, first)):
            return grid
    return None


def grid_by_shape(rows: list[Row]) -> Grid | None:
    """The first block of rows with numbers, under the row of names above it if there is one."""
    for place, row in enumerate(rows[:HEADER_WITHIN]):
        filled, later = _filled(row), rows[place + 1 : place + 4]
        if len(filled) < 2 or not any(map(is_time, filled)) or len(later) < 2:
            continue
        numbers = [k for k, cell in enumerate(row[1]) if is_time(cell)]
        # Settings may stand beside the first row alone.
        numbers = [k for k in numbers if any(is_time(_at(own, k)) for own in later)]
        if 3 * len(numbers) < sum(map(is_time, filled)):
            continue
        names = _filled(rows[place - 1]) if place else []
        if 2 * len(names) > len(filled) and len(names) > 1:
            anchor = next((k for k in numbers if _at(rows[place - 1], k) != ""), numbers[0])
            return _upright(rows, place - 1, anchor, False)
        notes = ["The file has no header, so its columns go by their places."]
        notes += _skipped(rows[:place], "above the table")
        return Grid([""] * max(len(cells) for _, cells in rows[place:]), rows[place:], notes)
    return None


def _text(cell: Any) -> str:
    return f"{cell:g}" if isinstance(cell, float) else cell


def _at(row: Row, column: int) -> Any:
    return row[1][column] if column < len(row[1]) else ""


def _filled(row: Row) -> list[Any]:
    return [cell for cell in row[1] if cell != ""]


def _are_times(cells: Sequence[Any]) -> bool:
    filled = [cell for cell in cells if cell != ""]
    return len(set(filled)) >= 3 and all(map(is_time, filled))


def _is_remark(names: list[str], anchor: int, rows: list[Row], place: int) -> bool:
    """Such as `Time: 09:30` in an instrument's preamble."""
    others = [name for k, name in enumerate(names) if name and k != anchor]
    stamped = len(others) == 1 and (is_date(others[0]) or (":" in others[0] and is_time(others[0])))
    following = (_at(row, anchor) for row in rows[place + 1 : place + 3])
    again = [_at(row, anchor) for row in rows[place + 1 : place + 2]] == [names[anchor]]
    if again and any(map(looks_numeric, others)):  # a description that stands in each row
        return True
    return stamped or (names[anchor].endswith(":") and not any(map(is_time, following)))


def _skipped(rows: Sequence[Row], reason: str) -> list[str]:
    if not rows:
        return []
    opening = " ".join(map(_text, _filled(rows[0])))[:40]
    return [f"Not used ({reason}): {row_numbers([n for n, _ in rows])}, from {opening!r} on."]


def _upright(rows: list[Row], place: int, anchor: int, timed: bool) -> Grid:
    above, body = rows[:place], rows[place + 1 :]
    grid = Grid([_text(cell) for cell in rows[place][1]], [])
    grid.header += [""] * (anchor + 1 - len(grid.header))
    if body and _is_second_line(body[0], anchor):
        _join_second_line(grid, body.pop(0))
    elif above and above[-1][0] == rows[place][0] - 1 and _at(above[-1], anchor) == "":
        grid.bands = _spread([_text(cell) for cell in above.pop()[1]], len(grid.header), anchor)
    end = _end_of_table(body, anchor, rows[place][1]) if timed else len(body)
    title = str(_filled(above[-1])[0]) if above and len(_filled(above[-1])) == 1 else ""
    comments, repeats, titles, sections = [], [], [], []
    for row in body[:end]:
        filled = _filled(row)
        if str(filled[0]).startswith("#") and not _is_data(row, len(grid.header)):
            comments.append(row)
        elif key(_at(row, anchor)) == key(grid.header[anchor]) and _repeats(row, rows[place][1]):
            repeats.append(row)
        elif filled == row[1][:1] and not (is_time(filled[0]) or is_missing(filled[0])):
            titles.append(row)
            title = filled[0]
        else:
            grid.rows.append(row)
            sections.append(title or "untitled")
    rest = _take_more_wells(grid, body[end:], anchor)
    rest = _take_sequel(grid, rest, rows[place][1], anchor)
    grid.notes += _skipped(above, "above the header") + _skipped(comments, "comments")
    grid.notes += _skipped(repeats, "the header again") + _skipped(rest, "below the table")
    if len(set(sections)) > 1:
        sections += sections[-1:] * (len(grid.rows) - len(sections))
        grid.header.insert(0, SECTION)
        grid.bands = {k + 1: band for k, band in grid.bands.items()}
        grid.rows = [(n, [s, *cells]) for s, (n, cells) in zip(sections, grid.rows, strict=True)]
    else:
        grid.notes += _skipped(titles, "text without values")
    return grid


def _pivoted(rows: list[Row], place: int) -> Grid | None:
    """As pandas saves a pivot table: the name of the index has a row of its own, under the rest."""
    top = place
    while (
        top
        and place - top < 4
        and rows[top - 1][0] == rows[top][0] - 1
        and len(_filled(rows[top - 1])) > 1
    ):
        top -= 1
    if (
        top == place
        or place + 1 == len(rows)
        or not all(map(looks_numeric, _filled(rows[place + 1])[1:]))
    ):
        return None
    levels = [[_text(cell) for cell in cells] for _, cells in rows[top:place]]
    named = [own for own in levels if says(own[0], ("species",))]
    names = (named or [own for own in levels if not own[0]] or levels[-1:])[0]
    width, number = max(map(len, levels)), rows[place][0]
    others = [_spread(own, width, 0) for own in levels if own is not names]
    joined = [" / ".join(own.get(k, "") for own in others) for k in range(1, width)]
    bands: list[Row] = [(number - 1, ["", *joined])] if others else []
    header = (number, [rows[place][1][0], *_spread(names, width, 0).values()])
    return _upright([*rows[:top], *bands, header, *rows[place + 1 :]], top + len(bands), 0, True)


def _take_more_wells(grid: Grid, rest: list[Row], anchor: int) -> list[Row]:
    """A large plate is saved as several tables of the same times. Returns the rows not taken."""
    times, size, left = [_at(row, anchor) for row in grid.rows], len(grid.rows), []
    while rest:
        names, block = [_text(cell) for cell in rest[0][1]], rest[1 : size + 1]
        new = [
            k for k, name in enumerate(names) if _WELL.fullmatch(name) and name not in grid.header
        ]
        if new and [_at(row, anchor) for row in block] == times:
            width = len(grid.header)
            grid.header += [names[k] for k in new]
            for (_, cells), row in zip(grid.rows, block, strict=True):
                cells[width:] = [""] * (width - len(cells)) + [_at(row, k) for k in new]
            rest = rest[size + 1 :]
        else:
            left.append(rest.pop(0))
    return left


def _take_sequel(grid: Grid, rest: list[Row], header: list[Any], anchor: int) -> list[Row]:
    """A reader that is started again repeats its header, and its clock. The values go on."""
    for place in (
        k for k, row in enumerate(rest[:-1]) if _repeats(row, header) and len(grid.rows) > 2
    ):
        block = list(takewhile(lambda row: is_number(_at(row, anchor)), rest[place + 1 :]))
        first, before, last = (_numbers(row) for row in (grid.rows[0], *grid.rows[-2:]))
        following = _numbers(block[0]) if block else {}
        columns = [k for k in following.keys() & first.keys() & last.keys() if k > anchor]
        jump, change = (sum(abs(last[k] - own[k]) for k in columns) for own in (following, first))
        if jump < _SEQUEL * change and anchor in before.keys() & last.keys():
            shift = max(0.0, 2 * last[anchor] - before[anchor] - following[anchor])
            for row in block:
                row[1][anchor] = _numbers(row)[anchor] + shift
            grid.notes.append(
                f"The table from row {rest[place][0]} on continues the values above it. Its times "
                f"are put {shift:g} later."
            )
            grid.rows += block
            later = _take_sequel(grid, rest[place + 1 + len(block) :], header, anchor)
            return [*rest[:place], *later]
    return rest


def _numbers(row: Row) -> dict[int, float]:
    values = {k: to_number(cell, ".") for k, cell in enumerate(row[1])}
    return {k: value for k, value in values.items() if value is not None}


def _is_data(row: Row, width: int) -> bool:
    """A row that begins with #N/A or with a label such as #3."""
    filled = _filled(row)
    return is_missing(filled[0]) or (len(row[1]) == width and any(map(looks_numeric, filled)))


def _repeats(row: Row, header: list[Any]) -> bool:
    return [key(c) for c in _filled(row)] == [key(c) for c in header if c != ""]


def _is_second_line(row: Row, anchor: int) -> bool:
    """Units, or the names under a merged header: no time, and no numbers but 1, 2, 3."""
    filled = _filled(row)
    if is_time(_at(row, anchor)) or len(filled) < 2 or str(filled[0]).startswith("#"):
        return False
    if all(map(is_number, filled)):
        numbers = [key(cell) for cell in filled]
        return _at(row, anchor) == "" and numbers[:2] == ["1", "2"]
    return not any(map(looks_numeric, filled)) and not all(map(is_missing, filled))


def _join_second_line(grid: Grid, row: Row) -> None:
    lower = [_text(cell) for cell in row[1]]
    width = max(len(lower), len(grid.header))
    upper, lower = (names + [""] * (width - len(names)) for names in (grid.header, lower))
    if all(name or not unit for name, unit in zip(upper, lower, strict=True)) and (
        len(set(filter(None, upper))) == sum(map(bool, upper))
    ):
        grid.notes += _skipped([row], "units under the header")
        return
    spread = _spread(upper, width, -1)
    grid.header = [below or name for name, below in zip(upper, lower, strict=True)]
    grid.bands = {k: band for k, band in spread.items() if lower[k]}
    for k in range(width):  # a lone name over its unit
        if upper[k] and lower[k] and list(spread.values()).count(upper[k]) == 1:
            grid.header[k] = upper[k]
            del grid.bands[k]


def _spread(names: list[str], width: int, anchor: int) -> dict[int, str]:
    """A merged cell is saved as its text and then blanks."""
    bands, current = {}, ""
    for k in range(width):
        current = "" if k == anchor else (names[k] if k < len(names) else "") or current
        if current:
            bands[k] = current
    return bands


def _end_of_table(body: list[Row], anchor: int, header: list[Any]) -> int:
    """Where another table or a footer begins: after an empty row, or after the last time."""
    for k in range(1, len(body)):
        time = _at(body[k], anchor)
        if body[k][0] == body[k - 1][0] + 1 or is_time(time) or _repeats(body[k], header):
            continue
        if not any(_holds_time(_at(row, anchor)) for row in body[k:]):
            return k
        wide = next((row for row in body[k:] if len(_filled(row)) > 1), None)
        if wide and not (any(map(looks_numeric, _filled(wide))) or _repeats(wide, header)):
            return k
    end = len(body)
    while end > 1 and not _holds_time(_at(body[end - 1], anchor)):
        filled = _filled(body[end - 1])
        if any(map(looks_numeric, filled)) and not says(str(filled[0]), SUMMARIES):
            break
        end -= 1
    return end


def _holds_time(cell: Any) -> bool:
    # A date in a format of the user's own has digits at least.
    return is_time(cell) or (len(str(cell)) < 30 and any(map(str.isdigit, str(cell))))


def _turned(rows: list[Row], place: int, anchor: int) -> Grid:
    """Each row from the times on is a column, as far as the next empty or short row."""
    times, block = rows[place][1], _block_from(rows, place)
    notes = [f"Time runs along row {rows[place][0]}; in messages, a row is a column of the file."]
    if wells := _wells_in_blocks(rows, place, anchor):
        own = _at(next(iter(wells.values())), anchor)
        notes.append(f"Each well has a block of rows, of which only {own!r} is used.")
        header, block = [times[anchor], *wells], [rows[place], *wells.values()]
    else:
        header = [" ".join(_text(c) for c in row[1][: anchor + 1] if c != "") for row in block]
        header[0], rest = times[anchor], rows[place + len(block) :]
        notes += _skipped(rows[:place], "above the times") + _skipped(rest, "below the table")
    columns = [k for k in range(anchor + 1, len(times)) if times[k] != ""]
    body = [(k + 1, [_at(row, k) for row in block]) for k in columns]
    return Grid(header, body, notes, turned=True)


def _block_from(rows: list[Row], place: int) -> list[Row]:
    end = place + 1
    while end < len(rows) and rows[end][0] == rows[end - 1][0] + 1 and len(_filled(rows[end])) > 2:
        end += 1
    return rows[place:end]


def _wells_in_blocks(rows: list[Row], first: int, anchor: int) -> dict[str, Row]:
    """A well that is read at several spots has its name, its times and then the mean of those."""
    found, label = {}, _at(rows[first], anchor)
    for place in (k for k in range(max(1, first), len(rows)) if _at(rows[k], anchor) == label):
        name, block = _text(_at(rows[place - 1], anchor)), _block_from(rows, place)
        means = [row for row in block if key(_at(row, anchor)) in ("mean", "average")]
        if name in found or not (_WELL.fullmatch(name) and means):
            return {}
        found[name] = means[0]
    return found


def _melted(rows: list[Row], place: int, cells: list[Any], first: int) -> Grid | None:
    """Labels on the left and a column for each time, such as `species, flask, Day 0, Day 2`."""
    number = rows[place][0]
    labels, times = [_text(cell) for cell in cells[:first]], cells[first:]
    body = rows[place + 1 :]
    spelt = all(cell == "" or to_duration(cell) or is_date(cell) for cell in times)
    # Bare numbers might be a first row of counts, or the columns of a plate.
    named = any(says(label, ("species", "strain", "well", "replicate", "rep")) for label in labels)
    if not (body and (spelt or named)):
        return None
    melted = [
        (row[0], [*(_at(row, j) for j in range(first)), time, _at(row, first + k)])
        for row in body
        for k, time in enumerate(times)
        if time != ""
    ]
    notes = [f"The times stand in row {number}.", *_skipped(rows[:place], "above the header")]
    return Grid([*labels, "time", "abundance"], melted, notes)
