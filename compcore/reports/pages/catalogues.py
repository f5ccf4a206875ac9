"""The table, the figure and the page of a catalogue."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import pandas as pd

from compcore.outcomes.codes import named_outcome, regular
from compcore.outcomes.two_species import VARIABLES, decode
from compcore.outcomes.wording import label
from compcore.plots.catalogues import fates, occurrences
from compcore.plots.layout import PAGE_WIDTH, Drawing, both_formats, render
from compcore.reports.catalogue_entry import CatalogueEntry
from compcore.reports.pages.html import write_page
from compcore.support.files import write_csv, write_json

_CLASSICAL = {
    "coexistence": "Classical\ncoexistence",
    "species_1_wins": "Classical\nwin of 1",
    "species_2_wins": "Classical\nwin of 2",
    "priority_effect": "Classical\npriority effect",
}


def write_catalogue(entry: CatalogueEntry, samples: Sequence[Path], folder: Path) -> None:
    table = pd.concat(
        [pd.read_csv(path, dtype={"model": str}, na_filter=False) for path in samples]
    )
    write_csv(folder / "scenarios.csv", table.to_dict("records"))
    drawings: list[Drawing] = [("Scenarios found", partial(occurrences, table))]
    drawings += [(words, partial(fates, table, name)) for name, words in _CLASSICAL.items()]
    size = PAGE_WIDTH + 0.5, 0.9 + 0.16 * len(samples)
    render(drawings, both_formats(folder / "scenarios"), layout=["aaabcde"], size=size)
    write_page(folder / "index.html", "catalogue.html", rows=list(_rows(table)), **vars(entry))
    text = f"Which scenarios each of {len(samples)} models gives, beside the classical outcomes."
    card = {"section": "Catalogues", "title": entry.title, "text": text}
    write_json(folder / "summary.json", card | {"image": "scenarios.png"})


def _rows(table: pd.DataFrame) -> Iterator[dict[str, str]]:
    for model, rows in table.groupby("model", sort=False):
        known = rows[regular(rows["outcome"])].sort_values(["outcome", *VARIABLES])
        overturned = rows[rows["overturned"]].groupby("classical_outcome")["share"].sum()
        unknown = rows["points"].sum() - known["points"].sum()
        percent = {
            name: f"{100 * share:.2g}".replace("1e+02", "100") for name, share in overturned.items()
        }
        fates = (
            f"{label(decode(named_outcome(n)))} ({percent[n]}%)" for n in _CLASSICAL if n in percent
        )
        yield {
            "model": str(model),
            "scenarios that it can give": "; ".join(dict.fromkeys(known["scenario"])),
            "classical outcomes that it can overturn": "; ".join(fates) or "none found",
            "points undecided or degenerate": str(unknown),
        }
