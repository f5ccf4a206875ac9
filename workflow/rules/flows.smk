TARGETS += [f"results/basins/{name}.nc" for name in PROJECT.basins]


rule map_basins:
    input:
        unpack(lambda wildcards: model_inputs(PROJECT.basins[wildcards.name]["model"])),
        code=source_files(*ENGINE, "flows"),
    output:
        basins="results/basins/{name}.nc",
    log:
        "results/logs/map_basins/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(lambda wildcards: 1000 + basin_points(wildcards) / 2e4),
        runtime=growing(lambda wildcards: 5 + basin_points(wildcards) / 1e6),
    params:
        entry=lambda wildcards: PROJECT.basins[wildcards.name],
    script:
        "../scripts/map_basins.py"
