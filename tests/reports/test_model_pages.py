import pandas as pd

import compcore as cc
from compcore.bifurcations.plane import Plane
from compcore.reports.catalogue import sample_scenarios
from compcore.reports.pages.models import write_model_page
from compcore.reports.survey import survey_model
from compcore.reports.survey_entry import SurveyEntry


def page_of(path, folder):
    (folder / "data" / "portraits").mkdir(parents=True)
    survey_model(cc.load_model(path), SurveyEntry(), cc.load_model("classical"), folder / "data")
    write_model_page(folder / "data", folder / "page")
    return (folder / "page" / "index.html").read_text()


def test_undecided_cells_lead_the_page_and_bound_its_shares(model_file, tmp_path, monkeypatch):
    monkeypatch.setattr(Plane, "affordable", lambda self, cells: 8)
    # For a < 1, the rate of u1 is 0 on a whole interval of u1.
    first = "u1 (max(0, a - u1) - max(0, u1 - 1))"
    page = page_of(model_file(first, "u2 (b - u2)", a=1, b=1), tmp_path)
    assert 'class="finding">50.00% of the map is undecided' in page
    assert "exists on 50.0% to 100.0% of the map" in page and "50.00% to 100.00%" in page


def test_joint_extinction_is_named_and_keeps_the_path_of_its_outcome(model_file, tmp_path):
    path = model_file("red(a - 1 - red)", "grey(b - 1 - grey)", states=("red", "grey"), a=1, b=1)
    page = page_of(path, tmp_path)
    assert "Both can die out on 25.0%" in page and "red alone" in page and "classical" not in page
    portraits = {path.stem for path in (tmp_path / "page" / "portraits").iterdir()}
    assert {"all_die_out", "no_stable_equilibrium", "species_1_wins"} < portraits


def test_a_catalogue_says_what_holling_ii_overturns_with_examples_that_hold():
    ranges = dict.fromkeys(["c12", "c21", "c1", "c2"], (0.1, 10))
    table = sample_scenarios(*map(cc.load_model, ("holling2", "classical")), ranges, 3000)
    overturned = set(table.classical_outcome[table.overturned])
    assert overturned == {"species_1_wins", "species_2_wins", "priority_effect"}
    for row in table.itertuples():
        point = {name: float(v) for name, v in (pair.split("=") for pair in row.example.split())}
        assert cc.equilibria("holling2", point).attrs["outcome"] == row.outcome


def test_a_catalogue_belongs_to_extensions_and_not_to_all(workspace):
    entry = "{models: [classical, holling2], ranges: {c12: [0.1, 9], c21: [0.1, 9], c1: [1, 9]}}"
    workspace.write("config/config.yaml", f"catalogues: {{two: {entry}}}")
    assert workspace.pending("all") == {"results/index.html"}
    workspace.run("extensions")
    table = pd.read_csv(workspace.path / "results/catalogues/two/scenarios.csv")
    assert set(table.model[table.overturned]) == {"holling2"}


def test_a_piecewise_model_gets_its_page(model_file, tmp_path, monkeypatch):
    monkeypatch.setattr(Plane, "affordable", lambda self, cells: 12)
    path = model_file(
        "x(1 - x) - y min(x, a)", "y(min(1, (1 - y)/x) x - d)", states="xy", a=1, d=0.4
    )
    assert "<td>Coexistence</td>" in page_of(path, tmp_path)
