"""The configuration is read as written, wherever it comes from."""

import json
import os
import re
import sys

import pytest
import xarray as xr
import yaml

import compcore as cc
from tests.workspace import ROOT

SWEEP = "sweeps: {line: {model: classical, parameters: {c12: [005, 010], c21: 1e-1}}}"
LINE = "results/cubes/line.nc"
# Synthetic trials, told apart by the number offered in the last row of each flask.
FLASKS = "flask,offered,eaten\n" + "".join(
    f"{flask},4,2\n{flask},10,5\n{flask},30,9\n{flask},{last},12\n"
    for flask, last in {"008": 81, "010": 82, "no": 83, "1E2": 84, "100": 85}.items()
)


def host(workspace, body, options=""):
    workspace.write(
        "Snakefile",
        body.replace(
            "MODULE",
            f'module competition:\n    snakefile: "{cc.snakefile()}"\n'
            '    config: config["compcore"]\n'
            f"{options}use rule * from competition as compcore_*\n",
        ),
    )


@pytest.mark.parametrize("source", ["config.yaml", "--configfile", "host"])
def test_leading_zeros_are_not_octal(workspace, source):
    if source == "host":
        workspace.write("settings.yaml", f"compcore: {{{SWEEP}}}")
        host(workspace, 'configfile: "settings.yaml"\nMODULE')
    else:
        workspace.write("config/config.yaml" if source == "config.yaml" else "other.yaml", SWEEP)
    workspace.run(LINE, *(["--configfile", "other.yaml"] if source == "--configfile" else []))
    cube = xr.load_dataset(workspace.path / LINE)
    assert cube.c12.values.tolist() == [5, 10] and json.loads(cube.fixed_parameters)["c21"] == 0.1


def test_numbers_from_the_command_line_and_an_empty_section(workspace):
    workspace.write("config/config.yaml", SWEEP + "\nfits:")
    workspace.run(LINE, "--config", "sweeps={line: {parameters: {c12: [2, 010]}}}")
    assert xr.load_dataset(workspace.path / LINE).c12.values.tolist() == [2, 10]


def test_labels_stay_as_typed(workspace):
    workspace.write("flasks.csv", FLASKS)
    labels = {"a": "010", "b": "no", "c": "'1E2'"}
    entries = (
        f"{name}: {{file: flasks.csv, responses: [holling2], where: {{flask: {label}}}}}"
        for name, label in labels.items()
    )
    workspace.write("config/config.yaml", f"feeding: {{{', '.join(entries)}}}")
    workspace.run()
    found = (
        json.loads((workspace.path / f"results/feeding/{n}/analysis.json").read_text())
        for n in labels
    )
    assert [a["groups"]["all"]["offered"][3:] for a in found] == [[82], [83], [84]]
    with pytest.raises(cc.InputError, match=r"may be '100' or '1E2'\. Quote"):
        cc.read_trials(workspace.path / "flasks.csv", where={"flask": 100.0})


@pytest.mark.parametrize("body", ["RULEMODULE", "MODULERULE"])
def test_a_host_keeps_its_default_target(workspace, body):
    workspace.write("settings.yaml", "compcore: {}")
    rule = 'rule mine:\n    output: touch("mine.txt")\n'
    host(workspace, 'configfile: "settings.yaml"\n' + body.replace("RULE", rule))
    assert workspace.pending() == {"mine.txt"}


def test_a_job_opens_the_file_that_its_rule_declares(workspace):
    workspace.write(
        "settings.yaml", "compcore: {feeding: {mine: {file: t.csv, responses: [holling2]}}}"
    )
    workspace.write("t.csv", FLASKS)
    workspace.write("study/config/models/classical.yaml", "equations: {x: x * (1 - x), y: -y}")
    workspace.write("study/t.csv", FLASKS.replace("85", "99"))
    host(workspace, 'configfile: "settings.yaml"\nMODULE', '    prefix: "study"\n')
    workspace.run("study/results/feeding/mine", "study/results/compiled/classical.json")
    assert '"-y"' in (workspace.path / "study/results/compiled/classical.json").read_text()
    analysis = json.loads((workspace.path / "study/results/feeding/mine/analysis.json").read_text())
    assert max(analysis["groups"]["all"]["offered"]) == 99


