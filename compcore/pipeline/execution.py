"""Doing one job, as a command line describes it."""

import os
import sys
import traceback
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from importlib import import_module
from pathlib import Path

from compcore.pipeline.job import Files
from compcore.pipeline.run import SOURCES, Run
from compcore.support.errors import InputError
from compcore.support.limits import in_a_job

_resume = lru_cache(maxsize=1)(Run.resume)


def arguments(
    run: Run,
    rule: str,
    key: Mapping[str, str],
    inputs: Mapping[str, Iterable[str]],
    outputs: Iterable[str],
) -> list[str]:
    """For `execute`, which also needs threads=N and log=PATH."""
    return [
        f"run={run.folder}",
        f"rule={rule}",
        *(f"key.{name}={value}" for name, value in key.items()),
        *(f"input.{name}={path}" for name, paths in inputs.items() for path in paths),
        *(f"output={path}" for path in outputs),
    ]


def execute(words: Sequence[str]) -> int:
    """Keep to the job's threads, and put any failure into its log. Returns the exit status."""
    given: dict[str, list[str]] = {}
    for name, _, value in (word.partition("=") for word in words):
        given.setdefault(name, []).append(value)
    os.environ["NUMBA_NUM_THREADS"] = given["threads"][0]
    in_a_job.set()
    message = ""
    try:
        with warnings.catch_warnings():  # so that each job shows its own
            _work(given)
    except (InputError, OSError) as error:
        message = f"Error: {given['output'][0]}: {error}\n"
    except Exception:
        message = traceback.format_exc()
    sys.stderr.write(message)
    with suppress(OSError):  # the disk may be full
        Path(given["log"][0]).write_text(message, encoding="utf-8")
    sys.stdout.flush()
    sys.stderr.flush()
    return 1 if message else 0


def _work(given: Mapping[str, list[str]]) -> None:
    def section(prefix: str) -> dict[str, list[str]]:
        return {n.removeprefix(prefix): v for n, v in given.items() if n.startswith(prefix)}

    key = {name: value for name, (value,) in section("key.").items()}
    inputs = {name: list(map(Path, paths)) for name, paths in section("input.").items()}
    run = _resume(Path(given["run"][0]))
    job = run.job(given["rule"][0], key)
    declared = []
    for kind, names in ("models", job.models), ("data", job.data):
        if len(inputs.get(kind, ())) != len(names):
            raise InputError(f"the rule needs an input named {kind}, for {', '.join(names)}.")
        declared.append(dict(zip(names, inputs.get(kind, ()), strict=True)))
    files = Files(key, declared[0], declared[1], inputs, list(map(Path, given["output"])))

    sources = [path for kind in SOURCES for path in inputs.get(kind, ())]
    run.verify(job, sources)
    import_module(job.task).run(job.entry, files)
    run.verify(job, sources)
