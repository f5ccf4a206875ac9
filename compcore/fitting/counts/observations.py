"""Counts arranged for the solver: one row for each time of each series."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from compcore.support.arrays import Array, Flags, Integers
from compcore.support.errors import InputError
from compcore.tables.series import without_absent_species

COLUMNS = ["series", "time", "species", "abundance"]


@dataclass(frozen=True, eq=False)
class Observations:
    series: tuple[str, ...]
    species: tuple[str, ...]  # one or two names
    edges: Integers  # series k has the rows edges[k] to edges[k + 1]
    times: Array
    seen: Array  # by row and species; NaN where there is no count
    present: Flags  # by series and species

    @classmethod
    def from_frame(cls, frame: pd.DataFrame, states: int = 2) -> "Observations":
        frame = _checked(frame)
        names = frame["species"]
        order = (
            names.cat.categories if isinstance(names.dtype, pd.CategoricalDtype) else names.unique()
        )
        species = tuple(map(str, order))
        if len(species) > states:
            raise InputError(f"the data hold {len(species)} species; choose two with `species`.")
        frame = frame.assign(series=frame["series"].astype(str), species=names.astype(str))
        frame = without_absent_species(frame)
        if frame.empty:
            raise InputError("the data hold no abundance above 0.")
        # Sorting makes the fit independent of the order of the rows.
        frame = frame.sort_values(COLUMNS)
        frame["repeat"] = frame.groupby(COLUMNS[:3]).cumcount()
        wide = frame.pivot(
            index=["series", "time", "repeat"], columns="species", values="abundance"
        )
        seen = np.full((len(wide), states), np.nan)
        seen[:, : len(species)] = wide.reindex(columns=list(species))
        codes, series = pd.factorize(wide.index.get_level_values("series"))
        edges = np.searchsorted(codes, np.arange(len(series) + 1))
        present = np.logical_or.reduceat(~np.isnan(seen), edges[:-1])
        times = np.array(wide.index.get_level_values("time"), float)
        return cls(tuple(series), species, edges, times, seen, present)

    @property
    def states(self) -> int:
        return self.seen.shape[1]

    @property
    def counted(self) -> Flags:
        return ~np.isnan(self.seen)

    @property
    def values(self) -> Array:
        return self.seen[self.counted]

    @property
    def series_of_row(self) -> Integers:
        return np.repeat(np.arange(len(self.series)), np.diff(self.edges))

    def with_values(self, values: Array) -> "Observations":
        seen = self.seen.copy()
        seen[self.counted] = values
        return replace(self, seen=seen)

    def dense(self, points: int) -> "Observations":
        """The same series over evenly spaced times, without counts."""
        ends = self.times[self.edges[:-1]], self.times[self.edges[1:] - 1]
        times = np.linspace(*ends, points, axis=1).ravel()
        edges = points * np.arange(len(self.edges))
        return replace(
            self, edges=edges, times=times, seen=np.full((len(times), self.states), np.nan)
        )

    def to_frame(self) -> pd.DataFrame:
        rows, columns = np.nonzero(self.counted)
        return pd.DataFrame(
            {
                "series": np.array(self.series)[self.series_of_row[rows]],
                "time": self.times[rows],
                "species": pd.Categorical.from_codes(columns, self.species),
                "abundance": self.values,
            }
        )


def _checked(frame: pd.DataFrame) -> pd.DataFrame:
    missing = [column for column in COLUMNS if column not in frame]
    if missing:
        raise InputError(f"the data lack the column {missing[0]!r}. Use read_series to read them.")
    frame = frame[COLUMNS].dropna(subset="abundance")
    try:
        frame = frame.astype({"time": float, "abundance": float})
    except (TypeError, ValueError):
        raise InputError("time and abundance must be numbers.") from None
    valid = np.isfinite(frame["time"] + frame["abundance"]) & (frame["abundance"] >= 0)
    valid &= frame["series"].notna() & frame["species"].notna()
    if not valid.all():
        raise InputError(
            f"row {frame.index[~valid][0]}: each row needs a series, a species, a finite time and "
            "an abundance of 0 or more."
        )
    return frame
