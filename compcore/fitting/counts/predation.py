"""Counts of a predator and its prey, which are told by their names or by the way they turn."""

import numpy as np
import pandas as pd

from compcore.tables.cultures import single_species, species_and_totals
from compcore.tables.words import says, vocabulary

PREDATION = ["lotka_volterra", "rosenzweig_macarthur", "group_defence"]
ROLES = ("prey", "predator")
_WORDS = vocabulary("prey preys host hosts"), vocabulary("predator predators pred parasitoid")
_STEADY_TURN = 0.6  # of all the angle that the counts sweep, the net share in one direction
_IN_STEP = 0.7  # the correlation of waves an eighth of a cycle apart; predators lag by a quarter


def prey_first(frame: pd.DataFrame, least_turns: float) -> tuple[list[str], str] | None:
    """The two species in that order, and the sign of it. None if nothing shows a predator."""
    names = single_species(species_and_totals(frame))
    if len(names) != 2:
        return None
    for order in names, names[::-1]:
        if all(map(says, order, _WORDS)):
            return order, "their names say so"
    turns = [_angles(rows, names) for _, rows in frame.groupby("series")]
    net, whole = sum(own.sum() for own in turns), sum(abs(own).sum() for own in turns)
    longest = max(abs(own.sum()) for own in turns) / (2 * np.pi)
    # Competitors that boom and bust together also go round their centre, on a thin ellipse.
    steady = abs(net) >= _STEADY_TURN * whole and not _in_step(frame, names)
    if longest <= least_turns or (least_turns and not steady):
        return None
    order = names if net > 0 else names[::-1]
    return order, f"the peaks of {order[1]!r} follow those of {order[0]!r}"


def _in_step(frame: pd.DataFrame, names: list[str]) -> bool:
    wide = frame.pivot_table("abundance", ["series", "time"], "species", observed=True)
    ranks = wide[names].groupby("series").rank(pct=True)
    return bool(ranks[names[0]].corr(ranks[names[1]]) > _IN_STEP)


def _angles(rows: pd.DataFrame, names: list[str]) -> np.ndarray:
    """Between the counts of one series, around their centre, in units of each one's spread."""
    courses = [rows[rows["species"] == name].groupby("time")["abundance"].mean() for name in names]
    if min(course.nunique() for course in courses) < 4:
        return np.zeros(0)
    times = np.union1d(*(course.index for course in courses))
    x, y = (np.sqrt(np.interp(times, course.index, course)) for course in courses)
    return np.diff(np.unwrap(np.arctan2((y - y.mean()) / y.std(), (x - x.mean()) / x.std())))
