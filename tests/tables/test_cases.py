"""Synthetic tables that are easily misread, through the commands and the functions."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest

import compcore as cc
from compcore.cli.main import main

CASES = Path(__file__).with_name("cases")
TWO_STAGES = Path(__file__).parents[1] / "literature" / "many" / "two_stages.yaml"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def run(tmp_path, capsys):
    """What the command prints. It writes to tmp_path / "out"."""

    def command(verb, name, options=""):
        code = main([verb, str(CASES / name), *shlex.split(options), "-o", str(tmp_path / "out")])
        printed = capsys.readouterr()
        assert code == 0, printed.err
        return printed.out + printed.err

    return command


def roles(frame):
    return {row["column"]: row["role"] for row in frame.attrs["reading"]}


def test_births_and_deaths_pass_for_no_response(run, tmp_path):
    run("fit", "demographic_noise.csv", "--draws 40")
    analysis = json.loads((tmp_path / "out" / "analysis.json").read_text())
    best = next(iter(analysis["process_fits"].values()))[0]
    assert (best["model"], best["outcome"]) == ("classical", "coexistence")
    ends = {own["name"]: own.get("profile") for own in best["parameters"]}
    for name, truth in {"r1": 0.8, "r2": 0.6, "K1": 200, "K2": 120}.items():
        assert ends[name][0] < truth < ends[name][1]


def test_stages_that_differ_only_in_case_stay_apart():
    model = cc.load_model(TWO_STAGES)
    fixed = {n: own.default for n, own in model.parameters.items() if n not in ("c1", "c2")}
    fit = cc.fit(model, CASES / "stages_by_case.csv", fixed=fixed, noise="lognormal")
    assert [fit.parameters["c1"], fit.parameters["c2"]] == pytest.approx([3, 3], rel=0.05)


def test_species_go_to_states_by_name_and_keep_their_units():
    model, counts = CASES / "predator_first.yaml", CASES / "predator_first.csv"
    fit = cc.fit(model, counts, noise="lognormal", units="data")
    assert fit.parameters == pytest.approx({"a": 0.6, "b": 0.03, "g": 0.7, "d": 0.02}, rel=0.05)
    assert {"K1", "K2"} < set(cc.fit(model, counts, noise="lognormal").parameters)


def test_a_predator_and_its_prey_get_their_own_models(run, tmp_path):
    text = run("fit", "predator_first.csv", "--draws 20 --noise lognormal --process none")
    assert "'Vole' is the prey" in text and "lotka_volterra fits best" in text
    page = (tmp_path / "out" / "index.html").read_text()
    assert "neutral cycles" in page and page.index("We fitted") < page.index("AICc")


def test_cultures_that_may_be_mixed_or_apart_are_said_to_be_either(run, tmp_path):
    assert "Assumed" in run("fit", "separate_cultures.csv", "--differ all --check")
    assert (tmp_path / "out" / "reading.png").stat().st_size > 5000
    frame = cc.read_series(CASES / "separate_cultures.csv", separate=True)
    assert frame.groupby("series")["species"].nunique().tolist() == [1] * 4


def test_a_logged_temperature_splits_no_well():
    frame = cc.read_series(CASES / "plate_several_sheets.xlsx", sheet="*")
    assert frame["series"].nunique() == 12


def test_a_well_that_never_grew_is_named(run):
    wells = "--well A1:A3=Eco --well B1=Eco --well A4=blank"
    text = run("fit", "plate_blank_and_dead_well.csv", f"{wells} --lag --draws 20")
    assert "(it never grew): 'B1'" in text and "fall sharply" not in text


def test_repeated_headers_are_replicates():
    frame = cc.read_series(CASES / "repeated_headers.csv")
    first = frame[frame["time"] == 2].groupby("species", observed=True)["abundance"].apply(sorted)
    assert first.to_dict() == {"aaa": [38, 39, 45], "bbb": [22, 27, 27]}


def test_a_file_without_a_header():
    frame, values = cc.read_series(CASES / "no_header.txt"), np.loadtxt(CASES / "no_header.txt")
    wide = frame.pivot(index="time", columns="species", values="abundance").reset_index()
    assert np.array_equal(wide, values)


def test_merged_times_and_the_epoch_of_1904():
    merged = cc.read_series(CASES / "merged_time.xlsx")
    assert merged.groupby("time").size().nunique() == 1 and merged["time"].notna().all()
    hours = cc.read_series(CASES / "epoch_1904.xlsx")["time"]
    assert (hours.min(), hours.max()) == (0, 72)


def test_formatted_blanks_are_no_cells():
    assert cc.read_series(CASES / "formatted_blanks.xlsx")["time"].nunique() == 8


def test_the_number_of_replicates_is_not_the_prey_offered(run):
    trials = cc.read_trials(CASES / "feeding_means_n.csv")
    assert roles(trials) == {"Nprey": "offered", "Nconsumed.mean": "eaten", "n": "not used"}
    fit = cc.fit_feeding("holling2", trials)
    assert fit.parameters == pytest.approx({"a": 0.8, "h": 0.05}, rel=0.1)
    assert "support a dome" not in run("feeding", "feeding_means_n.csv")


def test_a_second_factor_is_not_pooled():
    trials = cc.read_trials(CASES / "feeding_second_factor.csv", columns={"group": "Snail"})
    assert trials["group"].nunique() == 4
    for name, rows in trials.groupby("group"):
        attack = cc.fit_feeding("holling2", rows).parameters["a"]
        assert attack == pytest.approx(0.9 if name.endswith("0") else 0.15, rel=0.45)


def test_rows_without_predators_are_controls(run):
    trials = cc.read_trials(CASES / "feeding_prey_growth.csv")
    assert (trials["predators"] > 0).all() and (trials["growth"] > 0).all()
    assert "Controls, without a predator" in run("feeding", "feeding_prey_growth.csv")


@pytest.mark.parametrize(
    ("name", "living"), [("sown_seed", 1), ("suffixed_neighbours", 1), ("dead_plants", 0.75)]
)
def test_three_tables_of_the_same_plants(name, living):
    frame = cc.read_generations(CASES / f"generations_{name}.csv")
    assert list(frame)[4:] == ["Aster", "Brome"]
    found = cc.fit_generations(frame, forms="beverton_holt", draws=20).parameters
    dead = [1 - living] * (living < 1)
    truth = [120 * living, 0.1, 0.04, *dead, 80 * living, 0.04, 0.1, *dead]
    assert ((found["low"] < truth) & (truth < found["high"])).all()
    assert (found["high"] < 3.5 * np.array(truth)).all()


def test_a_density_that_was_sown_is_named_and_not_used():
    found = roles(cc.read_generations(CASES / "generations_sown_seed.csv"))
    assert (found["Pods"], found["Seed density (g per m2)"]) == ("offspring", "not used")


def test_the_export_of_a_sunrise_reader(third_party):
    frame = cc.read_series(third_party / "plates" / "curveball_Sunrise.xlsx")
    assert frame["series"].nunique() == 96 and frame["abundance"][0] == 0.133
    assert "one reading of a plate" in frame.attrs["notes"][0]
