"""The configuration, the jobs that it asks for, and running them. Snakemake is not used here."""
