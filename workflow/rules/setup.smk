# The configuration, and the run that it is fixed in.
import atexit
import os
import shutil
import socket
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from snakemake.common.configfile import load_configfile
from snakemake.exceptions import WorkflowError
from snakemake.utils import update_config

from compcore.models.lookup import OWN_FOLDER
from compcore.pipeline import client
from compcore.pipeline.project import CONFIG_FILE, Project
from compcore.pipeline.run import Run
from compcore.support.documents import read_yaml, reread
from compcore.support.errors import InputError


@contextmanager
def as_workflow_error():
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None


def read_config():
    """A host's configuration, then config.yaml, then the command line's; none as YAML 1.1."""
    files = [*workflow.configfiles, *workflow.overwrite_configfiles]
    merged, overrides = {}, workflow.config_settings.overwrite_config
    update_config(merged, reread(config, files))
    if CONFIG_FILE.exists() and not workflow.modifier.skip_configfile:
        own = read_yaml(CONFIG_FILE) or {}
        if not isinstance(own, dict):
            raise InputError(f"{CONFIG_FILE}: expected sections such as `sweeps:`.")
        # These two belong to Snakemake: its templates, and the settings of the user's own rules.
        if "__use_yte__" in own:
            own = load_configfile(CONFIG_FILE)
        elif "custom" in own:
            own["custom"] = load_configfile(CONFIG_FILE)["custom"]
        if overrides and workflow.config_settings.replace_workflow_config:
            merged, own = {}, {}
        update_config(merged, own)
        update_config(merged, reread(overrides, files))
        update_config(config, own)
        update_config(config, overrides)
    return merged


def declared(path):
    """For `input:`. Under a module's prefix, a file that lies only outside it is taken there."""
    moved = workflow.modifier.modify_path(str(path), "input")
    return (
        os.path.abspath(path) if os.path.isfile(path) and not os.path.isfile(moved) else str(path)
    )


def start_run():
    """Each job on a cluster reads this file again, and must find what the run began with."""
    variable = f"COMPCORE_RUN_{sum(name.startswith('COMPCORE_RUN_') for name in workflow.envvars)}"
    if not workflow.is_main_process and os.path.isdir(os.environ.get(variable, "")):
        run = Run.resume(Path(os.environ[variable]))
    else:
        with as_workflow_error():
            models = Path(workflow.modifier.modify_path(str(OWN_FOLDER), "input"))
            run = Run.begin(Project(read_config(), models), Path(".snakemake", "compcore"))
        if not getattr(workflow.remote_execution_settings, "immediate_submit", False):
            atexit.register(run.end)
    os.environ[variable] = str(run.folder)
    workflow.register_envvars(variable)
    return run


def records_began():
    """A file as old as Snakemake's records. Results that are older have none, and are redone."""
    stamp = Path(".snakemake", "records-began")
    if not stamp.exists():
        stamp.touch()
    return declared(stamp)


def stop_idle_wakeups(log, others=workflow._onstart):
    """Snakemake's limit on submissions wakes it once a second for every job that has ever ended.

    Jobs on this machine never reach the usual limit, of 100 a second.
    """
    limiter = workflow.scheduler.job_rate_limiter
    if workflow.local_exec and limiter and limiter.max_jobs >= 100 * limiter.timespan:
        workflow.scheduler.job_rate_limiter = None
    others(log)


workflow.onstart(stop_idle_wakeups)


def client_command():
    """Local jobs share warm workers. One with software of its own has a process of its own."""
    deployed = getattr(workflow.deployment_settings, "deployment_method", None)
    workers = "-"
    if workflow.is_main_process and not deployed and hasattr(socket, "AF_UNIX"):
        workers = tempfile.mkdtemp(prefix="compcore-")
        atexit.register(shutil.rmtree, workers, ignore_errors=True)
    python = "python" if deployed else sys.executable
    return [python, "-PS", client.__file__, workers, str(os.getpid())]
