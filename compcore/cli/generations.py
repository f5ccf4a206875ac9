"""`compcore generations`."""

import tempfile
from argparse import BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any

from compcore.cli import analyses
from compcore.cli.options import count, pairs
from compcore.fitting.counts.entry import DRAWS, SEED
from compcore.fitting.generations.entry import GenerationsEntry
from compcore.fitting.generations.forms import FORMS
from compcore.fitting.inference.noise import noise_name


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("generations", help="fit seeds or offspring against neighbours")
    analyses.add_reading(
        parser, "focal, offspring, parents, treatment, neighbours, neighbour, count or individual"
    )
    parser.add_argument("--focal", metavar="NAME", help="the species of a file that names none")
    parser.add_argument("--rates", metavar="FILE", help="a table of germination and seed survival")
    parser.add_argument(
        "--form", dest="forms", action="append", help=f"{', '.join(FORMS)} (default: all)"
    )
    parser.add_argument(
        "--noise",
        help="lognormal, poisson, negative_binomial or normal (default: what the data call for)",
    )
    parser.add_argument("--offset", type=float, help="log-normal noise compares log(x + OFFSET)")
    parser.add_argument(
        "--bound",
        action="append",
        metavar="NAME=LOW:HIGH",
        help="of lambda, alpha, theta or c; alpha=: allows facilitation (default: alpha=0:)",
    )
    parser.add_argument(
        "--dead",
        action=BooleanOptionalAction,
        help="fit a share of plants that died (default: where the zeros call for it)",
    )
    parser.add_argument("--draws", type=count, help=f"bootstrap draws (default: {DRAWS})")
    parser.add_argument("--seed", type=count, help=f"(default: {SEED})")
    parser.set_defaults(run=_generations)


def _generations(options: Namespace) -> None:
    from compcore.tables.generations import describe, generations_in
    from compcore.tables.seed_banks import seed_banks_in

    entry = analyses.entry_of(
        GenerationsEntry,
        options,
        noise=options.noise and noise_name(options.noise),
        bounds={
            name: analyses.bound_pair(name, texts[-1])
            for name, texts in pairs(options.bound).items()
        },
    )
    folder = Path() if options.check else analyses.output_folder(options)
    reading = generations_in(entry.file, **entry.reading)
    analyses.show_reading(reading.roles, reading.notes)
    if options.check:
        if entry.rates:
            groups = (sorted(set(reading.frame[name])) for name in ("focal", "treatment"))
            analyses.tell(seed_banks_in(entry.rates, *groups).notes)
        labels = "Neighbours, all together", "Offspring of one parent"
        analyses.show_check(options, describe(reading.frame), _points(reading.frame), labels)
        return
    from compcore.fitting.generations.analysis import analyse_generations
    from compcore.reports.pages.generations import verdict_lines, write_generations_page

    analysis = analyse_generations(entry, {name: name for name in entry.files}, reading)
    analyses.tell(analysis["notes"][len(reading.notes) :])
    with tempfile.TemporaryDirectory() as scratch:
        write_generations_page(analysis, Path(scratch))
        analyses.deliver(Path(scratch), folder, verdict_lines(analysis))


def _points(frame: Any) -> Any:
    """Each row goes by its commonest neighbour."""
    neighbours = frame.iloc[:, 4:]
    commonest = neighbours.idxmax(axis=1).where(neighbours.any(axis=1), "no neighbour")
    panels = (frame["focal"] + ", " + frame["treatment"]).str.removesuffix(", ")
    each = frame["offspring"] / frame["parents"]
    return frame[[]].assign(panel=panels, kind=commonest, x=neighbours.sum(axis=1), y=each)
