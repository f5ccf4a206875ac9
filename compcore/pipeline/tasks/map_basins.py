"""Basins of attraction on a grid of starts."""

from typing import Any

from compcore.analysis.basins import basins
from compcore.analysis.entry import BasinsEntry
from compcore.models.axes import axis_values
from compcore.pipeline.job import Files
from compcore.support.netcdf import write_dataset


def run(entry: BasinsEntry, files: Files) -> None:
    axes: dict[str, Any] = {state: axis_values(axis) for state, axis in entry.starts.items()}
    write_dataset(basins(files.model, entry.parameters, **axes), files.output)
