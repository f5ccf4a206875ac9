import math
import re
import shlex
from functools import cache

from compcore.pipeline.execution import arguments
from compcore.pipeline.run import SOURCES
from compcore.support.entries import NAME
from compcore.support.errors import located

RUN = start_run()
CLIENT = client_command()
STAMP = records_began()
PROJECT = RUN.project
CONFIG = PROJECT.config
CONDA = "../../envs/environment.yaml"
CORES = workflow.resource_settings.cores or 2  # `--report` and `--unlock` are given none
TARGETS = []
EXTENSIONS = []  # what goes beyond the publications, and is no part of `all`
FURTHER_PAGES = []
PAGES = []  # folders with an index.html and a summary.json, which the gallery links to
MODEL_FILES = {name: declared(path) for name, path in PROJECT.models.items()}
DATA_FILES = {path: declared(path) for _, path in PROJECT.data_files()}
MOVED = {path: workflow.modifier.modify_path(given, "input") for path, given in DATA_FILES.items()}
RESULTS = workflow.modifier.modify_path("results/cubes", "output")


wildcard_constraints:
    model=NAME,
    source=NAME,
    figure=NAME,
    sweep=NAME,
    name=NAME,


def sources_of(rule):
    """The models and data of a job, and the records of its kernels."""

    def inputs(wildcards):
        job = RUN.job(rule, dict(wildcards))
        files = {
            "models": [MODEL_FILES[name] for name in job.models],
            "data": [DATA_FILES[path] for path in job.data],
            "references": list(map(str, job.references)),
            "stamp": STAMP,
        }
        records = [f"results/compiled/{name}.json" for name in job.models]
        shared = [f"results/compiled/shared/{name}.json" for name in job.kernels]
        return dict(files, compiled=shared + records * (rule != "compile_model"))

    return unpack(inputs)


def fingerprint_of(rule):
    """Snakemake reruns a job whose `params` change, whatever the dates of its files."""

    # It would ignore a function that names `input` among its arguments.
    def fingerprint(wildcards, **job):
        inputs = named(job["input"])
        sources = [path for kind in SOURCES for path in inputs.get(kind, ()) if not is_made(path)]
        return RUN.fingerprint(RUN.job(rule, dict(wildcards)), sources)

    return fingerprint


def command_for(rule):
    def command(wildcards, input, output):
        inputs = {
            n: p for n, p in named(input).items() if n not in ("compiled", "figures", "stamp")
        }
        # A hundred thousand shards would not fit on a command line. They lie beside the first.
        inputs["shards"] = inputs.get("shards", [])[:1]
        return shlex.join([*CLIENT, *arguments(RUN, rule, dict(wildcards), inputs, output)])

    return command


def named(files):
    return {
        name: [paths] if isinstance(paths, str) else list(paths) for name, paths in files.items()
    }


@cache
def is_made(path):
    """By a rule, so that Snakemake itself knows when it is out of date."""
    return any(rule.is_producer(str(path)) for rule in workflow.rules)


def growing(amount):
    """A resource: a number or a function of the wildcards, doubled at each retry."""

    def resource(wildcards, attempt):
        return math.ceil(amount(wildcards) if callable(amount) else amount) * 2 ** (attempt - 1)

    return resource


def fit_threads():
    """Half of the cores, since a fit compiles and profiles on one thread before it resamples."""
    return max(1, min(8, CORES // 2))


def survey_threads(wildcards):
    """Only the searches of the harder kinds of model keep several cores busy."""
    return min(PROJECT.definition(wildcards.model).kind.survey_threads, CORES)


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


class SpaceFor:
    """No inputs, or the refusal of a sweep that is too large, once a target needs that sweep.

    Snakemake would add a traceback to an error from the input function itself.
    """

    def __init__(self, sweep):
        self.sweep = sweep

    def __iter__(self):
        with as_workflow_error(), located(f"{CONFIG_FILE}: sweeps.{self.sweep}"):
            PROJECT.plans[self.sweep].require_space(Path(RESULTS, f"{self.sweep}.nc"))
        return iter(())


def shard_files(wildcards):
    count = PROJECT.plans[wildcards.sweep].partition.count
    return [f"results/shards/{wildcards.sweep}/{index}.nc" for index in range(count)]


def sweep_files(name):
    suffixes = ("csv", "pdf", "png") if CONFIG.sweeps[name].slices else ("csv",)
    return [f"results/cubes/{name}.nc", *(f"results/summaries/{name}.{s}" for s in suffixes)]


def sweeps_matching(sharded):
    names = [name for name, plan in PROJECT.plans.items() if (plan.partition.count > 1) == sharded]
    return "|".join(names) or "(?!)"


def fit_minutes(wildcards):
    entry = CONFIG.fits[wildcards.name]
    size = os.path.getsize(MOVED[entry.file]) if os.path.exists(MOVED[entry.file]) else 0
    return 5 + len(entry.models) * len(entry.noise) * entry.draws * max(1, size / 4000) / 1000


def catalogue_samples(wildcards):
    models = dict.fromkeys(CONFIG.catalogues[wildcards.name].models)
    return [f"results/analyses/catalogues/{wildcards.name}/{model}.csv" for model in models]


def sample_minutes(wildcards):
    return 5 + CONFIG.catalogues[wildcards.name].points / 20_000


def figure_files(source):
    file = PROJECT.sources[source]
    return [
        f"results/figures/{source}/{name}.{suffix}"
        for names, suffixes in ((file.figures, ("pdf", "png")), (file.tables, ("csv", "tex")))
        for name in names
        for suffix in suffixes
    ]


def figure_data(wildcards):
    groups = PROJECT.figure(wildcards.source, wildcards.figure).data_groups()
    return [f"results/data/{wildcards.source}/{wildcards.figure}/{model}" for model in groups]


def panel_minutes(wildcards):
    return 2 + len(RUN.job("compute_panels", dict(wildcards)).entry)


# Naming `output` keeps a new caption from redrawing the figure.
def report_caption(wildcards, output):
    """The caption with its punctuation escaped, since the report reads reStructuredText."""
    caption = PROJECT.figure(wildcards.source, wildcards.figure).caption
    return re.sub(r"([^\w\s])", r"\\\1", " ".join(caption.split()))


def target_name(name, kind):
    """The name of a source or a sweep or, where that is taken, KIND_NAME."""
    modifier = workflow.modifier
    taken = name == "all" or name in modifier.rule_proxies._rules
    return f"{kind}_{name}" if taken else name


def check_data_files():
    for place, path in PROJECT.data_files():
        if "{" in path:
            raise WorkflowError(f"{place}: Snakemake takes {{ in {path} for a wildcard. Rename it.")
        if not (os.path.isfile(MOVED[path]) or is_made(MOVED[path])):
            raise WorkflowError(f"{place}: there is no file {path}.")


class Provisional(str):
    """A default target that the host's next rule replaces, as if there were none."""

    def __bool__(self):
        return False


def quick_answers(wildcards):
    """What the findings need of `all`. The rest they show once `extensions` has built it."""
    needs = [f"results/{path}" for finding in PROJECT.findings for path in finding.results()]
    needs += ["results/claims"]
    return [own for own in [*FIGURES, *PAGES] if any(Path(n).is_relative_to(own) for n in needs)]
