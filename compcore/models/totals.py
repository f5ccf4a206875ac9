"""Sums of states that the equations keep constant, such as S + I + R or the shares of a game.

No equilibrium of such a model is isolated, or else most lie where it has no meaning. `held` gives
equations that are the same where each total has its value, and that draw every orbit there. All
states keep their own faces that way, and each total adds one known eigenvalue, which results omit.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np

from compcore.models.definition import Definition, Total
from compcore.models.expressions import Call, Tree, evaluate, names_in, substituted, text_of
from compcore.models.seasons import TIME
from compcore.models.species import listed
from compcore.support.arrays import Array, Flags
from compcore.support.errors import InputError
from compcore.support.fingerprints import fingerprint

_SAMPLES = 48
_ROUNDING = 1e-9  # of the size of its terms, below which a sum is 0
_FORM = "`totals: {S + I + R: N}`"
OFF_TOTAL = 1e-6  # relative: populations that are typed to seven digits still add up

Values = Mapping[str, Any]


def totals_of(model: Definition, declared: Sequence[Sequence[Tree]]) -> tuple[Total, ...]:
    """From the `declared` pairs of a sum and its value, and those that the equations show."""
    sample = _Sample(model, _around_defaults(model))
    found = [_declared(sample, *pair) for pair in declared]
    for new in (*_conserved(sample), *_invariant(sample)):
        if not any(new.weights.keys() == own.weights.keys() for own in found):
            found.append(new)
    for one, other in combinations(found, 2):
        if shared := [state for state in one.weights if state in other.weights]:
            raise InputError(
                f"{shared[0]} is in two constant totals, {text_of(one.of())} and "
                f"{text_of(other.of())}, and can be in only one. {_by_hand(found)}"
            )
    return tuple(own._replace(pace=sample.pace(own)) for own in found)


def held(model: Definition) -> Definition:
    """The weighted sum W of a flow then follows W' = pace W (1 - W / value). A map rescales it."""
    trees = dict(zip(model.equations, model.trees, strict=True))
    for own in model.totals:
        share, change = Call("/", (own.of(), own.value)), Call("/", (own.of(trees), own.value))
        pull: Tree = Call("*", (own.pace, Call("-", (Fraction(1), share))))
        for state in own.weights:
            if model.discrete:
                trees[state] = Call("/", (trees[state], change))
            elif own.conserved:
                trees[state] = Call("+", (trees[state], Call("*", (state, pull))))
            else:
                correction = Call("*", (state, Call("-", (pull, change))))
                trees[state] = Call("+", (Call("*", (share, trees[state])), correction))
    mark = fingerprint(model.fingerprint, "held")
    return replace(model, trees=tuple(trees.values()), held=True, fingerprint=mark)


def shares_of_totals(model: Definition, parameters: Array, points: Array) -> Iterator[Array]:
    """For each total, the share of its value that each row of populations has."""
    names, columns = (*model.parameters, *model.equations), (*parameters.T, *points.T)
    return (own.share(dict(zip(names, columns, strict=True))) for own in model.totals)


def on_totals(model: Definition, parameters: Array, points: Array) -> Flags:
    found = np.ones(len(points), bool)
    for shares in shares_of_totals(model, parameters, points):
        found &= abs(shares - 1) <= OFF_TOTAL
    return found


def onto_totals(model: Definition, parameters: Array, points: Array) -> Array:
    """With the states of each total in the same proportions."""
    for own, shares in zip(model.totals, shares_of_totals(model, parameters, points), strict=True):
        members = [state in own.weights for state in model.equations]
        points = points / np.where(members & (shares > 0)[:, None], shares[:, None], 1)
    return points


def refuse_conserved(model: Definition, values: Values) -> None:
    """Some values of the parameters conserve a total that the model as a whole does not."""
    shape, rng = (
        np.broadcast_shapes((1,), *map(np.shape, values.values())),
        np.random.default_rng(0),
    )
    places = tuple(rng.integers(size, size=12) for size in shape)
    cells = {name: np.broadcast_to(values[name], shape)[places] for name in model.parameters}
    for own in _conserved(_Sample(model, cells), "at these parameters, "):
        raise InputError(
            f"at these parameters, the total {text_of(own.of())} is conserved, so no equilibrium "
            "is isolated. Write these values into the equations, or keep them off that case."
        )


def _around_defaults(model: Definition) -> dict[str, Array]:
    count = len(model.parameters)
    shifts = np.random.default_rng(0).uniform(0.9, 1, (count, count + 4))
    return {n: (d or 0.3) * s for (n, d), s in zip(model.defaults.items(), shifts, strict=True)}


