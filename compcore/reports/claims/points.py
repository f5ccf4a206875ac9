"""Testing a statement at seeded random points."""

from collections.abc import Mapping
from functools import lru_cache
from math import prod
from typing import Any

import numpy as np

from compcore.outcomes.codes import outcome_name
from compcore.reports.claims import variables
from compcore.reports.claims.logic import decide, is_true
from compcore.reports.claims.parsed import Parsed
from compcore.reports.claims.verdict import (
    COMPUTED,
    COUNTEREXAMPLE,
    SAMPLED,
    CannotFailError,
    Verdict,
    listed,
)
from compcore.support.arrays import Array
from compcore.support.errors import InputError

CANDIDATES = 200_000
FEWEST = 50
_RECHECKED = 200
COMBINATION = "combination"  # numbers the combinations of rates in lists

Values = dict[str, Any]


def sample(test: Parsed, most: int) -> Values:
    """The drawn values at up to `most` points that meet the hypothesis."""
    ranges = tuple(
        (n, *(v if isinstance(v, list) else (v, v))) for n, v in test.claim.sample.items()
    )
    turns = prod(len(v) for v in test.claim.clusters.values() if isinstance(v, list))
    size = CANDIDATES if any(low != high for _, low, high in ranges) else turns
    for tried in dict.fromkeys((min(size, 6 * most), size)):
        drawn = _drawn(ranges, size, tried)
        chosen = np.flatnonzero(meets(test, drawn))[:most]
        if len(chosen) == most:
            break
    points = {name: column[chosen] for name, column in drawn.items()}
    return points | ({COMBINATION: np.arange(len(chosen)) % turns} if turns > 1 else {})


@lru_cache(maxsize=8)
def _drawn(ranges: tuple[tuple[str, float, float], ...], size: int, used: int) -> dict[str, Array]:
    """The first `used` of that many. Four digits make a counterexample short to quote."""
    rng, values = np.random.default_rng(0), {}
    for name, low, high in ranges:
        if low > 0 and high / low >= 100:
            drawn = np.exp(rng.uniform(np.log(low), np.log(high), size)[:used])
        else:
            drawn = rng.uniform(low, high, size)[:used]
        digits = 3 - np.floor(np.log10(np.maximum(abs(drawn), 1e-9)))
        up, down = 10.0 ** digits.clip(0), 10.0 ** (-digits).clip(0)
        rounded = np.round(drawn * up / down) * down / up
        values[name] = np.where((low < rounded) & (rounded < high), rounded, drawn)
    return values


def defined(test: Parsed, points: Values) -> Values:
    values = dict(points)
    for name, tree in test.where:
        values[name] = np.broadcast_to(decide(tree, values), count_of(points))
    return values


def meets(test: Parsed, points: Values) -> Any:
    met = (
        True if test.hypothesis is None else is_true(decide(test.hypothesis, defined(test, points)))
    )
    return np.broadcast_to(met, count_of(points))


def count_of(points: Values) -> int:
    return len(next(iter(points.values())))


def parameters_in(test: Parsed, values: Values) -> dict[str, Any]:
    names = test.model.parameters if test.model else ()
    return {name: value for name, value in values.items() if name in names} | test.claim.ties


def measure(test: Parsed, points: Values) -> Values:
    """All that the conclusion refers to, and `usable` where no equilibrium is degenerate."""
    claim, values = test.claim, defined(test, points)
    wanted = set(test.measured)
    if claim.clusters:
        from compcore.reports.claims.cluster_variables import NAMES, cluster_variables

        own = {name: column for name, column in values.items() if name != COMBINATION}
        turns = values.get(COMBINATION, np.zeros(count_of(points)))
        values |= cluster_variables(claim.clusters, own, turns, wanted)
        wanted -= {*NAMES}
    if test.model and wanted:
        across = (claim.across, claim.step) if claim.across else None
        values |= variables.engine_variables(
            test.model, parameters_in(test, values), values, wanted, across, claim.versus
        )
    if missing := test.measured - values.keys():
        raise InputError(
            f"{min(missing)} exists only {'without' if claim.across else 'with'} `across`."
        )
    return values | {"usable": np.broadcast_to(values.get("usable", True), count_of(points))}


