CLAIMS_IN_ALL = [source for source, file in PROJECT.claims.items() if file.in_all]
PAGES += ["results/claims"] if CLAIMS_IN_ALL else []
FURTHER_PAGES += ["results/extensions/claims"] if CLAIMS_IN_ALL != list(PROJECT.claims) else []


rule check_claims:
    input:
        sources_of("check_claims"),
    output:
        rows="results/verdicts/{source}.json",
    log:
        "results/logs/check_claims/{source}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(15),
    params:
        fingerprint=fingerprint_of("check_claims"),
        command=command_for("check_claims"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule claims:
    """The table of verdicts on the published statements."""
    input:
        parts=expand("results/verdicts/{source}.json", source=CLAIMS_IN_ALL),
    output:
        folder=directory("results/claims"),
    log:
        "results/logs/claims.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(500),
        runtime=growing(2),
    params:
        fingerprint=fingerprint_of("claims"),
        command=command_for("claims"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule extended_claims:
    """The same table, with the rows that are no part of `all`."""
    input:
        parts=expand("results/verdicts/{source}.json", source=PROJECT.claims),
    output:
        folder=directory("results/extensions/claims"),
    log:
        "results/logs/extended_claims.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(500),
        runtime=growing(2),
    params:
        fingerprint=fingerprint_of("claims"),
        command=command_for("claims"),
    shell:
        "{params.command} threads={threads} log={log:q}"
