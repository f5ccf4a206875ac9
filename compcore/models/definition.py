"""What a model file says, read and checked without any symbolic work."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from compcore.models.axes import Window
from compcore.models.domains import NON_NEGATIVE, Domain
from compcore.models.expressions import FUNCTIONS, Call, Tree, names_in, parse
from compcore.support.documents import read_yaml
from compcore.support.entries import Entry, Label, Number, sized, validated
from compcore.support.errors import InputError, located, unknown
from compcore.support.fingerprints import fingerprint

MOST_PARAMETERS = 24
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


class _ParameterEntry(Entry):
    default: Number
    domain: str = str(NON_NEGATIVE)


class ModelFile(Entry):
    """A model's name is its file's stem."""

    title: Annotated[str, sized(0, 200, "a title has at most 200 characters.")] | None = None
    description: str = ""
    # The rate of change of each population, under its name. The first is species 1.
    equations: Annotated[
        dict[str, Label],
        sized(2, 2, "a model has exactly two equations, one for each population."),
    ]
    parameters: Annotated[
        dict[str, Number | _ParameterEntry],
        sized(0, MOST_PARAMETERS, f"a model has at most {MOST_PARAMETERS} parameters."),
    ] = {}
    axes: Window | None = None  # of the model's own map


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
    fingerprint: str = ""  # of the name and all that the file says

    @property
    def defaults(self) -> dict[str, float]:
        return {name: parameter.default for name, parameter in self.parameters.items()}


def read_definition(path: Path) -> Definition:
    document = read_yaml(path)
    with located(path):
        return define(path.stem, document)


def define(name: str, document: Any) -> Definition:
    file = validated(ModelFile, document)
    parameters = {}
    for key, entry in file.parameters.items():
        with located(f"parameters.{key}"):
            _check_name(key)
            parameters[key] = _parameter(key, entry)
    equations = {state: str(text).strip() for state, text in file.equations.items()}
    trees = []
    for state, text in equations.items():
        with located(f"equations.{state}"):
            _check_name(state)
            if state in parameters:
                raise InputError(f"{state!r} is also a parameter. Rename one of the two.")
            trees.append(parse(text, [*equations, *parameters]))
    return Definition(
        name,
        name if file.title is None else file.title,
        file.description,
        equations,
        tuple(trees),
        parameters,
        _axes(file, parameters, trees),
        fingerprint(name, file),
    )


def _check_name(name: str) -> None:
    if not re.fullmatch(r"[^\W\d_]\w{0,39}", name):
        raise InputError("a name starts with a letter and holds up to 40 letters, digits and _.")
    if name in _RESERVED:
        raise InputError(f"the name {name!r} is reserved. Choose another.")


def _parameter(name: str, entry: float | _ParameterEntry) -> Parameter:
    if not isinstance(entry, _ParameterEntry):
        entry = _ParameterEntry(default=entry)
    domain = Domain.parse(entry.domain)
    domain.check(f"the default {name}", entry.default)
    return Parameter(float(entry.default), domain)


def _axes(
    file: ModelFile, parameters: Mapping[str, Parameter], trees: list[Tree]
) -> dict[str, tuple[float, float]]:
    """Those of the file; or c12 and c21; or two parameters that are not mere time scales."""
    if file.axes:
        for name, (low, high) in file.axes.items():
            if name not in parameters:
                raise unknown("parameter under axes", name, parameters)
            domain = parameters[name].domain
            if not domain.low <= low < high <= domain.high:
                raise InputError(f"axes.{name}: give a rising range inside its domain {domain}.")
        return {name: (low, high) for name, (low, high) in file.axes.items()}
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
