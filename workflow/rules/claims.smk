PAGES += ["results/claims"] if PROJECT.claims else []


rule check_claims:
    input:
        unpack(claim_inputs),
        code=source_files(*ENGINE, "claims", "defence"),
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
        document=lambda wildcards: PROJECT.claims[wildcards.source],
    script:
        "../scripts/check_claims.py"


rule claims:
    """The table of verdicts on the published statements."""
    input:
        parts=expand("results/verdicts/{source}.json", source=PROJECT.claims),
        code=source_files("pages"),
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
    script:
        "../scripts/claims.py"
