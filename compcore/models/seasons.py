"""A periodic environment: a model file's `period` and `seasons`, and the checks on their values.

In the trees, a name that a season sets ends in MARK, and so does the time.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from compcore.models.expressions import Call, Tree, evaluate, names_in, substituted, text_of
from compcore.support.entries import Entry, Label
from compcore.support.errors import InputError, located, unknown

MARK, TIME = "@", "t@"
MOST_SEASONS, MOST_SWITCHES, MOST_STEPS = 24, 12, 10_000


class SeasonEntry(Entry):
    name: Label | None = None  # for messages
    duration: Label | None = None  # none for a pulse alone
    set: dict[str, Label] = {}  # values that hold in this season
    pulse: dict[str, Label] = {}  # new values of some states, at its end


class Season(NamedTuple):
    duration: Tree
    values: Mapping[str, Tree]  # of every marked name but the time
    pulse: Mapping[str, Tree]


class Calendar(NamedTuple):
    """One without seasons is a constant world, and is false."""

    period: Tree = Fraction(1)
    seasons: tuple[Season, ...] = ()
    clocked: bool = False  # whether the equations use the time

    def __bool__(self) -> bool:
        return bool(self.seasons)

    @property
    def marked(self) -> list[str]:
        """The marked names: the time, and what the seasons set."""
        return [name for season in self.seasons[:1] for name in (TIME, *season.values)]

    @property
    def timing(self) -> set[str]:
        """The parameters that say when things happen."""
        return names_in(Call("+", (self.period, *(season.duration for season in self.seasons))))

    @property
    def trees(self) -> list[Tree]:
        parts = ([s.duration, *s.values.values(), *s.pulse.values()] for s in self.seasons)
        return [self.period, *(tree for part in parts for tree in part)]

    def ends(self, values: Mapping[str, Any]) -> Any:
        """Of the seasons, along a first axis."""
        durations = [evaluate(season.duration, values) for season in self.seasons]
        return np.cumsum(np.array(np.broadcast_arrays(*durations)), axis=0)


def read_calendar(
    period: object,
    entries: Sequence[SeasonEntry],
    states: Collection[str],
    parameters: Collection[str],
    read: Callable[[str, object], Tree],
    understood: list[str],
) -> Calendar:
    """`read` gives the tree of an expression, with the definitions written out."""
    names = list(dict.fromkeys(name for entry in entries for name in entry.set))
    if len(entries) > MOST_SEASONS or len(names) > MOST_SWITCHES:
        raise InputError(
            f"seasons: there are at most {MOST_SEASONS}, and {MOST_SWITCHES} names to set."
        )

    def constant(place: str, text: object, more: Collection[str] = ()) -> Tree:
        tree = read(place, text)
        for name in names_in(tree) - {*parameters, *more}:
            raise InputError(f"{place}: this cannot depend on {name}.")
        return tree

    seasons = []
    for number, entry in enumerate(entries, 1):
        place = f"seasons, number {number}" + f" ({entry.name})" * (entry.name is not None)
        if entry.duration is None and (entry.set or not entry.pulse):
            raise InputError(f"{place}: give its duration. Only a pulse alone needs none.")
        duration = constant(f"{place}, duration", entry.duration or 0)
        own = {name: constant(f"{place}, {name}", text) for name, text in entry.set.items()}
        for name in (
            n for n in names if n not in (*own, *parameters) and entry.duration is not None
        ):
            raise InputError(f"{place}: set {name} here too, or give it a default as a parameter.")
        values = {
            name: own.get(name, name if name in parameters else Fraction(0)) for name in names
        }
        pulse = {}
        for state, text in entry.pulse.items():
            if state not in states:
                with located(f"{place}, pulse"):
                    raise unknown("state", state, states)
            pulse[state] = substituted(
                constant(f"{place}, {state}", text, [*states, *names]), values
            )
        understood += [f"duration_{number} = {text_of(duration)}"] * (entry.duration is not None)
        understood += [f"{name} = {text_of(tree)}" for name, tree in own.items()]
        understood += [f"{state}_after = {text_of(tree)}" for state, tree in pulse.items()]
        seasons.append(Season(duration, {name + MARK: v for name, v in values.items()}, pulse))
    if period is None:
        if all(entry.duration is None for entry in entries):
            raise InputError("seasons: a pulse alone needs a `period`, after which it comes again.")
        return Calendar(total(season.duration for season in seasons), tuple(seasons), False)
    length = constant("period", period)
    understood.append(f"period = {text_of(length)}")
    if all(entry.duration is None for entry in entries):
        seasons.insert(0, Season(length, {}, {}))
    return Calendar(length, tuple(seasons), False)


def with_alternation(tree: Tree, discrete: bool) -> Tree:
    """(-1)^t as cos(pi t), which it is at whole times."""
    if not isinstance(tree, Call):
        return tree
    parts = tuple(with_alternation(part, discrete) for part in tree.arguments)
    timed = tree.head == "^" and "t" in names_in(parts[1]) and not names_in(parts[0])
    if not (timed and evaluate(parts[0], {}) == -1):
        return Call(tree.head, parts)
    if not discrete:
        raise InputError(
            "(-1)^t has a value only at whole times. Write cos(pi t), or use `seasons`."
        )
    return Call("cos", (Call("*", (Call("pi", ()), parts[1])),))


def total(trees: Any) -> Tree:
    return reduce(lambda a, b: Call("+", (a, b)), trees)


def check_calendar(
    calendar: Calendar, rates: Mapping[str, Tree], values: Mapping[str, Any], discrete: bool
) -> None:
    """For all the cells that the parameters' `values` broadcast to."""
    period = np.asarray(evaluate(calendar.period, values))
    for number, season in enumerate(calendar.seasons, 1):
        duration = np.asarray(evaluate(season.duration, values))
        lone = len(calendar.seasons) == 1 or season.duration is calendar.period
        what = "the period" if lone else f"the duration of season {number}"
        what += f", {text_of(season.duration)},"
        if (wrong := ~(np.isfinite(duration) & (duration >= 0))).any():
            raise InputError(f"{what} is {duration[wrong].min():.9g}. It cannot be negative.")
        if (
            discrete
            and (wrong := (abs(duration - duration.round()) > 1e-9) | (duration > MOST_STEPS)).any()
        ):
            raise InputError(
                f"{what} is {duration[wrong].max():.9g}. In a map it is a whole number of steps, "
                f"up to {MOST_STEPS:,}."
            )
    if not (period > 0).all():
        raise InputError(f"the period, {text_of(calendar.period)}, must be above 0.")
    stated, summed = np.broadcast_arrays(period, calendar.ends(values)[-1])
    if (wrong := abs(stated - summed) > 1e-9 * stated).any():
        raise InputError(
            f"the seasons last {summed[wrong][0]:.9g} together, but the period is "
            f"{stated[wrong][0]:.9g}. Leave the period out, or make them agree."
        )
    if calendar.clocked:
        _check_periodic(calendar, rates, values)


