"""The one reader of YAML."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from compcore.support.errors import InputError, located
from compcore.support.files import PathLike, decode, read_bytes

_LARGEST_FILE = 1_000_000
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$")


_Base: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_Base, yaml.composer.Composer):
    """YAML 1.2 scalars: `1e5` is a number, `010` is ten, and `no`, `on` and `1:30` are text."""

    def get_single_node(self) -> Any:
        # libyaml parses ten times as fast, but its composer crashes on deep nesting.
        self.anchors = {}
        return yaml.composer.Composer.get_single_node(self)

    yaml_implicit_resolvers: dict[Any, Any] = {}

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
    "null": r"(~|null|Null|NULL|)$",
    "merge": r"<<$",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(_pattern), None)
_Loader.add_constructor("tag:yaml.org,2002:int", lambda _, node: int(node.value))


def read_yaml(path: PathLike) -> Any:
    with located(path):
        return yaml_in(decode(read_bytes(path, limit=_LARGEST_FILE)))


def yaml_in(text: str, mend: Callable[[str], str] = str) -> Any:
    """`mend` may repair the text first."""
    # Minus signs and no-break spaces arrive with text pasted from a PDF.
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ")
    try:
        return yaml.load(mend(text), _Loader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InputError(f"{line}not valid YAML: {error.problem}.") from None
    except InputError:
        raise
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"not valid YAML: {str(error).splitlines()[0]}.") from None


def reread(given: Any, paths: Iterable[PathLike]) -> Any:
    """`given`, with the parts that a YAML 1.1 reader took from these files as `read_yaml` has them.

    Snakemake reads `--configfile` and a host workflow's `configfile:` in which 010 is eight.
    """
    for path in paths:
        try:
            loose, strict = yaml.safe_load(Path(path).read_bytes()), read_yaml(path)
        except (yaml.YAMLError, ValueError, OSError):
            continue  # a host's file need not keep our rules
        pairs = list(_mappings(loose, strict))
        # A module may be given any part of the file.
        whole = next((pair for pair in pairs if pair[0] == given), (loose, strict))
        given = _replaced(given, *whole)
    return given


def _paired(loose: Any, strict: Any) -> dict[Any, tuple[Any, Any, Any]]:
    """By the loose key: the strict key and both values. The two readers keep the same order."""
    if not (isinstance(loose, dict) and isinstance(strict, dict) and len(loose) == len(strict)):
        return {}
    return {a: (b, loose[a], strict[b]) for a, b in zip(loose, strict, strict=True)}


def _mappings(loose: Any, strict: Any, depth: int = 4) -> Iterator[tuple[Any, Any]]:
    for _, *values in _paired(loose, strict).values() if depth else ():
        yield values[0], values[1]
        yield from _mappings(values[0], values[1], depth - 1)


def _replaced(given: Any, loose: Any, strict: Any) -> Any:
    if given == loose:
        return strict
    if not isinstance(given, Mapping):
        return given
    known = _paired(loose, strict)
    items = ((known.get(key, (key, value, value)), value) for key, value in given.items())
    return {key: _replaced(value, first, second) for (key, first, second), value in items}
