"""One-generation experiments, and counts fitted to a map. Generated data are synthetic."""

import itertools
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import compcore as cc
from compcore.cli.main import main
from tests.fitting import synthetic_annuals

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DATA = Path(__file__).parents[2] / "config" / "data"
RATES = pd.DataFrame({"focal": ["a", "b"], "germination": [0.7, 0.5], "survival": [0.3, 0.6]})
FALLS = {
    "beverton_holt": lambda own, other, n: 1 / (1 + own + other),
    "ricker": lambda own, other, n: np.exp(-own - other),
    "power": lambda own, other, n: 1 / (1 + (own + other) ** 0.6),
    "holling2": lambda own, other, n: 1 / (1 + own + other / (1 + 0.5 * n)),
    "holling4": lambda own, other, n: 1 / (1 + own + other / (1 + 0.1 * n**2)),
}


def surface(
    form="beverton_holt", alpha=((0.1, 0.06), (0.05, 0.2)), fecundity=(20, 30), seed=0, spread=0.1
):
    rng, rows, levels = np.random.default_rng(seed), [], (0, 1, 3, 8, 20)
    for i, a, b, _ in itertools.product((0, 1), levels, levels, range(3)):
        own, other = (a, b) if i == 0 else (b, a)
        mean = fecundity[i] * FALLS[form](alpha[i][i] * own, alpha[i][1 - i] * other, own)
        rows.append(("ab"[i], mean * np.exp(spread * rng.standard_normal()), a, b))
    return pd.DataFrame(rows, columns=["focal", "offspring", "a", "b"])


@pytest.mark.parametrize("form", FALLS)
def test_the_true_form_has_the_least_aicc(form):
    found = cc.fit_generations(surface(form, ((0.1, 0.3), (0.25, 0.2))), draws=5)
    assert found.form == form and found.noise == "lognormal"
    alphas = found.parameters.query("form == @form and parameter == 'alpha'").value
    np.testing.assert_allclose(alphas, [0.1, 0.3, 0.25, 0.2], rtol=0.35)


@pytest.mark.bounds
@pytest.mark.parametrize("noise", ["lognormal", "poisson", "negative_binomial"])
def test_the_optimum_is_that_of_scipy_with_zeros_among_the_data(noise):
    data = surface(fecundity=(4, 4), spread=0.5).query("focal == 'a'")
    data["offspring"] = seeds = np.random.default_rng(0).poisson(data.offspring)
    assert (seeds == 0).sum() > 5

    def cost(logs):
        fecundity, a, b, scale = np.exp(logs)
        mean = fecundity / (1 + a * data.a + b * data.b)
        if noise == "lognormal":
            return -stats.lognorm.logpdf(seeds + 0.5, scale, scale=mean + 0.5).sum()
        law = (
            stats.poisson(mean)
            if noise == "poisson"
            else stats.nbinom(scale, scale / (scale + mean))
        )
        return -law.logpmf(seeds).sum()

    best = optimize.minimize(
        cost, [1, -2, -2, 0], method="Nelder-Mead", options={"maxfev": 4000, "fatol": 1e-9}
    )
    found = cc.fit_generations(data, forms="beverton_holt", noise=noise, draws=5)
    assert found.comparison.log_likelihood[0] == pytest.approx(-best.fun, abs=1e-5)
    np.testing.assert_allclose(found.parameters.value, np.exp(best.x[:3]), rtol=2e-3)


def test_intervals_and_shares_cover_the_truth():
    covered = []
    for seed in range(60):
        data = surface(seed=seed, spread=0.4)
        found = cc.fit_generations(data, forms="beverton_holt", draws=150, seed=seed)
        row, pair = found.parameters.iloc[2], found.pairs.iloc[0]
        niche = 1 - np.sqrt(0.06 * 0.05 / (0.1 * 0.2))
        covered.append(
            [
                row.low < 0.06 < row.high,
                pair.niche_difference_low < niche < pair.niche_difference_high,
            ]
        )
        assert pair.filter(like="share_").sum() == pytest.approx(1)
    assert (np.mean(covered, axis=0) >= 0.86).all()


