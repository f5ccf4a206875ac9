"""The table of claims and their computed verdicts."""

import shlex
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from compcore.reports.claims.checks import check
from compcore.reports.claims.entry import EXCUSES, Claim
from compcore.reports.claims.statuses import DIFFERS, EXCUSED, HOLDS, REFUSED
from compcore.reports.claims.verdict import PARTLY, PROVED, CannotFailError, Verdict
from compcore.support.errors import InputError, located
from compcore.support.files import PathLike

Row = dict[str, Any]


def check_claims(source: str, claims: Sequence[Claim], models: Mapping[str, PathLike]) -> list[Row]:
    rows = []
    for claim in claims:
        with located(claim.place):
            rows.append(_row(source, claim, models))
    failing = {row["place"] for row in rows if not row["held"]}
    for claim in claims:
        if claim.follows and claim.follows not in failing:
            raise InputError(f"{claim.place}: it cannot follow from {claim.follows}, which holds.")
    return rows


def _row(source: str, claim: Claim, models: Mapping[str, PathLike]) -> Row:
    verdict = _verdict(source, claim, models)
    says, condition, retest = verdict.derived, "", None
    words = "derived from the equations" * bool(verdict.derived)
    if not verdict.held and claim.corrected:
        amended = claim.amended(claim.corrected)
        retest = _verdict(source, amended, models)
        if not retest.held and retest.method != REFUSED:
            raise InputError(f"the corrected form {retest.words}.")
        says, condition, words = amended.says, condition_of(amended), retest.words
    excuse, reason = next(iter(claim.given(EXCUSES).items()), ("", ""))
    if excuse and verdict.held:
        raise InputError(f"it holds as transcribed, so remove the key {excuse}.")
    if excuse and not says:
        raise InputError(f"the key {excuse} needs the form that holds, under corrected.")
    status = HOLDS if verdict.held else EXCUSED.get(excuse, DIFFERS)
    return {
        "source": source,
        "place": claim.place,
        "statement": claim.says,
        "condition": condition_of(claim),
        "held": verdict.held,
        "verdict": verdict.words,
        "corrected": says,
        "corrected_condition": condition,
        "corrected_verdict": words,
        "status": REFUSED if verdict.method == REFUSED else status,
        "reason": reason,
        "ours": claim.ours,
        "method": verdict.method,
        "altered": (retest or verdict).altered,
        "command": _command(source, claim, verdict),
    }


def _verdict(source: str, claim: Claim, models: Mapping[str, PathLike]) -> Verdict:
    """One empty test does not cost the user the rest of the table."""
    try:
        verdict = check(claim, models)
    except CannotFailError as reason:
        words = f"refused, as this test cannot fail: {reason}"
        warnings.warn(f"{source}, {claim.place}: {words}", stacklevel=2)
        return Verdict(False, REFUSED, words)
    if not (verdict.held and claim.only):
        return verdict
    method = PARTLY if verdict.method == PROVED else verdict.method
    return replace(verdict, method=method, words=f"{verdict.words}. This shows only {claim.only}")


def _command(source: str, claim: Claim, verdict: Verdict) -> str:
    def inspect(*words: str, values: Mapping[str, float | str]) -> str:
        texts = (
            v.replace(" ", "") if isinstance(v, str) else repr(v).removesuffix(".0")
            for v in values.values()
        )
        return shlex.join(
            ["compcore", "inspect", *words, *map("=".join, zip(values, texts, strict=True))]
        )

    if verdict.held or verdict.method == REFUSED:
        return ""
    commands = [inspect(str(claim.model), values=values) for values in verdict.parameters]
    if not (commands and verdict.point.keys() <= verdict.parameters[0].keys()):
        own = shlex.quote(f"--claim={claim.place}")
        commands.append(f"{inspect(source, values=verdict.point)} {own}")
    return " && ".join(commands)


def condition_of(claim: Claim) -> str:
    """The test in full, so that a reader can judge whether it is fair to the statement."""
    if claim.then:
        tests = [(f"if {claim.hypothesis}, then " if claim.hypothesis else "") + claim.then]
    elif claim.equal:
        tests = [" = ".join(map(str, sides)) for sides in (claim.equal, *claim.also)]
    else:
        tests = [str(claim.polynomial)]
    parts = [*tests, *(f"{name} = {text}" for name, text in {**claim.where, **claim.ties}.items())]
    parts += [f"versus {name} = {value}" for name, value in claim.versus.items()]
    if claim.across:
        parts.append(f"moving {claim.across} by ±{claim.step:g} of itself")
    parts += [f"{k} {'in' if isinstance(v, list) else '='} {v}" for k, v in claim.sample.items()]
    parts += [f"{key}: {value}" for key, value in claim.clusters.items()]
    return "; ".join([*parts, claim.model] if claim.model else parts)
