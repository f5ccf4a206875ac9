"""`compcore feeding`."""

import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Any

from compcore.cli.analyses import (
    add_reading,
    deliver,
    entry_of,
    output_folder,
    show_check,
    show_reading,
    tell,
)
from compcore.fitting.inference.noise import noise_name
from compcore.fitting.trials.entry import DURATION, FeedingEntry
from compcore.fitting.trials.responses import NOISES, RESPONSES


def add_commands(commands: Any) -> None:
    feeding = commands.add_parser("feeding", help="fit functional responses to feeding trials")
    add_reading(feeding, "offered, eaten, left, group, predators, duration, error, sd or trials")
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


def _feeding(options: Namespace) -> None:
    from compcore.tables.trials import describe, trials_in

    entry = entry_of(
        FeedingEntry, options, noise=options.noise and noise_name(options.noise, NOISES)
    )
    folder = Path() if options.check else output_folder(options)
    reading = trials_in(entry.file, **entry.reading)
    show_reading(reading.roles, reading.notes)
    if options.check:
        trials = reading.frame
        kinds = trials["predators"].map("Predators: {:g}".format) if "predators" in trials else ""
        points = trials.assign(
            panel=trials["group"], kind=kinds, x=trials["offered"], y=trials["eaten"]
        )
        show_check(options, describe(trials), points, ("Prey offered", "Prey eaten"))
        return
    from compcore.fitting.trials.analysis import analyse_trials
    from compcore.reports.pages.feeding import write_feeding_page

    analysis = analyse_trials(entry, entry.file, reading)
    tell(analysis["notes"][len(reading.notes) :])
    lines = []
    for name, group in analysis["groups"].items():
        for fit in (*group["fits"], *group["plain_fits"]):
            values = " ".join(f"{key}={value:.4g}" for key, value in fit["parameters"].items())
            lines.append(
                f"{name} {fit['response']}: AICc {fit['aicc']:.2f}, {values} ({fit['noise']})"
            )
    with tempfile.TemporaryDirectory() as scratch:
        write_feeding_page(analysis, Path(scratch))
        deliver(Path(scratch), folder, lines)
