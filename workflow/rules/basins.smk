TARGETS += [f"results/basins/{name}.nc" for name in CONFIG.basins]


rule map_basins:
    input:
        sources_of("map_basins"),
    output:
        basins="results/basins/{name}.nc",
    log:
        "results/logs/map_basins/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(lambda wildcards: 1000 + CONFIG.basins[wildcards.name].points / 2e4),
        runtime=growing(lambda wildcards: 5 + CONFIG.basins[wildcards.name].points / 1e6),
    params:
        fingerprint=fingerprint_of("map_basins"),
        command=command_for("map_basins"),
    shell:
        "{params.command} threads={threads} log={log:q}"
