"""What the fits of one experiment say, in sentences."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from compcore.fitting.counts.entry import NO_PROCESS, PROCESSES
from compcore.outcomes.codes import OUTCOME_CODES, named_outcome
from compcore.outcomes.two_species import decode
from compcore.outcomes.wording import label

_NOISES = {
    "lognormal": "log-normal",
    "negative_binomial": "negative-binomial",
    "beta_binomial": "beta-binomial",
    "poisson": "Poisson",
}
Row = Mapping[str, Any]


def noise_words(noise: str) -> str:
    """Of a noise, or of one with a process, such as lognormal_demographic."""
    counting, _, process = noise.rpartition("_")
    if process in PROCESSES:
        return f"{process} noise and {noise_words(counting)} counting"
    return _NOISES.get(noise, noise)


def outcome_words(outcome: str, species: Sequence[str]) -> str:
    if outcome not in OUTCOME_CODES:  # a scenario that is in words already
        return outcome
    words = label(decode(named_outcome(outcome))).lower()
    return re.sub(r"species (\d)", lambda match: species[int(match[1]) - 1], words)


def p_words(p: float) -> str:
    return "p < 0.0001" if p < 1e-4 else f"p = {p:.2g}"


def sections_of(analysis: Row) -> dict[str, list[Row]]:
    """The rows of each noise under the name of its folder. Those with process noise come first."""
    return {**analysis.get("process_fits", {}), **analysis["fits"]}


def is_described(analysis: Row) -> bool:
    """A misfit under one noise is the model's fault, unless a likelier noise shows none."""
    bests = [rows[0] for rows in sections_of(analysis).values()]
    likeliest = min(bests, key=lambda best: best["aicc"])
    return not likeliest["lack_of_fit"]["gross"]


def findings(analysis: Row) -> list[str]:
    """They come from the fits with process noise, if the data support that."""
    supported = analysis.get("process_fits") or analysis["fits"]
    bests = {noise: rows[0] for noise, rows in supported.items()}
    hints = list(dict.fromkeys(hint for best in bests.values() for hint in best["hints"]))
    if not is_described(analysis):
        noisy = analysis.get("processes", [{}])[0].get("process", NO_PROCESS) != NO_PROCESS
        doubt = "Process noise would lower AICc, but here it cannot be told from a wrong curve."
        unexamined = noisy and not analysis["process_fits"]
        return _misfit(analysis, bests) + [doubt] * unexamined + hints[-1:]
    sentences = [s for noise, best in bests.items() for s in _under(noise, best, analysis)]
    sound = [best for best in bests.values() if not best["lack_of_fit"]["gross"]]
    if len({tuple(v["outcome"] for v in best["verdicts"]) for best in sound}) > 1:
        sentences.insert(0, "The predicted outcome depends on the noise that is assumed.")
    if not analysis["mixed"]:
        sentences.append("Without a mixture, the data say nothing about competition.")
    elif not any(best["verdicts"] for best in bests.values()):
        sentences.append("One species is never counted by itself, so no outcome is predicted.")
    if {"normal", "lognormal"} <= bests.keys():
        gap = bests["normal"]["aicc"] - bests["lognormal"]["aicc"]
        if math.isfinite(gap):
            better = "log-normal" if gap > 0 else "normal"
            sentences.append(
                f"Of normal and log-normal noise, AICc favours {better} by {abs(gap):.1f}."
            )
    return sentences + _of_process(analysis) + hints[-1:]


