"""`compcore fit` and `compcore feeding`."""

import json
import math
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from compcore.cli.options import count, pairs, to_float
from compcore.fitting.counts.entry import (
    DRAWS,
    INITIAL,
    INITIALS,
    SEED,
    STARTS,
    TIME_LIMIT,
    VARIANCES,
    FitEntry,
)
from compcore.fitting.inference.noise import noise_name
from compcore.fitting.trials.entry import DURATION, FeedingEntry
from compcore.fitting.trials.responses import NOISES, RESPONSES
from compcore.support.entries import Kind, validated
from compcore.support.errors import InputError
from compcore.support.files import atomic, write_text

_MARKER = "analysis.json"
_LISTING = ".files"  # of those that an analysis wrote, which the next one removes


def add_commands(commands: Any) -> None:
    fit = commands.add_parser("fit", help="fit competition models to counts over time")
    _add_reading(fit, "time, series, species, abundance, treatment, partner, effort or dilution")
    fit.add_argument(
        "--species", nargs="+", metavar="NAME", help="species 1 and 2, or more to pair"
    )
    fit.add_argument("--date-format", help="such as %%d/%%m/%%Y")
    fit.add_argument("--scale", help="of the abundances: linear, log10, log2 or ln")
    fit.add_argument(
        "--detection-limit", type=float, metavar="X", help="below it, counts are censored"
    )
    fit.add_argument(
        "--well", action="append", metavar="A1:H4=SPECIES", help="what wells hold, or blank"
    )
    fit.add_argument("--added", action="append", metavar="SPECIES=TIME", help="when it was put in")
    fit.add_argument("--transfer-every", type=float, metavar="TIME", help="of serial transfers")
    fit.add_argument("--transfer-at", type=float, nargs="+", metavar="TIME", help="or their times")
    fit.add_argument(
        "--dilution", type=_fold, metavar="FOLD", help="at each transfer, as 20 or 1:20"
    )
    fit.add_argument(
        "--lag", action="store_true", default=None, help="estimate a lag for each species"
    )
    fit.add_argument(
        "--differ",
        nargs="+",
        action="extend",
        metavar="NAME",
        help="parameters that differ between treatments, or all",
    )
    fit.add_argument(
        "--variance", choices=VARIANCES, help="of the species' noise (default: shared)"
    )
    fit.add_argument(
        "--model",
        dest="models",
        action="append",
        help="a name or a file; repeat to compare (default: "
        f"{', '.join(FitEntry.model_fields['models'].default)})",
    )
    fit.add_argument(
        "--noise",
        action="append",
        help="normal and lognormal (the default), poisson, negative_binomial; repeat to compare",
    )
    fit.add_argument("--fix", action="append", metavar="NAME=VALUE", help="hold a parameter")
    fit.add_argument(
        "--bound", action="append", metavar="NAME=LOW:HIGH", help="either end may be left out"
    )
    fit.add_argument(
        "--initial", choices=INITIALS, help=f"starting abundances (default: {INITIAL})"
    )
    fit.add_argument("--offset", type=float, help="log-normal noise compares log(x + OFFSET)")
    fit.add_argument(
        "--starts", type=count, help=f"starting points of each search (default: {STARTS})"
    )
    fit.add_argument("--draws", type=count, help=f"bootstrap draws (default: {DRAWS})")
    fit.add_argument("--seed", type=count, help=f"(default: {SEED})")
    fit.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"of each stage (default: {TIME_LIMIT:g})",
    )
    fit.set_defaults(run=_fit)
    feeding = commands.add_parser("feeding", help="fit functional responses to feeding trials")
    _add_reading(feeding, "offered, eaten, left, group, predators, duration, error, sd or trials")
    feeding.add_argument(
        "--response",
        dest="responses",
        action="append",
        help=f"{', '.join(RESPONSES)} (default: all that apply)",
    )
    feeding.add_argument("--duration", type=float, help=f"of a trial (default: {DURATION:g})")
    feeding.add_argument("--depletion", action="store_true", help="eaten prey were not replaced")
    feeding.add_argument("--replaced", action="store_true", help="eaten prey were replaced")
    feeding.add_argument("--noise", help=f"{', '.join(NOISES)} (default: what the trials call for)")
    feeding.set_defaults(run=_feeding)


def _add_reading(parser: ArgumentParser, roles: str) -> None:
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
    parser.add_argument("--check", action="store_true", help="print the reading, and fit nothing")
    parser.add_argument("--ignore", action="append", metavar="COLUMN", help="leave it out")
    parser.add_argument("--missing", action="append", metavar="CELL", help="marks a missing value")
    parser.add_argument("--sheet", help="of a workbook")
    parser.add_argument(
        "--decimal", choices=(".", ","), help="the decimal mark, if it is ambiguous"
    )


def _entry(kind: type[Kind], options: Namespace, **more: Any) -> Kind:
    """The options as an entry of the configuration."""
    columns = {
        role: names[0] if len(names) == 1 else names
        for role, names in pairs(options.column).items()
    }
    given = vars(options) | {"columns": columns, "where": pairs(options.where)} | more
    return validated(kind, {k: given[k] for k in kind.model_fields if given.get(k) is not None})


