"""Fits with more than two states, to synthetic counts from SciPy."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import odeint

import compcore as cc
from compcore.cli.main import main

TIMES = np.arange(0, 30.0)
CHEMOSTAT = """
equations:
  a: a (ma R - 0.2)
  b: b (mb R / (1 + R) - 0.2)
  R: 0.2 (10 - R) - ma R a / 20 - mb R b / (1 + R) / 50
species: {a: a, b: b}
parameters: {ma: 0.2, mb: 0.5}
"""
DISEASE = """
equations:
  S: r (S + I) (1 - (S + I) / K) - beta S I
  I: beta S I - d I
  C: C (1 - (C + 0.5 (S + I)) / 80)
species: {host: [S, I], rival: C}
parameters: {r: 1, K: 150, beta: 0.01, d: 0.3}
"""


def counts(columns, series="one", spread=0.02):
    rng = np.random.default_rng(0)
    rows = [
        (series, time, name, value * rng.lognormal(0, spread))
        for name, values in columns.items()
        for time, value in zip(TIMES, values, strict=True)
    ]
    return pd.DataFrame(rows, columns=["series", "time", "species", "abundance"])


@pytest.mark.bounds
def test_a_resource_that_is_never_counted(model_from):
    def rates(u, _):
        a, b, r = u
        f, g = 0.08 * r, 0.7 * r / (1 + r)
        return a * (f - 0.2), b * (g - 0.2), 0.2 * (10 - r) - f * a / 20 - g * b / 50

    a, b, _ = odeint(rates, [2, 1, 6], TIMES, rtol=1e-10).T
    with pytest.warns(UserWarning, match="Never counted.*'R'"):
        found = cc.fit(model_from(CHEMOSTAT), counts({"b": b, "a": a}), noise="lognormal")
    assert found.parameters == pytest.approx({"ma": 0.08, "mb": 0.7}, rel=0.03)
    assert found.initial["one"]["R"] == pytest.approx(6, rel=0.25)
    assert set(found.bootstrap(20).draw_scenario.values) == {"b alone"}


def hosts():
    def rates(u, _):
        s, i, c = u
        n = s + i
        return (
            0.8 * n * (1 - n / 100) - 0.03 * s * i,
            0.03 * s * i - 0.6 * i,
            c * (1 - (c + 0.5 * n) / 80),
        )

    s, i, c = odeint(rates, [20, 0.01, 5], TIMES, rtol=1e-10).T
    return counts({"host": s + i, "rival": c})


def test_only_the_total_of_a_species_is_counted(model_from):
    found = cc.fit(model_from(DISEASE), hosts(), noise="lognormal")
    assert found.parameters == pytest.approx({"r": 0.8, "K": 100, "beta": 0.03, "d": 0.6}, rel=0.2)
    assert found.spread == pytest.approx(0.02, rel=0.3)


def test_a_name_that_the_model_lacks_is_refused(model_from):
    with pytest.raises(cc.InputError, match="'hare' is none of the model's"):
        cc.fit(model_from(DISEASE), hosts().replace("rival", "hare"))


def test_the_command_writes_a_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "virus.yaml").write_text(DISEASE)
    hosts().to_csv("synthetic.csv", index=False)
    main(
        [
            "fit",
            "synthetic.csv",
            "--model",
            "virus.yaml",
            "--noise",
            "lognormal",
            "--draws",
            "20",
            "-o",
            "out",
        ]
    )
    (best,) = json.loads((tmp_path / "out" / "analysis.json").read_text())["fits"]["lognormal"]
    assert best["outcome"] == "coexistence"
    assert "predicts" in (tmp_path / "out" / "index.html").read_text()
