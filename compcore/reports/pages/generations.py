"""The page of a one-generation experiment."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from compcore.fitting.generations.forms import FORMS
from compcore.plots.layout import SCREEN_DPI, Drawing, both_formats, render
from compcore.plots.niches import niche_plane, offspring_curve
from compcore.plots.style import shortened
from compcore.reports.pages.findings import noise_words
from compcore.reports.pages.html import number, write_page
from compcore.reports.pages.verdicts import counted, estimates, with_caution
from compcore.support.files import write_csv, write_json

Row = Mapping[str, Any]

_PLANES, _CURVES, _MOST_CURVES = 4, 12, 48  # panels in a figure, and in all
_UNDETERMINED, _USUAL, _FAR = "not_determined", "beverton_holt", 10
_WORDS = {
    "coexistence": "coexistence",
    "species_1_wins": "{0} wins",
    "species_2_wins": "{1} wins",
    "priority_effect": "priority effect",
    "neither_persists": "neither persists",
    "unlimited": "one does not limit itself",
    "undefined": "the form has no meaning at a monoculture's density",
    _UNDETERMINED: "not determined",
}


def write_generations_page(analysis: Row, folder: Path) -> None:
    write_json(folder / "analysis.json", analysis)
    for name in (
        ("comparison", "parameters", "pairs") if analysis["pairs"] else ("comparison", "parameters")
    ):
        write_csv(folder / f"{name}.csv", analysis[name])
    by_form = {
        row["form"]: _numbered(analysis["pairs"], row["form"]) for row in analysis["comparison"]
    }
    pairs, text = by_form[analysis["shown"]], " ".join(_findings(analysis, by_form))
    placed = [row for row in pairs if not math.isnan(row.get("fitness_ratio", math.nan))]
    planes = []
    for name in dict.fromkeys(row["treatment"] for row in placed):
        own = [row for row in placed if row["treatment"] == name]
        planes.append((shortened(name, 40), partial(_draw, niche_plane, own)))
    curves = [
        (shortened(_group(curve), 30), partial(_draw, offspring_curve, curve))
        for curve in analysis["curves"][:_MOST_CURVES]
    ]
    figures = (
        _figures(planes, folder / "plane", _PLANES),
        _figures(curves, folder / "fits", _CURVES),
    )
    sections = []
    for form, rows in sorted(by_form.items(), key=lambda item: item[0] != analysis["shown"]):
        judged = [_pair(row) for row in rows if row["outcome"] != _UNDETERMINED]
        values = [_parameter(row) for row in analysis["parameters"] if row["form"] == form]
        sections.append({"title": FORMS[form].title, "pairs": judged, "parameters": values})
    page = {
        "text": text,
        "planes": figures[0],
        "fits": figures[1],
        "sections": sections,
        "forms": [(FORMS[row["form"]], row) for row in analysis["comparison"]],
        "undetermined": [
            {"pair": _names(row), "reason": row.get("reason", "")}
            for row in pairs
            if row["outcome"] == _UNDETERMINED
        ],
        "verdict": _verdict(analysis, pairs),
        "unplaced": len(pairs) - len(placed),
        "undrawn": len(analysis["curves"]) - len(curves),
    }
    write_page(folder / "index.html", "generations.html", **page, **analysis)
    card = {"section": "Fits to data", "title": analysis["title"], "text": text}
    card["verdict"] = page["verdict"]
    write_json(folder / "summary.json", card | {"image": f"{(figures[0] or figures[1])[0]}.png"})


def verdict_lines(analysis: Row) -> Iterator[str]:
    for row in _numbered(analysis["pairs"], analysis["shown"]):
        if row["outcome"] != _UNDETERMINED:
            numbers = (number(row[name], 3) for name in ("niche_difference", "fitness_ratio"))
            yield "{}: {} in {:.0%} of draws; niche difference {}, fitness ratio {}".format(
                _names(row), _words(row["outcome"], row), _support(row), *numbers
            )


def _numbered(pairs: Sequence[Row], form: str) -> list[Row]:
    """A pair has the same number in each treatment."""
    own = [row for row in pairs if row["form"] == form]
    names = sorted({(row["first"], row["second"]) for row in own})
    return [{**row, "number": 1 + names.index((row["first"], row["second"]))} for row in own]


def _figures(drawings: Sequence[Drawing], stem: Path, most: int) -> list[str]:
    names = []
    for first in range(0, len(drawings), most):
        names.append(stem.name + f"_{first // most + 1}" * bool(first))
        own, columns = drawings[first : first + most], 2 if most == _PLANES else 3
        rows = math.ceil(len(own) / columns)
        size = (6.7, rows * (3.4 if most == _PLANES else 2.1)) if len(own) > 1 else (4.6, 4.0)
        outputs = both_formats(stem.with_name(names[-1]))
        render(
            own, outputs, columns=columns, size=size, dpi=None if most == _PLANES else SCREEN_DPI
        )
    return names


def _draw(plot: Any, data: Any, ax: Axes) -> None:
    plot(data, ax=ax)


def _findings(analysis: Row, by_form: Mapping[str, list[Row]]) -> Iterator[str]:
    best, *others = analysis["comparison"]
    title, noise = FORMS[best["form"]].title, noise_words(analysis["noise"])
    if others and math.isfinite(best["aicc"]):
        gap = f"{others[0]['aicc'] - best['aicc']:.1f}"
        yield f"With {noise} noise, the best form is {title}, by {gap} in AICc."
    else:
        yield f"The form is {title}, with {noise} noise."
    if analysis["shown"] != analysis["form"]:
        yield "The data do not show competition, so the verdicts below are not to be relied on."
        return
    known = [row for row in by_form[best["form"]] if row["outcome"] != _UNDETERMINED]
    if not known:
        yield "No pair is determined: each species needs its rates, and both among its neighbours."
        return
    if len(known) == 1:
        (row,) = known
        share = f"in {_support(row):.0%} of the draws"
        yield f"For {_names(row)} the verdict is: {_words(row['outcome'], row)}, {share}."
    else:
        counts = Counter(row["outcome"] for row in known)
        possible = sum(n for name, n in counts.items() if "coexistence" in name)
        sure = sum(_support(row) >= 0.95 for row in known)
        yield (
            f"Of {len(known)} verdicts, {possible} allow{'s' * (possible == 1)} coexistence, and "
            f"{sure} hold{'s' * (sure == 1)} in at least 95 % of the draws."
        )
    if hidden := sum(row["outcome"] != row["by_invasion"] for row in known):
        yield f"In {hidden}, the response adds a state that invasion rates cannot see."
    if unfelt := sum(row["niche_difference"] == 1 for row in known):
        yield f"In {unfelt}, one species' effect on the other is at its bound of 0."
    if far := sum(_FAR < row["extrapolation"] < math.inf for row in known):
        which = "It rests" if len(known) == 1 else f"{far} rest{'s' * (far == 1)}"
        yield f"{which} on monocultures more than {_FAR} times as dense as any that was tried."
    close = [row for row in others if row["aicc"] < best["aicc"] + 10 or row["form"] == _USUAL]
    differences = {}
    for row in close:
        both = enumerate(zip(by_form[best["form"]], by_form[row["form"]], strict=False))
        differences[FORMS[row["form"]].title] = {
            k for k, (a, b) in both if a["outcome"] != b["outcome"]
        }
    if changed := set[int]().union(*differences.values()):
        which = (
            "It changes" if len(known) == 1 else f"{len(changed)} change{'s' * (len(changed) == 1)}"
        )
        titles = (title for title, pairs in differences.items() if pairs)
        yield f"{which} under another form: {' or '.join(titles)}."


def _verdict(analysis: Row, pairs: Sequence[Row]) -> str:
    groups, title = analysis["reading"], FORMS[analysis["shown"]].title
    design = (
        f"We fitted {counted(len(analysis['comparison']), 'form')} of competition to the "
        "offspring in "
        f"{sum(group['rows'] for group in groups)} rows of "
        f"{counted(len({group['focal'] for group in groups}), 'focal species', 'focal species')}, "
        f"with {noise_words(analysis['noise'])} noise."
    )
    if analysis["shown"] != analysis["form"]:
        return f"{design} The data do not show competition: a constant fecundity fits best."
    known = [row for row in pairs if row["outcome"] != _UNDETERMINED]
    if len(known) == 1:
        row, names = known[0], ("niche_difference", "fitness_ratio")
        values = {n.replace("_", " "): (row[n], (row[f"{n}_low"], row[f"{n}_high"])) for n in names}
        result = (
            f"predicts “{_words(row['outcome'], row)}” for {_names(row)} in {_support(row):.0%} of "
            f"the bootstrap draws, with {estimates(values)}"
        )
    elif known:
        shared = sum("coexistence" in row["outcome"] for row in known)
        sure = sum(_support(row) >= 0.95 for row in known)
        result = (
            f"allows coexistence in {shared} of {len(known)} pairs; {sure} of the verdicts hold "
            "in 95 % of the bootstrap draws"
        )
    else:
        rows = [row for row in analysis["parameters"] if row["form"] == analysis["form"]]
        own = [
            row for row in rows if _group(row) == _group(rows[0]) and not math.isnan(row["value"])
        ]
        values = {
            _parameter(row)["parameter"]: (row["value"], (row["low"], row["high"]))
            for row in own[:3]
        }
        result = f"gives {_group(rows[0])} {estimates(values)}"
    sentences = [design, f"The best is {title}, which {result}."]
    return with_caution(sentences, analysis["notes"], _doubts(analysis, pairs, known))


def _doubts(analysis: Row, pairs: Sequence[Row], known: Sequence[Row]) -> Iterator[str]:
    """The gravest first."""
    if not known:
        reason = pairs[0].get("reason", "") if pairs else "there is only one focal species"
        yield f"there is no verdict on coexistence, since {reason}"
    if any(_FAR < row["extrapolation"] < math.inf for row in known):
        yield (
            f"a verdict rests on monocultures more than {_FAR} times as dense as any that was tried"
        )
    if any(note.startswith("With no table of rates") for note in analysis["notes"]):
        yield "each offspring is taken to become a parent, with no seed bank"
    yield "the intervals take the form, the noise and the rates as true"


def _support(row: Row) -> float:
    return float(row.get(f"share_{row['outcome']}", 0))


def _group(row: Row) -> str:
    return str(row["focal"] + f", {row['treatment']}" * bool(row["treatment"]))


def _names(row: Row) -> str:
    return f"{row['first']} and {row['second']}" + f" in {row['treatment']}" * bool(
        row["treatment"]
    )


def _words(outcome: str, row: Row) -> str:
    plain = outcome.replace("_or_1_", ", or {0} ").replace("_or_2_", ", or {1} ")
    words = _WORDS.get(outcome) or plain.replace("_or_", ", or ").replace("_", " ")
    return words.format(row["first"], row["second"])


def _ranged(value: float, low: float, high: float) -> str:
    ends = (
        "" if math.isnan(low) and math.isnan(high) else f" ({number(low, 3)} to {number(high, 3)})"
    )
    return "–" if math.isnan(value) else number(value, 3) + ends


def _pair(row: Row) -> dict[str, str]:
    shares = {key.removeprefix("share_"): row[key] for key in row if key.startswith("share_")}
    drawn = sorted((name for name in shares if shares[name]), key=lambda name: -shares[name])
    verdict = _words(row["outcome"], row) + " (a species alone fluctuates)" * bool(
        row["fluctuates"]
    )
    if row["outcome"] != row["by_invasion"]:
        verdict += f"; by invasion alone, {_words(row['by_invasion'], row)}"
    return {
        "no.": str(row["number"]),
        "first and second": _names(row),
        **{
            name: _ranged(row[name], row[f"{name}_low"], row[f"{name}_high"])
            for name in ("niche_difference", "fitness_ratio")
        },
        "verdict": verdict,
        "share of draws": "; ".join(f"{_words(n, row)} {100 * shares[n]:.3g} %" for n in drawn),
    }


def _parameter(row: Row) -> dict[str, str]:
    estimate = _ranged(row["value"], row["low"], row["high"])
    return {
        "focal": _group(row),
        "parameter": row["parameter"] + f" of {row['neighbour']}" * bool(row["neighbour"]),
        "estimate": "not identified" if math.isnan(row["value"]) else estimate,
        "remark": "at a bound" * row["at_bound"],
    }
