rule benchmark:
    """Every comparison with a peer, as one table. It needs a checkout, and a quiet machine."""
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
    params:
        fingerprint=fingerprint_of("benchmark"),
        command=command_for("benchmark"),
    shell:
        "{params.command} threads={threads} log={log:q}"
