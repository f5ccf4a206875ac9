import numpy as np
import pytest

import compcore as cc
from compcore.models.draws import draws_of
from compcore.models.events import events_of, in_words
from compcore.models.expressions import text_of
from compcore.models.lookup import builtin_models
from compcore.models.reading import definition_in, read_definition
from compcore.models.terms import Expansion
from compcore.reports.chance import chance_in

SIR = "equations: {S: -b S I, I: b S I - g I, R: g I}\nparameters: {b: 2, g: 1}\n"


def listed(text):
    events = events_of(definition_in("typed", text))
    return [(in_words(event.change), text_of(event.rate).replace(" * ", " ")) for event in events]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SIR, [("from S to I", "b S I"), ("from I to R", "g I")]),
        ("equations: {N: 2 N - N}", [("birth of N", "2 N"), ("death of N", "N")]),
        (
            "equations: {N: (3 - 2) N (1 - N)}",
            [
                ("birth of N", "3 N"),
                ("death of N", "3 N N"),
                ("death of N", "2 N"),
                ("birth of N", "2 N N"),
            ],
        ),
        (
            "equations: {N: N - 2 (1 - exp(-N))}",
            [("birth of N", "N"), ("death of N", "2 (1 - exp(-N))")],
        ),
        (
            "equations: {N: N (1 - N + sin(t))}\nperiod: 2 pi",
            [("birth of N", "N (1 + sin(t@))"), ("death of N", "N N")],
        ),
        (
            "equations: {A: -A B + 1, B: -A B + 2, C: A B - C}",
            [
                ("A -1, C +1, B -1", "A B"),
                ("birth of A", "1"),
                ("birth of B", "2"),
                ("death of C", "C"),
            ],
        ),
    ],
)
def test_the_events_of_some_equations(text, expected):
    assert listed(text) == expected


def test_a_loss_to_two_neighbours_is_two_transfers():
    found = listed("equations: {x: y - 3 x, y: x - 2 y + z, z: y - 5 z}")
    assert {"from y to x", "from y to z"} <= {words for words, _ in found}
    assert "death of y" not in {words for words, _ in found}


@pytest.mark.parametrize("name", builtin_models())
def test_the_terms_add_up_to_the_equations(name):
    model = read_definition(builtin_models()[name])
    values = Expansion(model).values
    for state, tree in zip(model.equations, model.trees, strict=True):
        if model.discrete:
            parts = [values(d.mean) for d in draws_of(model, model.trees) if d.state == state]
        else:
            parts = [e.change.get(state, 0) * values(e.rate) for e in events_of(model)]
        assert np.sum(parts, axis=0) == pytest.approx(values(tree), rel=1e-9, abs=1e-12)
    assert chance_in(model)["events"]


@pytest.mark.parametrize(
    ("events", "message"),
    [
        (
            "[{rate: b S I, change: {S: -1, I: 1}}]",
            "do not add up to the equation of I.*They give b",
        ),
        ("[{rate: b S I, change: {S: -1, E: 1}}]", "events, number 1.*'E'"),
        ("[{rate: b S I, change: {}}]", "changes nothing"),
        ("[{rate: q S, change: {S: 1}}]", "events, number 1.*q"),
        ("[{rate: b S I, change: {S: -0.5}}]", "whole"),
    ],
)
def test_wrong_events_are_refused(events, message):
    with pytest.raises(cc.InputError, match=message):
        definition_in("typed", f"{SIR}events: {events}")


def test_the_survivors_of_a_map():
    text = """
    time: discrete
    equations: {J: 4 A exp(-A) + 0.3 J, A: 0.5 J + 0.9 A, x: x + 2 x (1 - x)}
    """
    model = definition_in("typed", text)
    assert [(d.state, d.source) for d in draws_of(model, model.trees)] == [
        *(("J", None), ("J", "J"), ("A", "J"), ("A", "A"), ("x", None))
    ]