def _of_process(analysis: Row) -> list[str]:
    """How the best fits with and without process noise compare."""
    compared = analysis.get("processes", [])
    plain, noisy = (
        next((row for row in compared if (row["process"] == NO_PROCESS) == way), None)
        for way in (True, False)
    )
    if not (plain and noisy and math.isfinite(gain := plain["aicc"] - noisy["aicc"])):
        return list(analysis.get("process_notes", []))
    if not analysis["process_fits"]:
        differs = f" With it, {noisy['model']} would be best." * (plain["model"] != noisy["model"])
        return [f"The counts show no process noise: it raises AICc by {abs(gain):.1f}.{differs}"]
    sentences = [f"Process noise lowers AICc by {gain:.1f}."]
    best, species = next(iter(analysis["process_fits"].values()))[0], analysis["species"]
    rival = analysis["fits"][plain["noise"]][0]
    outcomes, others = ([v["outcome"] for v in row["verdicts"]] for row in (best, rival))
    if rival["model"] != best["model"] or outcomes != others:
        predicted = "; ".join(f"“{outcome_words(outcome, species)}”" for outcome in others)
        sentences.append(
            f"The fits without it disagree: the best of them is {rival['model']}"
            + f", which predicts {predicted}" * bool(others)
            + "."
        )
    return sentences


def _misfit(analysis: Row, bests: Mapping[str, Row]) -> list[str]:
    noise, best = min(bests.items(), key=lambda item: item[1]["aicc"])
    several, test = len(sections_of(analysis)[noise]) > 1, best["lack_of_fit"]
    return [
        "No model describes the data." if several else "The model does not describe the data.",
        f"The residuals of {best['model']}{', the best,' * several} have {test['ratio']:.1f} times "
        f"the variance of the {noise_words(noise)} noise ({p_words(test['p'])}).",
        "No outcome is predicted, and the estimates below only show where the fit fails.",
        *(note for note in best["notes"] if "bound" in note),
    ]


def _under(noise: str, best: Row, analysis: Row) -> list[str]:
    opening, test = f"With {noise_words(noise)} noise, {best['model']}", best["lack_of_fit"]
    if test["gross"]:
        return [f"{opening} is the best model, but does not describe the data."]
    weighed = len(sections_of(analysis)[noise]) > 1 and math.isfinite(best["weight"])
    sentence = f"{opening} has the AICc weight {best['weight']:.2f}" if weighed else opening
    predictions = [_prediction(verdict, analysis["species"]) for verdict in best["verdicts"]]
    if predictions:
        sentence += " and" * weighed + " predicts " + "; ".join(predictions)
    elif not weighed:
        sentence += " is fitted"
    sentences = [sentence + ("." if best["converged"] else ", but that fit did not converge.")]
    if best["tests"] and best.get("process", NO_PROCESS) != NO_PROCESS:
        whole = best["tests"][-1]
        verdict = "shows" if whole["p"] < 0.05 else "does not clearly show"
        named = " or ".join(whole["parameters"])
        sentences.append(f"A test {verdict} that {named} differs from 0 ({p_words(whole['p'])}).")
    parameters = best["parameters"]
    if loose := [p["name"] for p in parameters if p["role"] == "not determined" and "profile" in p]:
        sentences.append(f"The data leave {', '.join(loose)} undetermined.")
    sentences += [note for note in best["notes"] if note.endswith("at a bound.")]
    if best["differences"]:
        whole = best["differences"][-1]
        verb = "differ" if whole["p"] < 0.05 else "do not clearly differ"
        sentences.append(
            f"The treatments {verb} in {', '.join(whole['parameters'])} ({p_words(whole['p'])})."
        )
    if test["detected"]:
        sentences.append("Its residuals run in streaks, so its intervals are somewhat too narrow.")
    if test["dispersion"] > 2:
        sentences.append(
            f"The counts scatter {test['dispersion']:.1f} times more than Poisson noise does; "
            "use negative_binomial."
        )
    return sentences


def _prediction(verdict: Row, species: Sequence[str]) -> str:
    share = verdict["shares"].get(verdict["outcome"], 0)
    text = f"“{outcome_words(verdict['outcome'], species)}”"
    text += f" in {verdict['treatment']}" * bool(verdict["treatment"])
    text += f", as do {share:.0%} of the bootstrap draws"
    others = [f"“{outcome_words(name, species)}”" for name in verdict["also_allowed"]]
    if len(others) > 2:
        return f"{text} (the intervals allow {len(others)} other outcomes)"
    return text + f" (the intervals also allow {' and '.join(others)})" * bool(others)
