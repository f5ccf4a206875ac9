"""The table of claims and their computed verdicts."""

from collections.abc import Mapping
from typing import Any

from compcore.claims.checks import Claim, check
from compcore.errors import InputError, located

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
    source: str, document: Mapping[str, Any], models: Mapping[str, str]
) -> list[dict[str, Any]]:
    rows = []
    for claim in document["claims"]:
        with located(claim["place"]):
            verdict = check(claim, models)
            correction = (verdict.derived, "", "derived from the equations" * bool(verdict.derived))
            if not verdict.held and "corrected" in claim:
                amended = _amended(claim)
                retest = check(amended, models)
                if not retest.held:
                    raise InputError(f"the corrected form {retest.words}.")
                correction = (amended["says"], _condition(amended), retest.words)
        cells = (claim["place"], claim["says"], _condition(claim), verdict.held, verdict.words)
        rows.append(dict(zip(COLUMNS, (source, *cells, *correction), strict=True)))
    return rows


def _amended(claim: Claim) -> dict[str, Any]:
    changes = claim["corrected"]
    merged = {
        key: {**claim.get(key, {}), **changes.get(key, {})}
        for key in ("where", "sample", "clusters")
    }
    return {**claim, **changes, **{key: value for key, value in merged.items() if value}}


def _condition(claim: Claim) -> str:
    """The test in full, so that a reader can judge whether it is fair to the statement."""
    if "then" in claim:
        test = (f"if {claim['given']}, then " if "given" in claim else "") + claim["then"]
    else:
        test = claim.get("polynomial") or " = ".join(map(str, claim["equal"]))
    definitions = {**claim.get("where", {}), **claim.get("ties", {})}
    parts = [test, *(f"{name} = {text}" for name, text in definitions.items())]
    if "across" in claim:
        parts.append(f"moving {claim['across']} by ±{claim.get('step', 1e-7):g} of itself")
    parts += [
        f"{k} {'in' if isinstance(v, list) else '='} {v}"
        for k, v in claim.get("sample", {}).items()
    ]
    parts += [f"{key}: {value}" for key, value in claim.get("clusters", {}).items()]
    return "; ".join([*parts, claim["model"]] if "model" in claim else parts)
