"""Reading users' text and writing outputs that are either complete or absent."""

import codecs
import csv
import glob
import io
import json
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from compcore.support.errors import InputError

PathLike = str | os.PathLike[str]


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path that becomes `path` only if the block ends without an error.

    The block may make a file or a directory there.
    """
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    _remove_abandoned(target)
    folder = Path(tempfile.mkdtemp(prefix=f".{target.name}.", suffix=".partial", dir=target.parent))
    try:
        scratch = folder / target.name
        yield scratch
        if scratch.is_file():
            # Without this, a crash of the machine can leave the new name on an empty file.
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
        elif target.is_dir():
            target.rename(folder / f"{target.name}.old")
        scratch.replace(target)
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _remove_abandoned(target: Path) -> None:
    """Scratch folders that a killed writer left. One untouched for a day has no writer."""
    for folder in target.parent.glob(f".{glob.escape(target.name)}.*.partial"):
        with suppress(OSError):
            if time.time() - max(p.stat().st_mtime for p in (folder, *folder.rglob("*"))) > 86400:
                shutil.rmtree(folder)


def write_text(path: PathLike, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def write_json(path: PathLike, document: object) -> None:
    write_text(path, json.dumps(document, indent=2, ensure_ascii=False) + "\n")


def write_csv(path: PathLike, rows: Sequence[Mapping[Any, Any]]) -> None:
    """One row for each mapping. Text that a spreadsheet would run as a formula gets a ' first."""

    def inert(cell: Any) -> Any:
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@") else cell

    text = io.StringIO()
    table: list[Any] = [rows[0].keys(), *(row.values() for row in rows)] if rows else []
    csv.writer(text, lineterminator="\n").writerows(map(inert, row) for row in table)
    write_text(path, text.getvalue())


def read_bytes(path: PathLike, *, limit: int) -> bytes:
    try:
        size = Path(path).stat().st_size
        if size > limit:
            raise InputError(f"the file has {size:,} bytes; the limit is {limit:,}.")
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}.") from None


def legacy_encoding(raw: bytes) -> str:
    """Windows-1252, or cp932 for Japanese. It is blank for Unicode."""
    if b"\0" in raw or raw.decode("utf-8", "ignore").encode() == raw:
        return ""
    try:
        foreign = re.findall(r"[^\0-\x7f]+", raw.decode("cp932"))
    except UnicodeDecodeError:
        return "Windows-1252"
    letters = [letter.encode("cp932") for letter in "".join(foreign)[:1000]]
    # Kana and the common kanji begin with bytes that Western text uses only for punctuation, and
    # that is followed by a plain letter.
    common = [own for own in letters if len(own) == 2 and own[0] < 0x99]
    telling = any(own[1] > 0x7F or own[0] < 0x85 for own in common) or max(map(len, foreign)) > 1
    return "cp932" if telling and 2 * len(common) > len(letters) else "Windows-1252"


def decode(raw: bytes) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or, for bytes that are not UTF-8, a `legacy_encoding`."""
    if legacy_encoding(raw) == "cp932":
        return raw.decode("cp932")
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif raw[:200].count(0) > len(raw[:200]) / 4:
        encoding = "utf-16-le" if raw[1:200:2].count(0) > raw[:200:2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        text = raw.decode(encoding, "surrogateescape")
        # Western text has no three accented letters in a row; other code pages are not guessed.
        if "\0" not in text and not re.search("[\udc80-\udcff]{3}", text):
            return re.sub(
                "[\udc80-\udcff]", lambda m: bytes([ord(m[0]) & 255]).decode("cp1252"), text
            )
    except UnicodeDecodeError:
        pass
    raise InputError("this is not text in UTF-8, UTF-16, Windows-1252 or cp932. Save it as UTF-8.")


def yaml_files(folder: Path) -> dict[str, Path]:
    """The YAML files in a folder, by stem."""
    files: dict[str, Path] = {}
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    for path in (p for p in paths if p.suffix in (".yaml", ".yml") and p.name[0] != "."):
        if files.setdefault(path.stem, path) != path:
            raise InputError(f"{path}: {files[path.stem].name} has the same name. Rename one.")
    return files


def disable_hdf5_locks() -> None:
    """For our own processes only, before netCDF is loaded.

    The locks fail on many cluster file systems, and files that appear by renaming need none.
    """
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
