"""Models with a constant total, against closed forms and against SciPy on the reduced equations."""

import re

import numpy as np
import pytest
import yaml
from scipy.integrate import solve_ivp

import compcore as cc
from tests.analysis.test_cases import case

SIRS = {
    "equations": {"S": "w R - b S I / N", "I": "b S I / N - g I", "R": "g I - w R"},
    "totals": {"S + I + R": "N"},
    "parameters": {"b": 2, "g": 0.5, "w": 0.1, "N": 1000},
}


def test_an_endemic_state_has_every_state_and_two_eigenvalues(model_from):
    model = model_from(SIRS)
    found = cc.equilibria(model)
    np.testing.assert_allclose(found[["S", "I", "R"]], [[1000, 0, 0], [250, 125, 625]])
    reduced = np.sort(np.linalg.eigvals([[-0.1 - 0.25, -0.1 - 0.5], [0.25, 0]]))
    np.testing.assert_allclose(found.filter(like="eigenvalue").iloc[1], reduced)
    assert found.attrs["method"] == "certified" and not model.notes
    assert cc.attractors(model).lyapunov_exponent.item() == pytest.approx(reduced[0].real)
    assert cc.invasion_rates(model).set_index("invader").rate["I"] == pytest.approx(1.5)


def test_a_total_can_be_an_axis(model_from):
    cube = cc.sweep(model_from(SIRS), {"N": [1, 1e6], "b": [0.4, 2]}, equilibria=True, cycles=True)
    assert cube.stable_equilibria.sel(community="S I R").values.tolist() == [[0, 1], [0, 1]]
    np.testing.assert_allclose(cube["R"].sel(b=2).squeeze(), [0.625, 625_000])
    assert cube.sizes["eigenvalue"] == 2 and not cube.unsettled.any()


def test_each_start_keeps_its_own_conserved_total(model_from):
    def rates(_, u):
        infected = 2 * u[0] * u[1] / 1000
        return [0.1 * u[2] - infected, infected - 0.5 * u[1], 0.5 * u[1] - 0.1 * u[2]]

    starts = [[990, 10, 0], [400, 1, 20]]
    found = cc.trajectories(model_from(SIRS), {}, starts, [0, 30])[["S", "I", "R"]].to_array()
    expected = [solve_ivp(rates, (0, 30), s, rtol=1e-10, atol=1e-10).y[:, -1] for s in starts]
    np.testing.assert_allclose(found.isel(time=1).T, expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("document", "totals", "sink"),
    [
        ("equations: {S: I - 4 S I, I: 4 S I - I}", ["S + I = 1"], [0.25, 0.75]),
        (
            "equations: {N: 0.5 (P - N P + Z), P: N P - P - P Z, Z: P Z - Z}\n"
            "totals: {2 N + P + Z: 9}",
            ["2 * N + P + Z = 9"],
            [3, 1, 2],
        ),
        (
            "equations: {R: (N - 4 R N) / Y, N: 4 R N - N}\nspecies: {N: N}\nparameters: {Y: 0.5}",
            ["R + 1 / Y * N = 1"],
            [0.25, 0.375],
        ),
        (
            "equations: {S: I - 2 S V, I: 2 S V - I, U: V - 2 U I, V: 2 U I - V}",
            ["S + I = 1", "U + V = 1"],
            [0.5] * 4,
        ),
        (
            "time: discrete\nequations: {S: S - S I + I / 4, I: I + S I - I / 4}",
            ["S + I = 1"],
            [0.25, 0.75],
        ),
    ],
)
def test_totals_are_found_with_their_weights(document, totals, sink, model_from):
    model = model_from(document)
    assert list(map(str, model.definition.totals)) == totals
    assert any("taken to be 1" in note for note in model.notes) == ("totals" not in document)
    np.testing.assert_allclose(cc.attractors(model)[list(model.states)], [sink])


