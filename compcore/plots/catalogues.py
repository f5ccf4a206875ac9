"""Which scenarios each of several models gives. The table has a row for each that occurs."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from compcore.outcomes.scenarios import Scenario
from compcore.outcomes.two_species import VARIABLES, decode
from compcore.outcomes.wording import order_of
from compcore.plots.scenarios import add_scenario, scenario_colour
from compcore.plots.style import INK, plain


def occurrences(table: pd.DataFrame, ax: Axes) -> None:
    """A square for each scenario that occurs at all, however rarely."""
    models, found = _rows(table, ax, named=True), _scenarios(table)
    columns = sorted(set(found), key=order_of)
    places = [columns.index(s) for s in found], [models.index(name) for name in table["model"]]
    colours = [scenario_colour(scenario) for scenario in found]
    ax.scatter(*places, c=colours, marker="s", s=22, edgecolors=INK, linewidths=0.3, zorder=3)
    for scenario in columns:
        add_scenario(ax, scenario, scenario_colour(scenario))
    ax.set(xticks=[], xlim=(-0.7, len(columns) - 0.3))
    ax.grid(axis="y", color="#dddddd", linewidth=0.4)


def fates(table: pd.DataFrame, classical_outcome: str, ax: Axes) -> None:
    """What becomes of the points that have one outcome in the classical model."""
    models = _rows(table, ax, named=False)
    chosen = table[table["classical_outcome"] == classical_outcome]
    ends = chosen.groupby("model")["share"].cumsum().to_numpy()
    colours = [scenario_colour(scenario) for scenario in _scenarios(chosen)]
    rows, shares = [models.index(name) for name in chosen["model"]], chosen["share"].to_numpy()
    ax.barh(rows, shares, left=ends - shares, color=colours)
    ax.barh(range(len(models)), 1, fill=False, edgecolor=INK, linewidth=0.3, clip_on=False)
    ax.set(xlim=(0, 1), xlabel="Share")
    ax.set_xticks([0, 0.5, 1], ["0", "½", "1"])


def _rows(table: pd.DataFrame, ax: Axes, *, named: bool) -> list[str]:
    models = list(dict.fromkeys(table["model"]))
    ax.set_yticks(np.arange(len(models) * named), map(plain, models * named))
    ax.set(ylim=(len(models) - 0.4, -0.6))
    ax.tick_params(axis="y", length=0)
    ax.spines[:].set_visible(False)
    return models


def _scenarios(table: pd.DataFrame) -> list[Scenario]:
    return [decode(**row) for _, row in table[["outcome", *VARIABLES]].iterrows()]
