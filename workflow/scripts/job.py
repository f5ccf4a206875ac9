"""What every script does before and after its work."""

import os
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from compcore.errors import InputError


@contextmanager
def running(snakemake: Any) -> Iterator[None]:
    """Keep to the rule's threads, and put any failure into the rule's log."""
    os.environ["NUMBA_NUM_THREADS"] = str(snakemake.threads)
    log = Path(snakemake.log[0])
    log.write_text("")
    try:
        yield
    except (InputError, OSError) as error:
        message = f"Error: {snakemake.output[0]}: {error}\n"
        sys.stderr.write(message)
        log.write_text(message, encoding="utf-8")
        sys.exit(1)
    except Exception:
        log.write_text(traceback.format_exc(), encoding="utf-8")
        raise


def by_name(paths: Iterable[str]) -> dict[str, str]:
    return {Path(path).stem: str(path) for path in paths}
