"""Values test the roles that names propose, and a refusal asks all at once. All is synthetic."""

import io
import shlex

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import compcore as cc
from compcore.cli.main import main
from compcore.support.errors import InputError
from tests.tables.test_accounting import notes, workbook
from tests.tables.test_cases import roles

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DAYS = np.arange(8.0)


def logistic(rate, size, days=DAYS):
    return (size / (1 + 30 * np.exp(-rate * days))).round()


def text(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def trials(seed=0, **more):
    offered = np.repeat([2, 4, 8, 16, 32, 64], 6)
    eaten = np.random.default_rng(seed).binomial(offered, 0.8 / (1 + 0.04 * offered))
    return pd.DataFrame({"offered": offered, "eaten": eaten, **more})


def plants(seed=0):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame({"focal": np.repeat(["Aaa", "Bbb"], 60)})
    frame["Aaa"], frame["Bbb"] = rng.poisson(rng.choice([0, 3, 9], (2, 120)))
    return frame.assign(seeds=rng.poisson(200 / (1 + 0.2 * frame["Aaa"] + 0.1 * frame["Bbb"])))


@pytest.mark.parametrize(
    ("name", "values", "why"),
    [
        ("Water (°C)", [20.1, 20.4, 19.8, 20.0, 20.2, 20.3, 19.9, 20.1], "its unit"),
        ("change", [3, -4, 8, -2, 11, -9, 0, 2], "below 0"),
        ("dead", [0, 1, 3, 2, 9, 14, 20, 26], "births or deaths"),
        ("both", logistic(0.9, 400) + logistic(0.7, 250), ""),
    ],
)
def test_a_column_beside_two_species_is_no_third(read, name, values, why):
    frame = read(text(day=DAYS, Aaa=logistic(0.9, 400), Bbb=logistic(0.7, 250), **{name: values}))
    assert list(frame["species"].unique()) == ["Aaa", "Bbb"]
    assert why in frame.attrs["reading"][-1]["why"] and name in notes(frame)


def test_a_total_stands_for_its_stages_beside_their_food(read):
    young, old = logistic(0.9, 40), logistic(0.7, 25)
    food = [90, 80, 71, 50, 33, 20, 12, 9]
    content = text(day=DAYS, algae=food, young=young, old=old, Daphnia=young + old)
    frame = read(content)
    assert list(frame["species"].cat.categories) == ["algae", "Daphnia"]
    assert "Assumed" in notes(frame)
    assert read(content, ignore=["Daphnia"])["species"].nunique() == 3


def test_times_since_an_event_and_numbered_replicates(read):
    counts = {str(k): logistic(0.9, 400 + 9 * k) for k in (1, 2, 3)}
    frame = read(text(weeks_since_heatwave=DAYS, **counts))
    assert (frame["series"].nunique(), frame["species"].nunique()) == (3, 1)


def test_wells_that_each_have_a_block_of_rows(read):
    lines = []
    for well, size in ("A1", 400), ("A2", 300), ("B1", 200):
        values = logistic(0.9, size) / 1000
        rows = {well: DAYS + 1, "Time [s]": 600 * DAYS, "Mean": values, "0;1": 1.1 * values}
        lines += [",".join([name, *map(str, own)]) for name, own in rows.items()] + [""]
    last = read("\n".join(lines)).groupby("series")["abundance"].last()
    assert last.to_dict() == {"A1": 0.379, "A2": 0.284, "B1": 0.19}


def test_prey_that_were_counted_at_the_start_and_at_the_end(read):
    own = trials()
    left, hunters = own["offered"] - own["eaten"], np.resize([5, 6, 4], len(own))
    content = text(
        prey_start=own["offered"], prey_end=left, predators_start=5, predators_end=hunters
    )
    frame = read(content, cc.read_trials)
    assert frame["eaten"].sum() == own["eaten"].sum() and set(frame["predators"]) == {5}


@given(st.integers(0, 999), st.permutations(["n", "offered", "eaten", "mass"]))
def test_the_order_of_the_columns_never_changes_the_trials(tmp_path_factory, seed, order):
    own = trials(seed, n=6, mass=np.random.default_rng(seed).uniform(1, 9, 36).round(2))
    path = tmp_path_factory.mktemp("trials") / "trials.csv"
    own[order].rename(columns={"offered": "density"}).to_csv(path, index=False)
    frame = cc.read_trials(path)
    assert sorted(zip(frame["offered"], frame["eaten"], strict=True)) == sorted(
        zip(own["offered"], own["eaten"], strict=True)
    )


@given(st.integers(0, 999), st.permutations(["day", "fruits", "height", "Aaa", "Bbb", "seeds"]))
def test_no_covariate_is_taken_for_a_neighbour(tmp_path_factory, seed, order):
    own, rng = plants(seed), np.random.default_rng(seed)
    own = own.assign(day=rng.integers(0, 9, 120), fruits=own["seeds"] // 20)
    own["height"] = rng.uniform(3, 9, 120).round(1)
    path = tmp_path_factory.mktemp("plants") / "plants.csv"
    own[["focal", *order]].to_csv(path, index=False)
    frame = cc.read_generations(path)
    assert sorted(frame.columns[4:]) == ["Aaa", "Bbb"]
    assert frame["offspring"].sum() == own["seeds"].sum()


def pasted(verb, path, capsys):
    """The refusal, and what its last line prints when it is typed."""
    assert main([verb, str(path), "--check", "-o", str(path.with_suffix(""))]) == 1
    refusal = capsys.readouterr().err
    assert main(shlex.split(refusal.splitlines()[-1])[1:]) == 0
    return refusal, capsys.readouterr().out


def test_all_questions_come_in_one_round(tmp_path, capsys):
    counts = np.r_[logistic(0.9, 400), logistic(0.9, 380)].astype(object)
    counts[3] = "it's lost"
    content = text(step=np.tile(DAYS, 2), Kolben=np.repeat(["x", "y"], 8), Aaa=counts)
    (path := tmp_path / "my counts.csv").write_text(content)
    refusal, reading = pasted("fit", path, capsys)
    assert refusal.count("\nAlso, ") == 2 and "15 counts in 2 series" in reading


def test_of_two_censuses_the_one_that_was_counted_is_offered_first(tmp_path, capsys):
    own = plants().rename(columns={"Aaa": "Aaa_seen", "Bbb": "Bbb_seen"})
    own.assign(Aaa_fit=0.37 * own["Aaa_seen"], Bbb_fit=0.41 * own["Bbb_seen"]).to_csv(
        path := tmp_path / "plants.csv", index=False
    )
    refusal, reading = pasted("generations", path, capsys)
    assert "neighbours=Bbb_seen" in refusal and "another measure of the neighbours" in reading


def test_competitors_that_crash_together_are_no_predator_and_prey(tmp_path, capsys):
    first, second = [5, 13, 49, 86, 270, 310, 97, 41, 18], [5, 48, 106, 185, 395, 600, 460, 112, 9]
    (path := tmp_path / "aphids.csv").write_text(text(day=range(9), Aaa=first, Bbb=second))
    assert main(["fit", str(path), "--check", "-o", str(tmp_path / "out")]) == 0
    assert "predator" not in "".join(capsys.readouterr())


def test_text_in_cp932(read):
    content = text(day=DAYS, ゾウリムシ=logistic(0.9, 400), ミドリムシ=logistic(0.7, 250))
    assert list(read(content.encode("cp932"))["species"].cat.categories) == [
        "ゾウリムシ",
        "ミドリムシ",
    ]


def test_what_is_hidden_is_named_and_a_sheet_of_explanations_is_passed_over(read):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for sheet in book.active, book.create_sheet("old"):
        for row in [("day", "Aaa", "Bbb"), *zip(DAYS, logistic(0.9, 400), DAYS**2, strict=True)]:
            sheet.append(row)
    for row in ("Column", "Unit"), ("day", "since the start"), ("Aaa", "cells"):
        (book["Units"] if "Units" in book else book.create_sheet("Units")).append(row)
    book["old"].sheet_state = "hidden"
    book.active.row_dimensions[4].hidden = book.active.column_dimensions["C"].hidden = True
    book.save(saved)
    said = notes(read(saved.getvalue()))
    assert "(hidden): 'old'" in said and "'Units'" in said and "row 4" in said and "C" in said


def test_files_that_are_mostly_nothing(read):
    rows = [("day", "Aaa"), *zip(DAYS, logistic(0.9, 400), strict=True)]
    with pytest.raises(InputError, match="columns"):
        read(workbook(*([*row, *[1] * 5000] for row in rows)))
    with pytest.raises(InputError):
        read("\n" * 10**7)
    assert len(read(text(day=DAYS, Aaa=logistic(0.9, 400)) + ",,\n" * 10**6)) == 8
    assert roles(read(workbook(*rows))) == {"day": "time", "Aaa": "abundance of Aaa"}


def test_samples_that_were_not_diluted_beside_those_that_were(read):
    counts, folds = [5, 12, 31, 70, 15, 26, 33, 38], ["none"] * 4 + [10] * 4
    frame = read(text(day=DAYS, count=counts, dilution=folds))
    assert frame["abundance"].tolist() == pytest.approx([5, 12, 31, 70, 150, 260, 330, 380])


def test_a_logarithm_is_turned_back_or_gives_way_to_its_number(read):
    sizes = logistic(0.9, 400)
    alone = read(text(t=DAYS, LOG10N=np.log10(sizes)))
    beside = read(text(t=DAYS, log_cells=np.log10(sizes + DAYS % 2 * 40), cells=sizes))
    assert alone["abundance"].tolist() == pytest.approx(sizes) == beside["abundance"].tolist()


def test_strains_and_blanks_in_a_table_of_wells(read):
    rows = {"LB blank": 0 * DAYS + 9, "Aaa": logistic(0.9, 400) + 9, "Bbb": logistic(0.7, 250) + 9}
    frame = pd.DataFrame(rows, [f"{day:g} h" for day in DAYS]).T.rename_axis("Strain name")
    frame = read(frame.reset_index().assign(Well=["A1", "A2", "A3"]).set_index("Well").to_csv())
    assert frame.groupby("species", observed=True)["abundance"].max().tolist() == [379, 204]


def test_a_condition_splits_samples_that_share_no_time_stamp(read):
    hours, warm = np.repeat(DAYS, 6) + np.arange(48) / 1000, np.resize([15, 25], 48)
    frame = read(text(hours=hours, temp=warm, density=logistic(0.04 * warm, 400, hours)))
    assert sorted(frame["series"].unique()) == ["15", "25"]


def test_a_label_with_which_the_counts_differ_is_never_pooled_in_silence(read):
    flasks = np.repeat(np.arange(20), 8)
    counts = np.concatenate([logistic(0.9, 100 + 300 * (k % 2) + k) for k in range(20)])
    origins = np.array(["lake", "pond"])[flasks % 2]
    frame = read(text(flask=flasks, origin=origins, day=np.tile(DAYS, 20), count=counts))
    assert "The counts differ with 'origin'" in notes(frame)


def test_founders_and_the_next_census_of_one_population(read):
    founders = np.repeat([5, 10, 20, 50, 100], 6)
    census = np.random.default_rng(0).poisson(3 * founders / (1 + 0.02 * founders))
    frame = read(text(ID=range(1, 31), N0=founders, census=census), cc.read_generations)
    assert (frame["parents"].sum(), frame["offspring"].sum()) == (founders.sum(), census.sum())


def test_digits_of_full_width(read):
    assert read("day,Aaa\n0,５\n1,１２．５\n2,30\n")["abundance"].tolist() == [5, 12.5, 30]
