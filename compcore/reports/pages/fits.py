"""The page of a fitted data set, from the files of its analysis."""

import json
import math
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tqdm import tqdm

from compcore.fitting.counts.entry import MANY_PAIRS
from compcore.outcomes.codes import OUTCOME_CODES
from compcore.reports.pages.findings import (
    Row,
    findings,
    is_described,
    noise_words,
    outcome_words,
    sections_of,
)
from compcore.reports.pages.fit_figures import MOST_SERIES_DRAWN, draw_outcome, draw_series
from compcore.reports.pages.html import number, write_page
from compcore.reports.pages.verdicts import counted, of_counts, why_no_outcome, with_caution
from compcore.support.files import write_csv, write_json
from compcore.support.netcdf import read_dataset


def write_fit_page(data: Path, folder: Path, title: str | None = None) -> None:
    """Copy the analysis in `data` to `folder`, and add its figures and index.html."""
    shutil.copytree(data, folder, dirs_exist_ok=True)
    analysis = read_analysis(folder)
    if title is not None:
        analysis["title"] = title
        write_json(folder / "analysis.json", analysis)
    text, image, verdict = (_write_pairs if "pairs" in analysis else _write_experiment)(
        analysis, folder
    )
    card = {"section": "Fits to data", "title": analysis["title"], "text": text, "image": image}
    write_json(folder / "summary.json", card | {"verdict": verdict})


def read_analysis(folder: Path) -> dict[str, Any]:
    return dict(json.loads((folder / "analysis.json").read_text(encoding="utf-8")))


def _write_experiment(analysis: Row, folder: Path, brief: bool = False) -> tuple[str, str, str]:
    """Returns its findings, the path of its chief figure, and its verdict.

    A `brief` page has figures only for the likeliest noise.
    """
    noises = sections_of(analysis)
    chief = min(noises, key=lambda noise: noises[noise][0]["aicc"]) if brief else next(iter(noises))
    sections = [_section(analysis, noise, folder, noise == chief or not brief) for noise in noises]
    plain_first = sorted(sections, key=lambda section: section["noise"] not in analysis["fits"])
    rows = [{"noise": s["noise"], **row} for s in plain_first for row in s["comparison"]]
    write_csv(folder / "comparison.csv", rows)
    text, described = " ".join(findings(analysis)), is_described(analysis)
    undrawn = max(0, len(analysis["series"]) - MOST_SERIES_DRAWN)
    best_first = sorted(sections, key=lambda section: noises[section["noise"]][0]["aicc"])
    values = {"text": text, "described": described, "sections": best_first, "undrawn": undrawn}
    values["all_fits"] = [
        {"model": row["model"], "process noise": row["process"]}
        | {
            "counting error": noise_words(row["noise"]),
            "AICc": row["aicc"],
            "weight": row["weight"],
        }
        for row in analysis.get("processes", [])
    ]
    verdict = of_counts(analysis)
    write_page(folder / "index.html", "fit.html", verdict=verdict, **values, **analysis)
    shown = sections[list(noises).index(chief)]
    figures = shown["outcomes"] if described else []
    return text, f"{figures[0]['name'] if figures else shown['courses'][0]}.png", verdict


def _write_pairs(analysis: Row, folder: Path) -> tuple[str, str, str]:
    rows, images, sentences, brief = [], [], [], len(analysis["pairs"]) > MANY_PAIRS
    for place in tqdm(analysis["pairs"], "pages", disable=None, leave=False):
        pair = read_analysis(folder / place)
        images.append(f"{place}/{_write_experiment(pair, folder / place, brief)[1]}")
        own = [
            row
            for noise in pair.get("process_fits") or pair["fits"]
            for row in _pair_rows(pair, noise)
        ]
        rows += [row | {"page": f"{place}/index.html"} for row in own]
        outcomes = dict.fromkeys(row["outcome"] for row in own)
        sentences.append(f"{pair['title']}: {', or '.join(outcomes)}.")
    write_csv(folder / "outcomes.csv", rows)
    verdict = _of_pairs(analysis, rows)
    write_page(folder / "index.html", "pairs.html", rows=rows, verdict=verdict, **analysis)
    return " ".join(sentences), images[0], verdict


def _of_pairs(analysis: Row, rows: list[dict[str, Any]]) -> str:
    judged = {row["species"] for row in rows if row["draws"]}
    unsure = {row["species"] for row in rows if row["also allowed"]}
    shared = {row["species"] for row in rows if row["outcome"].startswith("coexistence")}
    design = (
        f"We fitted {counted(len(analysis['pairs']), 'pair')} or single species from "
        f"{analysis['file']}, each by itself."
    )
    result = (
        f"Of {counted(len(judged), 'pair')} with a predicted outcome, {len(shared)} can "
        "coexist, and for "
        f"{len(judged - unsure)} the 95 % intervals allow no other outcome."
    )
    result = (
        result
        if judged
        else "No outcome is predicted; each page has its estimates with their intervals."
    )
    caution = (
        "a species gets other estimates in each of its pairs"
        if judged
        else rows[0]["outcome"].partition(": ")[2]
    )
    return with_caution([design, result], analysis["notes"], iter([caution]))


