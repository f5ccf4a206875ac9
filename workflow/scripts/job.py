"""What every script does before and after its work."""

import gc
import os
import signal
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from compcore.errors import InputError

# Importing the scientific stack makes millions of objects and no garbage. Collecting among them,
# and tearing them down at exit, would take a third of a small job's time.
gc.set_threshold(200_000)


@contextmanager
def running(snakemake: Any) -> Iterator[None]:
    """Keep to the rule's threads, put any failure into the rule's log, and end the process."""
    os.environ["NUMBA_NUM_THREADS"] = str(snakemake.threads)
    # Snakemake's SIGTERM and Slurm's should unwind, so that scratch files are removed.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    message = ""
    try:
        yield
    except (InputError, OSError) as error:
        message = f"Error: {snakemake.output[0]}: {error}\n"
    except Exception:
        message = traceback.format_exc()
    sys.stderr.write(message)
    with suppress(OSError):  # the disk may be full
        Path(snakemake.log[0]).write_text(message, encoding="utf-8")
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(1 if message else 0)


def by_name(paths: Iterable[str]) -> dict[str, str]:
    return {Path(path).stem: str(path) for path in paths}
