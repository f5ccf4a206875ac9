"""Which cells a value under `where` stands for."""

import re
from collections.abc import Sequence
from typing import Any

from compcore.support.errors import InputError, unknown
from compcore.tables.values import to_number
from compcore.tables.words import key


def matching(title: str, cells: Sequence[Any], value: Any) -> set[Any]:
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
