import pytest
import xarray as xr

from compcore.models.lookup import builtin_models

FIGURE = """
figures:
  pair:
    panels:
      - {kind: map, model: classical, axes: {c12: [0, 2], c21: [0, 2]}, cells: 50,
         shows: [coexistence]}
      - {kind: map, model: mine, axes: {c12: [0, 2], c21: [0, 2]}, cells: 50, shows: [%s]}
"""


def test_only_what_depends_on_a_change_is_redone(workspace):
    model = builtin_models()["classical"].read_text()
    workspace.write("config/models/mine.yaml", model)
    workspace.write("config/figures/paper.yaml", FIGURE % "priority_effect")
    workspace.write(
        "config/config.yaml",
        "sweeps:\n  line: {model: holling2, parameters: {c12: [1e-4], c21: 1.5, c1: 1.9, c2: 1e5}}",
    )
    workspace.run()
    assert xr.load_dataset(workspace.path / "results/cubes/line.nc").outcome.item() == 5
    assert workspace.pending() == set()

    def pending():
        return {path for path in workspace.pending() if not path.endswith((".html", ".png"))}

    workspace.write(
        "config/figures/paper.yaml",
        FIGURE.replace("cells", "title: New, cells") % "priority_effect",
    )
    assert pending() == {"results/figures/paper/pair.pdf"}
    workspace.write("config/models/mine.yaml", model.replace("c12 * u2", "2 * c12 * u2"))
    assert "results/data/paper/pair/mine" in pending()
    assert all("mine" in path or path.endswith("pair.pdf") for path in pending())


def test_a_panel_that_lacks_its_outcome_fails_the_build(workspace):
    workspace.write(
        "config/figures/paper.yaml", FIGURE.replace("mine", "classical") % "two_coexistence_states"
    )
    output = workspace.run("results/figures/paper/pair.pdf", succeeds=False)
    assert "panel (b): it must show two_coexistence_states" in output and "Traceback" not in output
    assert not list(workspace.path.glob("results/data/paper/pair/*"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sweps: {}", "unknown key 'sweps'. Did you mean 'sweeps'?"),
        ("sweeps: {a: {model: holing2}}", "Did you mean 'holling2'?"),
        (
            "sweeps: {a: {model: holling2, parameters: {c13: 1}}}",
            "sweeps.a: unknown holling2 parameter 'c13'",
        ),
        ("sweeps: {a: {model: holling2, parameters: {c1: .nan}}}", "sweeps.a.parameters.c1: NaN"),
        (
            "sweeps: {a: {model: beddington_deangelis, parameters: {a2: 1}}}",
            "outside its domain [0, 1)",
        ),
        (
            "sweeps: {a: {model: holling2, parameters: {c1: {start: 0, stop: 1, num: 0}}}}",
            "axis is empty",
        ),
        ("sweeps: {a: {model: holling2, parameters: {c1: c2, c2: c1}}}", "circular tie"),
        ("sweeps: {a: {model: holling2, parameters: {c1: \"open('x')\"}}}", "not allowed"),
        ("sweeps: {}\nsweeps: {}", "duplicate key"),
    ],
)
def test_a_bad_configuration_stops_before_any_job(workspace, text, message):
    workspace.write("config/config.yaml", text)
    output = workspace.run("all", succeeds=False)
    assert message in output and "config/config.yaml" in output and "Traceback" not in output
    assert not (workspace.path / "results").exists()
