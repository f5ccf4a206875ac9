"""Numbers in any of their usual spellings."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from compcore.support.errors import InputError
from compcore.tables.questions import Question

MISSING = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "-", "–", "—", "?", "."}
UNCOMPUTED = "=formula"  # stands for a workbook's formula that has no stored value
BELOW, EXACT, ABOVE = -1, 0, 1  # where the true value lies, beside the one that is written
_UNDETECTED = re.compile(
    r"n\.? ?d\.?|b\.?d\.?l?\.?|(<|below) ?(lo[dq]|dl|detection( limit)?)|not detected|undetected",
    re.I,
)
_TOO_MANY = re.compile(r"t[nm]tc|over(flow)?|ovrflw", re.I)
_POWER = re.compile(r"(?:(\S+?) ?[x×*·] ?)?10 ?\^ ?([-+−]?\d{1,2})")
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")

Row = tuple[int, list[Any]]  # its number in the file; cells are text, or a workbook's numbers
Cell = tuple[int, Any]  # row number and content


def is_missing(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


@lru_cache(maxsize=4096)
def to_number(cell: Any, decimal: str) -> float | None:
    """None if it is no number. Groups of three digits may be set off by the other mark."""
    if not isinstance(cell, str):
        return float(cell)
    if "^" in cell and (power := _POWER.fullmatch(cell)):
        factor = to_number(power[1] or "1", decimal)
        return factor and factor * 10.0 ** int(power[2].replace("\N{MINUS SIGN}", "-"))
    text, grouping = cell.replace("\N{MINUS SIGN}", "-"), "," if decimal == "." else "."
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}([ '’{grouping}]\d{{3}})+([{decimal}]\d*)?", text):
        text = re.sub(f"[ '’{grouping}]", "", text)
    if grouping in text or not _PLAIN.fullmatch(text := text.replace(",", ".")):
        return None
    return float(text)


def censoring(cell: Any) -> tuple[int, Any]:
    """The side on which the true value lies, and the cell's number: blank for `n.d.`."""
    if not isinstance(cell, str) or cell[:1].isdigit():
        return EXACT, cell
    if _UNDETECTED.fullmatch(cell):
        return BELOW, ""
    if _TOO_MANY.fullmatch(cell):
        return ABOVE, ""
    if match := re.fullmatch(r"([<≤>≥])=? ?([-\d.].*)", cell):
        return BELOW if match[1] in "<≤" else ABOVE, match[2]
    return EXACT, cell


def is_number(cell: Any) -> bool:
    return to_number(cell, ".") is not None or to_number(cell, ",") is not None


def looks_numeric(cell: Any) -> bool:
    """A number, or what stands in a column of numbers in place of one."""
    return is_number(cell) or cell == UNCOMPUTED or censoring(cell)[0] != EXACT


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str:
    """The mark that the cells prove. 1,234 alone proves nothing, nor 1.234 among semicolons."""
    proof: dict[str, Cell] = {}
    doubtful: dict[str, Cell] = {}
    for row, cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            marks = [mark for mark in ".," if to_number(cell, mark) is not None]
            if len(marks) == 1:
                proof.setdefault(marks[0], (row, cell))
            elif _EITHER_WAY.fullmatch(cell):
                doubtful.setdefault(cell[-4], (row, cell))
    if len(proof) == 2:
        (first, a), (second, b) = sorted(proof.values())
        raise InputError(
            f"row {second}: {b!r} and {a!r} in row {first} differ in their decimal mark."
        )
    if proof:
        return next(iter(proof))
    if unclear := doubtful.get(",") or (delimiter == ";" and doubtful.get(".")):
        raise Question(
            f"row {unclear[0]}: {unclear[1]!r} may be a decimal or a whole number of thousands. "
            "Say which mark is the decimal one, with `--decimal ,` or `--decimal .`.",
            *([("decimal", mark)] for mark in (",." if delimiter == ";" else ".,")),
        )
    return "."
