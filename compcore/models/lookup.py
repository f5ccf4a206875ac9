"""The one place where a model's name becomes a file, for Python, the commands and the workflow."""

from functools import cache
from pathlib import Path

from compcore.support.errors import unknown
from compcore.support.files import PathLike, yaml_files

OWN_FOLDER = Path("config", "models")


@cache
def builtin_models() -> dict[str, Path]:
    # Not `package_path`: a job declares the models that it uses, and depends on no other.
    return yaml_files(Path(__file__).with_name("builtin"))


def known_models() -> dict[str, Path]:
    """Those of the project in the current folder go before the built-in ones."""
    return builtin_models() | yaml_files(OWN_FOLDER)


def find_model(name_or_path: PathLike) -> Path:
    path = Path(name_or_path)
    if len(path.parts) > 1 or not isinstance(name_or_path, str):
        return path
    known = known_models()
    if name_or_path in known:
        return known[name_or_path]
    if path.suffix or path.is_file():
        return path
    raise unknown("model", name_or_path, known)
