"""The page of a set of feeding trials."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from compcore.models.species import listed
from compcore.plots.fits import feeding_trials
from compcore.plots.layout import both_formats, render
from compcore.plots.style import shortened
from compcore.reports.pages.findings import Row, noise_words, p_words
from compcore.reports.pages.html import number, write_page
from compcore.reports.pages.verdicts import counted, estimates, with_caution
from compcore.support.files import write_json

_PANELS, _MOST_QUOTED = 8, 3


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
    page = {"text": text, "sections": sections, "figures": figures, "verdict": _verdict(analysis)}
    write_page(folder / "index.html", "feeding.html", **page, **analysis)
    card = {"section": "Fits to data", "title": analysis["title"], "text": text}
    write_json(
        folder / "summary.json", card | {"image": "responses.png", "verdict": page["verdict"]}
    )


def _draw(group: Row, ax: Axes) -> None:
    feeding_trials(group, ax=ax)


def _chosen(group: Row) -> Row:
    return next(dict(fit) for fit in group["fits"] if fit["response"] == group["chosen"])


def _misfits(group: Row) -> bool:
    misfit = group["lack_of_fit"]
    return bool(misfit and misfit["p"] < 0.001 and misfit["ratio"] > 3)


def _scatters(group: Row) -> bool:
    return bool(group["dispersion_p"] < 0.001 and _chosen(group)["dispersion"] > 1.5)


def _verdict(analysis: Row) -> str:
    groups, results = analysis["groups"], []
    first, trials = next(iter(groups.values())), sum(len(g["offered"]) for g in groups.values())
    design = (
        f"We fitted {counted(len(first['fits']), 'functional response')} to "
        f"{counted(trials, 'mean' if 'error' in first else 'feeding trial')}"
        + f" in {len(groups)} groups" * (len(groups) > 1)
        + ", by maximum likelihood."
    )
    for name, group in list(groups.items())[:_MOST_QUOTED]:
        best = _chosen(group)
        values = {key: (value, best["intervals"][key]) for key, value in best["parameters"].items()}
        results.append(
            f"for {name} " * (len(groups) > 1) + f"is {best['response']}, with {estimates(values)}"
        )
    rest = f"; the other {len(groups) - _MOST_QUOTED} are below" * (len(groups) > _MOST_QUOTED)
    result = f"The best response {'; that '.join(results)}{rest}."
    return with_caution([design, result], analysis["notes"], _doubts(analysis))


def _doubts(analysis: Row) -> Iterator[str]:
    """The gravest first."""
    groups = analysis["groups"]

    def among(test: Callable[[Row], bool]) -> str | None:
        names = [name for name, group in groups.items() if test(group)]
        return None if not names else f" for {listed(names[:_MOST_QUOTED])}" * (len(groups) > 1)

    def is_open(group: Row) -> bool:
        return any(math.isinf(high) for _, high in _chosen(group)["intervals"].values())

    doubts = {
        "no response describes the trials{}": _misfits,
        "the trials scatter more than the noise{}, so intervals are too narrow": _scatters,
        "the trials set no upper limit to a parameter{}": is_open,
        "other responses fit about as well{}": lambda group: _chosen(group)["weight"] < 0.7,
    }
    yield from (
        text.format(own) for text, test in doubts.items() if (own := among(test)) is not None
    )
    if not (analysis["replaced"] or analysis["depletion"]):
        yield "only Rogers' equation allows for the prey running down"
    yield "the rates are in the unit of the trials' duration, and hold for this arena"


def _finding(group: Row) -> str:
    best, dome, misfit = _chosen(group), group["dome"], group["lack_of_fit"]
    if _misfits(group):
        return (
            f"No response describes the trials: even {best['response']} misses their means by "
            f"more than their scatter allows ({p_words(misfit['p'])})."
        )
    text = f"With {noise_words(group['noise'])} noise, "
    if best["response"] != group["fits"][0]["response"]:
        text += f"{best['response']} is the best response without a dome."
    else:
        text += f"{best['response']} has the AICc weight {number(round(best['weight'], 2))}."
    if dome:
        verdict = "support" if dome["p"] < 0.05 else "do not establish"
        text += f" The trials {verdict} a dome ({p_words(dome['p'])})."
    if _scatters(group):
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
    values = []
    for name, value in fit["parameters"].items():
        ends = fit["intervals"].get(name)
        values.append(
            f"{name} = {number(value)}" + (f" ({' to '.join(map(number, ends))})" if ends else "")
        )
    scores = {key: fit[key] for key in ("weight", "log_likelihood", "dispersion", "converged")}
    row = {"response": fit["response"], "estimates": "; ".join(values), "AICc": fit["aicc"]}
    return row | scores
