"""What a model file says, read and checked without any symbolic work."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from compcore.documents import read_yaml, validate
from compcore.errors import InputError, located, unknown
from compcore.files import PathLike
from compcore.models.domains import NON_NEGATIVE, Domain
from compcore.models.expressions import FUNCTIONS, Call, Tree, names_in, parse

BUILTIN_FOLDER = Path(__file__).with_name("builtin")
# Variables and dimensions of the outputs, which share a namespace with the model's names.
_RESERVED = (
    *FUNCTIONS,
    *("outcome", "n_interior", "equilibrium", "eigenvalue", "stable", "kind", "attractor"),
    *(
        "branch",
        "curve",
        "changes",
        "threads",
        "time",
        "start",
        "species",
        "share",
        "position",
        "period",
    ),
)


@dataclass(frozen=True)
class Parameter:
    default: float
    domain: Domain = NON_NEGATIVE


@dataclass(frozen=True)
class Definition:
    name: str
    title: str
    description: str
    equations: Mapping[str, str]
    trees: tuple[Tree, ...]
    parameters: Mapping[str, Parameter]
    axes: Mapping[str, tuple[float, float]]  # of the model's own map


def builtin_models() -> dict[str, Path]:
    return {path.stem: path for path in sorted(BUILTIN_FOLDER.glob("*.yaml"))}


def find_model(name_or_path: PathLike) -> Path:
    builtin = builtin_models()
    if isinstance(name_or_path, str) and name_or_path in builtin:
        return builtin[name_or_path]
    path = Path(name_or_path)
    if path.suffix or len(path.parts) > 1 or path.is_file():
        return path
    raise unknown("model", str(name_or_path), builtin)


def read_definition(path: Path) -> Definition:
    document = read_yaml(path)
    with located(path):
        return define(path.stem, document)


def define(name: str, document: Any) -> Definition:
    validate(document, _schema())
    parameters = {}
    for key, entry in document.get("parameters", {}).items():
        with located(f"parameters.{key}"):
            _check_name(key)
            parameters[key] = _parameter(key, entry)
    equations = {state: str(text).strip() for state, text in document["equations"].items()}
    trees = []
    for state, text in equations.items():
        with located(f"equations.{state}"):
            _check_name(state)
            if state in parameters:
                raise InputError(f"{state!r} is also a parameter. Rename one of the two.")
            trees.append(parse(text, [*equations, *parameters]))
    title, description = document.get("title", name), document.get("description", "")
    return Definition(
        name,
        title,
        description,
        equations,
        tuple(trees),
        parameters,
        _axes(document, parameters, trees),
    )


@cache
def _schema() -> Any:
    return read_yaml(Path(__file__).with_name("model.schema.yaml"))


def _check_name(name: str) -> None:
    if not re.fullmatch(r"[^\W\d_]\w{0,39}", name):
        raise InputError("a name starts with a letter and holds up to 40 letters, digits and _.")
    if name in _RESERVED:
        raise InputError(f"the name {name!r} is reserved. Choose another.")


def _parameter(name: str, entry: Any) -> Parameter:
    if not isinstance(entry, dict):
        entry = {"default": entry}
    domain = Domain.parse(entry["domain"]) if "domain" in entry else NON_NEGATIVE
    domain.check(f"the default {name}", entry["default"])
    return Parameter(float(entry["default"]), domain)


def _axes(
    document: Any, parameters: Mapping[str, Parameter], trees: list[Tree]
) -> dict[str, tuple[float, float]]:
    """Those of the file; or c12 and c21; or two parameters that are not mere time scales."""
    if "axes" in document:
        for name, (low, high) in document["axes"].items():
            if name not in parameters:
                raise unknown("parameter under axes", name, parameters)
            domain = parameters[name].domain
            if not domain.low <= low < high <= domain.high:
                raise InputError(f"axes.{name}: give a rising range inside its domain {domain}.")
        return {name: (low, high) for name, (low, high) in document["axes"].items()}
    used, factors = names_in(Call("+", tuple(trees))), set().union(*map(_plain_factors, trees))
    names = [name for name in parameters if name in used]
    names.sort(key=lambda name: (name not in ("c12", "c21"), name in factors))
    axes = {}
    for name in names[:2]:
        domain = parameters[name].domain
        reach = 2 * max(abs(parameters[name].default), 1 if name in ("c12", "c21") else 0) or 2
        axes[name] = (max(domain.low, -reach), min(domain.high, reach))
    return axes


def _plain_factors(tree: Tree) -> set[str]:
    if isinstance(tree, Call) and tree.head == "*":
        return set().union(*map(_plain_factors, tree.arguments))
    return {tree} if isinstance(tree, str) else set()
