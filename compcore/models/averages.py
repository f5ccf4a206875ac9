"""A seasonal model in a constant world: on average, or at one moment."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from compcore.models.definition import Definition
from compcore.models.expressions import Call, Tree, evaluate, names_in, substituted, text_of
from compcore.models.seasons import TIME, Calendar, total
from compcore.support.errors import InputError
from compcore.support.fingerprints import fingerprint

_MOMENTS, _FINELY = (12, 24, 48, 96), 20_000  # in each season


def averaged(model: Definition) -> Definition:
    """Each equation's mean over the period. A pulse becomes a steady rate of the same effect."""
    if not (calendar := model.calendar):
        return model
    trees, count = list[Tree](), _moments(model)
    for state, tree in zip(model.equations, model.trees, strict=True):
        parts: list[Tree] = []
        for k, season in enumerate(calendar.seasons):
            start = total([Fraction(0), *(s.duration for s in calendar.seasons[:k])])
            if season.duration != 0:
                shares = (Fraction(2 * j + 1 - model.discrete, 2 * count) for j in range(count))
                times = [Call("+", (start, Call("*", (s, season.duration)))) for s in shares]
                mean = _mean(substituted(tree, season.values), times, model)
                parts.append(Call("*", (season.duration, mean)))
            if state in season.pulse:
                parts.append(_spread_out(state, season.pulse[state], model))
        trees.append(Call("/", (total(parts), calendar.period)))
    return _constant(model, trees, "averaged", title=f"{model.title}, averaged")


def require_mean(model: Definition, values: Mapping[str, Any]) -> None:
    if not _is_mean(model, _moments(model), values):
        raise InputError("the forcing has too sharp a peak for its mean to be taken.")


def _moments(model: Definition) -> int:
    return next((n for n in _MOMENTS if _is_mean(model, n, model.defaults)), _MOMENTS[0])


def _is_mean(model: Definition, count: int, values: Mapping[str, Any]) -> bool:
    """Whether so many moments of each season give the mean that very many do."""
    sizes = 10 ** np.random.default_rng(0).uniform(-2, 1, (len(model.equations), 4, 1))
    here, end = {**values, **dict(zip(model.equations, sizes, strict=True))}, 0.0
    for season in model.calendar.seasons * model.calendar.clocked:
        start, length = end, float(evaluate(season.duration, values))
        steps, middle = (max(1, round(length)), 0) if model.discrete else (_FINELY, 0.5)
        end = start + length
        times = (start + length * (np.arange(n) + middle) / n for n in (count, steps))
        few, many = ({**here, TIME: own} for own in times)
        for tree in (substituted(tree, season.values) for tree in model.trees):
            if length and TIME in names_in(tree):
                rough, fine = (np.atleast_2d(evaluate(tree, own)) for own in (few, many))
                miss = abs(rough.mean(axis=1) - fine.mean(axis=1))
                if (miss > 1e-3 * abs(fine).mean(axis=1)).any():
                    return False
    return True


def snapshots(model: Definition) -> Iterator[Definition]:
    """The equations in each season, and each pulse as a map."""
    for season in model.calendar.seasons:
        values = {**season.values, TIME: Call("*", (Fraction(137, 1000), model.calendar.period))}
        if season.duration != 0:
            yield _constant(model, [substituted(tree, values) for tree in model.trees], "season")
        if season.pulse:
            jumps: list[Tree] = [season.pulse.get(state, state) for state in model.equations]
            yield _constant(model, jumps, "pulse", discrete=True)


def _constant(model: Definition, trees: list[Tree], label: str, **changes: object) -> Definition:
    equations = dict(zip(model.equations, map(text_of, trees), strict=True))
    mark = fingerprint(model.fingerprint, label)
    return replace(
        model,
        equations=equations,
        trees=tuple(trees),
        calendar=Calendar(),
        understood=(),
        fingerprint=mark,
        **changes,  # type: ignore[arg-type]
    )


def _mean(tree: Tree, times: list[Call], model: Definition) -> Tree:
    """Taken as far inside as it can be, so that what is rational in the states stays small."""
    if TIME not in names_in(tree):
        return tree
    if isinstance(tree, Call):
        timed = [TIME in names_in(part) for part in tree.arguments]
        scalings = ("*", [True, False]), ("*", [False, True]), ("/", [True, False])
        if tree.head in ("+", "-", "negate") or (tree.head, timed) in scalings:
            return Call(tree.head, tuple(_mean(part, times, model) for part in tree.arguments))
    moments = total(substituted(tree, {TIME: time}) for time in times)
    mean = Call("/", (moments, Fraction(len(times))))
    if names_in(mean) & {*model.equations}:
        return mean
    # The mean of a wave is a plain number, whatever its phase.
    shifts = np.random.default_rng(0).uniform(0.5, 1, (len(model.parameters), 8))
    values = evaluate(
        mean, {n: (d or 0.3) * s for (n, d), s in zip(model.defaults.items(), shifts, strict=True)}
    )
    plain = Fraction(float(np.nan_to_num(np.mean(values)))).limit_denominator(64)
    return plain if np.allclose(values, float(plain), rtol=0, atol=1e-12) else mean


def _spread_out(state: str, pulse: Tree, model: Definition) -> Tree:
    """For x → a x + b, that is (a x + b - x) log(a) / (a - 1) in one period."""
    jump = Call("-", (pulse, state))
    slope = Call("-", tuple(substituted(pulse, {state: Fraction(x)}) for x in (1, 0)))
    usual: Mapping[str, float] = model.defaults | dict.fromkeys(model.equations, 0.5)
    value = float(evaluate(slope, usual))
    linear = not names_in(slope) & {*model.equations}
    if model.discrete or not linear or not value > 0 or np.isclose(value, 1):
        return jump
    return Call("*", (jump, Call("/", (Call("log", (slope,)), Call("-", (slope, Fraction(1)))))))
