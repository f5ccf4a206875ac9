from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

import compcore as cc
from compcore.models.species import SpeciesPool
from compcore.outcomes.two_species import VARIABLES, decode
from compcore.outcomes.wording import label
from compcore.plots.maps import outcome_map
from compcore.plots.scenarios import scenario_colour
from compcore.plots.style import outcome_colour, plain, symbol

# Machado, Oliveira and Fernandes (2009), full severity, in linear RGB.
VISION = {
    "normal": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def lab(colour, vision):
    rgb = np.array(to_rgb(colour))
    linear = np.where(rgb < 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    to_xyz = [[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]]
    x, y, z = np.cbrt(np.dot(to_xyz, np.clip(np.dot(vision, linear), 0, 1)))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISION)
def test_outcome_colours_differ_for_colour_blind_readers(vision):
    colours = {code: lab(outcome_colour(code), VISION[vision]) for code in range(1, 13)}
    distance, pair = min(
        (np.linalg.norm(colours[a] - colours[b]), (a, b)) for a, b in combinations(colours, 2)
    )
    assert distance > 14, pair


def test_a_map_puts_the_first_axis_across_and_names_outcomes_in_words():
    ax = Figure().subplots()
    outcome_map(cc.sweep("classical", {"c12": [1.5, 0.5], "c21": [0.2, 0.4, 0.6]}), ax=ax)
    drawn = ax.images[0].to_rgba(ax.images[0].get_array())[0, :, :3]
    np.testing.assert_allclose(drawn, [to_rgb(outcome_colour(4)), to_rgb(outcome_colour(2))])
    assert [text.get_text() for text in ax.get_legend().texts] == ["Species 2 wins", "Coexistence"]


def test_names_become_symbols_and_other_text_stays_text():
    assert [symbol(name) for name in ("c12", "theta1", "K")] == ["$c_{12}$", r"$\theta_{1}$", "$K$"]
    figure = Figure()
    figure.text(0, 0, plain(r"$\bad{$ 5 $"))
    figure.draw_without_rendering()


def test_extinction_cycles_and_unbounded_growth_have_colours_and_names_of_their_own():
    scenarios = [
        decode(code, **dict(zip(VARIABLES, extras, strict=False)))
        for code in range(7)
        for extras in np.eye(4, 3, dtype=int).tolist()
    ]
    colours = {s: lab(scenario_colour(s), VISION["normal"]) for s in scenarios}
    distance, pair = min(
        (np.linalg.norm(colours[a] - colours[b]), (a, b)) for a, b in combinations(colours, 2)
    )
    assert distance > 9, pair
    assert len({label(s._replace(pool=SpeciesPool.of(["red", "grey"]))) for s in scenarios}) == len(
        scenarios
    )


def test_cells_on_a_threshold_draw_no_stripes_but_a_degenerate_region_shows():
    axis, ax = np.linspace(0, 2, 21), Figure().subplots()
    outcome_map(cc.sweep("classical", {"c12": axis, "c21": axis}), ax=ax)
    assert ax.images[0].to_rgba(ax.images[0].get_array())[..., :3].max(axis=-1).min() > 0
    assert len(ax.get_legend().texts) == 4
    outcome_map(cc.sweep("classical", {"c12": 1, "r1": 1 + axis, "r2": 1 + axis}), ax=ax)
    assert "Degenerate" in [text.get_text() for text in ax.get_legend().texts]
