TARGETS += [
    path for name, entry in CONFIG.sweeps.items() if entry.in_all for path in sweep_files(name)
]


rule sweep_cube:
    """A sweep that fits in one job."""
    input:
        sources_of("sweep_cube"),
        room=lambda wildcards: SpaceFor(wildcards.sweep),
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
        fingerprint=fingerprint_of("sweep_cube"),
        command=command_for("sweep_cube"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule sweep_shard:
    input:
        sources_of("sweep_shard"),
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
        fingerprint=fingerprint_of("sweep_shard"),
        command=command_for("sweep_shard"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule merge_shards:
    input:
        sources_of("merge_shards"),
        room=lambda wildcards: SpaceFor(wildcards.sweep),
        shards=shard_files,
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
        fingerprint=fingerprint_of("merge_shards"),
        command=command_for("merge_shards"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule summarise_cube:
    """Each outcome's share, its extent and an example point."""
    input:
        cube="results/cubes/{sweep}.nc",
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
    params:
        fingerprint=fingerprint_of("summarise_cube"),
        command=command_for("summarise_cube"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule draw_slices:
    input:
        cube="results/cubes/{sweep}.nc",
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
        fingerprint=fingerprint_of("draw_slices"),
        command=command_for("draw_slices"),
    shell:
        "{params.command} threads={threads} log={log:q}"
