"""The opening of a page of fits: what was fitted to what, the result, and the main caution."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from compcore.models.species import listed
from compcore.reports.pages.findings import (
    Row,
    is_described,
    noise_words,
    outcome_words,
    p_words,
    sections_of,
)
from compcore.reports.pages.html import number
from compcore.tables.notes import ASSUMED

_MOST_ESTIMATES = 4
_RULED_OUT = 10.0  # in AICc, which leaves a rival under 1 % of the weight
_VARIANCES = ("demographic", "environmental", "turnover", "counting_error")


def counted(count: int, one: str, several: str = "") -> str:
    return f"{count} {one if count == 1 else several or one + 's'}"


def estimates(values: Mapping[str, tuple[float, Sequence[float]]]) -> str:
    """Such as "a = 0.53 (95 % interval 0.4 to 0.7) and h = 0.017 (0.008 to 0.026)"."""
    parts: list[str] = []
    for name, (value, ends) in values.items():
        span = "95 % interval " * (not parts) + " to ".join(map(_rounded, ends))
        span = "no interval within the time limit" if any(map(math.isnan, ends)) else span
        parts.append(f"{name} = {_rounded(value)} ({span})")
    return listed(parts)


def _rounded(value: float) -> str:
    return number(float(f"{value:.3g}"), 3)


def with_caution(sentences: Iterable[str], notes: Sequence[str], cautions: Iterator[str]) -> str:
    """A reading that the file does not settle goes before any doubt about the fit."""
    assumed = (note.removeprefix(ASSUMED) for note in notes if note.startswith(ASSUMED))
    caution = next((f"this assumes that {own.partition('. ')[0]}" for own in assumed), None)
    return " ".join(
        [*sentences, f"The main caution is that {(caution or next(cautions)).rstrip('.')}."]
    )


def of_counts(analysis: Row) -> str:
    sections = analysis.get("process_fits") or analysis["fits"]
    noise, (best, *_) = min(sections.items(), key=lambda item: item[1][0]["aicc"])
    models = listed(sorted(row["model"] for row in sections[noise]))
    design = (
        f"We fitted {models} to {analysis['observations']} counts of {listed(analysis['species'])} "
        f"in {counted(len(analysis['series']), 'series', 'series')}, by maximum likelihood."
    )
    if not is_described(analysis):
        test = best["lack_of_fit"]
        return (
            f"{design} No model describes them: the residuals of the best have {test['ratio']:.1f} "
            "times the variance of the noise. The estimates should not be quoted."
        )
    known = [p for p in best["parameters"] if p["role"] == "estimated" and "profile" in p]
    known = [p for p in known if not p["name"].startswith(_VARIANCES)]
    chief = [p for p in known if p["name"].partition("[")[0] in best.get("chief", ())] or known
    values = {p["name"]: (p["value"], p["profile"]) for p in chief[:_MOST_ESTIMATES]}
    result = f"With {noise_words(noise)} noise, {best['model']}"
    result += (
        " fits best and" * (len(sections[noise]) > 1)
        + f" gives {estimates(values) or 'no estimate'}"
    )
    outcomes = [
        f"“{outcome_words(v['outcome'], analysis['species'])}”"
        + f" in {v['treatment']}" * bool(v["treatment"])
        + f" ({v['shares'].get(v['outcome'], 0):.0%} of the bootstrap draws)"
        for v in best["verdicts"]
    ]
    result += f"; it predicts {listed(outcomes)}" * bool(outcomes)
    return with_caution([design, f"{result}."], analysis["notes"], _doubts(analysis, best))


def _doubts(analysis: Row, best: Row) -> Iterator[str]:
    """The gravest first."""
    if not best["converged"]:
        yield "this fit did not converge"
    if best["tests"] and not (whole := best["tests"][-1])["p"] < 0.05:
        named = " or ".join(whole["parameters"])
        yield f"a test does not clearly show that {named} differs from 0 ({p_words(whole['p'])})"
    rivals = [
        rows[0] for rows in sections_of(analysis).values() if not rows[0]["lack_of_fit"]["gross"]
    ]
    rivals = [row for row in rivals if row["aicc"] < best["aicc"] + _RULED_OUT]
    if len({tuple(v["outcome"] for v in row["verdicts"]) for row in rivals}) > 1:
        yield "the outcome changes with the noise that is assumed"
    if others := list(dict.fromkeys(o for v in best["verdicts"] for o in v["also_allowed"])):
        names = [f"“{outcome_words(name, analysis['species'])}”" for name in others]
        yield f"the intervals also allow {listed(names)}"
    if loose := [
        p["name"] for p in best["parameters"] if p["role"] == "not determined" and "profile" in p
    ]:
        yield f"the data leave {listed(loose[:6])} undetermined"
    if best["lack_of_fit"]["detected"]:
        yield "the residuals run in streaks, so the intervals are somewhat too narrow"
    if not best["verdicts"]:
        yield f"no outcome is predicted, since {why_no_outcome(analysis)}"
    yield "the prediction takes the model to hold beyond the last count"


def why_no_outcome(analysis: Row) -> str:
    if not analysis["mixed"]:
        return "no series holds two species"
    return "one species is never counted by itself"
