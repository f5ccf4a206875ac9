"""YAML files, read strictly and checked against a JSON schema."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import jsonschema
import yaml

from compcore.errors import InputError, located, unknown
from compcore.files import PathLike, decode, read_bytes

_LARGEST_FILE = 1_000_000
_MOST_VALUES = 200_000
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$")
_TYPE_WORDS = {
    "object": "a mapping of keys to values",
    "array": "a list",
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "null": "nothing",
}


_Base: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_Base, yaml.composer.Composer):
    """YAML 1.2 scalars: `1e5` is a number, `010` is ten, and `no`, `on` and `1:30` are text."""

    def get_single_node(self) -> Any:
        # libyaml parses ten times as fast, but its composer crashes on deep nesting.
        self.anchors = {}
        return yaml.composer.Composer.get_single_node(self)

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value in seen:
                line = key.start_mark.line + 1
                raise InputError(f"line {line}: duplicate key {key.value!r}. Keep one of the two.")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


for _tag, _pattern in {
    "bool": r"(?i:true|false)$",
    "int": r"[-+]?\d{1,18}$",
    "float": rf"{_NUMBER.pattern}|[-+]?\.(?i:inf|nan)$",
    "null": r"(~|null|)$",
    "merge": r"<<$",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(_pattern), None)
_Loader.add_constructor("tag:yaml.org,2002:int", lambda _, node: int(node.value))


def read_yaml(path: PathLike) -> Any:
    with located(path):
        # Minus signs and no-break spaces arrive with text pasted from a PDF.
        text = decode(read_bytes(path, limit=_LARGEST_FILE))
        text = text.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ")
        try:
            return yaml.load(text, _Loader)
        except yaml.MarkedYAMLError as error:
            line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
            raise InputError(f"{line}not valid YAML: {error.problem}.") from None
        except InputError:
            raise
        except (yaml.YAMLError, ValueError, RecursionError) as error:
            raise InputError(f"not valid YAML: {str(error).splitlines()[0]}.") from None


def with_numbers(document: Any) -> Any:
    """Repair a document from a YAML 1.1 reader, to which `1e5` is text."""
    if isinstance(document, Mapping):
        return {key: with_numbers(value) for key, value in document.items()}
    if isinstance(document, list):
        return [with_numbers(value) for value in document]
    if isinstance(document, str) and "e" in document.lower() and _NUMBER.match(document):
        return float(document)
    return document


def validate(document: Any, schema: Mapping[str, Any]) -> None:
    """Raise one InputError for the most telling way in which `document` breaks `schema`."""
    _check_values(document)
    errors = jsonschema.Draft202012Validator(schema).iter_errors(document)
    # A misspelt key also makes a required one go missing; the misspelling is the cause.
    error = min(errors, key=lambda e: e.validator != "additionalProperties", default=None)
    if error is not None:
        raise InputError(_place(error.absolute_path) + _explain(error))


def _place(path: Iterable[object]) -> str:
    steps = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in path)
    return f"{steps.removeprefix('.')}: " if steps else ""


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


def _explain(error: jsonschema.ValidationError) -> str:
    schema: Any = error.schema
    rule: Any = error.validator_value
    value: Any = error.instance
    match error.validator:
        case "additionalProperties":
            known = schema.get("properties", {})
            return str(unknown("key", next(key for key in value if key not in known), known))
        case "enum":
            return str(unknown("value", value, map(str, rule)))
        case "required":
            return f"the key {next(key for key in rule if key not in value)!r} is missing."
        case "type":
            kinds = [rule] if isinstance(rule, str) else rule
            found = "nothing" if value is None else repr(value)[:60]
            return f"expected {' or '.join(_TYPE_WORDS[kind] for kind in kinds)}, found {found}."
    if "problem" in schema:
        return f"{repr(value)[:60]}: {schema['problem']}"
    return f"{error.message}."