class _Sample:
    """Seeded populations of all sizes, by cell of parameters and sample."""

    def __init__(self, model: Definition, cells: Mapping[str, Array]) -> None:
        self.model, self.states, self.cells = model, list(model.equations), cells
        count, rng = max(map(len, cells.values()), default=1), np.random.default_rng(1)
        sizes = rng.uniform(-1, 1, (len(self.states), 1, _SAMPLES)) + np.linspace(-6, 6, _SAMPLES)
        self.shape = count, _SAMPLES
        self.values: dict[str, Any] = {name: cell[:, None] for name, cell in cells.items()}
        self.values |= dict(zip(self.states, 10**sizes, strict=True))
        self.values[TIME] = evaluate(model.calendar.period, self.values) * rng.random(_SAMPLES)

    def changes(self, values: Values) -> Array:
        """By cell, sample and state. Each season and each pulse adds its own samples."""
        model, laws = self.model, list[Sequence[Tree]]()
        for season in model.calendar.seasons:
            laws += [[substituted(t, season.values) for t in model.changes]] * (
                season.duration != 0
            )
            jumps = [Call("-", (season.pulse.get(state, state), state)) for state in self.states]
            laws += [jumps] * bool(season.pulse)
        found = (
            np.stack([np.broadcast_to(evaluate(tree, values), self.shape) for tree in law], axis=-1)
            for law in laws or [model.changes]
        )
        return np.concatenate(list(found), axis=1)

    def moved(self, own: Total, share: float = 1.0) -> Values:
        """With that total at a share of its value."""
        factor = share / own.share(self.values)
        return self.values | {state: self.values[state] * factor for state in own.weights}

    def terms(self, own: Total, values: Values) -> Array:
        """Of the total's change."""
        weights = [evaluate(own.weights.get(state, Fraction(0)), values) for state in self.states]
        with np.errstate(invalid="ignore"):
            return np.asarray(self.changes(values) * np.stack(np.broadcast_arrays(*weights), -1))

    def keeps(self, own: Total, values: Values) -> bool:
        return _add_to_zero(self.terms(own, values))

    def pace(self, own: Total) -> Fraction:
        """As quick as the states usually change, so that it makes the flow no stiffer."""
        values = self.moved(own)
        flows = abs(self.terms(own, values)).sum(axis=-1) / evaluate(own.value, values)
        usual = float(np.median(known)) if (known := flows[flows > 0]).size else 1.0
        if self.model.calendar:  # a multiplier far below 1 is hard to work out
            usual = 3 / float(evaluate(self.model.calendar.period, self.model.defaults))
        return Fraction(f"{usual:.1g}")


def _add_to_zero(terms: Array) -> bool:
    sizes = abs(terms).sum(axis=-1)
    known = np.isfinite(sizes) & (sizes > 0)
    missed = abs(terms.sum(axis=-1))[known] > _ROUNDING * sizes[known]
    return bool(known.sum() >= _SAMPLES / 4 and missed.mean() < 0.1)


def _declared(sample: _Sample, left: Tree, value: Tree) -> Total:
    states, text = sample.states, text_of(left)
    members = [state for state in states if state in names_in(left)]
    if names_in(value) - sample.cells.keys() or not evaluate(value, sample.model.defaults) > 0:
        raise InputError(f"the value of {text} must be above 0, and free of states: {_FORM}.")
    weights: dict[str, Tree] = {}
    for state in members:
        weight = substituted(left, {other: Fraction(other == state) for other in members})
        sizes = np.broadcast_to(evaluate(weight, sample.values), sample.shape)[:, 0]
        weights[state] = (np.all(sizes > 0) and _monomial(sample.cells, sizes)) or weight
    own = Total(weights, value, True)
    if (
        len(members) < 2
        or not np.allclose(*(evaluate(tree, sample.values) for tree in (own.of(), left)))
        or not all(np.all(evaluate(w, sample.values) > 0) for w in weights.values())
    ):
        raise InputError(f"{text} is no sum of states with weights above 0, as in {_FORM}.")
    if not sample.keeps(own, sample.moved(own)):
        pulsed = any(season.pulse for season in sample.model.calendar.seasons)
        which = "the equations" + " and the pulses" * pulsed
        raise InputError(f"{which} do not keep {own}: their changes do not add up to 0 there.")
    return own._replace(conserved=sample.keeps(own, sample.values))


def _conserved(sample: _Sample, where: str = "") -> Iterator[Total]:
    """The smallest first."""
    states, changes = sample.states, sample.changes(sample.values)
    if _weights(changes[0]) is None:
        return
    taken: list[set[int]] = []
    for size in range(1, len(states) + 1):
        for chosen in map(list, combinations(range(len(states)), size)):
            if any(other <= set(chosen) for other in taken):
                continue
            if any(_weights(cell[:, chosen]) is None for cell in changes):
                continue
            taken.append(set(chosen))
            weights = np.array([_weights(cell[:, chosen]) for cell in changes])
            if size == 1:
                raise InputError(
                    f"{where}{states[chosen[0]]} never changes, so no equilibrium is isolated. "
                    "Make it a parameter."
                )
            if (weights > 0).all():
                yield _total_from(sample, [states[i] for i in chosen], weights, where)
            elif len(taken) == 1 and not _is_difference(changes[0], chosen):
                raise InputError(
                    f"{where}a difference of {', '.join(states[i] for i in chosen)} is conserved, "
                    "so no equilibrium is isolated. Remove one of their equations, and define that "
                    "state by the others and a new parameter."
                )


