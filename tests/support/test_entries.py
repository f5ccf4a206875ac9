import re
from pathlib import Path

import pytest

import compcore as cc
from compcore.pipeline.config import Config
from compcore.reports.figures.entry import FigureFile, panel_class
from compcore.support.entries import validated

ROOT = Path(__file__).parents[2]


def sweep(**entry):
    return {"sweeps": {"a": {"model": "classical", **entry}}}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (
            sweep(equilibria="perhaps"),
            "sweeps.a.equilibria: expected true or false, found 'perhaps'.",
        ),
        (
            sweep(parameters={"c12": [1, "x"]}),
            "sweeps.a.parameters.c12[2]: expected a number, found 'x'.",
        ),
        (sweep(parameters={"c12": True}), "c12: expected a number or text or a list or a mapping"),
        (sweep(parameters={"c12": {"start": 1, "stop": 2}}), "c12: the key 'num' is missing."),
        (
            sweep(parameters={"c12": {"start": 1, "stpo": 2}}),
            "c12: unknown key 'stpo'. Did you mean 'stop'?",
        ),
        (sweep(shard_cells=1.5), "shard_cells: expected a whole number, found 1.5."),
        (sweep(slices=None), "sweeps.a: the key 'slices' has no value."),
        ({"sweeps": {"a b": {"model": "m"}}}, "the name becomes a file name"),
        (
            {"fits": {"a": {"file": "f", "noise": ["norml"]}}},
            "noise[1]: unknown value 'norml'. Did you mean",
        ),
        (
            {"fits": {"a": {"file": "f", "columns": {"tim": "t"}}}},
            "fits.a.columns: unknown key 'tim'",
        ),
        ([], "expected a mapping of keys to values, found []."),
    ],
)
def test_an_error_names_the_place_and_the_cause(document, message):
    with pytest.raises(cc.InputError, match=re.escape(message)):
        validated(Config, document)


def test_an_error_inside_a_panel_has_its_place():
    panel = {"kind": "growth", "range": [0, 1], "curves": [{"label": "a", "r": "fast"}]}
    with pytest.raises(
        cc.InputError, match=r"figures.f.panels\[1\].curves\[1\].r: expected a number"
    ):
        validated(FigureFile, {"figures": {"f": {"panels": [panel]}}})


def test_the_manual_has_every_key():
    manual = set(
        re.findall(
            r"\w+",
            "".join(
                (ROOT / p).read_text()
                for p in (
                    "config/README.md",
                    "docs/fitting.md",
                    "docs/feeding.md",
                    "docs/generations.md",
                    "docs/tables.md",
                )
            ),
        )
    )
    sections = [field.annotation.__args__[1] for field in Config.model_fields.values()][:-1]
    kinds = [path.stem for path in (ROOT / "compcore/reports/panels").glob("[a-z]*.py")]
    keys = {key for kind in (*sections, *map(panel_class, kinds)) for key in kind.model_fields}
    assert {*keys, *kinds} - manual == set()
