"""Digests of content. They decide reruns, name compiled kernels and tell shards apart.

No date and no path enters one, so a copy, a reinstall or an old time stamp changes nothing.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from compcore.support.bundle import PACKAGE, package_path
from compcore.support.files import PathLike

# Imports, and also names in strings, which is how kernels and templates are referred to.
_MENTION = re.compile(r"\b(compcore(?:\.\w+)+)(?: import (\([^)]*\)|.*))?")


def fingerprint(*parts: object) -> str:
    """Of plain data and of objects that hold it. The order of keys counts, as that of axes does."""
    return digest(json.dumps(parts, default=_plain).encode())


def _plain(value: Any) -> Any:
    if hasattr(value, "tobytes"):
        return digest(value.tobytes())
    # Whether a key of an entry was given can matter, as its value does.
    return [vars(value), sorted(getattr(value, "model_fields_set", ()))]


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def file_digest(path: PathLike) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:32]


@cache
def code_digest(*modules: str) -> str:
    """Of some modules and all that they use, as this process first saw them."""
    return files_digest(source_files(modules))


def files_digest(sources: Iterable[Path]) -> str:
    """Of files of the package, as they are now."""
    return fingerprint(dict(_named_digest(path, _changed(path)) for path in sources))


def _changed(path: Path) -> tuple[int, ...]:
    """Differs after any write, since the time of a file's last change cannot be set back."""
    status = path.stat()
    return status.st_ctime_ns, status.st_mtime_ns, status.st_size, status.st_ino


@lru_cache(maxsize=4096)
def _named_digest(path: Path, _changed: tuple[int, ...]) -> tuple[str, str]:
    return path.relative_to(PACKAGE).as_posix(), file_digest(path)


def source_files(modules: Iterable[str], without: str | None = None) -> list[Path]:
    """The files of some modules and of all that they name, but for the subpackage `without`."""
    seen, pending = set(), list(modules)
    files: set[Path] = set()
    while pending:
        name = pending.pop()
        if name not in seen and not (without and f"{name}.".startswith(f"{without}.")):
            seen.add(name)
            own, used = _contents(name)
            files.update(own)
            pending += used
    return sorted(files, key=lambda path: path.parts)


def modules_named_in(source: str) -> Iterator[str]:
    for module, imported in _MENTION.findall(source):
        yield module
        yield from (f"{module}.{name}" for name in re.findall(r"\w+", imported))


@lru_cache(maxsize=4096)
def _contents(name: str) -> tuple[list[Path], list[str]]:
    """The files behind a dotted name, and the names that it needs."""
    path, parent = package_path(name), name.rpartition(".")[0]
    # The top package names every public function, but imports one only when it is asked for.
    used = [parent] if "." in parent else []
    if (path / "__init__.py").is_file():
        path /= "__init__.py"
    if path.is_dir():
        return [p for p in path.iterdir() if p.is_file() and p.name[0] != "."], used
    if not path.is_file():
        return [], used
    return [path], [*used, *modules_named_in(path.read_text(encoding="utf-8"))]
