"""`compcore fit` and `compcore feeding`."""

import json
import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from compcore.cli.options import count, model_path, pairs, to_float
from compcore.errors import InputError
from compcore.files import atomic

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
        help="a name or a file; repeat to compare (default: classical, holling2, holling4)",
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
        "--initial", choices=("free", "observed"), help="starting abundances (default: free)"
    )
    fit.add_argument("--offset", type=float, help="log-normal noise compares log(x + OFFSET)")
    fit.add_argument("--starts", type=count, help="starting points of each search (default: 12)")
    fit.add_argument("--draws", type=count, help="bootstrap draws (default: 1000)")
    fit.add_argument("--seed", type=count, help="(default: 0)")
    fit.set_defaults(run=_fit)
    feeding = commands.add_parser("feeding", help="fit functional responses to feeding trials")
    _add_reading(feeding, "offered, eaten or group")
    feeding.add_argument(
        "--response",
        dest="responses",
        action="append",
        help="holling2, holling3, rogers, monod_haldane or group_defence (default: all)",
    )
    feeding.add_argument("--duration", type=float, help="of a trial (default: 1)")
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


def _entry(options: Namespace) -> dict[str, Any]:
    """The options as an entry of the configuration."""
    columns = {
        role: names[0] if len(names) == 1 else names
        for role, names in pairs(options.column).items()
    }
    entry = {key: value for key, value in vars(options).items() if value is not None}
    return entry | {"columns": columns, "where": pairs(options.where)}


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
    from compcore.fitting.analysis import analyse_counts
    from compcore.fitting.settings import models_of
    from compcore.pages.fits import write_fit_page

    entry, folder = _entry(options), _output(options)
    entry["fixed"] = {name: to_float(name, texts[-1]) for name, texts in pairs(options.fix).items()}
    entry["bounds"] = {
        name: [to_float(name, end) if end else None for end in texts[-1].split(":")]
        for name, texts in pairs(options.bound).items()
    }
    with tempfile.TemporaryDirectory() as scratch:
        data, page = Path(scratch, "data"), Path(scratch, "page")
        analyse_counts(entry, {name: model_path(name) for name in models_of(entry)}, data)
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
    from compcore.fitting.feeding_analysis import analyse_trials
    from compcore.pages.feeding import write_feeding_page

    folder, analysis = _output(options), analyse_trials(_entry(options))
    for name, group in analysis["groups"].items():
        for fit in group["fits"]:
            values = " ".join(f"{key}={value:.4g}" for key, value in fit["parameters"].items())
            print(f"{name} {fit['response']}: AICc {fit['aicc']:.2f}, {values}")
    with tempfile.TemporaryDirectory() as scratch:
        write_feeding_page(analysis, Path(scratch))
        _deliver(Path(scratch), folder)
