"""A model's page."""

from compcore.pipeline.job import Files
from compcore.reports.pages.models import write_model_page
from compcore.support.files import atomic


def run(entry: None, files: Files) -> None:
    with atomic(files.output) as folder:
        write_model_page(files.inputs["analysis"][0], folder)
