"""`compcore fit` and `compcore feeding`."""

import json
import math
import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from compcore.cli.options import count, pairs, to_float
from compcore.fitting.counts.entry import DRAWS, INITIAL, INITIALS, SEED, STARTS, FitEntry
from compcore.fitting.inference.noise import noise_name
from compcore.fitting.trials.entry import DURATION, FeedingEntry
from compcore.support.entries import Kind, validated
from compcore.support.errors import InputError
from compcore.support.files import atomic

_MARKER = "analysis.json"


def add_commands(commands: Any) -> None:
    fit = commands.add_parser("fit", help="fit competition models to counts over time")
    _add_reading(fit, "time, series, species or abundance")
    fit.add_argument("--species", nargs="+", metavar="NAME", help="species 1 and species 2")
    fit.add_argument("--date-format", help="such as %%d/%%m/%%Y")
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
    fit.set_defaults(run=_fit)
    feeding = commands.add_parser("feeding", help="fit functional responses to feeding trials")
    _add_reading(feeding, "offered, eaten or group")
    feeding.add_argument(
        "--response",
        dest="responses",
        action="append",
        help="holling2, holling3, rogers, monod_haldane or group_defence (default: all)",
    )
    feeding.add_argument("--duration", type=float, help=f"of a trial (default: {DURATION:g})")
    feeding.add_argument("--depletion", action="store_true", help="eaten prey were not replaced")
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


def _deliver(built: Path, folder: Path) -> None:
    """Replace an earlier analysis file by file, so that whatever else is in its folder stays."""
    for path in sorted(built.rglob("*"), key=lambda path: path.name == "index.html"):
        if path.is_file():
            with atomic(folder / path.relative_to(built)) as scratch:
                scratch.write_bytes(path.read_bytes())
    print(json.loads((built / "summary.json").read_text(encoding="utf-8"))["text"])
    print(f"The full analysis is in {folder / 'index.html'}")


def _fit(options: Namespace) -> None:
    from compcore.fitting.counts.analysis import analyse_counts
    from compcore.reports.pages.fits import write_fit_page

    fixed = {name: to_float(name, texts[-1]) for name, texts in pairs(options.fix).items()}
    bounds = {name: _bounds(name, texts[-1]) for name, texts in pairs(options.bound).items()}
    noise = options.noise and [noise_name(name) for name in options.noise]
    entry = _entry(FitEntry, options, fixed=fixed, bounds=bounds, noise=noise)
    folder = _output(options)
    with tempfile.TemporaryDirectory() as scratch:
        data, page = Path(scratch, "data"), Path(scratch, "page")
        analyse_counts(entry, entry.file, {name: name for name in entry.models}, data)
        write_fit_page(data, page)
        for noise, rows in json.loads((data / _MARKER).read_text(encoding="utf-8"))["fits"].items():
            for row in rows:
                values = " ".join(
                    f"{p['name']}={p['value']:.5g}"
                    for p in row["parameters"]
                    if p["role"] != "not determined"
                )
                scores = f"AICc {row['aicc']:.2f}, RSS {row['rss']:.7g}"
                print(f"{noise} {row['model']}: {scores}, {values}", *row["notes"])
        _deliver(page, folder)


def _feeding(options: Namespace) -> None:
    from compcore.fitting.trials.analysis import analyse_trials
    from compcore.reports.pages.feeding import write_feeding_page

    folder, analysis = _output(options), analyse_trials(_entry(FeedingEntry, options), options.file)
    for name, group in analysis["groups"].items():
        for fit in group["fits"]:
            values = " ".join(f"{key}={value:.4g}" for key, value in fit["parameters"].items())
            print(f"{name} {fit['response']}: AICc {fit['aicc']:.2f}, {values}")
    with tempfile.TemporaryDirectory() as scratch:
        write_feeding_page(analysis, Path(scratch))
        _deliver(Path(scratch), folder)


def _bounds(name: str, text: str) -> list[float | None]:
    ends = [to_float(name, end) if end else math.inf for end in text.split(":")]
    return [None if math.isinf(end) else end for end in ends]
