FURTHER_PAGES += [f"results/catalogues/{name}" for name in CONFIG.catalogues]


rule sample_scenarios:
    """Which scenarios one model of a catalogue gives."""
    input:
        sources_of("sample_scenarios"),
    output:
        csv="results/analyses/catalogues/{name}/{model}.csv",
    log:
        "results/logs/sample_scenarios/{name}/{model}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(sample_minutes),
    params:
        fingerprint=fingerprint_of("sample_scenarios"),
        command=command_for("sample_scenarios"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule present_catalogue:
    """Its table, figure and page."""
    input:
        samples=catalogue_samples,
    output:
        folder=directory("results/catalogues/{name}"),
    log:
        "results/logs/present_catalogue/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(5),
    params:
        fingerprint=fingerprint_of("present_catalogue"),
        command=command_for("present_catalogue"),
    shell:
        "{params.command} threads={threads} log={log:q}"
