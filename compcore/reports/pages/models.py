"""The page of one model, drawn from the files of its survey."""

import json
import shutil
import textwrap
from functools import partial
from pathlib import Path
from string import ascii_lowercase

from compcore.outcomes.codes import named_outcome
from compcore.plots.layout import Drawing, both_formats, render
from compcore.plots.style import outcome_words, plain, symbol
from compcore.reports.figures.stored import draw_stored_map, draw_stored_portrait
from compcore.reports.pages.html import write_page
from compcore.support.files import write_json


def write_model_page(data: Path, folder: Path) -> None:
    shutil.copytree(data, folder, dirs_exist_ok=True)
    survey = json.loads((data / "analysis.json").read_text(encoding="utf-8"))
    places, text, outcomes = (
        survey["portraits"],
        "With fewer than two parameters there is no map.",
        [],
    )
    drawings: list[Drawing] = [
        (
            ", ".join(f"{symbol(n)} = {v:g}" for n, v in place.items()),
            partial(draw_stored_portrait, data / "portraits" / name),
        )
        for name, place in places.items()
    ]
    if drawings:
        render(
            drawings[:26],
            both_formats(folder / "portraits"),
            columns=2 if len(drawings) == 4 else 3,
        )
    if found := survey["map"]:
        title = plain(textwrap.fill(survey["title"], 60))
        render(
            [(title, partial(draw_stored_map, data / "map"))],
            both_formats(folder / "map"),
            size=(5, 4.6),
        )
        text = f"A stable coexistence state exists on {found['coexistence']:.1%} of the map"
        if found["classical"] is not None:
            text += f"; in the classical model, on {found['classical']:.1%}"
            text += (
                "" if set(found["axes"]) == {"c12", "c21"} else " (reading the axes as c12 and c21)"
            )
        text += "."
        letters = dict(zip(places, ascii_lowercase, strict=False))
        outcomes = [
            {
                "outcome": outcome_words(named_outcome(name)),
                "share of the map": f"{share:.2%}",
                "portrait": letters.get(name, ""),
            }
            for name, share in found["shares"].items()
        ]
    write_page(folder / "index.html", "model.html", text=text, outcomes=outcomes, **survey)
    card = {"section": "Models", "title": survey["title"], "text": text}
    write_json(folder / "summary.json", card | {"image": "map.png" if found else "portraits.png"})
