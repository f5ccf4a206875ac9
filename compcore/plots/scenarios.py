"""The colours and legend entries of scenarios."""

import re
from weakref import WeakKeyDictionary

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from compcore.outcomes.attractors import EQUILIBRIUM
from compcore.outcomes.codes import DEGENERATE
from compcore.outcomes.scenarios import NUMBERED, Scenario
from compcore.outcomes.stored import principal, regrouped, scenarios_in
from compcore.outcomes.two_species import encode, is_plain
from compcore.outcomes.wording import label, shares_code, words
from compcore.plots.style import (
    CENTRE_COLOUR,
    OUTCOME_COLOURS,
    add_swatch,
    codes_colour,
    outcome_colour,
    symbol,
)
from compcore.support.arrays import Integers

MINOR, OF_BOTH = "#ffffff", " of both"
_SPARE = (
    *("#4fb89a", "#c779cf", "#a3cdf5", "#f0a070", "#2f7fd0", "#c8500a", "#b5a400", "#6e6e6e"),
    *("#7040c8", "#701414", "#23237d", "#4cc23c", "#f2b8d4", "#00494d", "#86664a", "#9adfe0"),
    *("#f5675a", "#c9d6a3", "#333333", "#b8243c"),
)
_TELLABLE = 0.17  # the distance in RGB at which two colours can be told apart
# The panels of one figure share a legend, so they must agree on each scenario's colour.
_TAKEN: WeakKeyDictionary[object, dict[str, str]] = WeakKeyDictionary()


def scenario_colour(scenario: Scenario, taken: dict[str, str] | None = None) -> str:
    """Unless a code fixes it, it differs from those `taken`. It is added to them."""
    taken, name = {} if taken is None else taken, label(scenario)
    usual = [codes_colour(encode(scenario))] if scenario.doubt or scenario.pool.paired else []
    if scenario.doubt or (_has_code(scenario) and is_plain(scenario)):
        taken[name] = usual[0]
    elif name not in taken:
        if len(scenario.attractors) == 1 == scenario.has([EQUILIBRIUM], scenario.pool.species):
            usual.append(OUTCOME_COLOURS["coexistence"])
        fixed, choices = list[str](), [*usual, *_SPARE]
        if scenario.planar:  # the first keeps its usual colour, and later ones avoid the outcomes'
            fixed, choices = (
                ([*map(outcome_colour, range(1, 5))], choices) if taken else ([], usual)
            )
        others = np.array(list(map(to_rgb, [MINOR, *fixed, *list(taken.values())[-14:]])))

        def distance(colour: str) -> float:
            gaps = np.linalg.norm(others - to_rgb(colour), axis=1)
            return float(min(gaps[0] + 0.08, gaps[1:].min(initial=1)))

        taken[name] = next(
            (c for c in choices if distance(c) > _TELLABLE), max(choices, key=distance)
        )
    return taken[name]


def _has_code(scenario: Scenario) -> bool:
    return scenario.planar or shares_code(scenario)


def add_scenario(ax: Axes, scenario: Scenario, colour: str) -> None:
    text = label(scenario, symbol)
    if _has_code(scenario):
        text = re.sub(r"(^A|or a) cycle\b", rf"\g<0>{OF_BOTH}", text)
        order = " ".join(f"{n + 2:03d}" for n in encode(scenario).values())
        add_swatch(ax, colour, text, f"outcome {order}", label(scenario._replace(pool=NUMBERED)))
        return
    if len(words(scenario)) > 60 and (breaks := [m.start() for m in re.finditer(" or ", text)]):
        middle = min(breaks, key=lambda place: abs(place - len(text) / 2))
        text = f"{text[:middle]}\n{text[middle + 1 :]}"
    add_swatch(ax, colour, text, f"outcome {len(scenario.attractors)} {text}")


def coloured_scenarios(ax: Axes, cube: xr.Dataset, persistence: bool) -> tuple[list[str], Integers]:
    """Add the legend. Gives the colours, and each cell's index among them."""
    scenarios, ranks = regrouped(*scenarios_in(cube), Scenario.staying)
    if persistence:
        scenarios, ranks = regrouped(scenarios, ranks, Scenario.persistence)
    if any(doubts := [bool(scenario.doubt) for scenario in scenarios]):
        ranks = _without_stripes(ranks, np.array(doubts)[ranks])
    cells, named = np.bincount(ranks.ravel()), principal(scenarios, ranks)
    colours, taken = [MINOR] * len(scenarios), _TAKEN.setdefault(ax.figure, {})
    for rank in np.argsort(-cells, kind="stable")[
        : np.count_nonzero(cells)
    ]:  # the largest choose first
        if scenarios[rank] in named:
            colours[rank] = scenario_colour(scenarios[rank], taken)
    for rank in np.flatnonzero(cells):
        if scenarios[rank].doubt == DEGENERATE and "degeneracy" in cube.attrs:
            colours[rank] = CENTRE_COLOUR
            add_swatch(ax, CENTRE_COLOUR, "Neutral cycles around a centre", "outcome", "Degenerate")
        elif colours[rank] != MINOR:
            add_scenario(ax, scenarios[rank], colours[rank])
    if any(colours[rank] == MINOR for rank in np.flatnonzero(cells)):
        add_swatch(ax, MINOR, "Other sets of attractors", "outcome z")
    return colours, ranks


def _without_stripes(ranks: Integers, special: np.ndarray) -> Integers:
    """A threshold has no area, so a thin line of cells on one takes its neighbours' colours."""
    if special.all():
        return ranks
    from scipy import ndimage

    block = np.ones((3, 3), bool)
    thin = special & ~ndimage.binary_dilation(ndimage.binary_opening(special, block), block)
    nearest = ndimage.distance_transform_edt(special, return_distances=False, return_indices=True)
    return np.where(thin, ranks[tuple(nearest)], ranks)
