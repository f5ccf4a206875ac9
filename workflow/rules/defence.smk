PAGES += [f"results/defence/{name}" for name in CONFIG.defence]


rule tabulate_responses:
    input:
        sources_of("tabulate_responses"),
    output:
        folder=directory("results/defence/{name}"),
    log:
        "results/logs/tabulate_responses/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        fingerprint=fingerprint_of("tabulate_responses"),
        command=command_for("tabulate_responses"),
    shell:
        "{params.command} threads={threads} log={log:q}"
