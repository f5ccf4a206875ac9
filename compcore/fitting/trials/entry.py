"""An entry under `feeding`."""

from typing import Annotated, Any

from compcore.fitting.trials.responses import NOISES, RESPONSES
from compcore.support.entries import NOT_EMPTY, Entry, Positive, keys_of, one_of
from compcore.tables.entry import TableEntry

DURATION = 1.0


class _Columns(Entry):
    offered: str = ""
    eaten: str = ""
    left: str = ""
    group: str | list[str] = ""
    predators: str = ""
    duration: str = ""
    error: str = ""
    sd: str = ""
    trials: str = ""


class FeedingEntry(TableEntry):
    READING = (*TableEntry.READING, "replaced")

    columns: Annotated[dict[str, Any], keys_of(_Columns)] = {}
    responses: Annotated[list[Annotated[str, one_of(RESPONSES)]], NOT_EMPTY] | None = None
    duration: Positive = DURATION
    depletion: bool = False
    replaced: bool = False
    noise: Annotated[str, one_of(NOISES)] | None = None  # by default, what the trials call for
