"""The page of a one-generation experiment. The entry is its title."""

import json

from compcore.pipeline.job import Files
from compcore.reports.pages.generations import write_generations_page
from compcore.support.files import atomic


def run(entry: str | None, files: Files) -> None:
    analysis = json.loads(files.inputs["analysis"][0].read_text(encoding="utf-8"))
    with atomic(files.output) as folder:
        write_generations_page(analysis | ({} if entry is None else {"title": entry}), folder)
