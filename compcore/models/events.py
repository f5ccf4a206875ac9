"""The births, deaths and transfers behind a flow: as its file lists them, or from its terms."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from compcore.models.definition import Definition, Event
from compcore.models.expressions import Call, Tree, text_of
from compcore.models.terms import Expansion
from compcore.support.arrays import Array
from compcore.support.entries import Entry, Label, Whole
from compcore.support.errors import InputError, located, unknown

_MOST_NEIGHBOURS = 5  # that one term such as -2 D x is shared between


class EventEntry(Entry):
    rate: Label
    change: dict[str, Whole]  # in individuals, by state


class _Change(NamedTuple):
    state: str
    sign: int
    rate: Tree
    values: Array  # with its sign


def events_of(model: Definition) -> tuple[Event, ...]:
    """A derived event runs backwards where its rate is negative."""
    return model.events or tuple(_derived(model))


def read_events(
    model: Definition, entries: Sequence[EventEntry], read: Callable[[str, object], Tree]
) -> tuple[Event, ...]:
    """`read` gives the tree of an expression, as in the equations."""
    if entries and model.discrete:
        raise InputError("events: a map has none. Its next counts are drawn from its terms.")
    events = []
    for number, entry in enumerate(entries, 1):
        with located(place := f"events, number {number}"):
            for state in entry.change.keys() - model.equations.keys():
                raise unknown("state", state, model.equations)
            if not any(entry.change.values()):
                raise InputError("it changes nothing. Write its `change` as in {S: -1, I: 1}.")
        change = {state: step for state, step in entry.change.items() if step}
        events.append(Event(read(place, entry.rate), change))
    if events:
        _check_sums(model, events)
    return tuple(events)


def in_words(change: Mapping[str, int]) -> str:
    """Such as "birth of N", or "from S to I"."""
    lost, gained = ([state for state, step in change.items() if step == way] for way in (-1, 1))
    if len(change) == 1 and lost + gained:
        return f"{'death' if lost else 'birth'} of {next(iter(change))}"
    if len(lost) == len(gained) == 1 and len(change) == 2:
        return f"from {lost[0]} to {gained[0]}"
    return ", ".join(f"{state} {step:+d}" for state, step in change.items())


def _check_sums(model: Definition, events: Sequence[Event]) -> None:
    values = Expansion(model).values
    for state, tree in zip(model.equations, model.trees, strict=True):
        own = [(event.change[state], event.rate) for event in events if state in event.change]
        parts = np.array([-values(tree), *(step * values(rate) for step, rate in own)])
        if (abs(parts.sum(axis=0)) > 1e-9 * abs(parts).sum(axis=0)).any():
            given = " ".join(
                f"{'+' if step > 0 else '-'} {f'{abs(step)} * ' * (abs(step) > 1)}"
                + text_of(rate, 2)
                for step, rate in own
            )
            raise InputError(
                f"events: they do not add up to the equation of {state}, which is "
                f"{model.equations[state]}. They give {given.removeprefix('+ ') or 0}."
            )


def _derived(model: Definition) -> Iterator[Event]:
    expansion = Expansion(model)
    left = [
        _Change(state, term.sign, term.size, term.sign * expansion.values(term.size))
        for state, tree in zip(model.equations, model.trees, strict=True)
        for term in expansion.terms(tree)
    ]
    left = [part for own in left for part in _shared_out(own, left)]
    while left:
        first = left.pop(0)
        alike, opposite = (_places(left, way * first.values, first.state) for way in (1, -1))
        states = [left[k].state for k in alike + opposite]
        # A term in three equations is one event, as when two kinds meet and make a third.
        once = len(set(states)) == len(states) and not any(
            own.state == first.state and _same(own.values, first.values) for own in left
        )
        joined = opposite + alike if opposite and once else opposite[:1]
        change = {first.state: first.sign}
        change |= {left[k].state: first.sign * (1 if k in alike else -1) for k in joined}
        left = [own for k, own in enumerate(left) if k not in joined]
        yield Event(first.rate, change)


def _shared_out(own: _Change, changes: Sequence[_Change]) -> list[_Change]:
    """-2 D x is two transfers if each of two neighbours gains D x."""
    for count in range(2, _MOST_NEIGHBOURS + 1):
        gaining = {changes[k].state for k in _places(changes, -own.values / count, own.state)}
        if len(gaining) == count:
            rate = Call("/", (own.rate, Fraction(count)))
            return [own._replace(rate=rate, values=own.values / count)] * count
    return [own]


def _places(changes: Sequence[_Change], values: Array, state: str) -> list[int]:
    """Those of the other states that have these values."""
    return [k for k, own in enumerate(changes) if own.state != state and _same(own.values, values)]


def _same(one: Array, other: Array) -> bool:
    return bool(np.isfinite(one).any() and np.allclose(one, other, 1e-12, 0, equal_nan=True))
