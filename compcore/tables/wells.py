"""What is done to the readings of a plate: its blanks are subtracted, and idle wells left out."""

import numpy as np
import pandas as pd

from compcore.tables.plates import BLANK
from compcore.tables.words import listed, option, says

_IDLE = 0.05  # of the rise of the wells that grew best
_FEWEST_READINGS = 5


def without_blanks(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Take the mean of the wells without cells from the others, at each time."""
    blank = frame["species"].isin([n for n in frame["species"].unique() if says(n, [BLANK])])
    if not blank.any() or blank.all():
        if below := int((frame["abundance"] < 0).sum()):
            notes.append(f"{below} values a little below 0, as after a blank, become 0.")
        return frame.assign(abundance=frame["abundance"].clip(lower=0))
    levels = frame[blank].groupby("time")["abundance"].mean()
    gap = np.ptp(frame[blank].groupby("tags")["abundance"].median())
    frame = frame[~blank]
    net = frame["abundance"] - np.interp(frame["time"], levels.index, levels)
    zeros = f", and {(net < 0).sum()} values below it become 0" * bool((net < 0).any())
    notes.append(f"The mean of the blanks at each time is subtracted{zeros}.")
    if gap > _IDLE * net.max():
        notes.append(
            f"The blanks differ by {gap:.2g}. If they hold different media, read one medium at a "
            f"time, as with {option('where', 'medium=NAME')}."
        )
    return frame.assign(abundance=net.clip(lower=0))


def without_idle_wells(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """A well that was missed, or whose cells died, would pull the fit of its replicates down."""
    spans: dict[str, dict[str, float]] = {}
    for (name, series), rows in frame.sort_values("time").groupby(["species", "series"]):
        if len(values := rows["abundance"].to_numpy()) >= _FEWEST_READINGS:
            smooth = np.median(np.lib.stride_tricks.sliding_window_view(values, 3), axis=1)
            spans.setdefault(str(name), {})[str(series)] = float(np.ptp(smooth))
    grew = dict[str, bool]()
    for own in spans.values():
        usual = np.quantile(list(own.values()), 0.9, method="higher")
        grew |= {series: grew.get(series, False) or own[series] >= _IDLE * usual for series in own}
    if idle := [series for series in grew if not grew[series]]:
        notes.append(
            f"Not used (it never grew): {listed(idle, 30)}. A well that holds only medium can be "
            f"subtracted from the others, as with {option('wells', 'H12=blank')}."
        )
    return frame[~frame["series"].isin(idle)]
