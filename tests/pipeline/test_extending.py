import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import compcore as cc
from compcore.cli.main import main

SWEEP = "sweeps: {line: {model: classical, parameters: {c12: [0.5, 2]}}}"
RULE = """
rule list_outcomes:
    input:
        "results/cubes/line.nc",
    output:
        "results/outcomes.txt",
    run:
        import xarray
        Path(output[0]).write_text(str(xarray.load_dataset(input[0]).outcome.values))
"""


@pytest.mark.slow
def test_the_tutorial_runs_as_written(tmp_path):
    text = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text()
    blocks = re.findall(r"```(sh|python)\n(.*?)```", text, re.DOTALL)
    script = "".join(
        code if kind == "sh" else f"python - <<'END'\n{code}END\n" for kind, code in blocks
    )
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "MPLBACKEND": "agg",
    }
    done = subprocess.run(
        ["sh", "-ec", script], cwd=tmp_path, env=environment, text=True, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    assert "outcome: coexistence_or_2_wins (6)" in done.stdout
    project = tmp_path / "study"
    page = project / "results" / "models" / "shelter"
    assert {"map.nc", "map.pdf", "map.thresholds.csv", "portraits.png", "formulas.tex"} <= {
        p.name for p in page.iterdir()
    }
    assert (page / "portraits" / "coexistence_or_2_wins.nc").exists()
    assert "in the classical model, on 16.7%" in (page / "index.html").read_text()
    assert "fold threshold" in (page / "formulas.txt").read_text()
    assert "models/shelter/index.html" in (project / "results" / "index.html").read_text()
    assert all(
        (project / name).exists()
        for name in ("shelter.png", "map.png", "results/figures/paper/overview.pdf")
    )


def test_a_users_rule_joins_all(workspace):
    workspace.write("config/config.yaml", SWEEP)
    workspace.write("config/rules/mine.smk", 'TARGETS += ["results/outcomes.txt"]\n' + RULE)
    workspace.run()
    assert (workspace.path / "results/outcomes.txt").read_text() == "[4 2]"


def test_the_workflow_works_as_a_module(workspace):
    workspace.write("settings.yaml", SWEEP)
    workspace.write(
        "Snakefile",
        'configfile: "settings.yaml"\n'
        f'module compcore:\n    snakefile: "{cc.snakefile()}"\n    config: config\n'
        "use rule * from compcore as compcore_*\n" + RULE,
    )
    workspace.run("compcore_all", "list_outcomes")
    assert (workspace.path / "results/outcomes.txt").read_text() == "[4 2]"
    assert (workspace.path / "results/index.html").exists()


def test_a_title_stays_text_and_a_model_without_parameters_gets_a_page(workspace):
    model = """
        title: '<img src=x> $\\frac{$ {wildcard}'
        equations: {u1: u1 * (1 - u1 - a * u2), u2: u2 * (1 - u2 - b * u1)}
        parameters: {a: 1, b: 1}
    """
    workspace.write("config/models/odd.yaml", model)
    workspace.write(
        "config/models/bare.yaml", "equations: {u1: u1 * (1 - u1), u2: u2 * (2 - u2 - u1)}"
    )
    workspace.run()
    for page in "index.html", "models/odd/index.html":
        assert "&lt;img src=x&gt;" in (workspace.path / "results" / page).read_text()
    assert (workspace.path / "results/models/bare/portraits.png").exists()


def test_init_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "Snakefile").write_text("mine")
    assert main(["init", str(tmp_path)]) == 1 and "exists already" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
