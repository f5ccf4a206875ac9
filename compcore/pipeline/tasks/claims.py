"""The table of all verdicts."""

from compcore.pipeline.job import Files
from compcore.reports.pages.claims import write_claims
from compcore.support.files import atomic


def run(entry: None, files: Files) -> None:
    with atomic(files.output) as folder:
        write_claims(files.inputs["parts"], folder)
