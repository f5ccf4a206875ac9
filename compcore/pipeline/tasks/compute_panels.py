"""The data that one figure needs of one model, in files named by each panel's letter."""

from compcore.pipeline.job import Files
from compcore.reports.figures.panel import Inputs, Panel
from compcore.support.errors import located
from compcore.support.files import atomic


def run(entry: dict[str, Panel], files: Files) -> None:
    with atomic(files.output) as folder:
        folder.mkdir()
        for letter, panel in entry.items():
            with located(f"panel ({letter})"):
                panel.compute(Inputs(files.models, files.data), folder / letter)
