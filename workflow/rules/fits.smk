PAGES += [f"results/fits/{name}" for name in PROJECT.fits]
PAGES += [f"results/feeding/{name}" for name in PROJECT.feeding]
PAGES += [f"results/studies/{name}" for name in PROJECT.studies]


rule analyse_counts:
    """Fits, intervals, bootstraps and outcomes for one file of counts."""
    input:
        unpack(lambda wildcards: model_inputs(*models_of(PROJECT.fits[wildcards.name]))),
        counts=lambda wildcards: PROJECT.fits[wildcards.name]["file"],
        code=source_files(*FITTING, "thresholds", "flows"),
    output:
        folder=directory("results/analyses/fits/{name}"),
    log:
        "results/logs/analyse_counts/{name}.log",
    priority: 1
    conda:
        CONDA
    threads: fit_threads()
    resources:
        mem_mb=growing(2000),
        runtime=growing(fit_minutes),
    params:
        entry=lambda wildcards: PROJECT.fits[wildcards.name],
    script:
        "../scripts/analyse_counts.py"


rule present_fit:
    input:
        data="results/analyses/fits/{name}",
        code=source_files(*DRAWING, "pages"),
    output:
        folder=directory("results/fits/{name}"),
    log:
        "results/logs/present_fit/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    script:
        "../scripts/present_fit.py"


rule analyse_trials:
    input:
        trials=lambda wildcards: PROJECT.feeding[wildcards.name]["file"],
        code=source_files("tables", "fitting", *DRAWING, "pages"),
    output:
        folder=directory("results/feeding/{name}"),
    log:
        "results/logs/analyse_trials/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(15),
    params:
        entry=lambda wildcards: PROJECT.feeding[wildcards.name],
    script:
        "../scripts/analyse_trials.py"


rule run_study:
    input:
        unpack(study_inputs),
        code=source_files(*FITTING),
    output:
        study="results/analyses/studies/{name}.nc",
    log:
        "results/logs/run_study/{name}.log",
    priority: 1
    conda:
        CONDA
    threads: fit_threads()
    resources:
        mem_mb=growing(1000),
        runtime=growing(lambda wildcards: 15 + PROJECT.studies[wildcards.name]["replicates"] / 50),
    params:
        entry=lambda wildcards: PROJECT.studies[wildcards.name],
    script:
        "../scripts/run_study.py"


rule present_study:
    input:
        study="results/analyses/studies/{name}.nc",
        code=source_files(*DRAWING, "pages"),
    output:
        folder=directory("results/studies/{name}"),
    log:
        "results/logs/present_study/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        entry=lambda wildcards: PROJECT.studies[wildcards.name],
    script:
        "../scripts/present_study.py"
