"""The threshold curves of a map, as a table of points."""

import pandas as pd

from compcore.thresholds.conditions import conditions, specialise
from compcore.thresholds.plane import Plane
from compcore.thresholds.tracing import trace


def threshold_curves(plane: Plane) -> pd.DataFrame:
    """One row for each point, in drawing order: `curve`, `kind`, `changes` and the two axes."""
    system = specialise(plane.model, *plane.constants())
    arcs = trace(plane, conditions(system, competitive=plane.model.competitive))
    rows = [
        (k, arc.kind, arc.changes, *point) for k, arc in enumerate(arcs) for point in arc.points
    ]
    return pd.DataFrame(rows, columns=["curve", "kind", "changes", plane.x.name, plane.y.name])
