"""The page of a fit to counts. The entry is its title."""

from compcore.pipeline.job import Files
from compcore.reports.pages.fits import write_fit_page
from compcore.support.files import atomic


def run(entry: str | None, files: Files) -> None:
    with atomic(files.output) as folder:
        write_fit_page(files.inputs["analysis"][0], folder, entry)
