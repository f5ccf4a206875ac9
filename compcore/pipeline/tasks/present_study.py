"""The page of a study."""

from compcore.fitting.counts.entry import StudyEntry
from compcore.pipeline.job import Files
from compcore.reports.pages.studies import write_study_page
from compcore.support.files import atomic


def run(entry: StudyEntry, files: Files) -> None:
    with atomic(files.output) as folder:
        write_study_page(entry, files.inputs["analysis"][0], folder)
