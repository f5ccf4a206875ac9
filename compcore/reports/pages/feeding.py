"""The page of a set of feeding trials."""

import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from compcore.plots.fits import feeding_trials
from compcore.plots.layout import both_formats, render
from compcore.plots.style import shortened
from compcore.reports.pages.findings import Row, noise_words, p_words
from compcore.reports.pages.html import number, write_page
from compcore.support.files import write_json

_PANELS = 8


def write_feeding_page(analysis: Row, folder: Path) -> None:
    write_json(folder / "analysis.json", analysis)
    groups, figures = analysis["groups"], list[str]()
    drawings = [
        (shortened(name, 44) * (name != "all"), partial(_draw, group))
        for name, group in groups.items()
    ]
    for first in range(0, len(drawings), _PANELS):
        figures.append("responses" + f"_{len(figures) + 1}" * bool(first))
        own = drawings[first : first + _PANELS]
        size = (6.7 if len(own) > 1 else 4.6, 3 * math.ceil(len(own) / 2))
        render(own, both_formats(folder / figures[-1]), columns=2, size=size)
    text = " ".join(f"{name}: " * (len(groups) > 1) + _finding(g) for name, g in groups.items())
    sections = [_section(name, group) for name, group in groups.items()]
    page = {"text": text, "sections": sections, "figures": figures}
    write_page(folder / "index.html", "feeding.html", **page, **analysis)
    card = {"section": "Fits to data", "title": analysis["title"], "text": text}
    write_json(folder / "summary.json", card | {"image": "responses.png"})


def _draw(group: Row, ax: Axes) -> None:
    feeding_trials(group, ax=ax)


def _finding(group: Row) -> str:
    best = next(fit for fit in group["fits"] if fit["response"] == group["chosen"])
    dome, misfit = group["dome"], group["lack_of_fit"]
    if misfit and misfit["p"] < 0.001 and misfit["ratio"] > 3:
        return (
            f"No response describes the trials: even {best['response']} misses their means by "
            f"more than their scatter allows ({p_words(misfit['p'])})."
        )
    text = f"With {noise_words(group['noise'])} noise, "
    if best is not group["fits"][0]:
        text += f"{best['response']} is the best response without a dome."
    else:
        text += f"{best['response']} has the AICc weight {number(round(best['weight'], 2))}."
    if dome:
        verdict = "support" if dome["p"] < 0.05 else "do not establish"
        text += f" The trials {verdict} a dome ({p_words(dome['p'])})."
    if group["dispersion_p"] < 0.001 and best["dispersion"] > 1.5:
        text += (
            f" They scatter {best['dispersion']:.1f} times more than that noise, so the intervals "
            "are too narrow."
        )
    return text


def _section(name: str, group: Row) -> dict[str, Any]:
    def span(values: list[float]) -> str:
        return " to ".join(dict.fromkeys(f"{value:g}" for value in (min(values), max(values))))

    design = (
        f"{len(group['offered'])} {'means' if 'error' in group else 'trials'} with "
        f"{span(group['offered'])} prey; predators {span(group['predators'])}; duration "
        f"{span(group['duration'])}; {noise_words(group['noise'])} noise."
    )
    if misfit := group["lack_of_fit"]:
        design += (
            f" Lack of fit of the best response: F = {misfit['ratio']:.3g}, {p_words(misfit['p'])}."
        )
    plain = group["plain_fits"]
    return {
        "name": name,
        "design": design,
        "rows": list(map(_row, group["fits"])),
        "plain": list(map(_row, plain)),
        "plain_noise": noise_words(plain[0]["noise"]) if plain else "",
    }


def _row(fit: Mapping[str, Any]) -> dict[str, Any]:
    estimates = []
    for name, value in fit["parameters"].items():
        ends = fit["intervals"].get(name)
        estimates.append(
            f"{name} = {number(value)}" + (f" ({' to '.join(map(number, ends))})" if ends else "")
        )
    scores = {key: fit[key] for key in ("weight", "log_likelihood", "dispersion", "converged")}
    row = {"response": fit["response"], "estimates": "; ".join(estimates), "AICc": fit["aicc"]}
    return row | scores
