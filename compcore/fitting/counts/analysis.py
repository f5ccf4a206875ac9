"""The whole analysis of one file: fits, comparison, intervals, tests and outcomes, as files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from tqdm import tqdm

from compcore.bifurcations.curves import write_map
from compcore.bifurcations.plane import Plane
from compcore.fitting.counts.bootstrap import TEST_DRAWS, against_zero, response_coefficients
from compcore.fitting.counts.entry import FitEntry
from compcore.fitting.counts.fit import Fitter, parameter_limits
from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.result import Fit
from compcore.fitting.counts.scaled import scaled_model
from compcore.fitting.inference.criteria import akaike_weights
from compcore.fitting.inference.noise import Noise
from compcore.flows.portrait import portrait
from compcore.models.axes import Span
from compcore.models.model import load_model
from compcore.models.provenance import FORMAT_VERSION
from compcore.outcomes.codes import outcome_name
from compcore.solvers.choice import take_census
from compcore.support.errors import located
from compcore.support.files import PathLike, write_json
from compcore.support.netcdf import write_dataset
from compcore.tables.series import read_series


def analyse_counts(
    entry: FitEntry, path: PathLike, files: Mapping[str, PathLike], folder: Path
) -> None:
    """Write analysis.json and, for each noise, the netCDF file of each model's fit.

    The entry's counts are at `path`, and `files` has the path of each of its models.
    """
    frame = read_series(path, **entry.reading)
    data = Observations.from_frame(frame)
    mixed = bool(data.present.all(axis=1).any())
    models = [load_model(files[name]) for name in dict.fromkeys(entry.models)]
    # Without a mixture no model's interaction terms matter, so the default ones would all tie.
    models = sorted(
        models if mixed or entry.given(["models"]) else models[:1], key=lambda m: len(m.parameters)
    )
    names = list(dict.fromkeys(name for model in models for name in scaled_model(model).names))
    limits = parameter_limits(entry.fixed, entry.bounds, names)
    noises = [Noise.choose(name, data.values, entry.offset) for name in entry.noise]
    results = {}
    with tqdm(total=len(noises) * len(models), unit="fit", disable=None) as progress:
        for noise in noises:
            fitter, rows = Fitter(data, noise, limits, entry.initial, entry.starts, entry.seed), []
            for model in models:
                progress.set_description(f"{model.name}, {noise.name} noise")
                with located(f"{model.name} with {noise.name} noise"):
                    fit = fitter.fit(model)
                    dataset, row = _examine(fit, entry, mixed)
                write_dataset(dataset, folder / noise.name / f"{model.name}.nc")
                rows.append((row, fit, dataset))
                progress.update()
            rows.sort(key=lambda item: round(item[1].aicc, 6))
            weights = akaike_weights([fit.aicc for _, fit, _ in rows])
            results[noise.name] = [
                row | {"weight": w} for (row, _, _), w in zip(rows, weights, strict=True)
            ]
            if mixed:
                _write_geometry(*rows[0][1:], folder / noise.name / "best")
    summary = {
        "format_version": FORMAT_VERSION,
        "title": Path(path).stem,
        "file": Path(path).name,
        "species": list(data.species),
        "series": {
            name: [s for s, there in zip(data.species, data.present[k], strict=False) if there]
            for k, name in enumerate(data.series)
        },
        "observations": len(data.values),
        "draws": entry.draws,
        "fits": results,
    }
    write_json(folder / "analysis.json", summary)


def _examine(fit: Fit, entry: FitEntry, mixed: bool) -> tuple[xr.Dataset, dict[str, Any]]:
    draws, seed = entry.draws, entry.seed
    intervals, resampled = fit.intervals(), fit.bootstrap(draws, seed=seed)
    converged = resampled["draw_converged"].values
    kept = resampled["draw_value"].values[converged]
    parameters = []
    for k, (name, value) in enumerate(fit.parameters.items()):
        role = (
            "not determined"
            if name in fit.redundant
            else "estimated"
            if name in fit.estimated
            else "fixed"
        )
        ranges = {"profile": list(intervals[name])} if name in intervals else {}
        if role == "estimated" and len(kept):
            ranges["bootstrap"] = np.quantile(kept[:, k], [0.025, 0.975]).tolist()
        parameters.append({"name": name, "value": value, "role": role, **ranges})
    coefficients = response_coefficients(fit)
    subsets = [[name] for name in coefficients] + [coefficients] * (len(coefficients) > 1)
    tests = [
        (subset, *against_zero(fit, subset, min(draws, TEST_DRAWS), seed=seed))
        for subset in subsets
    ]
    codes, counts = np.unique(resampled["draw_outcome"].values[converged], return_counts=True)
    shares = {outcome_name(c): n / converged.sum() for c, n in zip(codes, counts, strict=True)}
    row = {
        "model": fit.model.name,
        **{
            name: getattr(fit, name)
            for name in ("aicc", "log_likelihood", "rss", "converged", "notes")
        },
        "parameters": parameters,
        "tests": [{"parameters": names, "statistic": s, "p": p} for names, s, p in tests],
        "outcome": outcome_name(take_census(fit.model, fit.parameters).outcome) if mixed else None,
        "shares": shares if mixed else {},
        "failed_draws": int((~converged).sum()),
    }
    return resampled, row


def _write_geometry(fit: Fit, dataset: xr.Dataset, stem: Path) -> None:
    """The portrait at the estimates, and the map around the cloud of draws."""
    model, data = fit.model, fit.problem.data
    point = {name: fit.parameters[name] for name in model.parameters}
    scales = np.array([fit.parameters[name] if name else 1.0 for name in fit.problem.scaled.scales])
    equilibria = [p.position for p in take_census(model, point).equilibria]
    width, height = 1.15 * np.max([np.nanmax(data.seen, axis=0) / scales, *equilibria], axis=0)
    picture = portrait(model, point, window=(width, height)).assign_attrs(scales=scales)
    write_dataset(picture, stem.with_suffix(".portrait.nc"))
    if len(model.definition.axes) == 2:
        x, y = (_around(fit, name, dataset) for name in model.definition.axes)
        others = {name: value for name, value in point.items() if name not in (x.name, y.name)}
        write_map(Plane(model, x, y, others), 500, stem.with_name("map"))


def _around(fit: Fit, name: str, dataset: xr.Dataset) -> Span:
    """A window that holds nearly all draws and the middle of the model's own map."""
    draws: Sequence[float] = np.quantile(
        dataset["draw_value"].sel(parameter=name), [0.002, 0.998]
    ).tolist()
    values = [*draws, fit.parameters[name], float(np.mean(fit.model.definition.axes[name]))]
    margin, domain = (
        0.25 * max(float(np.ptp(values)), 0.1 * max(values), 1e-9),
        fit.model.parameters[name].domain,
    )
    return Span(name, max(min(values) - margin, domain.low), min(max(values) + margin, domain.high))