def _output(options: Namespace) -> Path:
    folder: Path = options.output or Path(f"{Path(options.file).stem}_fit")
    ours = (folder / _MARKER).exists() and (folder / "summary.json").exists()
    if folder.exists() and not (folder.is_dir() and (ours or not any(folder.iterdir()))):
        raise InputError(f"{folder} exists and is not an earlier analysis. Choose another with -o.")
    return folder


def _deliver(built: Path, folder: Path, lines: Iterable[str]) -> None:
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
    print(
        json.loads((built / "summary.json").read_text(encoding="utf-8"))["text"], *lines, sep="\n"
    )
    print(f"The full analysis is in {folder / 'index.html'}")


def _tell(notes: Sequence[str]) -> None:
    for note in notes:
        print(f"compcore: note: {note}", file=sys.stderr, flush=True)


def _print_table(rows: Sequence[Mapping[str, Any]]) -> None:
    lines = [list(rows[0]), *([str(cell) for cell in row.values()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def _fit_entry(options: Namespace) -> FitEntry:
    def numbers(assignments: Sequence[str] | None) -> dict[str, float]:
        return {name: to_float(name, texts[-1]) for name, texts in pairs(assignments).items()}

    transfers = {
        "dilution": options.dilution,
        "every": options.transfer_every,
        "at": options.transfer_at,
    }
    return _entry(
        FitEntry,
        options,
        fixed=numbers(options.fix),
        bounds={name: _bounds(name, texts[-1]) for name, texts in pairs(options.bound).items()},
        noise=options.noise and [noise_name(name) for name in options.noise],
        added=numbers(options.added),
        wells={place: texts[-1] for place, texts in pairs(options.well).items()},
        transfers={key: value for key, value in transfers.items() if value is not None} or None,
    )


def _fit(options: Namespace) -> None:
    from compcore.fitting.counts.reading import describe, experiments, read_counts

    entry = _fit_entry(options)
    folder = Path() if options.check else _output(options)
    reading = read_counts(entry, entry.file)
    parts, notes = experiments(entry, entry.file, reading)
    _tell([*notes, *dict.fromkeys(note for data in parts for note in data.notes)])
    if options.check:
        for data in parts:
            unit = f"; time in {reading.time_unit}" * bool(reading.time_unit)
            print(
                f"Species: {', '.join(data.species)}; {len(data.values)} counts in "
                f"{len(data.series)} series{unit}"
            )
            _print_table(describe(data))
        return
    from compcore.fitting.counts.analysis import analyse_counts
    from compcore.reports.pages.fits import read_analysis, write_fit_page

    with tempfile.TemporaryDirectory() as scratch:
        stored, page = Path(scratch, "data"), Path(scratch, "page")
        analyse_counts(entry, entry.file, {name: name for name in entry.models}, stored, reading)
        write_fit_page(stored, page)
        places = read_analysis(stored).get("pairs", [""])
        lines = (line for p in places for line in _fit_lines(read_analysis(stored / p), bool(p)))
        _deliver(page, folder, lines)


def _fit_lines(analysis: Mapping[str, Any], titled: bool) -> Iterator[str]:
    if titled:
        yield f"{analysis['title']}:"
    for noise, rows in analysis["fits"].items():
        for row in rows:
            shown = (p for p in row["parameters"] if p["role"] != "not determined")
            values = " ".join(f"{p['name']}={p['value']:.5g}" for p in shown)
            scores = f"AICc {row['aicc']:.2f}, RSS {row['rss']:.7g}"
            yield " ".join([f"{noise} {row['model']}: {scores}, {values}", *row["notes"]])


def _feeding(options: Namespace) -> None:
    from compcore.tables.trials import describe, trials_in

    entry = _entry(FeedingEntry, options, noise=options.noise and noise_name(options.noise, NOISES))
    folder = Path() if options.check else _output(options)
    reading = trials_in(entry.file, **entry.reading)
    _tell(reading.notes)
    if options.check:
        _print_table(describe(reading.frame))
        return
    from compcore.fitting.trials.analysis import analyse_trials
    from compcore.reports.pages.feeding import write_feeding_page

    analysis = analyse_trials(entry, entry.file, reading)
    _tell(analysis["notes"][len(reading.notes) :])
    lines = []
    for name, group in analysis["groups"].items():
        for fit in (*group["fits"], *group["plain_fits"]):
            values = " ".join(f"{key}={value:.4g}" for key, value in fit["parameters"].items())
            lines.append(
                f"{name} {fit['response']}: AICc {fit['aicc']:.2f}, {values} ({fit['noise']})"
            )
    with tempfile.TemporaryDirectory() as scratch:
        write_feeding_page(analysis, Path(scratch))
        _deliver(Path(scratch), folder, lines)


def _fold(text: str) -> float:
    """20, 1:20 and 0.05 are one dilution."""
    value = float(text.removeprefix("1:").removeprefix("1/"))
    return 1 / value if 0 < value < 1 else value


def _bounds(name: str, text: str) -> list[float | None]:
    ends = [to_float(name, end) if end else math.inf for end in text.split(":")]
    return [None if math.isinf(end) else end for end in ends]