@pytest.mark.parametrize(
    ("form", "model"),
    [
        ("beverton_holt", "annual_plants"),
        ("ricker", "annual_plants_ricker"),
        ("power", "annual_plants_power"),
    ],
)
@pytest.mark.parametrize("seed", range(5))
def test_the_verdict_is_that_of_the_model_of_annual_plants(form, model, seed):
    rng = np.random.default_rng(seed)
    alpha, fecundity = rng.uniform(0.05, 0.2, (2, 2)), rng.uniform(40, 90, 2)
    data = surface(form, alpha, fecundity, spread=1e-6)
    (pair,) = cc.fit_generations(data, rates=RATES, forms=form, draws=3).pairs.itertuples()
    point = {f"alpha{i + 1}{j + 1}": alpha[i, j] for i, j in np.ndindex(2, 2)}
    point |= {
        "lambda1": fecundity[0],
        "lambda2": fecundity[1],
        "g1": 0.7,
        "g2": 0.5,
        "s1": 0.3,
        "s2": 0.6,
    }
    point |= {"theta1": 0.6, "theta2": 0.6} if form == "power" else {}
    rates = cc.invasion_rates(model, point).query("N1 + N2 > 0").groupby("invader").rate.max() > 0
    names = ["priority_effect", "species_1_wins", "species_2_wins", "coexistence"]
    assert pair.outcome == names[rates["N1"] + 2 * rates["N2"]]
    assert pair.fluctuates == (form == "ricker")
    if form == "beverton_holt":
        eta = fecundity * RATES.germination / (1 - (1 - RATES.germination) * RATES.survival)
        (a11, a12), (a21, a22) = alpha
        rho, ratio = np.sqrt(a12 * a21 / (a11 * a22)), np.sqrt(a12 * a11 / (a22 * a21))
        ratio *= (eta[1] - 1) / (eta[0] - 1)
        assert (pair.niche_difference, pair.fitness_ratio) == pytest.approx(
            (1 - rho, ratio), abs=1e-4
        )
        assert (pair.outcome == "coexistence") == (rho < ratio < 1 / rho)


def test_a_response_gives_coexistence_that_invasion_cannot_see():
    data = surface("holling2", ((0.1, 0.3), (0.05, 0.2)), (20, 20), spread=0.02)
    pair = cc.fit_generations(data, draws=50).pairs.query("form == 'holling2'").iloc[0]
    assert (pair.outcome, pair.by_invasion) == ("coexistence_or_2_wins", "species_2_wins")


def test_what_the_design_cannot_identify_is_said():
    data = surface()
    found = cc.fit_generations(data[data.a * data.b == 0], draws=5)
    assert "holling2" not in list(found.comparison.form)
    assert any("cannot identify the form Holling II" in note for note in found.notes)
    found = cc.fit_generations(data[data.a + data.b > 0].assign(b=2 * data.a), draws=5)
    assert set(found.pairs.outcome) == {"not_determined"}
    assert found.parameters.query("parameter == 'alpha'").value.isna().all()


LONG = """focal,competitor,density,seeds
a,none,0,50
a,a,4,20
a,b,6,0
b,,,61
b,A,2,33
"""
EXPECTED = [["a", 0, 0, 6], ["a", 20, 4, 0], ["a", 50, 0, 0], ["b", 33, 2, 0], ["b", 61, 0, 0]]


@pytest.mark.parametrize(
    "text",
    [
        LONG,
        LONG.replace(",", ";")
        .replace("density", "n neighbours")
        .replace("competitor", "Background"),
        "species,fecundity,N_a,N_b\na,50,0,0\na,20,4,0\na,0,0,6\nb,61,0,0\nb,33,2,0\n",
        "id,focal,seeds,a,b,total\n1,a,50,,,0\n2,a,20,4,,4\n3,a,0,,6,6\n4,b,61,,,0\n5,b,33,2,,2\n",
        "plant,focal,seeds,neighbour,n\n"
        + "".join(f"p{s},{f},{s},a,{a}\np{s},{f},{s},b,{b}\n" for f, s, a, b in EXPECTED),
    ],
)
def test_the_layouts_give_one_frame(text, read):
    frame = read(text, cc.read_generations)
    assert frame[["focal", "offspring", "a", "b"]].values.tolist() == EXPECTED
    assert list(frame) == ["focal", "treatment", "offspring", "parents", "a", "b"]


