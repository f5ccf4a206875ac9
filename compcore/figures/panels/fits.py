"""Data for panels of counts with fitted curves."""

from collections.abc import Mapping
from pathlib import Path

from compcore.cubes.storage import write_dataset
from compcore.equilibria.census import take_census
from compcore.errors import InputError
from compcore.figures.kinds import Panel, require_outcomes
from compcore.fitting.fit import fit


def compute_fit(panel: Panel, models: Mapping[str, str], stem: Path) -> None:
    result = fit(models[panel["model"]], panel["file"], noise=panel.get("noise", "normal"))
    if not result.converged:
        raise InputError(f"the fit {result.status}.")
    require_outcomes(panel, [take_census(result.model, result.parameters).outcome])
    write_dataset(result.to_dataset(), stem.with_suffix(".nc"))
