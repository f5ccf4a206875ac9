import numpy as np
import pytest

import compcore as cc
from compcore.models.scaling import convert

YEASTS = {"abundance": "Volume_Species", "series": "Treatment"}


def test_gausers_vignette(third_party):
    data = cc.read_series(
        third_party / "gauseR/gause_1934_science_f02_03.csv", where={"Treatment": "Mixture"}
    )
    fit = cc.fit("classical", data)
    expected = {
        "r1": 1.734876,
        "r2": 0.810378,
        "a11": 0.007675,
        "a22": 0.005377,
        "a12": 0.010787,
        "a21": 0.001688,
    }
    assert convert(fit.parameters, to="emergent") == pytest.approx(expected, rel=1e-3)
    assert list(fit.initial["Mixture"].values()) == pytest.approx([0.574818, 4.533879], rel=1e-3)
    assert (fit.spread, fit.degrees_of_freedom) == (pytest.approx(10.1, abs=0.05), 38)
    assert fit.species[0] == "Paramecium caudatum"
    assert (
        cc.equilibria("classical", {k: fit.parameters[k] for k in ("c12", "c21")}).attrs["outcome"]
        == 4
    )


@pytest.mark.parametrize(
    ("species", "expected"),
    [
        ("Saccharomyces cerevisiae", (0.25864, 12.742, 1.2343)),
        ("Schizosaccharomyces kephir", (0.057443, 5.8802, 0.67805)),
    ],
)
def test_yeast_monocultures(third_party, species, expected):
    data = cc.read_series(
        third_party / "gauseR/gause_1934_book_app_t01.csv", columns=YEASTS, species=[species]
    )
    fit = cc.fit("classical", data)
    r, capacity, ((start,),) = (
        fit.parameters["r1"],
        fit.parameters["K1"],
        map(dict.values, fit.initial.values()),
    )
    at_hour_6 = capacity / (1 + (capacity / start - 1) * np.exp(-r * (6 - data.time.min())))
    assert (r, capacity, at_hour_6) == pytest.approx(expected, rel=2e-4)
    assert set(fit.estimated) == {"r1", "K1"} and "c12" in fit.redundant


@pytest.mark.parametrize(
    ("name", "options", "species_by_series"),
    [
        ("book_app_t01", {"columns": {"abundance": "Volume_Species"}}, [1, 1, 1, 1, 2, 2]),
        ("book_app_t03", {}, [1, 1, 2]),
        ("book_app_t04", {"where": {"Treatment": "one loop"}}, [1, 1, 2]),
        ("science_f02_03", {}, [1, 1, 2]),
    ],
)
def test_every_table_loads_and_fits(third_party, name, options, species_by_series):
    data = cc.read_series(third_party / f"gauseR/gause_1934_{name}.csv", **options)
    assert sorted(data.groupby("series").species.nunique()) == species_by_series
    assert cc.fit("classical", data).converged


def test_reed_frogs(third_party):
    fit = cc.fit_feeding("holling2", third_party / "feeding/ReedfrogFuncresp.csv")
    assert fit.parameters == pytest.approx({"a": 0.526, "h": 0.0166}, rel=3e-3)
    assert fit.log_likelihood == pytest.approx(-46.72, abs=0.005)


@pytest.mark.parametrize(
    ("group", "a", "h"), [("G.d.celticus", 1.4177, 0.2338), ("G.pulex", 1.4776, 0.1427)]
)
def test_gammarus(third_party, group, a, h):
    trials = cc.read_trials(third_party / "feeding/gammarus.csv", where={"spp": group})
    assert cc.fit_feeding("rogers", trials, duration=40 / 24).parameters == pytest.approx(
        {"a": a, "h": h}, abs=1e-4
    )
