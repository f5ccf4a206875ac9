"""Published models as they are printed. Orbits from SciPy must end where we say that they do."""

from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from numpy import exp, log
from scipy.integrate import solve_ivp

import compcore as cc

MODELS = Path(__file__).with_name("models")
# Typed a second time, so that the parser is tested too.
RATES = {
    "bazykin": lambda x, y: (
        x - x * y / (1 + 0.4 * x) - 0.01 * x * x,
        -y + x * y / (1 + 0.4 * x) - 0.15 * y * y,
    ),
    "ratio_dependence": lambda x, y: (x * (1 - x) - 1.6 * x * y / (x + y), y * (x / (x + y) - 0.5)),
    "exclusive_resources": lambda x, y: (
        0.1 * (20 + x * (500 / (x + 1.5 * y) - 1 - 0.01 * x - 0.002 * y)),
        0.2 * y * (750 / (x + 1.5 * y) - 1.2 - 0.01 * y - 0.003 * x),
    ),
    "obligate_mutualism": lambda x, y: (x * (-0.5 - x + 1.5 * y), y * (0.25 - y + 1.2 * x)),
    "red_tide": lambda x, y: (
        0.3 * x * (1 - x / 108) - 0.7 * y * x * x / (5.7**2 + x * x),
        0.035 * y * x * x / (5.7**2 + x * x) - 0.024 * y,
    ),
    "dryland": lambda x, y: (2 - x - x * y * y, x * y * y - 0.45 * y),
    "inhibited_chemostat": lambda x, y: (
        0.4 * (5 - x) - 2 * y * x / (0.03 + x + x * x / 2),
        y * (x / (0.03 + x + x * x / 2) - 0.4),
    ),
    "enrichment": lambda x, y: (
        0.5 * x * log(200 / x) + y * np.expm1(-0.1 * x),
        0.5 * y * (exp(-2) - exp(-0.1 * x)),
    ),
    "saturating_competition": lambda x, y: (
        1.5 * x / 1332 * (1332 - x - 0.3 * y - 1200 * (1 - exp(-0.004 * y))),
        4.5 * y / 791 * (791 - y - 0.05 * x - 300 * (1 - exp(-0.01 * x))),
    ),
    "harvested_predator": lambda x, y: (
        x * (1 - x / 40) - x * y / (x + 10),
        y * (x / (x + 10) - 2 / 3) - 0.3,
    ),
    "macroparasite": lambda x, y: (2 * x - 0.5 * y, y * (6 * x / (10 + x) - 1.6 - 0.75 * y / x)),
    "overexploitation": lambda x, y: (x * (x - 0.5) * (1 - x) - x * y, (x - 0.74) * y),
}
# The window of the starts, and a time by which orbits have settled.
TRIALS = {
    "bazykin": (100, 30, 600),
    "ratio_dependence": (0.6, 0.6, 3000),
    "exclusive_resources": (300, 300, 2000),
    "obligate_mutualism": (0.5, 0.5, 400),
    "red_tide": (100, 20, 8000),
    "dryland": (2, 1, 300),
    "inhibited_chemostat": (6, 2, 600),
    "enrichment": (150, 80, 3000),
    "saturating_competition": (1300, 800, 600),
    "harvested_predator": (40, 20, 3000),
    "macroparasite": (40, 150, 600),
    "overexploitation": (0.95, 0.1, 4000),
    "coral": (0.5, 0.49, 2000),
    "constant_harvest": (25, 40, 5),
    "deep_cycle": (80, 20, 4000),
    "hassell_varley": (10, 5, 300),
    "herd": (1, 1, 300),
    "holling_tanner": (7, 4, 600),
    "liebig": (0.7, 0.7, 1000),
    "reproductive_interference": (400, 400, 300),
    "savanna": (0.5, 0.49, 2000),
    "weak_allee": (1, 1, 1000),
}


def scipy_orbit(rates, start, end, section):
    """In logarithms. A species that is falling at a relative rate of a million is gone."""

    def logs(_, z):
        u = exp(np.clip(z, -600, 300))
        return np.where(alive, np.divide(rates(*u), u), 0)

    def racing(t, z):
        return 1e6 - np.abs(logs(t, z)).max()

    def crossing(_, z):
        return z[0] - section

    def vast(_, z):
        return 60 - abs(z.max())

    racing.terminal = vast.terminal = True
    crossing.direction, alive, z, time = 1, np.ones(2, bool), log(start), 0
    while True:
        events = crossing, racing, vast
        run = solve_ivp(logs, (time, end), z, "LSODA", events=events, rtol=1e-9, atol=1e-9)
        z, time, rate = run.y[:, -1], run.t[-1], logs(0, run.y[:, -1])
        if run.status == 0 or rate.min() > -1e5:
            return np.where(z > 13, np.inf, exp(z)), np.diff(run.t_events[0])
        alive[rate.argmin()], z[rate.argmin()] = False, -700 + 100 * rate.argmin()


@pytest.mark.parametrize("name", TRIALS)
def test_every_attractor_has_a_basin_and_orbits_end_there(name):
    model, (width, height, end) = cc.load_model(MODELS / f"{name}.yaml"), TRIALS[name]
    fixed = dict(zip(model.parameter_symbols, model.defaults.values(), strict=True))
    rates = RATES.get(name) or sp.lambdify(
        model.state_symbols, [rate.subs(fixed) for rate in model.rates], "math"
    )
    x, y = np.linspace(0.013, 1, 30) * width, np.linspace(0.017, 1, 30) * height
    labels = cc.basins(model, {}, **dict(zip(model.states, (x, y), strict=True))).attractor.values
    table, rng = cc.attractors(model), np.random.default_rng(0)
    assert set(labels.ravel()) == set(table.index)
    for label, row in table.iterrows():
        point = row[list(model.states)].to_numpy(float)
        for i, j in rng.choice(np.argwhere(labels == label), 2):
            section = log(point[0]) if row.kind == "cycle" else 1e3
            final, periods = scipy_orbit(rates, [x[i], y[j]], end, section)
            if row.kind == "cycle":
                assert periods[-1] == pytest.approx(row.period, rel=1e-4)
            else:
                np.testing.assert_allclose(final, point, rtol=1e-4, atol=1e-6 * width)
