TARGETS += [
    path
    for name, entry in PROJECT.sweeps.items()
    if entry.get("in_all", True)
    for path in sweep_files(name)
]


rule sweep_cube:
    """A sweep that fits in one job."""
    input:
        unpack(sweep_inputs),
        code=source_files(*ENGINE),
    output:
        cube="results/cubes/{sweep}.nc",
    log:
        "results/logs/sweep_cube/{sweep}.log",
    wildcard_constraints:
        sweep=sweeps_matching(sharded=False),
    conda:
        CONDA
    threads: 2
    resources:
        mem_mb=growing(shard_memory),
        runtime=growing(shard_minutes),
    params:
        sweep=swept_part,
    script:
        "../scripts/sweep_cube.py"


rule sweep_shard:
    input:
        unpack(sweep_inputs),
        code=source_files(*ENGINE),
    output:
        shard=temp("results/shards/{sweep}/{shard,[0-9]+}.nc"),
    log:
        "results/logs/sweep_shard/{sweep}/{shard}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(shard_memory),
        runtime=growing(shard_minutes),
    params:
        sweep=swept_part,
    script:
        "../scripts/sweep_shard.py"


rule merge_shards:
    input:
        unpack(sweep_inputs),
        shards=shard_files,
        code=source_files(*ENGINE),
    output:
        cube="results/cubes/{sweep}.nc",
    log:
        "results/logs/merge_shards/{sweep}.log",
    wildcard_constraints:
        sweep=sweeps_matching(sharded=True),
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(shard_memory),
        runtime=growing(pass_minutes),
    params:
        sweep=swept_part,
    script:
        "../scripts/merge_shards.py"


rule summarise_cube:
    """Each outcome's share, its extent and an example point."""
    input:
        cube="results/cubes/{sweep}.nc",
        code=source_files("cubes"),
    output:
        table="results/summaries/{sweep}.csv",
    log:
        "results/logs/summarise_cube/{sweep}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(900),
        runtime=growing(pass_minutes),
    script:
        "../scripts/summarise_cube.py"


rule draw_slices:
    input:
        cube="results/cubes/{sweep}.nc",
        code=source_files(*DRAWING, "figures/slices.py"),
    output:
        pdf="results/summaries/{sweep}.pdf",
        png="results/summaries/{sweep}.png",
    log:
        "results/logs/draw_slices/{sweep}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(pass_minutes),
    params:
        slices=lambda wildcards: sweep_of(wildcards)["slices"],
    script:
        "../scripts/draw_slices.py"


for name, entry in PROJECT.sweeps.items():
    if not entry.get("in_all", True):

        rule:
            name:
                name
            input:
                sweep_files(name),
