"""The explorer in a real browser."""

import re
import subprocess
import sys
import zipfile

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import solve_ivp

import compcore as cc
from compcore.explorer.entry import start
from tests.browser import User, chromium

EDITED = """title: <img src=x onerror="window.hit = 1"> $$a$$
equations:
  u1: u1 (1 - u1 - c12 u2)
  u2: u2 (1 - u2 - c21 u1)
parameters: {c12: 0.5, c21: 0.5}
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def explorer():
    with start("holling2", ["c1=3", "c2=0"], cycles=True, port=0, framed=False) as running:
        yield running


@pytest.fixture
def visit(browser):
    users = []

    def open_page(url):
        users.append(User(browser, url))
        return users[-1]

    yield open_page
    for user in users:
        user.page.close()
        assert user.errors == []


@pytest.fixture
def user(visit, explorer):
    return visit(explorer.url).settle("c1=3")


def cells(user):
    data = user.page.evaluate(
        user.model("cells", "[Array.from(model.data.image[0]), model.data.words[0]]")
    )
    words = np.array(data[1])[data[0]]
    return words.reshape(round(len(words) ** 0.5), -1).T


def fold(c12, c1):
    """The c21 above which a Holling II response gives conditional coexistence."""
    return (1 - c1 + 2 * np.sqrt(c1 * (c12 - 1))) / c12


def test_hovering_names_the_scenario_and_a_slider_moves_the_map(user, explorer):
    assert user.hover(0.5, 0.5) == "Coexistence"
    assert user.hover(1.5, 0.8) == "Coexistence, or species 2 wins"
    assert user.text("#status") == "600 × 600 cells; the equilibria are exact."
    user.widget("slider c1", ".noUi-handle").press("Home")
    user.settle("c21=0:2").page.wait_for_function("!location.search.includes('c1=3')")
    assert user.settle().hover(1.5, 0.8) == "Species 2 wins"
    assert user.value("box c1") == "0"
    assert all(url.startswith((explorer.url, "data:")) for url in user.requests)


def test_a_click_gives_the_portrait_and_a_click_in_that_an_orbit(user):
    user.click("outcomes", 1.5, 0.8)
    user.until("#findings", "coexistence, or u2 alone (exact)")
    point = {name: float(user.value(f"box {name}")) for name in ("c12", "c21")}
    assert point == pytest.approx({"c12": 1.5, "c21": 0.8}, abs=0.01)
    assert user.page.locator("#attractors tr").count() == 3
    user.settle().click("portrait", 0.9, 0.3)
    user.page.wait_for_selector("[data-orbits='1']")
    script = "[model.data.xs[0], ...model.data.ys].map(column => Array.from(column))"
    times, *orbit = np.array(user.page.evaluate(user.model("courses", script)))

    def rates(_, u):
        return u * (1 - u - u[::-1] * [point["c12"] / (1 + 3 * u[0]), point["c21"]])

    begin = np.array(orbit)[:, 0]
    exact = solve_ivp(rates, times[[0, -1]], begin, t_eval=times, rtol=1e-10, atol=1e-12).y
    assert begin == pytest.approx([0.9, 0.3], abs=0.01)
    assert np.array(orbit) == pytest.approx(exact, abs=1e-6)
    assert abs(rates(0, exact[:, -1])).max() < 2e-3


def test_zooming_recomputes_the_map_to_any_depth(user, visit, explorer):
    edge = fold(1.5, 3)
    user.page.mouse.move(*user.place("outcomes", 1.5, edge))
    user.page.mouse.wheel(0, -400)
    user.page.wait_for_function("!location.search.includes('c12=0:2')")
    low, high = (float(user.settle().value(f"across {end}")) for end in ("from", "to"))
    assert 0 < low < 1.5 < high < 2
    assert user.page.evaluate(user.model("cells", "model.data.dw[0]")) == pytest.approx(high - low)
    window = f"set=c12={1.5 - 1e-10}:{1.5 + 1e-10}&set=c21={edge - 1e-10}:{edge + 1e-10}"
    deep = visit(f"{explorer.url}?{window}&set=c1=3&set=c2=0").settle("c12=1.49999")
    shifts = 1e-10 * np.linspace(-1, 1, 1201)[1::2]
    above = edge + shifts > fold(1.5 + shifts[:, None], 3)
    assert ((cells(deep) != "Species 2 wins") == above).mean() > 0.9999


def test_the_address_holds_the_view(user, visit):
    user.widget("up", "select").select_option("c1")
    user.settle("c1=0:6").widget("up log", "input").click()
    user.settle("c1=0.006:6:log").type("box c2", "c1 / 2")
    user.settle("c2=c1").type("box c21", "0.8")
    other = visit(user.settle("c21=0.8").page.url).settle("c21=0.8")
    assert (cells(other) == cells(user)).all()
    assert (other.hover(1.2, 0.02), other.hover(0.5, 0.02)) == ("Species 2 wins", "Coexistence")
    assert other.text("#command") == (
        "compcore explore holling2 c12=0:2 c1=0.006:6:log c1=3 'c2=c1 / 2' c21=0.8"
    )


def test_bad_values_get_their_message_and_change_nothing(user, visit, explorer):
    user.type("box c1", "-1")
    user.until("#message", "c1 = -1 is outside its domain")
    assert user.value("box c1") == "3"
    user.type("box c1", "nothing")
    user.until("#map .failure", "nothing")
    user.type("start", "1")
    user.until("#message", "for each of u1, u2")
    visit(f"{explorer.url}?model=../../etc/passwd").until("#message", "The address was not used")


def test_edited_equations_have_the_files_checks_and_stay_text(user, visit, tmp_path):
    marker = tmp_path / "ran"
    for source in (
        EDITED.replace("c12 u2", "c13 u2"),
        EDITED.replace("c12 u2", f"__import__('os').mkdir('{marker}')"),
        f"equations: !!python/object/apply:os.mkdir ['{marker}']",
    ):
        (path := tmp_path / "holling2.yaml").write_text(source)
        with pytest.raises(cc.InputError) as refusal:
            cc.load_model(path)
        user.edit(source)
        user.until("#message.failed", str(refusal.value).removeprefix(f"{path}: ").splitlines()[0])
    assert not marker.exists()
    user.edit(EDITED)
    other = visit(user.settle("equations=").page.url).settle("equations=")
    other.until("#title", EDITED.splitlines()[0].removeprefix("title: "))
    assert other.settle().hover(1.5, 0.8) == "Species 2 wins"
    assert other.page.evaluate("window.hit") is None


def test_an_exported_entry_builds_and_shows_the_same_outcomes(user, tmp_path):
    user.edit(cc.load_model("holling2").definition.source.replace("title:", "title: 5 $ &"))
    user.settle("equations=")
    user.type("across to", "1.7")
    shown = cells(user.settle("c12=0:1.7"))
    subprocess.run([sys.executable, "-m", "compcore", "init", tmp_path / "p"], check=True)
    zipfile.ZipFile(user.save("Model and figure entry", tmp_path)).extractall(tmp_path / "p")
    user.until("#message", "snakemake")
    target = user.text("#message").split()[-1]
    build = [sys.executable, "-m", "snakemake", "--cores", "1", "--quiet", "rules", "--", target]
    subprocess.run(build, cwd=tmp_path / "p", check=True)
    (built,) = map(xr.load_dataset, (tmp_path / "p/results/data").rglob("a.nc"))
    saved = xr.load_dataset(user.save("Cube", tmp_path))
    assert saved.outcome.equals(built.outcome)
    assert set(zip(shown.flat, built.outcome.values.flat, strict=True)) == {
        ("Species 1 wins", 1),
        ("Species 2 wins", 2),
        ("Priority effect", 3),
        ("Coexistence", 4),
        ("Coexistence, or species 2 wins", 6),
    }
    assert user.save("PDF", tmp_path).read_bytes() == (tmp_path / "p" / target).read_bytes()


@pytest.mark.parametrize(
    ("model", "values", "place", "words", "finding"),
    [
        ("ricker", {"r1": 2.3, "r2": 2.3}, (0.4, 0.5), "cycle", "a cycle"),
        ("may_leonard", {}, (0.5, 0.6), "Coexistence", "heteroclinic"),
        ("seasonal_succession", {}, (0.3, 1), "x1 alone", "Averaged over the period"),
    ],
)
def test_every_kind_of_model_is_served(visit, model, values, place, words, finding):
    with start(model, [f"{k}={v}" for k, v in values.items()], True, 0, False) as running:
        user = visit(running.url).settle("set=", ("coarse", "done"))
        assert words in user.hover(*place)
        assert finding in user.text("#findings")
        user.click("portrait", 0.1, 0.1 * (model != "seasonal_succession") + 0.01)
        user.page.wait_for_selector("[data-orbits='1']")
        assert user.page.evaluate(user.model("courses", "model.data.xs[0].length")) > 20


def test_a_notebook_shows_the_same_page(browser):
    with cc.explore("holling2", {"c12": (1, 2), "c1": 3}, port=0) as running:
        page = browser.new_page()
        page.set_content(running._repr_html_())
        frame = page.frame_locator("iframe")
        frame.locator("#map[data-state=done]").wait_for(timeout=240_000)
        assert re.search(r"c12=1:2 c21=0:2 c1=3 c12=1.47$", frame.locator("#command").inner_text())
    frame.locator("#message").filter(has_text="has stopped").wait_for()


def test_the_zoom_stops_where_floats_end(user):
    user.page.mouse.move(*user.place("outcomes", 0.6, 0.6))
    for _ in range(25):
        user.page.mouse.wheel(0, -600)
    user.page.wait_for_function("!location.search.includes('c12=0:2')")
    user.page.wait_for_timeout(1000)
    low, high = user.settle().page.evaluate(user.model("range c12", "[model.start, model.end]"))
    assert 1e-12 < high - low < 1e-6
    assert user.hover((low + high) / 2, float(user.value("up from")) + (high - low) / 2)


def test_the_ends_of_an_axis_can_be_typed_in_any_order(user):
    user.type("across from", "3")
    user.settle("c12=3:").type("across to", "5e8")
    assert user.settle("c12=3:5e8").value("across to") == "5e8"


def test_a_single_state_has_a_phase_line(user):
    user.edit("equations: {x: x (r - x)}\nparameters: {r: 2}")
    user.settle("equations=").until("#map .failure", "two free parameters")
    user.click("portrait", 0.5, 0.2)
    user.page.wait_for_selector("[data-orbits='1']")
    assert user.page.evaluate(user.model("courses", "model.data.ys[0].at(-1)")) == pytest.approx(
        2, abs=0.01
    )