def _pair_rows(pair: Row, noise: str) -> list[dict[str, Any]]:
    best = sections_of(pair)[noise][0]
    head = {"species": pair["title"], "noise": noise, "model": best["model"]}
    sound = is_described(pair) and not best["lack_of_fit"]["gross"]
    if not (sound and best["verdicts"]):
        outcome = f"no verdict: {why_no_outcome(pair) if sound else 'no model describes the data'}"
        return [head | {"treatment": "", "outcome": outcome, "draws": "", "also allowed": ""}]
    rows, species = [], pair["species"]
    for verdict in best["verdicts"]:
        row = {
            "treatment": verdict["treatment"],
            "outcome": outcome_words(verdict["outcome"], species),
        }
        row["draws"] = f"{verdict['shares'].get(verdict['outcome'], 0):.0%}"
        row["also allowed"] = "; ".join(outcome_words(o, species) for o in verdict["also_allowed"])
        rows.append(head | row)
    return rows


def _section(analysis: Row, noise: str, folder: Path, drawn: bool) -> dict[str, Any]:
    rows, species = sections_of(analysis)[noise], analysis["species"]
    best, outcomes = rows[0], []
    fit = read_dataset(folder / noise / f"{best['model']}.nc")
    courses = draw_series(fit, folder / noise, analysis["time_unit"]) if drawn else []
    for verdict in best["verdicts"] if drawn else ():
        place = Path(noise, verdict.get("folder", "."))
        if "folder" in verdict and draw_outcome(
            fit, folder / place, verdict["treatment"], analysis
        ):
            outcomes.append({"name": (place / "outcome").as_posix(), **verdict})
    return {
        "noise": noise,
        "words": noise_words(noise),
        "best": best["model"],
        "described": is_described(analysis) and not best["lack_of_fit"]["gross"],
        "outcomes": outcomes,
        "courses": [f"{noise}/{name}" for name in courses],
        "comparison": [_compared(row, analysis) for row in rows],
        "shares": _shares(rows, species),
        "tests": [
            {"model": row["model"], "hypothesis": " = ".join([*t["parameters"], "0"]), **_tested(t)}
            for row in rows
            for t in row["tests"]
        ],
        "differences": [
            {
                "model": row["model"],
                "the same in all treatments": ", ".join(t["parameters"]),
                **_tested(t),
            }
            for row in rows
            for t in row["differences"]
        ],
        "models": [
            {
                "name": row["model"],
                "notes": row["notes"],
                "rows": list(map(_estimate, row["parameters"])),
                "converted": list(map(_converted, row["in_data_units"])),
            }
            for row in rows
        ],
    }


def _compared(row: Row, analysis: Row) -> dict[str, Any]:
    outcomes = [
        outcome_words(v["outcome"], analysis["species"])
        + f" ({v['treatment']})" * bool(v["treatment"])
        for v in row["verdicts"]
    ]
    return {
        "model": row["model"],
        "AICc": row["aicc"],
        "weight": row["weight"],
        "log-likelihood": row["log_likelihood"],
        "RSS": row["rss"],
        "converged": row["converged"],
        "outcome": "; ".join(outcomes) or f"no verdict: {why_no_outcome(analysis)}",
        "residual variance / noise": row["lack_of_fit"]["ratio"],
        "p for lack of fit": row["lack_of_fit"]["p"],
    }


def _shares(rows: list[Row], species: list[str]) -> list[dict[str, Any]]:
    verdicts = [(row, verdict) for row in rows for verdict in row["verdicts"]]
    outcomes = sorted(
        {name for _, v in verdicts for name in v["shares"]},
        key=lambda name: (OUTCOME_CODES.get(name, 0), name),
    )
    return [
        {
            "model": row["model"] + f" ({v['treatment']})" * bool(v["treatment"]),
            **{outcome_words(o, species): f"{v['shares'].get(o, 0):.1%}" for o in outcomes},
            "draws": row["draws"],
            "failed refits": row["failed_draws"],
        }
        for row, v in verdicts
    ]


def _tested(test: Row) -> dict[str, float]:
    return {"likelihood ratio": test["statistic"], "p": test["p"]}


def _range(ends: list[float]) -> str:
    return " to ".join("?" if math.isnan(end) else number(end) for end in ends)


def _estimate(parameter: Mapping[str, Any]) -> dict[str, Any]:
    kinds = "profile", "bootstrap"
    ranges = {f"95 % {kind} interval": _range(parameter.get(kind, [])) for kind in kinds}
    remark = "at a bound" if parameter["at_bound"] else parameter["role"]
    return {"parameter": parameter["name"], "value": parameter["value"], **ranges, "": remark}


def _converted(row: Row) -> dict[str, Any]:
    shown = {"in the data's units": row["name"], "value": row["value"]}
    return shown | {"95 % bootstrap interval": _range(row["bootstrap"]), "unit": row["unit"]}
