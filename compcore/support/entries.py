"""Typed entries of users' documents. A class gives each key its type and its default."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sized
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    PlainValidator,
    ValidationError,
    model_validator,
)
from pydantic_core import PydanticCustomError

from compcore.support.errors import InputError, unknown

NAME = r"[A-Za-z0-9][A-Za-z0-9_\-]*"

_MOST_VALUES = 200_000
# Text to YAML 1.2 or to Snakemake's `--config`, and numbers to YAML 1.1, or the other way round.
_NUMBER = re.compile(r"[-+]?((\d[\d_]*\.?[\d_]*|\.\d+)([eE][-+]?\d+)?|0x[\da-fA-F]+|0b[01]+)")
_EXPECTED = {
    "dict_type": "a mapping of keys to values",
    "model_type": "a mapping of keys to values",
    "list_type": "a list",
    "string_type": "text",
    "number": "a number",
    "whole": "a whole number",
    "either": "a number or text",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
}


class Entry(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        # A misspelt key also makes a required one go missing; the misspelling is the cause.
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in given if isinstance(given, Mapping) else ():
            if key not in known:
                raise unknown("key", key, known)
            if given[key] is None:
                raise InputError(f"the key {key!r} has no value. Give it one, or remove it.")
        return given

    def given(self, names: Iterable[str]) -> dict[str, Any]:
        """Those of the keys that the user gave, to pass on to a function that has the defaults."""
        return {name: getattr(self, name) for name in names if name in self.model_fields_set}


Kind = TypeVar("Kind", bound=Entry)


def validated(kind: type[Kind], document: Any) -> Kind:
    """The document as an entry, or one InputError that names the place."""
    _check_values(document)
    try:
        return kind.model_validate(document)
    except ValidationError as failure:
        raise InputError(_explain(failure.errors(), document)) from None


def _number(value: Any, expected: str = "number") -> Any:
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        value = int(value, 0) if re.match(r"\W?0[xb]", value) else float(value.replace("_", ""))
    if isinstance(value, bool) or not isinstance(value, int | float) or abs(value) > 1.7e308:
        raise PydanticCustomError(expected, "")
    return value


def _text_or_number(value: Any) -> Any:
    return value if isinstance(value, str) else _number(value, "either")


def _number_or_text(value: Any) -> Any:
    spelt = isinstance(value, str) and _NUMBER.fullmatch(value) and re.search("[_eExb]", value)
    return _number(value) if spelt else _text_or_number(value)


def _whole(value: Any) -> int:
    if (number := _number(value, "whole")) % 1:
        raise PydanticCustomError("whole", "")
    return int(number)


def must(test: Callable[[Any], object], problem: str) -> AfterValidator:
    def check(value: Any) -> Any:
        if not test(value):
            raise InputError(f"{_quoted(value)}: {problem}")
        return value

    return AfterValidator(check)


def sized(least: int, most: float, problem: str) -> AfterValidator:
    return must(lambda value: not isinstance(value, Sized) or least <= len(value) <= most, problem)


def between(least: float, most: float) -> AfterValidator:
    return must(lambda value: least <= value <= most, f"give a value from {least} to {most}.")


def one_of(choices: Collection[str]) -> AfterValidator:
    def check(value: str) -> str:
        if value not in choices:
            raise unknown("value", value, choices)
        return value

    return AfterValidator(check)


def keys_of(kind: type[Entry]) -> PlainValidator:
    """For a mapping that is checked like an entry, but keeps only its own keys, in their order."""

    def check(value: Any) -> dict[str, Any]:
        return kind.model_validate(value).given(value)

    return PlainValidator(check)


Number = Annotated[float, PlainValidator(_number)]
# In a label, '1E2' is text. In a formula it is the number, which YAML 1.1 leaves as text.
Label = Annotated[float | str, PlainValidator(_text_or_number)]
Formula = Annotated[float | str, PlainValidator(_number_or_text)]
Whole = Annotated[int, PlainValidator(_whole)]
Count = Annotated[Whole, must(lambda value: value >= 1, "give 1 or more.")]
Positive = Annotated[Number, must(lambda value: value > 0, "give a number above 0.")]
NOT_NEGATIVE = must(lambda value: value >= 0, "give 0 or more.")
NOT_EMPTY = sized(1, math.inf, "give at least one.")
TWO = sized(2, 2, "give two values.")
Pair = Annotated[list[Number], TWO]
FileName = Annotated[
    str,
    must(re.compile(NAME).fullmatch, "the name becomes a file name; use letters, digits, _ and -."),
]


def _explain(errors: list[Any], document: Any) -> str:
    """Of the alternatives that a value may be, the one that it comes closest to tells the most."""
    places = [_steps(error["loc"], document) for error in errors]
    rivals = [
        (p, e) for p, e in zip(places, errors, strict=True) if p[: len(places[0])] == places[0]
    ]
    place, error = max(rivals, key=lambda pair: (len(pair[0]), pair[1]["type"] not in _EXPECTED))
    if error["type"] in _EXPECTED:
        kinds = dict.fromkeys(_EXPECTED[e["type"]] for p, e in rivals if p == place)
        if error["input"] is None and str(place[-1:]).count(")") > str(place[-1:]).count("("):
            return f"{_place(place[:-1])}between braces, put an expression with a comma in quotes."
        return f"{_place(place)}expected {' or '.join(kinds)}, found {_quoted(error['input'])}."
    if error["type"] == "missing":
        return f"{_place(place)}the key {error['loc'][-1]!r} is missing."
    return f"{_place(place)}{error.get('ctx', {}).get('error', error['msg'])}"


def _steps(location: Iterable[Any], document: Any) -> list[Any]:
    """The location without the names that pydantic gives to alternatives."""
    steps = []
    for step in location:
        listed = isinstance(document, list) and isinstance(step, int)
        if listed or (isinstance(document, Mapping) and step in document):
            steps.append(step)
            document = document[step]
    return steps


def _place(path: Iterable[object]) -> str:
    steps = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in path)
    return f"{steps.removeprefix('.')}: " if steps else ""


def _quoted(value: Any) -> str:
    shown = value.given(type(value).model_fields) if isinstance(value, Entry) else value
    return "nothing" if value is None else repr(shown)[:60]


def _check_values(document: Any) -> None:
    pending: list[tuple[tuple[object, ...], Any]] = [((), document)]
    for _ in range(_MOST_VALUES):
        if not pending:
            return
        path, value = pending.pop()
        if len(path) > 30:
            break
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(
                f"{_place(path)}{'NaN' if math.isnan(value) else value} is not a finite number."
            )
        if isinstance(value, Mapping):
            for key in value:
                if not isinstance(key, str):
                    raise InputError(f"{_place(path)}the key {key!r} must be text. Quote it.")
            pending.extend(((*path, key), item) for key, item in value.items())
        elif isinstance(value, list):
            pending.extend(((*path, index), item) for index, item in enumerate(value))
    raise InputError("the document is too large or refers to itself. Remove nested aliases.")
