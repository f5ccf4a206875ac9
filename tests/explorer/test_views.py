"""Views as words, as addresses and as the commands on the pages."""

import base64
import shlex
import zlib
from pathlib import Path
from urllib.parse import parse_qs

import pytest
from hypothesis import given
from hypothesis import strategies as st

import compcore as cc
from compcore.explorer.address import query_of, request_in
from compcore.explorer.view import View
from compcore.models.axes import Span
from compcore.models.grid import make_grid, parameter_point
from compcore.models.lookup import find_model
from compcore.models.reading import definition_in, read_definition
from compcore.reports.figures.entry import FigureFile
from compcore.reports.pages.gallery import panel_commands
from compcore.support.documents import read_yaml

MODEL = read_definition(find_model("holling2"))
SIZES = st.floats(1e-200, 1e200)


@given(SIZES, st.floats(1.001, 1e9), st.booleans(), SIZES, st.booleans(), st.text(max_size=30))
def test_an_address_gives_its_view_back_exactly(low, factor, log, value, cycles, title):
    model = definition_in(
        "holling2", MODEL.source + f"# {' '.join(filter(str.isprintable, title))}"
    )
    axes = Span("c1", low, low * factor, log), Span("c21", 0, 2)
    view = View(model, axes, {"c1": value, "c2": "c1 + 1 / c21"}, cycles)
    request = request_in(
        {k: [v.encode() for v in own] for k, own in parse_qs(query_of(view, MODEL)).items()}, MODEL
    )
    assert View.of(definition_in("holling2", request.source), *request[:2]) == view


def test_equations_in_an_address_cannot_swell():
    packed = base64.urlsafe_b64encode(zlib.compress(b" " * 10**7))
    for equations in packed, packed[:20], b"!":
        with pytest.raises(cc.InputError, match="cut short, damaged or too long"):
            request_in({"equations": [equations]}, MODEL)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("c13=1", "Did you mean"),
        ("c1", "neither NAME=VALUE"),
        ("c1=1 c1=2", "given twice"),
        ("c1=2:1", "is empty"),
        ("c1=-1:1", "inside the domain"),
        ("c1=0:inf", "finite number"),
        ("c1=0:1:log", "start above 0"),
        ("c1=0:1:50", "LOW:HIGH:log"),
        ("c1=1:1.0000000000000004", "narrower"),
        ("c1=0:1 c2=0:1 c12=0:1", "two axes"),
        ("c1=0:1 c1=c2", "cannot be tied"),
    ],
)
def test_bad_settings_get_one_clear_message(settings, message):
    with pytest.raises(cc.InputError, match=message):
        View.of(MODEL, settings.split())


def test_the_axes_that_are_left_out_hold_the_point_and_pass_over_ties():
    assert View.of(MODEL, ["c12=5"]).axes == (Span("c12", 0, 10), Span("c21", 0, 2))
    assert 10 < View.of(MODEL, ["c1=10:20"]).value("c1") < 20
    assert "c21" not in View.of(MODEL, ["c21=c12"]).names
    assert View.of(definition_in("one", "equations: {x: x (1 - x)}"), []).axes == ()


def test_an_edit_keeps_the_values_that_it_does_not_change():
    text = "equations: {x: x (a - b x - c)}\nparameters: {a: 1, b: 1, c: %s}"
    view = View.of(definition_in("m", text % 0.1), ["a=1:2", "b=3", "c=0.2"])
    edited = view.for_model(definition_in("m", text % 0.5))
    assert (edited.axes[0], edited.value("b"), edited.value("c")) == (Span("a", 1, 2), 3, 0.5)


@pytest.mark.parametrize(
    "path", sorted(Path("config/figures").glob("*.yaml")), ids=lambda p: p.stem
)
def test_the_command_of_each_panel_opens_it(path):
    for figure in FigureFile.model_validate(read_yaml(path)).figures.values():
        for panel in figure.panels:
            commands = panel_commands(panel)
            assert commands or panel.kind not in ("map", "portrait", "bifurcation", "area")
            for command in commands:
                name, *settings = (w for w in shlex.split(command)[2:] if w != "--no-cycles")
                view = View.of(read_definition(find_model(name)), settings)
                make_grid(view.model, {s.name: s.centres(2) for s in view.axes} | view.fixed)
                if panel.kind == "map":
                    assert {s.name: [s.low, s.high] for s in view.axes} == panel.axes
                if panel.kind in ("map", "portrait"):
                    point = parameter_point(view.model, panel.parameters)
                    shown = view.fixed if panel.kind == "map" else view.values
                    assert parameter_point(view.model, shown) == point
