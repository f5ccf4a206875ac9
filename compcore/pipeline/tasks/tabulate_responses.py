"""The functional response for each combination of rates."""

from compcore.defence.catalogue import response_cube
from compcore.defence.entry import DefenceEntry
from compcore.pipeline.job import Files
from compcore.reports.pages.defence import write_defence
from compcore.support.files import atomic


def run(entry: DefenceEntry, files: Files) -> None:
    with atomic(files.output) as folder:
        write_defence(files.key["name"], response_cube(entry), folder)