def test_a_source_or_a_sweep_may_be_named_like_a_rule(workspace):
    figure = "figures: {f: {panels: [{kind: diagram, nodes: []}]}}"
    for name in "gallery", "all":
        workspace.write(f"config/figures/{name}.yaml", figure)
    workspace.write("config/config.yaml", "sweeps: {claims: {model: classical, in_all: false}}")
    assert "results/figures/gallery/f.pdf" in workspace.pending("gallery")
    assert workspace.pending("figures_all") == {
        "results/figures/all/f.pdf",
        "results/figures/all/f.png",
    }
    assert "results/cubes/claims.nc" in workspace.pending("sweep_claims")


def test_slices_of_an_unsorted_axis_and_basins(workspace):
    workspace.write(
        "config/config.yaml",
        """
        sweeps:
          grid:
            model: holling2
            parameters: {c12: [0.5, 1.5, 1.1], c21: [0.5, 1.5], c1: [3, 0, 8]}
            slices: [{c1: 0.2}]
        basins:
          two:
            model: classical
            parameters: {c12: 2, c21: 2}
            starts: {u1: [0.1, 0.5], u2: {start: 0.2, stop: 0.8, num: 2}}
        """,
    )
    workspace.run()
    assert (workspace.path / "results/summaries/grid.pdf").stat().st_size > 5000
    # By symmetry, the species that starts ahead wins.
    basins = xr.load_dataset(workspace.path / "results/basins/two.nc")
    assert basins.attractor.values.tolist() == [[1, 1], [0, 1]]


def test_the_conda_file_stands_alone_and_has_the_pins():
    """Snakemake copies it without the files beside it."""
    (pins,) = (
        d["pip"]
        for d in yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"]
        if isinstance(d, dict)
    )
    assert all(re.match(r"[\w.-]+==", pin) for pin in pins)
    assert pins == (ROOT / "envs/requirements.txt").read_text().splitlines()


def test_with_conda_a_job_runs_in_the_environments_python(workspace):
    """A stand-in for conda, which checks the file that it is given and lends this Python."""
    workspace.write(
        "bin/conda",
        f"""#!/bin/bash
        case "$*" in
          --version) echo conda 25.1.0;;
          info*) echo '{{"conda_prefix": "{workspace.path}", "platform": "linux-64"}}';;
          config*) echo '{{"get": {{"channel_priority": "strict"}}}}';;
          *create*) [[ "$*" =~ --file.([^\\ ]*).*--prefix.([^\\ ]*) ]]
            file=${{BASH_REMATCH[1]}} prefix=${{BASH_REMATCH[2]}}
            ! grep -e '- -r' "$file" && mkdir -p "$prefix/bin" &&
            printf '#!/bin/sh\\necho >> used\\nexec {sys.executable} "$@"' > "$prefix/bin/python" &&
            chmod +x "$prefix/bin/python";;
        esac
        """,
    )
    workspace.write("bin/activate", 'export PATH="$(cd "$1" && pwd)/bin:$PATH"')
    (workspace.path / "bin/conda").chmod(0o755)
    path = f"{workspace.path}/bin:{os.environ['PATH']}"
    workspace.run("all", "--software-deployment-method", "conda", PATH=path)
    assert (workspace.path / "used").exists() and (workspace.path / "results/index.html").exists()


def test_a_draft_limits_the_grids_of_one_figure_file(workspace):
    panel = "{kind: map, model: classical, axes: {c12: [0, 2], c21: [0, 2]}, shows: [coexistence]}"
    workspace.write("config/figures/mine.yaml", f"figures: {{one: {{panels: [{panel}]}}}}")
    workspace.write("config/config.yaml", "draft: {mine: {cells: 12}}")
    workspace.run("results/figures/mine/one.png")
    (path,) = (workspace.path / "results/data/mine").rglob("*.nc")
    assert xr.load_dataset(path).outcome.shape == (12, 12)
    workspace.write("config/config.yaml", "draft: {nine: {cells: 12}}")
    assert "figure file" in workspace.run("--dry-run", succeeds=False)
