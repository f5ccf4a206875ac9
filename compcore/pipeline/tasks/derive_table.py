"""The regimes of a plane, as CSV and LaTeX."""

from compcore.bifurcations.regimes import regimes, regimes_as_latex
from compcore.models.model import load_model
from compcore.pipeline.job import Files
from compcore.reports.figures.entry import RegimesEntry
from compcore.support.files import write_csv, write_text


def run(entry: RegimesEntry, files: Files) -> None:
    (x, y), (csv, tex) = entry.axes, files.outputs
    table = regimes(load_model(files.model), x, y, entry.parameters)
    write_csv(csv, table.to_dict("records"))
    write_text(tex, regimes_as_latex(table, entry.axes))
