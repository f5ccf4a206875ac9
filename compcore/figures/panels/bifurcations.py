"""Data for one-parameter bifurcation diagrams."""

from collections.abc import Mapping
from pathlib import Path

from compcore.cubes.axes import spans_of
from compcore.equilibria.branches import branches
from compcore.figures.kinds import Panel, require_outcomes
from compcore.files import write_text


def compute_bifurcation(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    (span,) = spans_of(panel["axes"], panel.get("log", ()))
    axis = {span.name: span.centres(panel.get("cells", 150))}
    table = branches(models[panel["model"]], axis | panel.get("parameters", {}))
    require_outcomes(panel, table["outcome"])
    write_text(stem.with_suffix(".csv"), table.to_csv(index=False))
