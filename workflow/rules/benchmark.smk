rule benchmark:
    """Every comparison with a peer, as one table. It needs a checkout, and a quiet machine."""
    input:
        code=source_files(*FITTING, "flows", "defence"),
    output:
        table="results/benchmark.md",
    log:
        "results/logs/benchmark.log",
    conda:
        CONDA
    # All cores, so that no other job runs beside it.
    threads: CORES
    resources:
        mem_mb=growing(4000),
        runtime=growing(20),
    script:
        "../scripts/run_benchmark.py"
