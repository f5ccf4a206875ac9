import math
import re
from contextlib import contextmanager
from pathlib import Path

from snakemake.exceptions import WorkflowError

from compcore.documents import read_yaml
from compcore.errors import InputError
from compcore.figures.kinds import ENGINE, KINDS, data_groups
from compcore.fitting.settings import DEFAULT_NOISES, models_of
from compcore.project import NAME, Project, source_files

CONFIG_FILE = Path("config", "config.yaml")
CONDA = "../../envs/environment.yaml"
FITTING = (*ENGINE, "tables", "fitting")
DRAWING = ("plots", "figures/drawing.py", "figures/render.py")
CORES = workflow.resource_settings.cores or 2  # `--report` and `--unlock` are given none
TARGETS = []
PAGES = []  # folders with an index.html and a summary.json, which the gallery links to


def schema_path(name):
    return workflow.source_path(f"../schemas/{name}.schema.yaml")


@contextmanager
def as_workflow_error():
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None


if CONFIG_FILE.exists():
    with as_workflow_error():
        # Snakemake's own reader would let a duplicate key pass.
        read_yaml(CONFIG_FILE)

    configfile: CONFIG_FILE


with as_workflow_error():
    PROJECT = Project(config, schema_path)


wildcard_constraints:
    model=NAME,
    source=NAME,
    figure=NAME,
    sweep=NAME,
    name=NAME,


def growing(amount):
    """A resource: a number or a function of the wildcards, doubled at each retry."""

    def resource(wildcards, attempt):
        return math.ceil(amount(wildcards) if callable(amount) else amount) * 2 ** (attempt - 1)

    return resource


def fit_threads():
    """Half of the cores, since a fit compiles and profiles on one thread before it resamples."""
    return max(1, min(8, CORES // 2))


def sweep_of(wildcards):
    return PROJECT.sweeps[wildcards.sweep]


def sweep_inputs(wildcards):
    return model_inputs(sweep_of(wildcards)["model"])


def shard_memory(wildcards):
    plan = PROJECT.plans[wildcards.sweep]
    return 600 + plan.memory * plan.shard_cells / 1e6


def shard_minutes(wildcards):
    plan = PROJECT.plans[wildcards.sweep]
    return 5 + 3 * plan.seconds * plan.shard_cells / 60


def pass_minutes(wildcards):
    """For reading and writing a whole cube, at a cautious 20 MB a second."""
    plan = PROJECT.plans[wildcards.sweep]
    return 5 + plan.memory * plan.partition.cells / 3 / 20e6 / 60


def swept_part(wildcards):
    return {key: v for key, v in sweep_of(wildcards).items() if key not in ("in_all", "slices")}


def shard_files(wildcards):
    count = PROJECT.plans[wildcards.sweep].partition.count
    return [f"results/shards/{wildcards.sweep}/{index}.nc" for index in range(count)]


def sweep_files(name):
    suffixes = ("csv", "pdf", "png") if "slices" in PROJECT.sweeps[name] else ("csv",)
    return [f"results/cubes/{name}.nc", *(f"results/summaries/{name}.{s}" for s in suffixes)]


def sweeps_matching(sharded):
    names = [name for name, plan in PROJECT.plans.items() if (plan.partition.count > 1) == sharded]
    return "|".join(names) or "(?!)"


def basin_points(wildcards):
    axes = PROJECT.basins[wildcards.name]["starts"].values()
    return math.prod(axis["num"] if isinstance(axis, dict) else len(axis) for axis in axes)


def fit_minutes(wildcards):
    entry = PROJECT.fits[wildcards.name]
    size = Path(entry["file"]).stat().st_size
    refits = (
        len(models_of(entry)) * len(entry.get("noise", DEFAULT_NOISES)) * entry.get("draws", 1000)
    )
    return 5 + refits * max(1, size / 4000) / 1000


def compiled(model):
    return f"results/compiled/{model}.json"


def figure_files(source):
    return [
        f"results/figures/{source}/{name}.{suffix}"
        for key, suffixes in (("figures", ("pdf", "png")), ("tables", ("csv", "tex")))
        for name in PROJECT.sources[source].get(key, {})
        for suffix in suffixes
    ]


def figure_of(wildcards):
    return PROJECT.figures[wildcards.source, wildcards.figure]


def panels_of(wildcards):
    return data_groups(figure_of(wildcards))[wildcards.model]


def models_in(panels):
    entries = [entry for panel in panels.values() for entry in (panel, *panel.get("curves", ()))]
    return sorted({entry["model"] for entry in entries if "model" in entry})


def panel_inputs(wildcards):
    panels = panels_of(wildcards)
    kinds = [KINDS[panel["kind"]] for panel in panels.values()]
    modules = [f"figures/panels/{kind.module}.py" for kind in kinds] + ["figures/curves.py"]
    return {
        **model_inputs(*models_in(panels)),
        "data": [panel["file"] for panel in panels.values() if "file" in panel],
        "code": source_files(*modules, *(stage for kind in kinds for stage in kind.stages)),
    }


def figure_data(wildcards):
    folder = f"results/data/{wildcards.source}/{wildcards.figure}"
    return [f"{folder}/{model}" for model in data_groups(figure_of(wildcards))]


def drawn_part(wildcards):
    return {key: value for key, value in figure_of(wildcards).items() if key != "caption"}


def report_caption(wildcards):
    """The caption with its punctuation escaped, since the report reads reStructuredText."""
    return re.sub(r"([^\w\s])", r"\\\1", " ".join(figure_of(wildcards).get("caption", "").split()))


def table_of(wildcards):
    return PROJECT.sources[wildcards.source]["tables"][wildcards.name]


def model_inputs(*names):
    return {
        "models": [PROJECT.models[name] for name in names],
        "compiled": [compiled(name) for name in names],
    }


def claim_inputs(wildcards):
    claims = PROJECT.claims[wildcards.source]["claims"]
    return model_inputs(*sorted({claim["model"] for claim in claims if "model" in claim}))


def study_inputs(wildcards):
    entry = PROJECT.studies[wildcards.name]
    return model_inputs(entry["model"], entry["rival"])
