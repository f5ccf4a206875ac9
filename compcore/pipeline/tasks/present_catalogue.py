"""A catalogue's table, figure and page."""

from compcore.pipeline.job import Files
from compcore.reports.catalogue_entry import CatalogueEntry
from compcore.reports.pages.catalogues import write_catalogue
from compcore.support.files import atomic


def run(entry: CatalogueEntry, files: Files) -> None:
    with atomic(files.output) as folder:
        write_catalogue(entry, files.inputs["samples"], folder)
