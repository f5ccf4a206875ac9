"""What a file leaves open. It is all asked at once, with a command that is known to answer it."""

import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from compcore.support.errors import InputError
from compcore.support.files import PathLike
from compcore.tables.words import aligned, flags

if TYPE_CHECKING:
    from compcore.tables.notes import Reading

Roles = Sequence[Mapping[str, str]]
Answer = Sequence[tuple[str, Any]]  # options as they are typed, such as ("columns", "time=Day")

_MOST_ATTEMPTS = 40
_REPEATED, _PAIRED = ("ignore", "missing", "skip"), ("columns", "where", "wells")


class Question(InputError):
    """A refusal that options can settle. The likeliest answer comes first."""

    def __init__(self, message: str, *answers: Answer) -> None:
        super().__init__(message)
        self.answers = answers


class Refusal(InputError):
    """All the questions of one file. With the `settling` arguments, it has been read."""

    def __init__(self, doubts: str, command: Sequence[str], settling: Sequence[str]) -> None:
        self.doubts, self.settling = doubts, list(settling)
        super().__init__(self.after(command))

    def after(self, command: Sequence[str]) -> str:
        """The message, for a user who typed that."""
        line = shlex.join(["compcore", *command, *self.settling])
        return (
            f"{self.doubts}\nIf that is right, type this; `--column ROLE=NAME` changes a "
            f"role:\n{line}"
        )

    def __reduce__(self) -> tuple[Any, ...]:  # a worker process hands it on as a plain error
        return InputError, (str(self),)


def in_one_round(
    verb: str,
    path: PathLike,
    read: Callable[[dict[str, Any]], "Reading"],
    options: Mapping[str, Any],
) -> "Reading":
    """Read with the options. After a question, try its answers to see what else would be asked."""
    attempts, dead_end = iter(range(_MOST_ATTEMPTS)), list[str]()

    def settle(
        error: InputError, own: dict[str, Any], asked: list[str], given: Answer
    ) -> tuple[list[str], Answer, Roles] | None:
        asked = [*asked, str(error)]
        if not getattr(error, "answers", ()) and len(asked) > len(dead_end):
            dead_end[:] = asked  # the answers that got furthest
        for answer in getattr(error, "answers", ()):
            settled = {name for name, _ in given} - {*_REPEATED, *_PAIRED}
            if any(name in settled for name, _ in answer):  # it would undo an earlier answer
                continue
            if (more := _with_answer(own, answer)) == own or next(attempts, None) is None:
                continue
            try:
                roles = read(more).roles
            except InputError as later:
                if found := settle(later, more, asked, [*given, *answer]):
                    return found
            else:
                return asked, [*given, *answer], roles
        return None

    usual = {name: value for name, value in options.items() if value is not None}
    try:
        return read(usual)
    except InputError as error:
        found, first = settle(error, usual, [], []), str(error)
    asked, answers, roles = found or (dead_end or [first], [], [])
    doubts = f"{path}: " + "\nAlso, ".join(dict.fromkeys(asked))
    if not found:
        raise InputError(doubts)
    used = [
        {n: row[n] for n in ("column", "role", "values")}
        for row in roles
        if row["role"] != "not used"
    ]
    doubts += f"\nThe likeliest answers give this reading:\n{aligned(used)}"
    raise Refusal(doubts, [verb, str(path), *_typed(_as_answer(usual))], _typed(answers))


def _typed(answer: Answer) -> list[str]:
    return [word for name, value in answer for word in flags(name, value)]


def _as_answer(options: Mapping[str, Any]) -> Answer:
    def parts(name: str, value: Any) -> Iterator[Any]:
        if name in _PAIRED:
            for left, right in value.items():
                right = right.values() if isinstance(right, Mapping) else right
                yield from (f"{left}={one}" for one in _several(right))
        elif name in _REPEATED:
            yield from _several(value)
        elif value is not False:
            yield value

    return [(name, part) for name, value in options.items() for part in parts(name, value)]


def _several(value: Any) -> list[Any]:
    return [value] if isinstance(value, str | int | float) else list(value)


def _with_answer(options: dict[str, Any], answer: Answer) -> dict[str, Any]:
    options = dict(options)
    for name, value in answer:
        if name in _PAIRED:
            (left, _, right), pairs = value.partition("="), dict(options.get(name, {}))
            values = list(dict.fromkeys([*_several(pairs.get(left, ())), right]))
            options[name] = pairs | {left: values[0] if len(values) == 1 else values}
        elif name in _REPEATED:
            options[name] = list(dict.fromkeys([*_several(options.get(name, ())), value]))
        else:
            options[name] = value
    return options