def _is_difference(changes: Array, chosen: list[int]) -> bool:
    """Of two totals, which shows in that there is another conserved sum."""
    return _weights(np.delete(changes, chosen[0], axis=1)) is not None


def _weights(rates: Array) -> Array | None:
    """Of a sum of the columns that is 0 in each row."""
    rates = rates[np.isfinite(rates).all(axis=1)]
    if len(rates) and not rates.any():
        return np.ones(rates.shape[1])
    if len(rates := rates[rates.any(axis=1)]) < 3 * rates.shape[1]:
        return None
    units = np.array([np.median(abs(own[own != 0])) if own.any() else 1.0 for own in rates.T])
    rows = rates / units / abs(rates / units).max(axis=1, keepdims=True)
    weights = np.linalg.svd(rows, full_matrices=False)[2][-1]
    weights[abs(weights) < 1e-7] = 0
    if not (rows * weights).any() or _add_to_zero(rows * weights):
        return np.asarray(weights / units * np.sign(weights.sum()))
    return None


def _total_from(sample: _Sample, states: list[str], weights: Array, where: str) -> Total:
    """Its unit is that of a resource, if it has one. `weights` have a row for each cell."""
    resources = sample.model.pool.states_in(sample.model.pool.resources)
    unit = weights[:, max(range(len(states)), key=lambda k: (states[k] in resources, k))]
    factors = [_monomial(sample.cells, column / unit) for column in weights.T]
    if None in factors:
        raise InputError(
            f"{where}a weighted total of {', '.join(states)} is conserved, so no equilibrium is "
            f"isolated. Give its weights and its value, as in `totals: {{{states[0]} + w "
            f"{states[1]}: 100}}`."
        )
    known = {state: own for state, own in zip(states, factors, strict=True) if own}
    return Total(known, Fraction(1), conserved=True, assumed=True)


def _monomial(cells: Mapping[str, Array], weights: Array) -> Tree | None:
    """Those as a number times whole powers of parameters, if they are that."""
    with np.errstate(divide="ignore"):
        logs = np.log(abs(np.reshape(list(cells.values()), (len(cells), len(weights))).T))
    sizes, logs = np.log(weights), np.nan_to_num(logs, neginf=0)
    powers = np.linalg.lstsq(logs - logs.mean(axis=0), sizes - sizes.mean(), rcond=1e-9)[0].round()
    if np.ptp(rest := sizes - logs @ powers) > 1e-6:
        return None
    number = float(np.exp(rest.mean()))
    simple = Fraction(max(number, 1 / number)).limit_denominator(10**4)
    tree: Tree = simple if number >= 1 else 1 / simple
    for name, power in sorted(zip(cells, powers.tolist(), strict=True), key=lambda own: -own[1]):
        for _ in range(abs(int(power))):
            tree = name if tree == 1 and power > 0 else Call("*/"[power < 0], (tree, name))
    return tree


def _invariant(sample: _Sample) -> Iterator[Total]:
    """Shares that add up to 1 for ever, if they do at the start.

    A total with a law of its own, as under births and deaths, is left to follow that.
    """
    taken: set[str] = set()
    for size in range(2, len(sample.states) + 1):
        for states in combinations(sample.states, size):
            own = Total(dict.fromkeys(states, Fraction(1)), Fraction(1), False, assumed=True)
            if taken.isdisjoint(states) and sample.keeps(own, sample.moved(own)):
                taken.update(states)
                terms = sample.terms(
                    own, {**sample.moved(own, 0.7), TIME: sample.values[TIME][..., :1]}
                )
                drifts = np.ptp(terms.sum(axis=-1).reshape(len(terms), -1, _SAMPLES), axis=-1)
                if (drifts > _ROUNDING * abs(terms).max()).any():
                    yield own


def _by_hand(totals: Sequence[Total]) -> str:
    """Advice that removes one state of each."""
    counts, lines = Counter(state for own in totals for state in own.weights), {}
    for k, own in enumerate(totals, 1):
        gone = min(reversed([*own.weights]), key=lambda state: (state in lines, counts[state]))
        rest = own._replace(weights={s: w for s, w in own.weights.items() if s != gone}).of()
        left = Call("-", (f"total{k}", rest))
        lines[gone] = text_of(
            left if own.weights[gone] == 1 else Call("/", (left, own.weights[gone]))
        )
    definitions = ", ".join(f"{state}: {text}" for state, text in lines.items())
    return (
        f"Remove the equations of {listed([*lines])}, and any `totals`. Add the parameters "
        f"{listed([f'total{k + 1}' for k in range(len(lines))])}, `definitions: {{{definitions}}}` "
        f"and `region: [{', '.join(f'{state} >= 0' for state in lines)}]`."
    )
