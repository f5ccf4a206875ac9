"""What a model file says, read and checked without any symbolic work."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Annotated, Any

from compcore.models.axes import Window
from compcore.models.definition import MOST_PARAMETERS, Definition, Parameter
from compcore.models.domains import NON_NEGATIVE, REAL, Domain
from compcore.models.events import EventEntry, read_events
from compcore.models.expressions import (
    FUNCTIONS,
    PIECEWISE,
    Call,
    Tree,
    evaluate,
    names_in,
    size_of,
    substituted,
    text_of,
)
from compcore.models.parser import parse
from compcore.models.seasons import (
    MARK,
    TIME,
    Calendar,
    SeasonEntry,
    check_calendar,
    read_calendar,
    with_alternation,
)
from compcore.models.species import MOST_STATES, SpeciesPool
from compcore.models.totals import totals_of
from compcore.support.documents import yaml_in
from compcore.support.entries import Entry, Formula, Label, one_of, sized, validated
from compcore.support.errors import InputError, located, unknown
from compcore.support.files import decode, read_bytes
from compcore.support.fingerprints import fingerprint

LARGEST_FILE = 100_000  # bytes
_LARGEST_TREE = 2000
_LATER_KEYS = "totals", "events"
_DERIVATIVE = re.compile(r"d\s*(\w+)(?:\(t\))?\s*/\s*d\s*[tτ]|(\w+)\s*['′’](?:\(t\))?")
_NEXT = re.compile(r"(\w+?) ?(?:\(|\[|_\{|_\() ?[tn] ?\+ ?1 ?[)\]}]")
_NOW = r"(?:_[tn]\b|_\{[tn]\}|\[[tn]\]|\([tn]\))"
_CALL = re.compile(r"(\w+) ?(\( *\w+(?: *, *\w+)* *\))")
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
_OF_COMMUNITIES = (
    *("community", "stable_equilibria", "stable_cycles", "irregular_attractors", "known_by"),
    *("heteroclinic_cycles", "unbounded_growth", "leaves_quadrant", "all_die_out", "method"),
    *("multiplier", "multipliers", "heteroclinic", "rate", "error", "invader", "residents"),
)


class _ParameterEntry(Entry):
    default: Formula
    domain: str | None = None  # by default [0, inf), or all numbers if a value is negative


class ModelFile(Entry):
    """A model's name is its file's stem."""

    title: Annotated[str, sized(0, 200, "a title has at most 200 characters.")] | None = None
    description: str = ""
    time: Annotated[str, one_of(("continuous", "discrete"))] = "continuous"
    # Each population's rate of change, or its next value, under its name. The first is species 1.
    equations: dict[str, Label]
    species: dict[Label, str | list[str]] = {}  # each one's states; by default each state is one
    parameters: Annotated[
        dict[str, Formula | _ParameterEntry],
        sized(0, MOST_PARAMETERS, f"a model has at most {MOST_PARAMETERS} parameters."),
    ] = {}
    definitions: dict[str, Label] = {}  # named subexpressions, which may use each other
    period: Label | None = None  # of the environment; the equations may then use t, sin and cos
    seasons: list[SeasonEntry] = []  # stretches that repeat
    region: str | list[str] = []  # inequalities that confine the states
    axes: Window | None = None  # of the model's own map
    totals: dict[Label, Label] = {}  # the value of each sum of states that stays constant
    events: list[EventEntry] = []  # behind a flow; by default each of its terms is one


def read_definition(path: Path) -> Definition:
    with located(path):
        return definition_in(path.stem, decode(read_bytes(path, limit=LARGEST_FILE)))


def definition_in(name: str, source: str) -> Definition:
    return replace(define(name, yaml_in(source, _quote_bracketed)), source=source)


def define(name: str, document: Any) -> Definition:
    if isinstance(document, dict) and isinstance(document.get("equations"), str | list):
        raise InputError("equations: write each on a line of its own with a colon, as dx/dt: r x.")
    if isinstance(document, dict) and isinstance(document.get("totals"), str | list):
        raise InputError("totals: give each sum with its value, as `totals: {S + I + R: 1000}`.")
    file = validated(ModelFile, document)
    if not 1 <= len(file.equations) <= MOST_STATES:
        raise InputError(
            f"equations: there are {len(file.equations)}, and a model has 1 to {MOST_STATES} "
            "states, with one equation for each."
        )
    parameters = {}
    for key, entry in file.parameters.items():
        with located(f"parameters.{key}"):
            _check_name(key, ())
            parameters[key] = _parameter(key, entry, (file.axes or {}).get(key, [0])[0])
    equations: dict[str, str] = {}
    discrete = file.time == "discrete"
    for key, text in file.equations.items():
        with located(f"equations.{key}"):
            state = _state_in(key, discrete)
            _check_name(state, [*parameters, *equations])
            equations[state] = str(text).strip()
    groups = {str(key): states for key, states in file.species.items()}
    with located("species"):
        if not all(0 < len(key.strip()) <= 40 for key in groups):
            raise InputError("a name has 1 to 40 characters.")
        pool = SpeciesPool.of(equations, groups)
    for taken in {*equations, *parameters} & set(_OF_COMMUNITIES):
        if not pool.plain or file.period is not None or file.seasons:
            raise InputError(f"the name {taken!r} is reserved. Choose another.")
    definitions: dict[str, object] = {}
    arguments: dict[str, str] = {}
    for key, text in file.definitions.items():
        with located(f"definitions.{key}"):
            call = _CALL.fullmatch(key)
            head, brackets = (call[1], call[2].replace(" ", "")) if call else (key, "")
            _check_name(head, [*parameters, *equations, *definitions])
            definitions[head], arguments[head] = text, brackets

    seasonal = file.period is not None or bool(file.seasons)
    switches = [name for season in file.seasons for name in season.set]
    for switch in (switch for switch in switches if switch not in parameters):
        with located(f"seasons, set {switch}"):
            if switch in equations:
                raise InputError("a season sets parameters. A state changes by a `pulse`.")
            _check_name(switch, definitions)
    names = list(dict.fromkeys([*equations, *parameters, *definitions, *switches]))
    clock = ["t"] * (seasonal and "t" not in names)

    def read(place: str, text: object, conditions: bool = False) -> Tree:
        with located(place):
            waves = [name for name in ("sin", "cos") if seasonal and name not in names]
            text = _without_subscripts(str(text), equations, names) if discrete else str(text)
            if "t" not in names:
                _refuse_delay(text, equations, discrete)
            if clock:  # x(t) is x, as it is without a period
                timed = "|".join(map(re.escape, (*equations, *definitions, *switches)))
                text = re.sub(rf"(?<![^\W\d])({timed})\(t\)", r"\1 ", text)
            tree = parse(
                text,
                names + clock,
                functions=(*FUNCTIONS, *PIECEWISE, *waves),
                conditions=conditions,
                printed=True,
                arguments={
                    name: "" if clock and b == "(t)" else b for name, b in arguments.items()
                },
            )
            return with_alternation(tree, discrete) if clock else tree

    rates = {state: read(f"equations.{state}", text) for state, text in equations.items()}
    parts = {key: read(f"definitions.{key}", text) for key, text in definitions.items()}
    bounds = [file.region] if isinstance(file.region, str) else file.region
    limits = [limit for text in bounds for limit in _inequalities(read("region", text, True))]
    understood = [
        *(f"{state}' = {text_of(tree)}" for state, tree in rates.items()),
        *(f"{key} = {text_of(tree)}" for key, tree in parts.items()),
        *map(text_of, limits),
    ]
    expanded = _expanded(parts)
    trees = [
        _within_size(f"equations.{s}", substituted(tree, expanded)) for s, tree in rates.items()
    ]
    calendar, marked = Calendar(), {name: name + MARK for name in (*switches, *clock)}
    if seasonal:
        calendar = read_calendar(
            file.period,
            file.seasons,
            equations,
            parameters,
            lambda place, text: substituted(read(place, text), expanded),
            understood,
        )
        if names_in(Call("+", tuple(substituted(limit, expanded) for limit in limits))) & {*marked}:
            raise InputError("region: it cannot change with the time or the season.")
        trees = [substituted(tree, marked) for tree in trees]
        used = names_in(Call("+", tuple(trees)))
        pulsed = any(season.pulse for season in calendar.seasons)
        for switch in (s for s in switches if s + MARK not in used and not pulsed):
            raise InputError(f"seasons: no equation uses {switch}, which they set.")
        calendar = calendar._replace(clocked=bool(clock) and TIME in used)
        defaults = {key: parameter.default for key, parameter in parameters.items()}
        check_calendar(calendar, dict(zip(equations, trees, strict=True)), defaults, discrete)
    sides = (limit.arguments[:: -1 if "<" in limit.head else 1] for limit in limits)
    # A key that came later enters the fingerprint only where it is used.
    said = {key: value for key, value in vars(file).items() if value or key not in _LATER_KEYS}
    model = Definition(
        name,
        name if file.title is None else file.title,
        file.description,
        equations,
        tuple(trees),
        parameters,
        _axes(file, parameters, trees + (calendar.trees if calendar else [])),
        fingerprint(name, [said, sorted(file.model_fields_set)]),
        tuple(understood),
        tuple(substituted(Call("-", pair), expanded) for pair in sides),
        discrete,
        groups,
        calendar,
    )
    declared = [
        tuple(substituted(read(f"totals.{pair[0]}", text), expanded) for text in pair)
        for pair in file.totals.items()
    ]
    with located("totals" if declared else "equations"):
        totals = totals_of(model, declared)
    events = read_events(
        model,
        file.events,
        lambda place, text: substituted(substituted(read(place, text), expanded), marked),
    )
    understood += map(str, totals)
    return replace(model, totals=totals, events=events, understood=tuple(understood))


def _state_in(key: str, discrete: bool) -> str:
    if following := _NEXT.fullmatch(key):
        if not discrete:
            raise InputError("this is a next value. Add the line `time: discrete` to the file.")
        return following[1]
    if not (match := _DERIVATIVE.fullmatch(key)):
        if found := _DERIVATIVE.search(key):
            raise InputError(f"write only {found[0]} here, and move the rest to the other side.")
        return key
    if discrete and match[1]:
        raise InputError(f"with `time: discrete`, give the next value, under the key {match[1]}.")
    return match[1] or match[2]


def _refuse_delay(text: str, states: Collection[str], discrete: bool) -> None:
    """With a period, x(t - 1) would pass for a product."""
    state = "|".join(map(re.escape, states))
    if found := re.search(rf"(?<![^\W\d])({state})\(\s*t\s*[-−–][^)]*\)", text):
        remedy = f" Keep the last value in a state whose next value is {found[1]}." * discrete
        raise InputError(f"{found[0]} is an earlier value, and a model has no delays.{remedy}")


def _without_subscripts(text: str, states: Collection[str], names: Collection[str]) -> str:
    """In a map, x_t, x[t] and x(t) are x, unless the file gives them another meaning."""
    current = rf"(?<![^\W\d])({'|'.join(map(re.escape, states))}){_NOW}"
    meant = {"t", "n"}.intersection(names)

    def bare(found: re.Match[str]) -> str:
        product = found[0].endswith(tuple(f"({name})" for name in meant))
        return found[0] if found[0] in names or product else f"{found[1]} "

    return re.sub(current, bare, text)


def _quote_bracketed(text: str) -> str:
    """To YAML, an equation that starts with a square bracket is a broken list."""

    def quoted(section: re.Match[str]) -> str:
        return re.sub(r"""(?m)^(\s+[^\s:#][^:#\n]*:[ \t]+)(\[[^"#\n]*)""", r'\1"\2" ', section[0])

    return re.sub(r"(?m)^(equations|definitions):.*(\n(\s.*)?)*", quoted, text)


def _expanded(parts: Mapping[str, Tree]) -> dict[str, Tree]:
    expanded: dict[str, Tree] = {}
    needs = {name: sorted(names_in(tree) & parts.keys()) for name, tree in parts.items()}
    try:
        for name in TopologicalSorter(needs).static_order():
            expanded[name] = _within_size(f"definitions.{name}", substituted(parts[name], expanded))
    except CycleError as error:
        raise InputError(f"definitions: {' -> '.join(error.args[1])} is circular.") from None
    return expanded


def _within_size(place: str, tree: Tree) -> Tree:
    if size_of(tree) > _LARGEST_TREE:
        raise InputError(f"{place}: written out, it has more than {_LARGEST_TREE} symbols.")
    return tree


def _inequalities(tree: Tree) -> Iterator[Call]:
    if isinstance(tree, Call) and tree.head == "and":
        for part in tree.arguments:
            yield from _inequalities(part)
    elif isinstance(tree, Call) and tree.head in ("<", "<=", ">", ">="):
        yield tree
    else:
        raise InputError("region: give inequalities, such as x + y <= 1.")


def _check_name(name: str, taken: Collection[str]) -> None:
    if not re.fullmatch(r"[^\W\d_]\w{0,39}", name):
        raise InputError("a name starts with a letter and holds up to 40 letters, digits and _.")
    if name in _RESERVED:
        raise InputError(f"the name {name!r} is reserved. Choose another.")
    if name in taken:
        raise InputError(f"{name!r} is also a parameter or a state. Rename one of the two.")


def _parameter(name: str, entry: float | str | _ParameterEntry, axis_start: float) -> Parameter:
    if not isinstance(entry, _ParameterEntry):
        entry = _ParameterEntry(default=entry)
    given = entry.default
    default = float(
        evaluate(parse(given, (), printed=True), {}) if isinstance(given, str) else given
    )
    if not math.isfinite(default):
        raise InputError(f"the default {given} is not a finite number.")
    usual = REAL if min(default, axis_start) < 0 else NON_NEGATIVE
    domain = usual if entry.domain is None else Domain.parse(entry.domain)
    domain.check(f"the default {name}", default)
    return Parameter(default, domain)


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
    used = names_in(Call("+", tuple(trees)))
    factors = set().union(*map(_plain_factors, trees))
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
