import re
from pathlib import Path

import pytest

import compcore as cc
from compcore.models.lookup import builtin_models
from compcore.reports.claims.entry import Claim, ClaimFile
from compcore.reports.claims.table import check_claims
from compcore.support.documents import read_yaml
from compcore.support.entries import validated

CLAIMS = Path(__file__).parents[2] / "config" / "claims"
SAMPLE = {"model": "classical", "sample": {"c12": [0.1, 2], "c21": [0.1, 2]}}


def verdict(**claim):
    entry = validated(Claim, {"place": "1", "says": "", **claim})
    return check_claims("source", [entry], builtin_models())[0]


def test_a_counterexample_can_be_reproduced_from_its_text():
    row = verdict(**SAMPLE, given="c12 < 1", then="outcome == coexistence")
    point = {
        name: float(value) for name, value in re.findall(r"(c\d\d) = ([\d.]+)", row["verdict"])
    }
    assert not row["held"] and point["c12"] < 1
    assert cc.equilibria("classical", point).attrs["outcome_name"] == "species_1_wins"


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({"given": "c12 > 5", "then": "sinks == 1"}, "none of .* meets the hypothesis"),
        (
            {"then": "sinks == 1", "corrected": {"says": "", "then": "sinks == 0"}},
            "corrected form failed",
        ),
        ({"then": "sincs == 1"}, "Did you mean 'sinks'"),
    ],
)
def test_a_claim_cannot_hold_by_default(claim, message):
    with pytest.raises(cc.InputError, match=message):
        verdict(**SAMPLE, **claim)


def test_a_misprinted_coefficient_is_derived():
    row = verdict(
        model="classical", symbols=["c12", "c21"], polynomial="(1 - c12*c21)*u1 + 1 - c12"
    )
    assert row["corrected"] == "the coefficient of u1^0 is c12 - 1"


def test_the_thesis_is_covered_and_its_known_slips_are_found():
    rows = check_claims(
        "thesis",
        validated(ClaimFile, read_yaml(CLAIMS / "castillo2020.yaml")).claims,
        builtin_models(),
    )
    theorems = {
        number for row in rows for number in re.findall(r"Theorems? (\d\.\d+)", row["place"])
    }
    # Theorems 2.1, 3.1 and 4.1 are about boundedness.
    assert theorems == {"1.1"} | {
        f"{c}.{k}" for c, last in ((2, 6), (3, 10), (4, 7)) for k in range(2, last + 1)
    }
    held = {row["place"]: row["held"] for row in rows}
    slips = [
        "Theorem 2.3 (2)",
        "(2.23)",
        "Theorem 2.6 (2b)",
        "Threshold (3.7)",
        "Theorem 3.8 (2)",
        "(4.19)",
        "Theorem 4.7 (4)",
    ]
    assert not any(held[place] for place in slips) and held["(2.17)"] and held["(3.10)"]
    assert all(row["held"] or row["corrected"] for row in rows)