def results(test: Parsed, values: Values) -> Array:
    """1 where the conclusion holds or a point is degenerate, 0 where it fails, else NaN."""
    return np.where(values["usable"], decide(test.conclusion, values), 1.0)


def without_ties(test: Parsed, points: Values, values: Values) -> Values:
    """A rounded point can land on a threshold. Only a failure that has some room counts."""
    failing = np.flatnonzero(results(test, values) == 0)[:_RECHECKED]
    ranged = [n for n, v in test.claim.sample.items() if isinstance(v, list) and v[0] != v[1]]
    if not (failing.size and ranged) or test.claim.clusters:
        return values
    usable = values["usable"].copy()
    for step in (-1e-11, 1e-11):
        moved = {name: column[failing] for name, column in points.items()}
        moved |= {name: moved[name] * (1 + step * 3**k) for k, name in enumerate(ranged)}
        tied = (results(test, measure(test, moved)) != 0) | ~meets(test, moved)
        usable[failing[tied]] = False
    return values | {"usable": usable}


def judge(test: Parsed, points: Values, values: Values) -> Verdict:
    found, used = results(test, values), int(values["usable"].sum())
    if not used:
        raise InputError("every sampled point is degenerate. Change the sample.")
    if (failures := np.flatnonzero(found == 0)).size:
        tally = f"failed at {failures.size} of {used} points; counterexample"
        return counterexample(test, points, values, failures[0], tally if used > 1 else "failed at")
    if (unknown := np.flatnonzero(np.isnan(found))).size:
        point = listed({name: column[unknown[0]] for name, column in points.items()})
        raise CannotFailError(
            f"at {unknown.size} of {used} points, such as {point}, it compares a value that does "
            "not exist (NaN). Say in `given` where the values exist."
        )
    ranged = any(isinstance(v, list) and v[0] != v[1] for v in test.claim.sample.values())
    if ranged and used < min(FEWEST, test.claim.points) * 0.9:
        raise CannotFailError(
            f"only {used} of {CANDIDATES} sampled points meet the hypothesis. Narrow the sample."
        )
    if used == 1:
        return Verdict(True, COMPUTED, "held at the point given")
    return Verdict(True, SAMPLED if ranged else COMPUTED, f"held at all {used} points tried")


def counterexample(test: Parsed, points: Values, values: Values, k: int, lead: str) -> Verdict:
    def at(names: Any) -> dict[str, float]:
        return {name: float(values[name][k]) for name in names}

    parameters = parameters_in(test, values)
    shown = at([*points, *(name for name in parameters if name not in test.claim.ties)])
    others = {*test.measured, *(name for name, _ in test.where if name in test.names)}
    others -= {*shown, "outcome"}
    found = [listed(at(sorted(name for name in others if np.ndim(values[name]))))]
    if "outcome" in values:
        found.insert(0, outcome_name(values["outcome"][k]))
    if "shape" in others:
        from compcore.defence.responses import SHAPES

        found = [found[0].replace(listed(at(["shape"])), f"a {SHAPES[values['shape'][k]]} shape")]
    gives = ", ".join(filter(None, found))
    settings: list[Mapping[str, float | str]] = []
    if test.measured and not test.claim.clusters and test.measured.isdisjoint(variables.ENDS):
        settings = [{n: v if isinstance(v, str) else float(v[k]) for n, v in parameters.items()}]
        if name := test.claim.across:
            moves = (1 - test.claim.step, 1 + test.claim.step)
            settings = [{**settings[0], name: shown[name] * factor} for factor in moves]
    return Verdict(
        False,
        COUNTEREXAMPLE,
        f"{lead}: {listed(shown)}" + f" gives {gives}" * bool(gives),
        point={name: float(column[k]) for name, column in points.items()},
        parameters=tuple(settings),
    )
