"""An entry under `feeding`."""

from typing import Annotated, Any

from compcore.fitting.trials.responses import RESPONSES
from compcore.support.entries import NOT_EMPTY, Entry, Positive, keys_of, one_of
from compcore.tables.entry import TableEntry

DURATION = 1.0


class _Columns(Entry):
    offered: str = ""
    eaten: str = ""
    group: str = ""


class FeedingEntry(TableEntry):
    columns: Annotated[dict[str, Any], keys_of(_Columns)] = {}
    responses: Annotated[list[Annotated[str, one_of(RESPONSES)]], NOT_EMPTY] | None = None
    duration: Positive = DURATION
    depletion: bool = False

    @property
    def compared(self) -> list[str]:
        # With depletion Holling II is Rogers' equation, and would be counted twice.
        return self.responses or [n for n in RESPONSES if not (self.depletion and n == "holling2")]
