"""`compcore fit`."""

import tempfile
from argparse import BooleanOptionalAction, Namespace
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from compcore.cli import analyses
from compcore.cli.options import count, pairs, to_float
from compcore.fitting.counts.entry import (
    ALL,
    DRAWS,
    INITIAL,
    INITIALS,
    PROCESSES,
    SEED,
    STARTS,
    TIME_LIMIT,
    UNITS,
    VARIANCES,
    FitEntry,
)
from compcore.fitting.inference.noise import noise_name
from compcore.models.definition import Definition
from compcore.models.lookup import find_model
from compcore.models.reading import read_definition

if TYPE_CHECKING:
    from compcore.fitting.counts.observations import Observations
    from compcore.tables.notes import Reading

_MOST_PANELS = 12
_FULL_TURN = 0.9  # of the counts around their centre, which no competition makes


def add_commands(commands: Any) -> None:
    fit = commands.add_parser(
        "fit", help="fit models of competition or predation to counts over time"
    )
    analyses.add_reading(
        fit, "time, series, species, abundance, treatment, partner, effort, dilution or error"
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
    fit.add_argument(
        "--separate", action="store_true", default=None, help="each species grew by itself"
    )
    fit.add_argument(
        "--weights",
        action=BooleanOptionalAction,
        help="weight means by their errors (default: yes)",
    )
    fit.add_argument(
        "--units",
        choices=UNITS,
        help="(default: the data's, where the model can set its own scale)",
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
        f"{', '.join(FitEntry.model_fields['models'].default)}; or for predator and prey, "
        "lotka_volterra, rosenzweig_macarthur and group_defence)",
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


def _definitions(entry: FitEntry) -> list[Definition]:
    return [read_definition(find_model(name)) for name in entry.models]


def _suited(entry: FitEntry, reading: "Reading") -> tuple[FitEntry, list[str]]:
    """With the models and the noise that the data call for, where the user names none."""
    from compcore.fitting.counts.predation import PREDATION, prey_first
    from compcore.tables.notes import ASSUMED

    changes, notes, frame = {}, [], reading.frame
    plain = not (
        entry.given(["models"]) or entry.fixed or entry.bounds or entry.transfers
    ) and entry.differ in ([], [ALL])
    if plain and prey_first(frame, _FULL_TURN):
        changes["models"] = PREDATION
        notes.append(
            f"{ASSUMED}these are predator and prey, as their names or their cycles suggest. "
            "`--model classical` fits competition."
        )
    plated = any(row["role"] == "dilution" for row in reading.roles) and "effort" in frame
    colonies = frame["abundance"] * frame.get("effort", 1)
    if plated and not entry.given(["noise"]) and (abs(colonies - colonies.round()) < 1e-6).all():
        changes["noise"] = ["negative_binomial"]
        notes.append("The colonies themselves are fitted, so a fuller plate counts for more.")
    return entry.model_copy(update=changes), notes


def _check(options: Namespace, parts: Sequence["Observations"], time_unit: str) -> None:
    import pandas as pd

    from compcore.fitting.counts.reading import describe

    for data in parts:
        print(
            f"Species: {', '.join(data.species)}; {len(data.values)} counts in "
            f"{len(data.series)} series" + f"; time in {time_unit}" * bool(time_unit)
        )
    rows = {row["series"]: row for data in parts for row in describe(data)}
    counts = pd.concat([data.to_frame().astype({"species": str}) for data in parts])
    panels = counts["series"]
    if len(rows) > _MOST_PANELS:  # those with the same species then share one
        panels = counts.groupby("series")["species"].transform(lambda own: ", ".join(own.unique()))
    names = {"series": "line", "species": "kind", "time": "x", "abundance": "y"}
    labels = f"Time ({time_unit})" if time_unit else "Time", "Abundance"
    points = counts.rename(columns=names).assign(panel=panels.to_numpy())
    analyses.show_check(
        options, pd.DataFrame(rows.values()).fillna("").to_dict("records"), points, labels
    )


def _fit(options: Namespace) -> None:
    from compcore.fitting.counts.reading import experiments, read_counts

    entry = _fit_entry(options)
    folder = Path() if options.check else analyses.output_folder(options)
    reading = read_counts(entry, entry.file, _definitions(entry))
    entry, choices = _suited(entry, reading)
    reading, models = reading._replace(notes=[*reading.notes, *choices]), _definitions(entry)
    parts, notes = experiments(entry, reading, models)
    analyses.show_reading(
        reading.roles, [*notes, *dict.fromkeys(n for data in parts for n in data.notes)]
    )
    if len(parts) == 1 and models[0].pool.plain:
        pairs = zip(parts[0].species, models[0].pool.states, strict=False)
        print(
            "In the equations, " + " and ".join(f"{name!r} is {own}" for name, own in pairs) + "."
        )
    if options.check:
        _check(options, parts, reading.time_unit)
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
