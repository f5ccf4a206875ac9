"""What a model's page says about its births and deaths."""

from collections.abc import Iterator, Sequence
from typing import Any

from compcore.models.definition import Definition
from compcore.models.draws import draws_of
from compcore.models.events import events_of, in_words
from compcore.models.expressions import Tree, text_of
from compcore.models.seasons import MARK
from compcore.support.errors import InputError

_OF_A_FLOW = (
    "These are the events of simulate and extinction, {}. A rate is in the model's units, and the "
    "size turns it into individuals. A square counts as n², not as n (n − 1), so even the last "
    "individual can die of crowding. No event takes a count below 0."
)
_DERIVED = (
    "one for each term of the equations. An event whose rate turns negative runs backwards, and a "
    "list of events in the model file replaces them"
)
_OF_A_MAP = (
    "In simulate and extinction, each term of a next value is drawn by itself. A term counts as "
    "survivors if it is a share of one state, which is at most 1 at the defaults."
)


def chance_in(model: Definition) -> dict[str, Any]:
    """A note, and one row for each event or draw."""
    try:
        if model.kind.time_unit:
            note, rows = _OF_A_MAP, list(_draws(model, model.trees, ""))
        else:
            note = _OF_A_FLOW.format("as the file lists them" if model.events else _DERIVED)
            rows = [_row(in_words(event.change), event.rate) for event in events_of(model)]
        for number, season in enumerate(model.calendar.seasons, 1):
            jumps = [season.pulse.get(state, state) for state in model.equations]
            own = _draws(model, jumps, f"pulse {number}: ", season.pulse) if season.pulse else ()
            rows += own
    except InputError as error:
        note, rows = f"It cannot be simulated yet: {error}", []
    return {"chance_note": note, "events": rows}


def _draws(
    model: Definition, next_values: Sequence[Tree], prefix: str, states: Any = None
) -> Iterator[dict[str, str]]:
    for draw in draws_of(model, next_values):
        if states is None or draw.state in states:
            origin = f"survivors of {draw.source}, binomial" if draw.source else "newborn, Poisson"
            yield _row(f"{prefix}{draw.state} from {origin}", draw.mean)


def _row(event: str, rate: Tree) -> dict[str, str]:
    return {"event": event, "rate or mean": text_of(rate).replace(MARK, "")}
