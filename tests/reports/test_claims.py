import json
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import compcore as cc
from compcore.cli.main import main
from compcore.models.lookup import builtin_models
from compcore.reports.claims.entry import Claim, ClaimFile
from compcore.reports.claims.table import check_claims
from compcore.reports.pages.claims import write_claims
from compcore.support.documents import read_yaml
from compcore.support.entries import validated

ROOT = Path(__file__).parents[2]
SAMPLE = {"model": "classical", "sample": {"c12": [0.1, 2], "c21": [0.1, 2]}}
WINS = {**SAMPLE, "given": "c12 < 1 < c21", "then": "outcome == species_1_wins"}
TOO_WIDE = {**WINS, "given": "c12 < 1", "corrected": {"says": "Mended.", "given": WINS["given"]}}


def rows_of(*claims):
    entries = [
        validated(Claim, {"place": str(k), "says": "", **claim}) for k, claim in enumerate(claims)
    ]
    return check_claims("source", entries, builtin_models())


def verdict(**claim):
    return rows_of(claim)[0]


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
        (
            {"then": "sinks == 1", "corrected": {"says": "", "then": "sinks == 0"}},
            "corrected form failed",
        ),
        ({"then": "sincs == 1"}, "Did you mean 'sinks'"),
        ({**WINS, "slip": "Elsewhere."}, "holds as transcribed, so remove the key slip"),
        ({"then": "sinks == 1", "implicit": "Somewhere."}, "needs the form that holds"),
    ],
)
def test_a_claim_cannot_hold_by_default(claim, message):
    with pytest.raises(cc.InputError, match=message):
        verdict(**SAMPLE | claim)


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        ({**SAMPLE, "given": "c12 < 1 < c21", "then": "x1 > 0"}, "NaN"),
        ({**SAMPLE, "given": "c12 < 1 < c21", "then": "not x1 < 0"}, "NaN"),
        ({**SAMPLE, "then": "sqrt(c12 - 1) >= 0"}, "NaN"),
        ({**SAMPLE, "given": "c12 > 5", "then": "sinks == 1"}, "none of .* meets the hypothesis"),
        ({**SAMPLE, "given": "c12 < 1", "then": "c12 * c21 < c21"}, "nothing that classical gives"),
        ({**WINS, "given": "abs(c12 - 0.5) < 1e-3 and abs(c21 - 1.5) < 0.05"}, "points"),
        ({"symbols": ["a", "b"], "equal": ["a*b + 1", "1 + b*a"]}, "one formula"),
        ({**SAMPLE, "where": {"s": "c12*c21"}, "then": "abs(s - c21*c12) < 1e-9"}, "one formula"),
        ({**SAMPLE, "then": "sinks == 1 or sinks != 1"}, "whatever the value of sinks"),
        (
            {
                "sample": {"h": [1, 2]},
                "points": 5,
                "clusters": {"a": 2, "b": 1, "c": 1.5, "beta": 1},
                "then": "abs(limit - 1/(1 + h)) < 1e-9",
            },
            "`limit` is itself",
        ),
    ],
)
def test_a_test_that_cannot_fail_is_refused(claim, reason):
    with pytest.warns(UserWarning, match=reason):
        row = verdict(**claim)
    assert row["status"] == "refused" and not row["held"] and not row["command"]


def test_a_proof_finds_what_sampling_misses():
    sliver = "(c21 - 0.7)^2 < 1e-18"
    row = verdict(**WINS | {"given": f"c12 < 1 and (c21 > 1 or {sliver})"})
    assert not row["held"] and "no sampled point met" in row["verdict"]
    assert float(re.search(r"c21=(\S+)", row["command"])[1]) == pytest.approx(0.7, abs=1e-9)
    assert verdict(**WINS)["verdict"].startswith("proved for all positive values")


def test_a_proof_claims_no_more_than_it_covers():
    row = verdict(
        **WINS | {"given": "c12 < 1 and c21 > 0.5", "sample": {"c12": [0.1, 2], "c21": [1.5, 2]}}
    )
    assert row["verdict"].startswith("proved for the ranges given")


def test_a_misprinted_coefficient_is_derived():
    row = verdict(
        model="classical", symbols=["c12", "c21"], polynomial="(1 - c12*c21)*u1 + 1 - c12"
    )
    assert row["corrected"] == "the coefficient of $u1^0$ is $c12 - 1$"


def test_the_page_counts_each_cause_once_and_keeps_text_as_text(tmp_path):
    rows = rows_of(
        TOO_WIDE | {"says": "<script>$c12 < 1$ costs $5"},
        TOO_WIDE | {"follows": "0"},
        TOO_WIDE | {"slip": "See (2)."},
        TOO_WIDE | {"implicit": "See (3)."},
        WINS | {"says": "=First."},
        WINS | {"ours": True},
    )
    (tmp_path / "rows.json").write_text(json.dumps(rows))
    write_claims([tmp_path / "rows.json"], tmp_path)
    page, table = (tmp_path / "index.html").read_text(), pd.read_csv(tmp_path / "claims.csv")
    assert "1 of 5 statements hold" in page and "1 differs from" in page
    assert page.index("=First.") < page.index("&lt;script&gt;") and "<script" not in page
    assert "<msub><mi>c</mi><mn>12</mn></msub>" in page and "machine transcriptions" in page
    assert list(table.held) == [False] * 4 + [True] * 2
    assert table.statement[0] == "<script>c12 < 1 costs $5"


@pytest.mark.parametrize("path", sorted(ROOT.glob("config/claims/*.yaml")), ids=lambda p: p.stem)
def test_shipped_rows_can_fail_and_their_commands_run(path, monkeypatch, capsys):
    claims = validated(ClaimFile, read_yaml(path)).claims
    rows = check_claims(path.stem, claims, builtin_models())
    assert all(row["held"] or row["corrected"] for row in rows)
    derived = [row for row in rows if row["corrected_verdict"].startswith("derived")]
    assert all(row["altered"].startswith("fails") for row in rows if row not in derived)
    monkeypatch.chdir(ROOT)
    for row in (row for row in rows if not row["held"]):
        for command in row["command"].split(" && "):
            assert not main(shlex.split(command)[1:])
            shown = capsys.readouterr().out
            if "--claim" in command:
                assert "It fails here." in shown, command
            elif found := re.search(r"gives (\w+)(,|$)", row["verdict"]):
                assert f"outcome: {found[1]} " in shown


def test_every_theorem_of_the_thesis_has_a_row():
    claims = validated(ClaimFile, read_yaml(ROOT / "config/claims/castillo2020.yaml")).claims
    theorems = {n for claim in claims for n in re.findall(r"Theorems? (\d\.\d+)", claim.place)}
    assert theorems == {
        f"{c}.{k}" for c, last in ((1, 1), (2, 6), (3, 10), (4, 7)) for k in range(1, last + 1)
    }
