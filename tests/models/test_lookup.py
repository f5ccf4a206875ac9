import pytest

import compcore as cc
from compcore.cli.main import main


def test_a_projects_model_goes_first_in_python_as_at_the_command_line(
    tmp_path, monkeypatch, capsys
):
    (tmp_path / "config/models").mkdir(parents=True)
    (tmp_path / "config/models/classical.yml").write_text(
        "title: Ours\nequations: {u1: u1 * (2 - u1), u2: u2 * (1 - u2 - u1)}"
    )
    assert cc.load_model("classical").title != "Ours"
    monkeypatch.chdir(tmp_path)
    assert cc.load_model("classical").title == "Ours" and cc.sweep("classical", {}).outcome == 1
    assert main(["inspect", "classical"]) == 0 and "species_1_wins" in capsys.readouterr().out

    (tmp_path / "config/models/classical.yaml").touch()
    with pytest.raises(cc.InputError, match="has the same name"):
        cc.load_model("classical")
