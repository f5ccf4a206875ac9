"""Maps of slices through a cube."""

from compcore.pipeline.job import Files
from compcore.reports.figures.slices import draw_slices


def run(entry: list[dict[str, float]], files: Files) -> None:
    draw_slices(files.inputs["cube"][0], entry, files.outputs)