def test_populations_before_and_after(read):
    frame = read("prev_x,x,prev_y,y\n2,8,0,1\n4,0,3,9\n", cc.read_generations)
    assert frame.drop(columns="treatment").values.tolist() == [
        ["x", 0, 4, 4, 3],
        ["x", 8, 2, 2, 0],
        ["y", 9, 3, 4, 3],
    ]
    assert "offspring without parents" in " ".join(frame.attrs["notes"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LONG + "a,,3,10\n", "row 7: 'density' is 3, but 'competitor' names no species"),
        ("focal,seeds,a,count\na,5,0,1\na,4,2,2\n", "'count' may be a neighbour or something else"),
        ("focal,seeds\na,5\n", "no neighbours are recognised"),
        (LONG.replace("20", "-2"), "row 3: 'seeds' is -2"),
        (
            "focal,seeds,a,shade\n" + "a,9,0,sun\na,8,2,sun\na,5,0,dark\na,4,2,dark\n" * 6,
            "the rows differ in 'shade'",
        ),
    ],
)
def test_a_doubtful_table_is_refused(text, message, read):
    with pytest.raises(cc.InputError, match=message):
        read(text, cc.read_generations)


def test_the_command_finds_the_truth_of_the_synthetic_example(tmp_path, capsys):
    table = DATA / "synthetic_annuals.csv"
    assert pd.read_csv(table).equals(synthetic_annuals.experiment())
    rates = ["--rates", str(DATA / "synthetic_annuals_rates.csv")]
    assert main(["generations", str(table), *rates, "--draws", "200", "-o", str(tmp_path)]) == 0
    assert "late and middle in wet: priority effect" in capsys.readouterr().out
    alphas = pd.read_csv(tmp_path / "parameters.csv").query("form == 'beverton_holt'").dropna()
    index = synthetic_annuals.SPECIES.index
    true = [
        synthetic_annuals.ALPHA[index(r.focal)][index(r.neighbour)] for r in alphas.itertuples()
    ]
    assert ((alphas.low < true) & (true < alphas.high)).sum() >= 16 and len(true) == 18
    assert "cannot show the coexistence" in (tmp_path / "index.html").read_text()


def test_the_ricker_fit_of_homa_in_cxrs_table(third_party):
    data = cc.read_generations(
        third_party / "generations" / "neigh_list.csv", where={"focal": "HOMA"}
    )
    options = {"forms": "ricker", "noise": "lognormal", "bounds": {"alpha": (None, None)}}
    found = cc.fit_generations(data, draws=5, **options)
    assert found.parameters.value[0] == pytest.approx(15.574, abs=5e-4)
    of_logarithms = found.comparison.log_likelihood[0] + np.log(data.offspring).sum()
    assert -of_logarithms == pytest.approx(223.70, abs=5e-3)


def test_zeros_of_drosophila_are_data(third_party):
    data = cc.read_generations(third_party / "generations" / "LaggedFemales_PAL.csv")
    found = cc.fit_generations(data, forms="beverton_holt", draws=5)
    assert (data.offspring == 0).sum() == 390 and found.noise == "negative_binomial"
    assert found.pairs.outcome[0] == "species_1_wins"


def test_the_verdicts_of_van_dyke_and_others():
    """COMPCORE_VAN_DYKE names a checkout of their repository, which has no licence."""
    if not (folder := os.environ.get("COMPCORE_VAN_DYKE")):
        pytest.skip("COMPCORE_VAN_DYKE is not set")
    found = cc.fit_generations(
        Path(folder, "data", "drought_seed_production_data.csv"),
        rates=Path(folder, "data", "s_g_data.csv"),
        bounds={"alpha": (0.001, 2)},
        draws=5,
    )
    pairs = found.pairs.query("form == 'beverton_holt'").set_index(["first", "second", "treatment"])
    theirs = pd.read_csv(Path(folder, "output", "boots_pairs_w_sup.csv"))
    assert len(theirs) == len(pairs) == 30
    for row in theirs.itertuples():
        ours = pairs.loc[(*sorted([row.focal, row.competitor]), "WD"[row.treatment - 1])]
        assert (ours.outcome == "coexistence") == (row.fd_superior < 1 / (1 - row.snd))
    assert (
        (pairs.outcome == "coexistence").groupby(["first", "second"]).nunique() == 2
    ).sum() == 10
    first = pairs.loc["ACWR", "FEMI", "W"]
    assert (first.niche_difference, first.fitness_ratio) == pytest.approx((0.433, 1.660), abs=5e-4)
    heights = found.comparison.set_index("form").log_likelihood
    assert 2 * (heights["power"] - heights["beverton_holt"] - 12) == pytest.approx(71.6, abs=0.05)
    exponents = found.parameters.query("parameter == 'theta'").value
    assert (exponents.min(), exponents.max()) == pytest.approx((0.33, 0.96), abs=5e-3)


