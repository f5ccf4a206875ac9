"""The table of claims and their computed verdicts."""

from collections.abc import Mapping, Sequence
from typing import Any

from compcore.reports.claims.checks import check
from compcore.reports.claims.entry import Claim
from compcore.support.errors import InputError, located
from compcore.support.files import PathLike

COLUMNS = (
    "source",
    "place",
    "statement",
    "condition",
    "held",
    "verdict",
    "corrected",
    "corrected_condition",
    "corrected_verdict",
)


def check_claims(
    source: str, claims: Sequence[Claim], models: Mapping[str, PathLike]
) -> list[dict[str, Any]]:
    rows = []
    for claim in claims:
        with located(claim.place):
            verdict = check(claim, models)
            correction = (verdict.derived, "", "derived from the equations" * bool(verdict.derived))
            if not verdict.held and claim.corrected:
                amended = claim.amended(claim.corrected)
                retest = check(amended, models)
                if not retest.held:
                    raise InputError(f"the corrected form {retest.words}.")
                correction = (amended.says, _condition(amended), retest.words)
        cells = (claim.place, claim.says, _condition(claim), verdict.held, verdict.words)
        rows.append(dict(zip(COLUMNS, (source, *cells, *correction), strict=True)))
    return rows


def _condition(claim: Claim) -> str:
    """The test in full, so that a reader can judge whether it is fair to the statement."""
    if claim.then:
        test = (f"if {claim.hypothesis}, then " if claim.hypothesis else "") + claim.then
    else:
        test = claim.polynomial or " = ".join(map(str, claim.equal or ()))
    parts = [test, *(f"{name} = {text}" for name, text in {**claim.where, **claim.ties}.items())]
    if claim.across:
        parts.append(f"moving {claim.across} by ±{claim.step:g} of itself")
    parts += [f"{k} {'in' if isinstance(v, list) else '='} {v}" for k, v in claim.sample.items()]
    parts += [f"{key}: {value}" for key, value in claim.clusters.items()]
    return "; ".join([*parts, claim.model] if claim.model else parts)
