import json
from pathlib import Path

from compcore.cli.main import main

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
