"""The entry point: one subcommand for each task, and errors without tracebacks."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from compcore.support.errors import InputError
from compcore.support.files import disable_hdf5_locks
from compcore.tables.questions import Refusal
from compcore.version import __version__


def command_line() -> argparse.ArgumentParser:
    from compcore.cli import exploring, feeding, fitting, generations, inspection, projects

    parser = argparse.ArgumentParser(prog="compcore", description="Analyse models of competition.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for group in (projects, inspection, exploring, fitting, feeding, generations):
        group.add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:  # the process is ours
        _tune_process()
    if isinstance(sys.stdout, io.TextIOWrapper):  # Greek names, on a terminal without them
        sys.stdout.reconfigure(errors="backslashreplace")
    options = command_line().parse_args(arguments)
    try:
        options.run(options)
    except BrokenPipeError:  # whoever reads the output has seen enough
        return 1
    except (InputError, OSError) as error:
        typed = sys.argv[1:] if arguments is None else arguments
        message = error.after(typed) if isinstance(error, Refusal) else error
        print(f"compcore: error: {message}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("compcore: interrupted", file=sys.stderr)
        return 130
    return 0


def _tune_process() -> None:
    disable_hdf5_locks()
    # Imports and drawing make millions of lasting objects, which each collection would visit.
    gc.set_threshold(1_000_000, 50, 50)
    atexit.register(gc.freeze)
    # The matrices here are small, so its threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
