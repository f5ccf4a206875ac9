"""One figure, from its data."""

from compcore.pipeline.job import Files
from compcore.reports.figures.drawing import draw_figure
from compcore.reports.figures.entry import FigureEntry


def run(entry: FigureEntry, files: Files) -> None:
    draw_figure(entry, {path.name: path for path in files.inputs.get("panels", ())}, files.outputs)
