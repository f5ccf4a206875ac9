"""What the commands that analyse a table share."""

import json
import math
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from compcore.cli.options import count, pairs, to_float
from compcore.support.entries import Kind, validated
from compcore.support.errors import InputError
from compcore.support.files import atomic, write_text
from compcore.tables.words import aligned

_MARKER = "analysis.json"
_PICTURE = "reading.png"
_LISTING = ".files"  # of those that an analysis wrote, which the next one removes


def add_reading(parser: ArgumentParser, roles: str) -> None:
    parser.add_argument("file", help="a CSV, TSV or xlsx file")
    parser.add_argument(
        "-o", "--output", type=Path, help="the folder to write (default: FILE's stem + _fit)"
    )
    parser.add_argument(
        "--column", action="append", metavar="ROLE=NAME", help=f"the column for {roles}"
    )
    parser.add_argument(
        "--where", action="append", metavar="COLUMN=VALUE", help="keep only such rows"
    )
    parser.add_argument(
        "--check", action="store_true", help="print and draw the reading, and fit nothing"
    )
    parser.add_argument("--ignore", action="append", metavar="COLUMN", help="leave it out")
    parser.add_argument("--missing", action="append", metavar="CELL", help="marks a missing value")
    parser.add_argument("--skip", action="append", type=count, metavar="ROW", help="leave it out")
    parser.add_argument("--sheet", help="of a workbook")
    parser.add_argument(
        "--decimal", choices=(".", ","), help="the decimal mark, if it is ambiguous"
    )


def entry_of(kind: type[Kind], options: Namespace, **more: Any) -> Kind:
    """The options as an entry of the configuration."""
    columns = {
        role: names[0] if len(names) == 1 else names
        for role, names in pairs(options.column).items()
    }
    given = vars(options) | {"columns": columns, "where": pairs(options.where)} | more
    return validated(kind, {k: given[k] for k in kind.model_fields if given.get(k) is not None})


def output_folder(options: Namespace) -> Path:
    folder: Path = options.output or Path(f"{Path(options.file).stem}_fit")
    ours = (folder / _MARKER).exists() and (folder / "summary.json").exists()
    if folder.exists() and not (
        folder.is_dir() and (ours or {*folder.iterdir()} <= {folder / _PICTURE})
    ):
        raise InputError(f"{folder} exists and is not an earlier analysis. Choose another with -o.")
    return folder


def deliver(built: Path, folder: Path, lines: Iterable[str]) -> None:
    """Replace an earlier analysis file by file, so that whatever else is in its folder stays."""
    names = sorted(
        path.relative_to(built).as_posix() for path in built.rglob("*") if path.is_file()
    )
    earlier = (
        (folder / _LISTING).read_text("utf-8").split("\n") if (folder / _LISTING).exists() else []
    )
    for name in sorted(names, key=lambda name: name == "index.html"):
        with atomic(folder / name) as scratch:
            scratch.write_bytes((built / name).read_bytes())
    write_text(folder / _LISTING, "\n".join(names))
    for path in list(folder.rglob("*")):
        if path.relative_to(folder).as_posix() in set(earlier) - set(names):
            path.unlink()
    summary = json.loads((built / "summary.json").read_text(encoding="utf-8"))
    print("", summary["verdict"], "", summary["text"], *lines, sep="\n")
    print(f"The full analysis is in {folder / 'index.html'}")


def show_reading(roles: Sequence[Mapping[str, str]], notes: Sequence[str]) -> None:
    print_table(roles)
    sys.stdout.flush()
    tell(notes)


def show_check(
    options: Namespace, rows: Sequence[Mapping[str, Any]], points: Any, labels: tuple[str, str]
) -> None:
    """The `rows` that sum the data up, and a picture of the `points`."""
    from compcore.plots.readings import draw_reading

    print()
    print_table(rows)
    try:
        path = output_folder(options) / _PICTURE
        draw_reading(points, labels, path)
    except (InputError, OSError) as error:
        tell([f"The data are not drawn: {error}"])
    else:
        print(f"The data, as they were read, are drawn in {path}")


def tell(notes: Sequence[str]) -> None:
    for note in notes:
        print(f"compcore: note: {note}", file=sys.stderr, flush=True)


def print_table(rows: Sequence[Mapping[str, Any]]) -> None:
    print(aligned(rows))


def bound_pair(name: str, text: str) -> list[float | None]:
    ends = [to_float(name, end) if end else math.inf for end in text.split(":")]
    return [None if math.isinf(end) else end for end in ends]
