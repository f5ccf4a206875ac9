"""Colours and legend entries for the scenarios of more than two single states."""

import re
from collections import Counter
from weakref import WeakKeyDictionary

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from compcore.models.roster import Roster
from compcore.outcomes.codes import outcome_code
from compcore.outcomes.communities import (
    CYCLING,
    DIMENSION,
    RESTING,
    Outlook,
    outlooks_in,
    regrouped,
)
from compcore.outcomes.scenarios import Scenario, is_numbered
from compcore.plots.style import OUTCOME_COLOURS, add_scenario, add_swatch, scenario_colour, symbol
from compcore.support.arrays import Integers

MOST_NAMED = 12
OTHERS = "#ffffff"
_SPARE = (
    *("#4fb89a", "#c779cf", "#a3cdf5", "#f0a070", "#2f7fd0", "#c8500a", "#b5a400", "#6e6e6e"),
    *("#7040c8", "#701414", "#23237d", "#4cc23c", "#f2b8d4", "#00494d", "#86664a", "#9adfe0"),
    *("#f5675a", "#c9d6a3", "#333333", "#b8243c"),
)
# The panels of one figure share a legend, so they must agree on each scenario's colour.
_TAKEN: WeakKeyDictionary[object, dict[str, str]] = WeakKeyDictionary()


def named_scenarios(
    ax: Axes, cube: xr.Dataset, persistence: bool
) -> tuple[list[str], Integers, np.ndarray]:
    """Add the legend. Gives the colours, each cell's index among them, and which are degenerate."""
    roster = Roster.stored_in(cube.attrs)
    outlooks, ranks = outlooks_in(cube.transpose(..., DIMENSION).data_vars)
    if persistence:
        outlooks, ranks = regrouped([outlook.persistence(roster) for outlook in outlooks], ranks)
    degenerate = np.array([outlook.degenerate for outlook in outlooks])[ranks]
    cells = Counter(dict(enumerate(np.bincount(ranks.ravel()).tolist())))
    named = [rank for rank, _ in cells.most_common(MOST_NAMED - (len(outlooks) > MOST_NAMED))]
    colours, taken = [OTHERS] * len(outlooks), _TAKEN.setdefault(ax.figure, {})
    for rank in named:
        alike = _as_in_a_plane(outlooks[rank], roster) if is_numbered(roster.states) else None
        if alike and alike.plain:  # it shares its entry with the maps of models without seasons
            colours[rank] = taken[alike.label()] = scenario_colour(alike)
            add_scenario(ax, alike, None)
            continue
        label = label_of(outlooks[rank], roster)
        if label not in taken:
            taken[label] = outlook_colour(outlooks[rank], roster, list(taken.values()))
        colours[rank] = taken[label]
        # Cells that lie exactly on a threshold are drawn like their neighbours.
        if not outlooks[rank].degenerate or degenerate.mean() > 3 / min(ranks.shape):
            add_swatch(ax, colours[rank], label, f"outcome {len(outlooks[rank].ends)} {label}")
    if len(named) < len(outlooks):
        add_swatch(ax, OTHERS, "Other sets of attractors", "outcome z")
    return colours, ranks, degenerate


def label_of(outlook: Outlook, roster: Roster) -> str:
    text = outlook.words(roster, symbol)
    if (breaks := [found.start() for found in re.finditer(" or ", text)]) and len(
        outlook.words(roster)
    ) > 60:
        middle = min(breaks, key=lambda place: abs(place - len(text) / 2))
        text = f"{text[:middle]}\n{text[middle + 1 :]}"
    return (
        text if text.startswith(tuple(map(symbol, roster.species))) else text[0].upper() + text[1:]
    )


def _usual_colour(outlook: Outlook, roster: Roster) -> str | None:
    """That which the plane has for the like."""
    if outlook.degenerate:
        return OUTCOME_COLOURS["degenerate"]
    if alike := _as_in_a_plane(outlook, roster):
        return scenario_colour(alike)
    ends = [(roster.species_in(present), way, number) for present, way, number in outlook.ends]
    return OUTCOME_COLOURS["coexistence"] if ends == [(roster.species, RESTING, 1)] else None


def _as_in_a_plane(outlook: Outlook, roster: Roster) -> Scenario | None:
    if outlook.degenerate or not roster.paired:
        return None
    found = Counter[tuple[tuple[str, ...], bool]]()
    for present, way, number in outlook.ends:
        found[roster.species_in(present), way != RESTING] += number
    resting, moving = (
        [found[(name,), way] > 0 for name in roster.species] for way in (False, True)
    )
    irregular = sum(
        way > CYCLING and roster.species_in(own) == roster.species for own, way, _ in outlook.ends
    )
    return Scenario(
        outcome_code(resting[0], resting[1], found[roster.species, False]),
        all_die_out=found[(), False],
        stable_cycles=found[roster.species, True] - irregular,
        irregular_coexistence=irregular,
        unbounded_growth="unbounded_growth" in outlook.flags,
        first_fluctuates=moving[0],
        second_fluctuates=moving[1],
    )


def outlook_colour(outlook: Outlook, roster: Roster, taken: list[str]) -> str:
    """Its usual one, unless that is too like one that is `taken`."""

    def room(colour: str) -> float:
        others = np.array(list(map(to_rgb, [OTHERS, *taken])))
        gaps = np.linalg.norm(others - to_rgb(colour), axis=1)
        return float(min(gaps[0] + 0.08, gaps[1:].min(initial=1)))

    wanted = _usual_colour(outlook, roster)
    choices = [wanted, *_SPARE] if wanted else list(_SPARE)
    return next((colour for colour in choices if room(colour) > 0.17), max(choices, key=room))
