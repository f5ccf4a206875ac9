from typing import Any

from job import running

from compcore.files import write_csv, write_text
from compcore.models.model import load_model
from compcore.thresholds.regimes import regimes, regimes_as_latex

snakemake: Any

with running(snakemake):
    entry = snakemake.params.table
    x, y = entry["axes"]
    table = regimes(load_model(snakemake.input.models[0]), x, y, entry.get("parameters", {}))
    write_csv(snakemake.output.csv, table.to_dict("records"))
    write_text(snakemake.output.tex, regimes_as_latex(table, entry["axes"]))
