"""One run of the workflow, fixed at its start.

A job on a cluster may start hours later. It takes its entry from the run's copy of the project,
and refuses a model, a data file or code that is no longer what the run saw. So the fingerprint
on record for a result is always that of what made it.
"""

import pickle
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from compcore.pipeline.job import Job
from compcore.pipeline.planning import plan_job
from compcore.pipeline.project import Project
from compcore.support.errors import InputError
from compcore.support.files import PathLike
from compcore.support.fingerprints import digest, file_digest, files_digest, fingerprint

SOURCES = ("models", "data", "references")  # the inputs that no rule of ours makes

_PROJECT = "project.pickle"
_ABANDONED_SECONDS = 60 * 86400


class Run:
    def __init__(self, project: Project, folder: Path) -> None:
        self.project, self.folder = project, folder
        self._jobs: dict[tuple[object, ...], Job] = {}
        self._pins: dict[str, str] = {}

    @classmethod
    def begin(cls, project: Project, parent: Path) -> "Run":
        parent.mkdir(parents=True, exist_ok=True)
        for old in parent.iterdir():
            with suppress(OSError):
                if time.time() - old.stat().st_mtime > _ABANDONED_SECONDS:
                    shutil.rmtree(old)
        folder = Path(tempfile.mkdtemp(dir=parent)).resolve()
        (folder / _PROJECT).write_bytes(pickle.dumps(project))
        return cls(project, folder)

    @classmethod
    def resume(cls, folder: Path) -> "Run":
        return cls(pickle.loads((folder / _PROJECT).read_bytes()), folder)

    def end(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def job(self, rule: str, key: Mapping[str, str]) -> Job:
        # The shards of a sweep are one job to plan, however many there are.
        known = (rule, *(value for name, value in sorted(key.items()) if name != "shard"))
        if known not in self._jobs:
            self._jobs[known] = plan_job(self.project, rule, key)
        return self._jobs[known]

    def fingerprint(self, job: Job, sources: Iterable[PathLike]) -> str:
        """Of the entry, the code, and the content of the job's models and data."""
        contents = [self._pin(name, now) for name, now in _contents(job, sources).items()]
        return fingerprint(job.entry, contents)

    def verify(self, job: Job, sources: Iterable[PathLike]) -> None:
        for name, now in _contents(job, sources).items():
            if self._pin_file(name).exists() and self._pin(name, now) != now():
                raise InputError(
                    f"{name} has changed since this run began. Run the workflow again."
                )

    def _pin(self, name: str, now: Callable[[], str]) -> str:
        """The digest that was first seen in this run, by any of its processes."""
        if name not in self._pins:
            if not (path := self._pin_file(name)).exists():
                path.write_text(now())
            self._pins[name] = path.read_text()
        return self._pins[name]

    def _pin_file(self, name: str) -> Path:
        return self.folder / digest(name.encode())


def _contents(job: Job, sources: Iterable[PathLike]) -> dict[str, Callable[[], str]]:
    kinds = "".join(f", {module.rpartition('.')[2]}" for module in job.modules)
    return {
        f"compcore's code ({job.rule}{kinds})": lambda: files_digest(job.code()),
        **{str(Path(path)): partial(file_digest, path) for path in sources},
    }
