"""The gallery of what is built under `extensions`."""

from compcore.pipeline.job import Files
from compcore.reports.figures.entry import FigureFile
from compcore.reports.pages.gallery import write_gallery


def run(entry: dict[str, FigureFile], files: Files) -> None:
    write_gallery(files.output, entry, files.inputs.get("pages", ()), "Extensions")
