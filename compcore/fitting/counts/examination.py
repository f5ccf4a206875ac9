"""All that the page says of one fit. Each stage has a budget, and tells what it left out."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import xarray as xr

from compcore.fitting.counts.adequacy import lack_of_fit
from compcore.fitting.counts.bootstrap import (
    ENOUGH_BEYOND,
    TEST_DRAWS,
    against_zero,
    bootstrap,
    may_cycle,
    outcomes_at,
    response_coefficients,
)
from compcore.fitting.counts.entry import FitEntry
from compcore.fitting.counts.profiles import profile_intervals
from compcore.fitting.counts.result import Fit
from compcore.fitting.counts.treatments import differences
from compcore.fitting.counts.units import in_data_units
from compcore.outcomes.codes import outcome_name
from compcore.support.arrays import Array
from compcore.tables.words import option

STAGES = 4  # intervals, bootstrap, tests, lack of fit
Intervals = dict[str, tuple[float, float]]


def refine(fit: Fit, seconds: float) -> tuple[Intervals, list[dict[str, Any]]]:
    """The intervals and the tests of treatments. Either may still improve the fit."""
    before = fit.log_likelihood
    tests, intervals = differences(fit), profile_intervals(fit, time_limit=seconds)
    return intervals, differences(fit) if fit.log_likelihood > before + 1e-3 else tests


def examine(
    fit: Fit,
    refined: tuple[Intervals, list[dict[str, Any]]],
    entry: FitEntry,
    seconds: float,
    time_unit: str,
    begin: Callable[[str], None],
) -> tuple[xr.Dataset, dict[str, Any]]:
    """The stored fit, and its row of analysis.json. `begin` is told of each stage."""
    (intervals, treatment_tests), seed, left_out = refined, entry.seed, []
    if unknown := [name for name, ends in intervals.items() if np.isnan(ends).any()]:
        left_out.append(f"an end of the interval of {', '.join(unknown)}")
    begin("bootstrap")
    drawn = bootstrap(fit, entry.draws, seed, None, math.inf if entry.given(["draws"]) else seconds)
    converged = drawn["draw_converged"].values
    if len(converged) < entry.draws:
        left_out.append(f"{entry.draws - len(converged)} of {entry.draws} bootstrap draws")
    begin("tests")
    names, tests, most = response_coefficients(fit), [], min(entry.draws, TEST_DRAWS)
    subsets = [[name] for name in names] + [names] * (len(names) > 1)
    for subset in subsets:
        test = against_zero(fit, subset, most, seed=seed, time_limit=seconds / len(subsets))
        tests.append({"parameters": subset, **test._asdict()})
        if 0 < test.draws < most and round(test.p * test.draws) < ENOUGH_BEYOND:
            left_out.append(
                f"{most - test.draws} of {most} draws of the test of {', '.join(subset)}"
            )
    begin("lack of fit")
    misfit, kept = lack_of_fit(fit, seed, None, seconds / 3), drawn["draw_value"].values[converged]
    outcomes = drawn["draw_scenario" if "draw_scenario" in drawn else "draw_outcome"]
    verdicts = _verdicts(fit, outcomes.values.reshape(len(converged), -1)[converged])
    notes = fit.notes[len(fit.problem.data.notes) :]
    if left_out:
        remedy = option("time_limit", f"{5 * entry.time_limit:g}")
        notes.append(f"For lack of time, left out: {'; '.join(left_out)}. {remedy} allows more.")
    plain = verdicts[0] if len(verdicts) == 1 and not verdicts[0]["treatment"] else {}
    row = {
        "model": fit.model.name,
        **{"noise": fit.noise, "process": fit.process},
        **{name: getattr(fit, name) for name in ("aicc", "log_likelihood", "rss", "converged")},
        "notes": notes,
        "parameters": _parameters(fit, intervals, kept),
        "chief": list(fit.model.definition.axes) * bool(verdicts and fit.model.competitive),
        "in_data_units": in_data_units(fit, kept, time_unit),
        "tests": tests,
        "differences": treatment_tests,
        "lack_of_fit": misfit._asdict() | {"detected": misfit.detected, "gross": misfit.gross},
        "outcome": plain.get("outcome"),
        "shares": plain.get("shares", {}),
        "verdicts": verdicts,
        "draws": len(converged),
        "failed_draws": int((~converged).sum()),
    }
    return fit.to_dataset().assign(drawn.data_vars), row


def _parameters(fit: Fit, intervals: Intervals, draws: Array) -> list[dict[str, Any]]:
    rows = []
    for k, (name, value) in enumerate(fit.parameters.items()):
        role = "estimated" if name in fit.estimated else "fixed"
        role = "not determined" if name in fit.redundant else role
        ranges = {"profile": list(intervals[name])} if name in intervals else {}
        if role == "estimated" and len(draws):
            ranges["bootstrap"] = np.quantile(draws[:, k], [0.025, 0.975]).tolist()
        row = {"name": name, "value": value, "role": role, "at_bound": name in fit.at_bounds}
        rows.append(row | ranges)
    return rows


def _verdicts(fit: Fit, drawn: Array) -> list[dict[str, Any]]:
    """For each treatment whose data bear on competition: the outcome, and how sure it is."""
    data, layout = fit.problem.data, fit.problem.layout
    if fit.model.pool.plain and not np.isfinite(data.seen).any(axis=0).all():
        return []
    mixed = data.present.all(axis=1)
    points = [fit.solution.unknowns, *fit.plausible]
    codes, verdicts = outcomes_at(fit, points, None, may_cycle(fit)), []
    name: Callable[[Any], str] = outcome_name if codes.dtype.kind == "i" else str
    for k, (level, places) in enumerate(layout.places.items()):
        coupled = {layout.names[j] for j in places} - {layout.bases[j] for j in places}
        shown = (mixed & (np.array(data.treatments) == level)).any() or (
            mixed.any() and not coupled & set(fit.held_as_redundant)
        )
        if shown:
            found, counts = np.unique(drawn[:, k], return_counts=True)
            others = [code for code in np.unique(codes[:, k]) if code != codes[0, k]]
            others = [code for code in others if name(code) not in ("degenerate", "undecided")]
            shares = {name(c): n / len(drawn) for c, n in zip(found, counts, strict=True)}
            verdict = {"treatment": level, "outcome": name(codes[0, k]), "shares": shares}
            verdicts.append(verdict | {"also_allowed": list(map(name, others))})
    return verdicts