def _check_periodic(
    calendar: Calendar, rates: Mapping[str, Tree], values: Mapping[str, Any]
) -> None:
    rng = np.random.default_rng(0)
    shape = np.broadcast_shapes((1,), *map(np.shape, values.values()))
    places = tuple(np.r_[0, size - 1, rng.integers(size, size=46)] for size in shape)
    point = {name: np.broadcast_to(value, shape)[places] for name, value in values.items()}
    period = np.broadcast_to(evaluate(calendar.period, point), 48)
    point |= {state: 10 ** rng.uniform(-3, 3, 48) for state in rates}
    times = period * (rng.random(48) + np.array([0, 1, 0.37, 0.11])[:, None])
    for season in calendar.seasons:
        here = point | {name: evaluate(tree, point) for name, tree in season.values.items()}
        for state, tree in rates.items():
            found = np.broadcast_to(evaluate(tree, here | {TIME: times}), times.shape)
            # A period that is typed to five digits, as 6.2832 is, still passes.
            allowed = 3e-4 * np.ptp(found, axis=0) + 1e-12 * abs(found[0])
            if np.mean(wrong := abs(found[1] - found[0]) > allowed) > 0.1:
                raise InputError(
                    f"the equation of {state} does not repeat after the period, "
                    f"{period[wrong][0]:.9g}. Write its forcing as in "
                    f"sin(2 pi t / {text_of(calendar.period, 3)}), or give its true period: "
                    "`2 pi` for sin(t), and 2 for (-1)^t."
                )
