import json
from pathlib import Path

import pytest
import xarray as xr

from compcore.cli.main import main
from tests.fitting.test_designs import TABLES, treated

COUNTS = Path(__file__).parents[2] / "config" / "data" / "gause1934_paramecium.csv"


def test_the_page_says_that_the_outcome_depends_on_the_noise(tmp_path, capsys):
    hostile = COUNTS.read_text().replace("P. aurelia", r"=1+1<script>$\x{")
    (tmp_path / "counts.csv").write_text(hostile)
    out = tmp_path / "out"
    assert (
        main(
            [
                "fit",
                str(tmp_path / "counts.csv"),
                "--model",
                "classical",
                "--draws",
                "60",
                "--process",
                "none",
                "-o",
                str(out),
            ]
        )
        == 0
    )
    page = (out / "index.html").read_text()
    assert "depends on the noise" in page and "<script>" not in page
    assert ",'=1+1" in (out / "comparison.csv").read_text()
    fits = json.loads((out / "analysis.json").read_text())["fits"]
    assert [rows[0]["outcome"] for rows in fits.values()] == ["priority_effect", "species_1_wins"]
    assert "RSS 66533.28" in capsys.readouterr().out


def test_a_monoculture_gives_a_logistic_fit_and_a_rerun_keeps_other_files(tmp_path, capsys):
    command = [
        "fit",
        str(COUNTS),
        "--where",
        "series=P. aurelia alone",
        "--noise",
        "poisson",
        "--draws",
        "20",
        "-o",
        str(tmp_path),
    ]
    assert main(command) == 0
    (tmp_path / "mine.txt").write_text("keep")
    assert main(command) == 0 and (tmp_path / "mine.txt").exists()
    assert "say nothing about competition" in capsys.readouterr().out


def test_errors_have_no_traceback_and_a_foreign_folder_is_left_alone(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert main(["fit", str(COUNTS), "-o", str(tmp_path)]) == 1
    assert main(["fit", "missing.csv", "-o", str(tmp_path / "new")]) == 1
    errors = capsys.readouterr().err.splitlines()
    assert len(errors) == 2 and "missing.csv: cannot read" in errors[1]
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_feeding_trials_at_the_command_line(tmp_path):
    # Synthetic counts.
    (tmp_path / "trials.csv").write_text(
        "offered,eaten\n4,2\n4,3\n10,5\n10,6\n30,9\n30,11\n80,13\n80,12\n"
    )
    assert main(["feeding", str(tmp_path / "trials.csv"), "-o", str(tmp_path / "out")]) == 0
    fits = json.loads((tmp_path / "out/analysis.json").read_text())["groups"]["all"]["fits"]
    assert len(fits) == 5 and fits[0]["response"] in ("holling2", "rogers")


def analysed(folder, name, *flags):
    assert main(["fit", str(TABLES / name), "-o", str(folder), "--draws", "20", *flags]) == 0
    return json.loads((folder / "summary.json").read_text())["text"]


def test_check_prints_and_draws_the_reading_and_fits_nothing(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["fit", str(TABLES / "late_arrival.csv"), "--check"]) == 0
    printed = capsys.readouterr()
    assert "A (19), B from 6 (13)  0 to 30" in printed.out and "--added B=TIME" in printed.err
    assert main(["feeding", str(TABLES / "feeding_prey_size.csv"), "--check"]) == 0
    assert capsys.readouterr().out.split()[:3] == ["column", "role", "why"]
    assert [path.name for path in tmp_path.rglob("*.*")] == ["reading.png"] * 2


@pytest.mark.parametrize(("name", "remedy"), [("cycles.csv", ""), ("lag.csv", "add `--lag`")])
def test_a_misfit_comes_first_and_has_no_outcome(tmp_path, name, remedy):
    text = analysed(tmp_path, name, "--model", "classical", "--noise", "lognormal")
    assert text.startswith("The model does not describe the data.") and remedy in text
    assert "coexistence" not in text and "wins" not in text


def test_a_ridge_ends_and_says_what_it_left_out(tmp_path):
    assert "leave c12, c1 undetermined" in analysed(
        tmp_path, "ridge.csv", "--model", "holling2", "--noise", "normal"
    )
    assert "The portrait is left out" in (tmp_path / "index.html").read_text()
    command = [
        "fit",
        str(COUNTS),
        "-o",
        str(tmp_path),
        "--model",
        "classical",
        "--time-limit",
        "0.01",
    ]
    assert main(command) == 0
    assert "bootstrap draws. `--time-limit 0.05`" in (tmp_path / "index.html").read_text()


def test_the_map_follows_the_bulk_of_the_draws(tmp_path):
    analysed(tmp_path, "runaway_draws.csv", "--model", "holling2", "--noise", "lognormal")
    cube, fit = (xr.load_dataset(tmp_path / "lognormal" / n) for n in ("map.nc", "holling2.nc"))
    assert fit.draw_value.max() > 1e3 and max(cube.c12.max(), cube.c21.max()) < 20


def test_each_pair_gets_an_outcome_and_the_notes_stand_on_the_page(tmp_path):
    text = analysed(
        tmp_path, "three_species_wide.csv", "--model", "classical", "--noise", "lognormal"
    )
    assert text.startswith("Aaa with Bbb: coexistence. Aaa with Ccc: ")
    assert len((tmp_path / "outcomes.csv").read_text().splitlines()) == 3
    analysed(
        tmp_path,
        "three_species_wide.csv",
        "--model",
        "classical",
        "--noise",
        "lognormal",
        "--species",
        "Aaa",
        "Bbb",
    )
    page = (tmp_path / "index.html").read_text()
    assert page.index("Aaa_Ccc") < page.index("<h2>")


def test_treatments_and_the_units_of_the_data(tmp_path):
    treated(0, c12=1.5).to_csv(tmp_path / "counts.csv", index=False)
    text = analysed(
        tmp_path / "out",
        tmp_path / "counts.csv",
        "--model",
        "classical",
        "--noise",
        "lognormal",
        "--differ",
        "c12",
    )
    assert (
        "“coexistence” in cold" in text and "“B wins” in warm" in text and "differ in c12" in text
    )
    (row,) = json.loads((tmp_path / "out/analysis.json").read_text())["fits"]["lognormal"]
    (alpha,) = (r for r in row["in_data_units"] if r["name"] == "c12 × K1 / K2 [warm]")
    assert (alpha["value"], alpha["unit"]) == (pytest.approx(1.5 * 400 / 250, rel=0.1), "A per B")
