"""The page that shows everything."""

from typing import Any

from compcore.pipeline.job import Files
from compcore.reports.pages.gallery import write_gallery


def run(entry: dict[str, Any], files: Files) -> None:
    pointers = {"findings": bool(entry["findings"]), "further": entry["further"]}
    write_gallery(files.output, entry["sources"], files.inputs.get("pages", ()), **pointers)
