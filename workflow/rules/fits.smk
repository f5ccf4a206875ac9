PAGES += [f"results/fits/{n}" for n, entry in CONFIG.fits.items() if entry.in_all]
FURTHER_PAGES += [f"results/fits/{n}" for n, entry in CONFIG.fits.items() if not entry.in_all]
PAGES += [f"results/feeding/{name}" for name in CONFIG.feeding]
PAGES += [f"results/generations/{name}" for name in CONFIG.generations]
PAGES += [f"results/studies/{name}" for name in CONFIG.studies]


rule analyse_counts:
    """Fits, intervals, bootstraps and outcomes for one file of counts."""
    input:
        sources_of("analyse_counts"),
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
        fingerprint=fingerprint_of("analyse_counts"),
        command=command_for("analyse_counts"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule present_fit:
    input:
        analysis="results/analyses/fits/{name}",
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
    params:
        fingerprint=fingerprint_of("present_fit"),
        command=command_for("present_fit"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule analyse_trials:
    input:
        sources_of("analyse_trials"),
    output:
        analysis="results/analyses/feeding/{name}.json",
    log:
        "results/logs/analyse_trials/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(15),
    params:
        fingerprint=fingerprint_of("analyse_trials"),
        command=command_for("analyse_trials"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule present_trials:
    input:
        analysis="results/analyses/feeding/{name}.json",
    output:
        folder=directory("results/feeding/{name}"),
    log:
        "results/logs/present_trials/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        fingerprint=fingerprint_of("present_trials"),
        command=command_for("present_trials"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule analyse_generations:
    input:
        sources_of("analyse_generations"),
    output:
        analysis="results/analyses/generations/{name}.json",
    log:
        "results/logs/analyse_generations/{name}.log",
    conda:
        CONDA
    threads: fit_threads()
    resources:
        mem_mb=growing(1500),
        runtime=growing(20),
    params:
        fingerprint=fingerprint_of("analyse_generations"),
        command=command_for("analyse_generations"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule present_generations:
    input:
        analysis="results/analyses/generations/{name}.json",
    output:
        folder=directory("results/generations/{name}"),
    log:
        "results/logs/present_generations/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        fingerprint=fingerprint_of("present_generations"),
        command=command_for("present_generations"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule run_study:
    input:
        sources_of("run_study"),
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
        runtime=growing(lambda wildcards: 15 + CONFIG.studies[wildcards.name].replicates / 50),
    params:
        fingerprint=fingerprint_of("run_study"),
        command=command_for("run_study"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule present_study:
    input:
        analysis="results/analyses/studies/{name}.nc",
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
        fingerprint=fingerprint_of("present_study"),
        command=command_for("present_study"),
    shell:
        "{params.command} threads={threads} log={log:q}"
