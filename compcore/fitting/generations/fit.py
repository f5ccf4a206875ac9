"""All forms fitted to each focal species and treatment, and the verdict on each pair."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from compcore.fitting.counts.entry import DRAWS, SEED
from compcore.fitting.counts.fit import parameter_limits
from compcore.fitting.generations.coexistence import Species, verdict_name, verdicts
from compcore.fitting.generations.comparison import Fits, compare, fit_forms, have_deaths
from compcore.fitting.generations.entry import BOUNDED
from compcore.fitting.generations.forms import FORMS
from compcore.fitting.generations.regression import Design, Estimate
from compcore.fitting.inference.noise import Noise, Sample
from compcore.fitting.inference.resampling import seeded_draws
from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.support.threads import thread_count
from compcore.tables.generations import FIXED, generations_in
from compcore.tables.notes import announce
from compcore.tables.seed_banks import seed_banks_in
from compcore.tables.words import listed, option

UNDETERMINED = "not_determined"
_FEW_ZEROS = 0.02  # of the rows
Rates = Mapping[tuple[str, str], tuple[float, float]]


@dataclass(frozen=True, eq=False)
class GenerationsFit:
    """Each table has rows for each `form` compared; the one named here has the least AICc.

    `comparison` has the AICc summed over species and treatments. `parameters` has each estimate
    with its 95 % interval: by profile for the best form, else by bootstrap. `pairs` has the
    niche difference, the fitness ratio of `second` over `first`, the `outcome`, the outcome
    `by_invasion` alone, and the share of the draws in each outcome. Its `extrapolation` is how many
    times denser a monoculture gets than any that was tried. One without a verdict has a `reason`.
    """

    form: str
    noise: str
    comparison: pd.DataFrame = field(repr=False)
    parameters: pd.DataFrame = field(repr=False)
    pairs: pd.DataFrame = field(repr=False)
    notes: list[str] = field(repr=False)
    _fits: Fits = field(repr=False)


def fit_generations(
    data: pd.DataFrame | PathLike,
    *,
    rates: pd.DataFrame | PathLike | None = None,
    forms: str | Sequence[str] | None = None,
    noise: str | None = None,
    offset: float | None = None,
    bounds: Mapping[str, Sequence[float | None]] | None = None,
    draws: int = DRAWS,
    seed: int = SEED,
    threads: int | None = None,
    dead: bool | None = None,
) -> GenerationsFit:
    """Fit offspring against neighbours, and say which pairs would coexist.

    `data` is a file, or the result of `read_generations`. `rates` is a file, or a frame with the
    columns focal, germination and survival; without it, every seed germinates. `forms` are among
    constant, beverton_holt, ricker, power, holling2 and holling4. `noise` is lognormal, poisson,
    negative_binomial or normal; by default negative_binomial for whole numbers, else lognormal,
    or normal if over 2 % are 0.
    `bounds` may hold lambda, alpha, theta and c. Each α is 0 or more unless they say otherwise.
    With `dead`, a share of the plants died whatever their crowding. By default that is fitted where
    whole counts have more zeros than the default noise explains.
    """
    frame = data if isinstance(data, pd.DataFrame) else generations_in(data).announced(data)
    found = fit_frame(frame, rates, forms, noise, offset, bounds or {}, draws, seed, threads, dead)
    announce("fit_generations", found.notes)
    return found


def fit_frame(
    frame: pd.DataFrame,
    rates: pd.DataFrame | PathLike | None,
    forms: str | Sequence[str] | None,
    noise: str | None,
    offset: float | None,
    bounds: Mapping[str, Sequence[float | None]],
    draws: int,
    seed: int,
    threads: int | None,
    dead: bool | None,
) -> GenerationsFit:
    notes: list[str] = []
    designs, limits = list(_designs(frame)), parameter_limits({}, bounds, BOUNDED)
    names = list(FORMS) if forms is None else [forms] if isinstance(forms, str) else list(forms)
    for name in (name for name in names if name not in FORMS):
        raise unknown("form", name, FORMS)
    banks = _rates(rates, designs, notes)
    offspring, remarks = frame["offspring"].to_numpy(float), list[str]()
    scatter = _noise(offspring, noise, offset, remarks)
    if dead is None:
        dead = noise is None and offset is None and np.mean(offspring == 0) > _FEW_ZEROS
        dead = dead and have_deaths(designs, scatter, limits)
    if dead and (offspring == 0).any():
        designs = [replace(d, mortal=not d.rows[:, 0].all()) for d in designs]
        scatter = scatter if scatter.counts or noise == "normal" else Noise("lognormal")
        remarks = [
            f"{np.mean(offspring == 0):.0%} of the rows have no offspring. Beyond what the noise "
            "explains, they are fitted as a share that died, whatever the crowding. λ is the mean "
            f"over the living and the dead. {option('no_dead')} fits none."
        ]
    notes += remarks
    fits = fit_forms(designs, list(dict.fromkeys(names)), scatter, limits, notes)
    best = str(compare(fits)["form"].iloc[0])
    intervals = {e: e.intervals() for e in tqdm(fits[best], "intervals", disable=None, leave=False)}
    parameters: list[dict[str, Any]] = []
    pairs: list[dict[str, Any]] = []
    for form, estimates in tqdm(fits.items(), "bootstrap", disable=None, leave=False):
        values = _bootstrap(estimates, draws, seed, thread_count(threads))
        for estimate in estimates:
            parameters += _parameter_rows(form, estimate, values[estimate], intervals.get(estimate))
        if form != "constant":
            pairs += _pair_rows(form, values, banks)
    table = pd.DataFrame(pairs, columns=None if pairs else ["form", "outcome"])
    table = table.fillna({name: 0.0 for name in table if name.startswith("share_")})
    table = table.fillna({"reason": ""})
    return GenerationsFit(
        best, scatter.name, compare(fits), pd.DataFrame(parameters), table, notes, fits
    )


def _designs(frame: pd.DataFrame) -> Iterator[Design]:
    if not {"focal", "offspring"} <= set(frame):
        raise InputError("the data need the columns focal and offspring. Use read_generations.")
    frame = frame.assign(treatment=frame.get("treatment", ""), parents=frame.get("parents", 1.0))
    names = [name for name in frame if name not in FIXED]
    try:
        values = frame[[*FIXED[2:], *names]].to_numpy(float)
    except (TypeError, ValueError):
        raise InputError("all columns but focal and treatment must hold numbers.") from None
    valid = (np.isfinite(values) & (values >= 0)).all(axis=1) & (values[:, 1] > 0)
    if not len(valid) or not valid.all():
        raise InputError(
            "each row needs parents above 0, and offspring and neighbours of 0 or more."
        )
    labels = frame[FIXED[:2]].fillna("").astype(str)
    for (focal, treatment), rows in sorted(labels.groupby(FIXED[:2]).indices.items()):
        yield Design.of(focal, treatment, list(map(str, names)), values[rows])


def _noise(offspring: Array, name: str | None, offset: float | None, notes: list[str]) -> Noise:
    if not offspring.any():
        raise InputError("no row has any offspring.")
    usual = "lognormal" if (offspring % 1).any() or offset is not None else "negative_binomial"
    if (
        not name
        and usual == "lognormal"
        and offset is None
        and np.mean(offspring == 0) > _FEW_ZEROS
    ):
        usual = "normal"
        notes.append("The offspring hold zeros and decimals, so the noise is taken to be normal.")
    noise = Noise.choose(name or usual, Sample.plain(offspring), offset)
    if offset is not None and noise.name != "lognormal":
        raise InputError("only lognormal noise has an offset.")
    if noise.offset and offset is None:
        notes.append(
            f"The offspring hold zeros, so the noise compares log(x + {noise.offset:g}). "
            "It fits a median, which many zeros put far below the mean that a population needs. "
            f"{option('offset', 'X')} gives another offset."
        )
    return noise


def _rates(
    given: pd.DataFrame | PathLike | None, designs: Sequence[Design], notes: list[str]
) -> Rates:
    groups = [(design.focal, design.treatment) for design in designs]
    if given is None:
        notes.append(
            "With no table of rates, each offspring is taken to be a parent next time. "
            f"{option('rates', 'FILE')} gives germination and seed survival."
        )
        return dict.fromkeys(groups, (1.0, 0.0))
    if isinstance(given, pd.DataFrame):
        table = given
    else:
        focals, treatments = (sorted(set(names)) for names in zip(*groups, strict=True))
        table, more, *_ = seed_banks_in(given, focals, treatments)
        notes += more
    if not {"focal", "germination", "survival"} <= set(table):
        raise InputError("the rates need the columns focal, germination and survival.")
    found = {}
    for focal, treatment in groups:
        rows = table[(table["focal"] == focal) & (table.get("treatment", treatment) == treatment)]
        for g, s in rows[["germination", "survival"]].dropna().to_numpy(float).tolist():
            if not (0 < g <= 1 and 0 <= s <= 1):
                raise InputError(f"{focal!r} needs germination in (0, 1] and survival in [0, 1].")
            found[focal, treatment] = g, s
    if lacking := sorted({focal for focal, _ in groups - found.keys()}):
        notes.append(f"No verdict on {listed(lacking, 30)}: the table of rates has none for it.")
    return found


def _bootstrap(
    estimates: Sequence[Estimate], draws: int, seed: int, threads: int
) -> dict[Estimate, Array]:
    """For each, its values at the estimate and then in each draw. The share that died is last."""
    seconds = 1e-6 * sum(estimate.design.rows.size for estimate in estimates)

    def work(rng: np.random.Generator) -> tuple[list[Array], float]:
        return [estimate.redraw(rng) for estimate in estimates], seconds

    columns = zip(*seeded_draws(work, draws, seed, threads), strict=True)
    pairs = zip(estimates, columns, strict=True)
    drawn = {e: np.array([np.append(e.best.values, e.dead), *column]) for e, column in pairs}
    for estimate, own in drawn.items():
        own[:, :-1] = estimate.values(own[:, :-1])
        own[:, 0] *= 1 - own[:, -1]
    return drawn


def _ends(draws: Array) -> list[float]:
    known = draws[~np.isnan(draws)]
    if 2 * len(known) < len(draws):
        return [math.nan] * 2
    return list(np.quantile(known, [0.025, 0.975], method="nearest"))


def _parameter_rows(
    form: str, estimate: Estimate, values: Array, intervals: Array | None
) -> Iterator[dict[str, Any]]:
    design, problem = estimate.design, estimate.problem
    names = [("lambda", ""), (FORMS[form].shape, "")]
    names += [("alpha", name) for name in design.neighbours if form != "constant"]
    for j, (name, neighbour) in [*enumerate(names), (-1, ("dead" * design.mortal, ""))]:
        drawn = design.mortal and j <= 0  # the profiles are those of the living
        low, high = _ends(values[1:, j]) if intervals is None or drawn else intervals[j]
        edge = j >= 0 and estimate.best.values[j] in (problem.lower[j], problem.upper[j])
        if name:
            yield {
                **{"form": form, "focal": design.focal, "treatment": design.treatment},
                **{"parameter": name, "neighbour": neighbour, "value": values[0, j]},
                **{"low": low, "high": high, "at_bound": bool(edge and estimate.known[j])},
            }


def _pair_rows(
    form: str, values: Mapping[Estimate, Array], banks: Rates
) -> Iterator[dict[str, Any]]:
    def beside(estimate: Estimate, rival: str) -> Species | str:
        """Or the reason that there is no verdict."""
        design, drawn = estimate.design, values[estimate]
        names, rates = design.neighbours, banks.get((design.focal, design.treatment))
        if rates is None:
            return f"the table of rates has no {design.focal}"
        for name in (name for name in (design.focal, rival) if name not in names):
            return f"{design.focal} never had {name} as a neighbour"
        columns = drawn[:, [0, 1, 2 + design.own, 2 + names.index(rival)]].T
        if np.isnan(columns).any():
            return f"the design cannot tell the effects on {design.focal} apart"
        return Species(*columns, *rates)  # type: ignore[call-arg]

    for a, b in combinations(values, 2):
        if a.design.treatment != b.design.treatment:
            continue
        row = {"form": form, "treatment": a.design.treatment}
        row |= {"first": a.design.focal, "second": b.design.focal}
        first, second = beside(a, b.design.focal), beside(b, a.design.focal)
        if isinstance(first, str) or isinstance(second, str):
            reason = first if isinstance(first, str) else second
            yield row | {"outcome": UNDETERMINED, "by_invasion": UNDETERMINED, "reason": reason}
            continue
        found, numbers = verdicts(form, first, second), dict[str, float]()
        for name in "niche_difference", "fitness_ratio":
            low, high = _ends(getattr(found, name)[1:])
            numbers |= {name: getattr(found, name)[0], f"{name}_low": low, f"{name}_high": high}
        codes, counts = np.unique(found.outcome[1:], return_counts=True)
        yield {
            **row,
            "outcome": verdict_name(found.outcome[0]),
            "by_invasion": verdict_name(found.by_invasion[0]),
            **numbers,
            "fluctuates": found.fluctuates,
            "extrapolation": max(
                alone / (e.design.rows[:, 2 + e.design.own].max() * e.design.units[e.design.own])
                for e, alone in zip((a, b), found.densities, strict=True)
            ),
            **{
                f"share_{verdict_name(code)}": count / counts.sum()
                for code, count in zip(codes, counts, strict=True)
            },
        }
