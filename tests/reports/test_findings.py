"""The page of answers reads its numbers from the results. Those here are synthetic."""

import json

import pytest

from compcore.reports.figures.curves import write_curves
from compcore.reports.finding_entry import Finding
from compcore.reports.pages.answers import write_findings
from compcore.support.entries import validated
from compcore.support.errors import InputError

ROW = {"source": "paper", "place": "Theorem 1", "ours": False, "verdict": "proved", "corrected": ""}


@pytest.fixture
def page(tmp_path):
    for folder in "data", "verdicts":
        (tmp_path / folder).mkdir()
    write_curves(tmp_path / "data" / "a", {"time": ([0, 10], [1, 1e4])}, "", "")
    (tmp_path / "data" / "fit.json").write_text(json.dumps({"best": [{"weight": 0.873}]}))
    (tmp_path / "data" / "all.csv").write_text("model,outcome\na,6\na,6\nb,6\nc,4\n")
    rows = [
        ROW | {"status": "holds", "statement": "It is so."},
        ROW | {"status": "differs", "statement": "<b>Not</b> so.", "place": "Theorem 2"},
    ]
    (tmp_path / "verdicts" / "paper.json").write_text(json.dumps(rows))

    def write(**keys):
        write_findings(tmp_path, [validated(Finding, {"question": "<i>Why?", **keys})], ["paper"])
        return (tmp_path / "findings.html").read_text()

    return write


def test_numbers_come_from_the_results_and_text_stays_text(page):
    numbers = {
        "height": {"file": "data/a.nc", "curve": "time", "at": 0},
        "size": {"file": "data/a.nc", "curve": "time", "reaches": 100},
        "weight": {"file": "data/fit.json", "path": ["best", 0, "weight"], "percent": True},
        "count": {"file": "data/all.csv", "distinct": "model", "where": {"outcome": 6}},
    }
    answer = "{height}, {size}, {weight} and {count}."
    text = page(answer=answer, numbers=numbers, claims={"paper": ["Theorem 1"]})
    assert "1, 5, 87 % and 2." in text and "It is so." in text
    assert "&lt;b&gt;Not" in text and "<i>Why" not in text


def test_an_answer_without_its_results_shows_the_command(page):
    text = page(answer="It is so.", figure="figures/slow/one.png")
    assert "snakemake --cores 2 extensions" in text and "It is so." not in text


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"claims": {"paper": ["Theorem 2"]}}, "does not hold"),
        ({"answer": "{many}"}, "many"),
        ({"numbers": {"x": {"file": "data/a.nc", "curve": "time", "at": 11}}}, "no such number"),
        ({"figure": "../secret/one.png"}, "within results"),
    ],
)
def test_an_answer_that_the_results_do_not_bear_out_is_refused(page, keys, said):
    with pytest.raises(InputError, match=said):
        page(**{"answer": "Yes."} | keys)
