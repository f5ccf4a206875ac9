"""Arenas without a predator. They are no trials, but show how the prey change by themselves."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from compcore.support.arrays import Array, Flags
from compcore.tables.table import Table
from compcore.tables.words import key, row_numbers, says, vocabulary

_LABEL = re.compile(r"controls?|ctrl|ctl|con|blank|none|(no|without|sans) ?-?\w+|absent|prey only")
_YES, _NO = vocabulary("yes y true t 1 present"), vocabulary("no n false f 0 absent")
_PREDATOR = vocabulary("predator predators pred grazer consumer parasitoid")
_IDLE = 0.35  # of the others' loss: a "control" treatment with a predator loses more
_NEGLIGIBLE = 0.02  # e-folds in a trial, which no attack rate is known well enough to feel


def find_controls(table: Table, trials: pd.DataFrame) -> Flags:
    """By no predators, or by a label whose rows lose next to no prey. There is a row for each."""
    none = np.asarray(trials.get("predators", np.ones(len(trials))) == 0)
    lost = (trials["eaten"] / trials["offered"]).replace([np.inf, -np.inf], np.nan).to_numpy()
    counted = np.asarray(trials.get("predators", np.zeros(len(trials))) > 0)
    for k in [*table.free, *table.given("group")]:
        marked = _marked(table.title(k), table.keys(k))
        rest = ~marked & ~none
        if not (marked.any() and rest.any()):
            continue
        own, usual = (np.nanmean(np.r_[lost[rows], 0]) for rows in (marked, rest))
        grown = own < 0 and own < usual
        if (own < _IDLE * usual or grown) and (own <= _NEGLIGIBLE or not counted[marked].all()):
            none = none | marked
            if len({cell for cell, kept in zip(table.keys(k), rest, strict=True) if kept}) == 1:
                table.use("control", k, why="its label, and few prey are lost there")
    return none


def _marked(title: str, cells: Sequence[str]) -> Flags:
    if set(cells) <= {*_YES, *_NO, ""}:
        marks = _YES if says(title, ("control",)) else _NO if says(title, _PREDATOR) else ()
        return np.isin(cells, marks)
    return np.array([bool(_LABEL.fullmatch(cell)) or says(cell, ("control",)) for cell in cells])


def with_controls(
    trials: pd.DataFrame, controls: pd.DataFrame, factors: Sequence[str], notes: list[str]
) -> pd.DataFrame:
    """Where the prey change by themselves, add `left`, `growth` and `crowding`.

    Alone, their logarithm then rises by growth − crowding N over the length of that trial. The
    eaten become those of Frost (1972): the net loss, and what the prey would have gained.
    """
    controls = controls[controls["offered"] > 0]
    if controls.empty:
        return trials
    opening = f"Controls, without a predator: {row_numbers(controls.index.tolist())}."
    rates, said = np.zeros((len(trials), 2)), {}
    for rows in trials.groupby([trials["group"], *factors]).indices.values():
        own = controls
        for name in factors:  # a control stands for all that its own labels do not rule out
            alike = own[name].map(key) == key(trials[name].iloc[rows[0]])
            own = own[alike] if alike.any() else own
        rates[rows] = found = _own_change(own, (trials["eaten"].iloc[rows] < 0).any())
        said[_in_words(found * own["span"].mean())] = True
    if not rates.any():
        lost = controls["eaten"].sum() / controls["offered"].sum()
        notes.append(f"{opening} They lose {lost:.1%} of the prey, so nothing is corrected.")
        return trials
    growth, crowding = (rates * trials["span"].to_numpy()[:, None]).T
    notes.append(
        f"{opening} In a trial, the prey alone {', or '.join(said)}. Every response allows for "
        "that and for depletion, and takes the controls' rate as known."
    )
    left = trials["offered"] - trials["eaten"]
    mean = _mean_density(trials["offered"].to_numpy(), left.to_numpy())
    eaten = trials["eaten"] + (growth - crowding * mean) * mean
    return trials.assign(eaten=eaten, left=left, growth=growth, crowding=crowding)


def _mean_density(first: Array, last: Array) -> Array:
    """Over an exponential change."""
    from scipy.special import exprel

    return np.asarray(first * exprel(np.log(np.maximum(last / first, 1e-2))))


def _own_change(controls: pd.DataFrame, needed: bool) -> Array:
    """The rate of growth when rare, and its fall with density. Both are 0 if they do not matter."""
    from scipy.stats import linregress

    first, spans = controls["offered"].to_numpy(), controls["span"].to_numpy()
    last = first - controls["eaten"].to_numpy()
    if (last <= first).all() or (last <= 0).any():  # deaths, of which few arenas may show any
        rate = np.log(max(last.sum() / first.sum(), 1e-3)) / np.average(spans, weights=first)
        return np.array([rate * (needed or abs(rate) * spans.mean() > _NEGLIGIBLE), 0.0])
    rates = np.log(last / first) / spans
    if len(set(first)) > 2 and len(first) > 4:
        line = linregress(_mean_density(first, last), rates)
        if line.slope < 0 < line.intercept and line.pvalue < 0.01:
            return np.array([line.intercept, -line.slope])
    plain = abs(rates.mean()) > max(_NEGLIGIBLE / spans.mean(), 2 * rates.std() / len(rates) ** 0.5)
    return np.array([rates.mean() if plain else 1e-9 * needed, 0.0])


def _in_words(folds: Array) -> str:
    change = np.expm1(folds[0])
    return f"{'gain' if change > 0 else 'lose'} {abs(change):.0%}" + " when rare" * bool(folds[1])
