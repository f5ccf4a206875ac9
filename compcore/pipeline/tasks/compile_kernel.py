"""Put a kernel that all models share into the cache, so that no two jobs compile it at once."""

from importlib import import_module

from compcore.pipeline.job import Files
from compcore.support.files import write_json


def run(entry: str, files: Files) -> None:
    write_json(files.output, {"kernel": import_module(entry).shared_kernel().__name__})