def generations_over_time(r1, interval):
    rng, rows = np.random.default_rng(0), []
    for series, (x, y) in {"a": (10, 0), "b": (0, 10), "both": (10, 60)}.items():
        for step in range(16):
            rows += [
                (series, interval * step, name, n * np.exp(0.03 * rng.standard_normal()))
                for name, n in (("a", x), ("b", y))
                if n
            ]
            x, y = (
                x * np.exp(r1 * (1 - x / 500 - 0.4 * y / 200)),
                y * np.exp(0.9 * (1 - y / 200 - 0.7 * x / 500)),
            )
    return pd.DataFrame(rows, columns=["series", "time", "species", "abundance"])


@pytest.mark.parametrize(("r1", "interval"), [(0.7, 1), (2.3, 14), (2.8, 0.5)])
def test_counts_over_time_are_fitted_to_a_map(r1, interval):
    found = cc.fit("ricker", generations_over_time(r1, interval), noise="lognormal").parameters
    truth = {"r1": r1, "r2": 0.9, "c12": 0.4, "c21": 0.7, "K1": 500, "K2": 200}
    assert {name: found[name] for name in truth} == pytest.approx(truth, rel=0.06)


def test_a_generation_may_be_shorter_than_the_interval_of_the_counts():
    counts = generations_over_time(0.7, 1).query("time % 2 == 0")
    found = cc.fit("ricker", counts, noise="lognormal", generation=1)
    assert found.parameters["r1"] == pytest.approx(0.7, rel=0.06)
    with pytest.raises(cc.InputError, match="no whole number of generations"):
        cc.fit("ricker", counts, generation=3)
    with pytest.raises(cc.InputError, match="only a model with `time: discrete`"):
        cc.fit("classical", counts, generation=1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A_sown,B_sown,B_seeds,A_seeds\n2,3,30,20", [("A", 20, 2, 2, 3), ("B", 30, 3, 2, 3)]),
        ("Aseedin,Aseedout,Bseedin,Bseedout\n2,20,3,30", [("A", 20, 2, 2, 3), ("B", 30, 3, 2, 3)]),
        (
            "focal,neighbour,count,log10(seeds)\nA,A,1,2\nA,B,2,1",
            [("A", 10, 1, 0, 2), ("A", 100, 1, 1, 0)],
        ),
        (
            "focal,neighbour,count,total seeds,n_focal\nA,A,1,8,2\nA,B,2,9,3",
            [("A", 8, 2, 1, 0), ("A", 9, 3, 0, 2)],
        ),
        (
            "focal,neighbour,count,seeds\nA,intra,1,8\nB,inter,2,9\nB,intra,3,10",
            [("A", 8, 1, 1, 0), ("B", 9, 1, 2, 0), ("B", 10, 1, 0, 3)],
        ),
        (
            "focal,N_bro,N_vul,seeds\nBromus,1,2,8\nVulpia,3,4,9",
            [("Bromus", 8, 1, 1, 2), ("Vulpia", 9, 1, 3, 4)],
        ),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_more_layouts_of_synthetic_tables(tmp_path, text, expected):
    (path := tmp_path / "synthetic.csv").write_text(text)
    frame = cc.read_generations(path).drop(columns="treatment")
    assert list(frame.itertuples(index=False, name=None)) == expected
    assert set(frame.focal) <= set(frame.columns)


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("seed mass (g),x", "no number of offspring"),
        ("log(seeds),x", "is a logarithm"),
        ("seeds,n_focal", "parents=n_focal"),
    ],
)
def test_what_would_change_the_verdict_is_refused(tmp_path, header, message):
    (path := tmp_path / "synthetic.csv").write_text(
        f"focal,neighbour,count,{header}\nA,A,1,8,2\nA,B,2,9,3"
    )
    with pytest.raises(cc.InputError, match=message):
        cc.read_generations(path)


@pytest.mark.filterwarnings("ignore")
def test_deaths_among_decimal_seeds_do_not_lower_the_mean():
    rng, density = np.random.default_rng(0), np.tile([0, 2, 5, 10], 100)
    seeds = 400 / (1 + 0.2 * density) * rng.gamma(20, 1 / 20, 400) * rng.integers(2, size=400)
    found = cc.fit_generations(
        pd.DataFrame({"focal": "A", "offspring": seeds, "A": density}),
        forms="beverton_holt",
        draws=5,
    )
    assert found.parameters.value.iloc[0] == pytest.approx(200, rel=0.2)