def test_seasons_and_pulses_can_keep_a_total(model_from):
    def rates(t, u):
        return [1 - u[0] - 4 * (1 + 0.3 * np.cos(2 * np.pi * t)) * u[0] * (1 - u[0])]

    force = "4 (1 + 0.3 cos(2 pi t)) S I"
    document = {"equations": {"S": f"I - {force}", "I": f"{force} - I"}, "period": 1}
    found = cc.attractors(
        model_from(document | {"seasons": [{"pulse": {"S": "S + I / 2", "I": "I / 2"}}]})
    )
    share = 0.5
    for _ in range(30):
        share = (1 + solve_ivp(rates, (0, 1), [share], rtol=1e-10, atol=1e-12).y[0, -1]) / 2
    np.testing.assert_allclose(found[["S", "I"]], [[share, 1 - share]], rtol=1e-6)
    assert len(found.multipliers[0]) == 1


def test_a_total_with_a_law_of_its_own_is_left_to_it(model_from):
    model = model_from(
        "equations: {S: m (1 - S) + I - 4 S I, I: 4 S I - I - m I}\nparameters: {m: 0.1}"
    )
    assert model.planar and not model.definition.totals


def test_the_shares_of_a_game_stay_on_their_simplex():
    model = case("replicator")
    centre = cc.equilibria(model).iloc[-1]
    assert centre.eigenvalue_1.real == pytest.approx((1 - 2) / 6) and "eigenvalue_3" not in centre
    assert list(cc.attractors(model, {"a": 2, "b": 1}).heteroclinic) == [True]
    basins = cc.basins(model, x=[0.1, 0.8], y=[0.1, 0.8])
    assert basins.attractor.values.tolist() == [[0, 0], [0, -3]] and basins.share.item() == 1
    with pytest.raises(cc.InputError, match=r"only where x \+ y \+ z = 1.*1.5 times"):
        cc.trajectories(model, {}, [[0.5, 0.5, 0.5]], [0, 1])
    with pytest.raises(cc.InputError, match="needs the axes x= and y="):
        cc.basins(model, x=[0.1], y=[0.1], z=[0.8])


@pytest.mark.parametrize(
    ("totals", "message"),
    [
        ({"S + I": 1}, "do not keep S \\+ I = 1"),
        ({"S I + R": 1}, "no sum of states"),
        ({"S + I + R": 0}, "above 0"),
        ({"S + I + R": "S"}, "above 0"),
        ({"S + I + Q": 1}, "Q"),
    ],
)
def test_a_false_total_is_refused(totals, message, model_from):
    with pytest.raises(cc.InputError, match=message):
        model_from(SIRS | {"totals": totals})


def test_the_advice_for_two_totals_that_share_a_state_works(model_from):
    equations = {"S": "P - S E + C", "E": "2 C - S E", "C": "S E - 2 C", "P": "C - P"}
    with pytest.raises(cc.InputError, match="Remove the equations of E and P") as refusal:
        model_from({"equations": equations})
    lines = re.findall("`((?:definitions|region).*?)`", str(refusal.value))
    mended = yaml.safe_load("\n".join(lines)) | {"parameters": {"total1": 1, "total2": 2}}
    model = model_from({"equations": {state: equations[state] for state in "SC"}} | mended)
    # At rest P = C, S E = 2 C, E = 1 - C and S = 2 - 2 C.
    assert cc.attractors(model).C.item() == pytest.approx((3 - 5**0.5) / 2)


def test_absent_states_that_feed_each_other_invade_together_with_seasons(model_from):
    infection = "b S I / (S + E + I + R)"
    equations = {
        "S": f"R - {infection}",
        "E": f"{infection} - 3 E",
        "I": "3 E - 2 I",
        "R": "2 I - R",
    }
    document = {"equations": equations, "parameters": {"b": 5}}
    together = np.linalg.eigvals([[-3, 5], [3, -2]]).max()
    for seasons in {}, {"period": 1}:
        table = cc.invasion_rates(model_from(document | seasons))
        rates = table[table.residents.map(len) == 1].set_index("invader").rate
        np.testing.assert_allclose(rates[["E", "I", "R"]], [together, together, -1], rtol=1e-5)
