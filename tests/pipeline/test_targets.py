import hashlib
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def numbered(*lasts):
    return {
        f"fig{chapter}_{k}" for chapter, last in enumerate(lasts, 1) for k in range(1, last + 1)
    }


EXPECTED = {
    "castillo2020": numbered(1, 8, 7, 8, 5),
    "suomenrinne2017": numbered(2, 1, 11, 1),
    "marva2023": {
        *("malthus", "verhulst", "per_capita_growth", "classical_portraits", "classical_outcomes"),
        *("time_allowance", "holling2_outcomes", "holling2_portrait", "holling4_outcomes"),
        *("beddington_deangelis_outcomes", "coexistence_area"),
    },
    "kraenkel2014": {
        *("interaction_diagrams", "four_cases", "coexistence", "priority_effect", "species_1_wins"),
        *("species_2_wins", "paramecium_monocultures", "paramecium_mixture"),
    },
}


def test_all_declares_every_figure_of_every_source(workspace):
    shutil.copytree(ROOT / "config", workspace.path / "config")
    declared = workspace.pending()
    for source, names in EXPECTED.items():
        folder = f"results/figures/{source}/"
        files = {f"{folder}{name}.{suffix}" for name in names for suffix in ("pdf", "png")}
        if source == "castillo2020":
            files |= {f"{folder}table3_1.csv", f"{folder}table3_1.tex"}
        assert {path for path in declared if path.startswith(folder)} == files
        assert {path for path in workspace.pending(source) if "/figures/" in path} == files
    assert {"results/index.html", "results/claims"} <= declared
    further = {"results/verdicts/extensions.json", "results/extensions/claims"}
    assert further <= workspace.pending("extensions") - declared


@pytest.mark.slow
def test_two_clean_builds_give_the_same_bytes(workspace):
    workspace.write(
        "config/figures/paper.yaml",
        """
        title: <script>alert(1)</script>
        figures:
          both:
            caption: "<b>bold</b> *and* `more`_"
            panels:
              - {kind: map, model: holling2, axes: {c12: [0, 2], c21: [0, 2]}, cells: 200,
                 parameters: {c1: 3}, published: [c1], shows: [coexistence]}
              - {kind: portrait, model: holling2, shows: [coexistence]}
        """,
    )

    def build(seed):
        shutil.rmtree(workspace.path / "results", ignore_errors=True)
        workspace.run(PYTHONHASHSEED=seed)
        files = [path for path in (workspace.path / "results").rglob("*") if path.is_file()]
        return {path: hashlib.sha256(path.read_bytes()).digest() for path in files}

    assert build("1") == build("2")
    page = (workspace.path / "results/index.html").read_text()
    assert "<script>" not in page and "&lt;b&gt;bold" in page
    published = re.findall(r'<td class="published">(.*?)</td>', page)
    assert [re.sub("<.*?>", "", cell).strip() for cell in published] == ["c1 = 3", ""]
    links = re.findall(r'(?:href|src)="([^"#:]+)"', page)
    assert len(links) == 6 and all((workspace.path / "results" / link).exists() for link in links)
    workspace.run("--report", "report.html")
    assert "both.png" in (workspace.path / "report.html").read_text()


def test_a_page_can_be_asked_for_by_its_path(workspace):
    shutil.copytree(ROOT / "config", workspace.path / "config")
    pages = "models/holling2", "fits/paramecium", "claims"
    pending = workspace.pending(*(f"results/{page}/index.html" for page in pages))
    assert {f"results/{page}" for page in pages} <= pending and "results/index.html" not in pending
