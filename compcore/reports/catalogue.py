"""Which scenarios a model gives in a sample of its parameters, beside the classical outcomes."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import xarray as xr

from compcore.cubes.sweep import sweep
from compcore.models.model import Model
from compcore.outcomes.codes import METHODS, outcome_name
from compcore.outcomes.stored import scenarios_in
from compcore.outcomes.two_species import encode
from compcore.outcomes.wording import label, slug
from compcore.reports.catalogue_entry import STRENGTHS


def sample_scenarios(
    model: Model, classical: Model, ranges: Mapping[str, Sequence[float]], points: int
) -> pd.DataFrame:
    """One row for each classical outcome and scenario that occur together, with an example."""
    rng, values = np.random.default_rng(0), {}
    for name in sorted(ranges, key=lambda name: (name not in STRENGTHS, name)):
        low, high = ranges[name]
        drawn = low * (high / low) ** rng.random(points)
        # Short numbers, so that an example can be typed in.
        short = np.clip([float(f"{value:.4g}") for value in drawn], low, high)
        values[name] = xr.DataArray(short, dims="point")
    cube = sweep(model, values, cycles=True)
    before = sweep(classical, {name: values[name] for name in STRENGTHS})["outcome"].values
    (scenarios, ranks), methods = scenarios_in(cube), cube["known_by"].values
    rows = []
    for code in np.unique(before[before > 0]).tolist():
        for rank in np.unique(ranks[before == code]):
            chosen, scenario = np.flatnonzero((before == code) & (ranks == rank)), scenarios[rank]
            rows.append(
                {
                    "model": model.name,
                    "classical_outcome": outcome_name(code),
                    "scenario": label(scenario),
                    "overturned": not scenario.doubt and slug(scenario) != outcome_name(code),
                    "points": len(chosen),
                    "share": len(chosen) / np.count_nonzero(before == code),
                    "example": " ".join(f"{n}={v.values[chosen[0]]:g}" for n, v in values.items()),
                    "method": METHODS[np.broadcast_to(methods, points)[chosen[0]]],
                    **encode(scenario),
                }
            )
    return pd.DataFrame(rows)
