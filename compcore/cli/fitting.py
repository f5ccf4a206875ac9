"""`compcore fit`."""

import tempfile
from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from compcore.cli import analyses
from compcore.cli.options import count, pairs, to_float
from compcore.fitting.counts.entry import (
    DRAWS,
    INITIAL,
    INITIALS,
    PROCESSES,
    SEED,
    STARTS,
    TIME_LIMIT,
    VARIANCES,
    FitEntry,
)
from compcore.fitting.inference.noise import noise_name
from compcore.models.lookup import find_model
from compcore.models.reading import read_definition


def add_commands(commands: Any) -> None:
    fit = commands.add_parser("fit", help="fit competition models to counts over time")
    analyses.add_reading(
        fit, "time, series, species, abundance, treatment, partner, effort or dilution"
    )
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
        "--generation", type=float, metavar="TIME", help="one step of a discrete model"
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
    fit.add_argument(
        "--process",
        action="append",
        choices=PROCESSES,
        help="chance in the populations themselves; repeat to compare (default: all three)",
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


def _fit_entry(options: Namespace) -> FitEntry:
    def numbers(assignments: Sequence[str] | None) -> dict[str, float]:
        return {name: to_float(name, texts[-1]) for name, texts in pairs(assignments).items()}

    transfers = {
        "dilution": options.dilution,
        "every": options.transfer_every,
        "at": options.transfer_at,
    }
    return analyses.entry_of(
        FitEntry,
        options,
        fixed=numbers(options.fix),
        bounds={
            name: analyses.bound_pair(name, texts[-1])
            for name, texts in pairs(options.bound).items()
        },
        noise=options.noise and [noise_name(name) for name in options.noise],
        added=numbers(options.added),
        wells={place: texts[-1] for place, texts in pairs(options.well).items()},
        transfers={key: value for key, value in transfers.items() if value is not None} or None,
    )


def _fit(options: Namespace) -> None:
    from compcore.fitting.counts.entry import roster_for
    from compcore.fitting.counts.reading import describe, experiments, read_counts

    entry = _fit_entry(options)
    folder = Path() if options.check else analyses.output_folder(options)
    reading = read_counts(entry, entry.file)
    pool = roster_for([read_definition(find_model(name)) for name in entry.models])
    parts, notes = experiments(entry, entry.file, reading, pool)
    analyses.tell([*notes, *dict.fromkeys(note for data in parts for note in data.notes)])
    if options.check:
        for data in parts:
            unit = f"; time in {reading.time_unit}" * bool(reading.time_unit)
            print(
                f"Species: {', '.join(data.species)}; {len(data.values)} counts in "
                f"{len(data.series)} series{unit}"
            )
            analyses.print_table(describe(data))
        return
    from compcore.fitting.counts.analysis import analyse_counts
    from compcore.reports.pages.fits import read_analysis, write_fit_page

    with tempfile.TemporaryDirectory() as scratch:
        stored, page = Path(scratch, "data"), Path(scratch, "page")
        analyse_counts(entry, entry.file, {name: name for name in entry.models}, stored, reading)
        write_fit_page(stored, page)
        places = read_analysis(stored).get("pairs", [""])
        lines = (line for p in places for line in _fit_lines(read_analysis(stored / p), bool(p)))
        analyses.deliver(page, folder, lines)


def _fit_lines(analysis: Mapping[str, Any], titled: bool) -> Iterator[str]:
    if titled:
        yield f"{analysis['title']}:"
    for noise, rows in (analysis["fits"] | analysis["process_fits"]).items():
        for row in rows:
            shown = (p for p in row["parameters"] if p["role"] != "not determined")
            values = " ".join(f"{p['name']}={p['value']:.5g}" for p in shown)
            scores = f"AICc {row['aicc']:.2f}, RSS {row['rss']:.7g}"
            yield " ".join([f"{noise} {row['model']}: {scores}, {values}", *row["notes"]])


def _fold(text: str) -> float:
    """20, 1:20 and 0.05 are one dilution."""
    value = float(text.removeprefix("1:").removeprefix("1/"))
    return 1 / value if 0 < value < 1 else value
