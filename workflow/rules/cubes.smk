TARGETS += [f"results/cubes/{name}.nc" for name in PROJECT.sweeps]


rule sweep_cube:
    input:
        unpack(lambda wildcards: model_inputs(PROJECT.sweeps[wildcards.sweep]["model"])),
        code=source_files(*ENGINE),
    output:
        cube="results/cubes/{sweep}.nc",
    log:
        "results/logs/sweep_cube/{sweep}.log",
    conda:
        CONDA
    threads: 2
    params:
        sweep=lambda wildcards: PROJECT.sweeps[wildcards.sweep],
    script:
        "../scripts/sweep_cube.py"
