"""The whole analysis of one file: fits, comparison, intervals, tests and outcomes, as files."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from compcore.fitting.counts.entry import MANY_PAIRS, NO_PROCESS, FitEntry, pool_for
from compcore.fitting.counts.examination import STAGES, examine, refine
from compcore.fitting.counts.fit import (
    Fitter,
    differing,
    for_models,
    parameter_limits,
    parameter_names,
    with_noise,
)
from compcore.fitting.counts.geometry import write_geometry
from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.reading import describe, experiments, read_counts
from compcore.fitting.counts.result import Fit
from compcore.fitting.counts.symmetry import scales_for
from compcore.fitting.inference.criteria import akaike_weights
from compcore.models.model import Model, load_model
from compcore.models.provenance import FORMAT_VERSION
from compcore.support.errors import InputError, located
from compcore.support.files import PathLike, write_json
from compcore.support.netcdf import write_dataset
from compcore.tables.cultures import single_species, species_and_totals
from compcore.tables.notes import Reading
from compcore.tables.table import as_list
from compcore.tables.words import option

MOST_TREATMENTS_DRAWN = 4
_LEAST_SHARE = 0.05  # of the time limit, for each stage of one fit
_PLENTY = 0.1  # of a species' largest count
_LOSERS_SHARE = 0.25  # of the time for each stage, with process noise or many pairs


def analyse_counts(
    entry: FitEntry,
    path: PathLike,
    files: Mapping[str, PathLike],
    folder: Path,
    reading: Reading | None = None,
) -> None:
    """Write analysis.json and, for each noise, the netCDF file of each model's fit.

    Of the fits with process noise, all are compared, and those of the best noise are examined if
    they beat the others.

    The entry's counts are at `path`, and `files` has the path of each of its models. With more
    than two species, each pair gets a folder of that kind under `pairs`.
    """
    listed = [load_model(files[name]) for name in dict.fromkeys(entry.models)]
    definitions, models, first = (
        [m.definition for m in listed],
        sorted(listed, key=_size),
        listed[0],
    )
    reading, pool = reading or read_counts(entry, path, definitions), pool_for(definitions)
    with located(path):
        parts, notes = experiments(entry, reading, definitions)
        parts = [for_models(data, models, entry.generation) for data in parts]
    head = {
        "format_version": FORMAT_VERSION,
        "title": Path(path).stem,
        "file": Path(path).name,
        "time_unit": reading.time_unit,
        "notes": notes,
        "roles": list(reading.roles),
    }
    # Without a mixture no model's interaction terms matter, so the default ones would all tie.
    chosen = [
        models if data.present.all(axis=1).any() or entry.given(["models"]) else [first]
        for data in parts
    ]
    steps = (len(entry.noise) + 1) * sum((1 + STAGES) * len(own) + 1 for own in chosen)
    seconds = entry.time_limit / (len(entry.noise) * sum(map(len, chosen)))
    seconds = max(seconds, _LEAST_SHARE * entry.time_limit * min(1, MANY_PAIRS / len(parts)))
    with tqdm(total=steps, unit="stage", disable=None, leave=False) as bar:

        def begin(stage: str) -> None:
            bar.update()
            bar.set_description(stage)

        several = not pool and len(single_species(species_and_totals(reading.frame))) > 2
        places = [f"pairs/{k + 1}" for k in range(len(parts))] if several else [""]
        for data, own, place in zip(parts, chosen, places, strict=True):
            analysis = _Analysis(
                entry, data, seconds, reading.time_unit, begin, len(parts) > MANY_PAIRS
            )
            with located(" with ".join(data.species) if several else path):
                fits = analysis.of(own, folder / place)
            title = {"title": " with ".join(data.species)} if several else {}
            summary = head | title | _summary(data, entry, notes) | fits
            summary["mixed"] = bool(summary["mixed"] or pool)
            write_json(folder / place / "analysis.json", summary)
    if several:
        write_json(folder / "analysis.json", head | {"pairs": places})


def _size(model: Model) -> int:
    return len(model.parameters)


def _summary(data: Observations, entry: FitEntry, notes: Sequence[str]) -> dict[str, Any]:
    return {
        "notes": [*notes, *data.notes],
        "species": list(data.species),
        "series": {
            name: [s for s, there in zip(data.species, data.present[k], strict=False) if there]
            for k, name in enumerate(data.series)
        },
        "reading": describe(data),
        "mixed": bool(data.present.all(axis=1).any()),
        "observations": len(data.values),
        "draws": entry.draws,
    }


class _Analysis:
    """Of one experiment."""

    def __init__(
        self,
        entry: FitEntry,
        data: Observations,
        seconds: float,
        time_unit: str,
        begin: Callable[[str], None],
        hurried: bool,
    ) -> None:
        self.entry, self.data, self.seconds, self.hurried = entry, data, seconds, hurried
        self.time_unit, self.begin = time_unit, begin
        self.with_lag = math.inf  # the lowest AICc of the fits that were tried with one

    def of(self, models: Sequence[Model], folder: Path) -> dict[str, Any]:
        """The rows without process noise and with it, each under the name of its folder."""
        entry = self.entry
        scales = scales_for(
            entry.units, models, [*entry.fixed, *entry.bounds, *as_list(entry.differ)]
        )
        names = parameter_names(models, entry.lag, scales)
        limits = parameter_limits(entry.fixed, entry.bounds, names)
        differ, processes = differing(as_list(entry.differ), names, limits), as_list(entry.process)
        design, fitters = (limits, entry.initial, entry.lag, entry.starts, entry.seed), {}
        for noise in entry.noise:
            data, chosen = with_noise(self.data, noise, entry.offset, entry.variance)
            fitters[noise] = Fitter(data, chosen, *design, scales=scales)
        plain = {
            noise: self._under(fitter, NO_PROCESS, models, differ, folder / noise)
            for noise, fitter in fitters.items()
            if NO_PROCESS in processes
        }
        self.begin("process noise: search")
        fits, left_out = list[Fit](), list[str]()
        for fitter, process, model in product(fitters.values(), dict.fromkeys(processes), models):
            try:
                fits.append(fitter.fit(model, differ, process))
            except InputError as error:  # as where the counts are too few for the variances
                if not plain:
                    raise
                left_out.append(f"Left out, {model.name} with {process} noise: {error}")
        fits.sort(key=lambda fit: round(fit.aicc, 6))
        best, filtered = fits[0], {}
        # Enough noise covers any wrong curve. One culture cannot tell the two apart.
        misfit = bool(plain) and all(rows[0]["lack_of_fit"]["gross"] for rows in plain.values())
        doubtful = misfit and (len(self.data.series) == 1 or self.with_lag < best.aicc)
        if best.process != NO_PROCESS and not doubtful:
            name, fitter = f"{best.noise}_{best.process}", fitters[best.noise]
            own = [fit for fit in fits if (fit.noise, fit.process) == (best.noise, best.process)]
            kept = [model for model in models if model.name in {fit.model.name for fit in own}]
            filtered[name] = self._under(fitter, best.process, kept, differ, folder / name)
        fits.sort(key=lambda fit: round(fit.aicc, 6))
        compared = [
            {"model": fit.model.name, "noise": fit.noise, "process": fit.process, "aicc": fit.aicc}
            | {"weight": weight}
            for fit, weight in zip(fits, akaike_weights([fit.aicc for fit in fits]), strict=True)
        ]
        about = {"processes": compared, "process_notes": list(dict.fromkeys(left_out))[:1]}
        return {"fits": plain, "process_fits": filtered} | about

    def _under(
        self, fitter: Fitter, process: str, models: Sequence[Model], differ: list[str], folder: Path
    ) -> list[dict[str, Any]]:
        """The row of each model, the best first."""
        entry, found = self.entry, []
        noise = fitter.noise.name + f" and {process}" * (process != NO_PROCESS)
        for model in models:

            def begin(stage: str, name: str = model.name) -> None:
                self.begin(f"{name}, {noise} noise: {stage}")

            with located(f"{model.name} with {noise} noise"):
                begin("search")
                fit = fitter.fit(model, differ, process)
                begin("intervals")
                # Estimates that run away are not mended by more work.
                seconds = self.seconds / (5 if fit.solution.stiff or not fit.converged else 1)
                refined = refine(fit, seconds)
                rivals = (
                    fitter.fit(own, differ, process)
                    for own in models
                    if process != NO_PROCESS or self.hurried
                )
                seconds *= _LOSERS_SHARE if any(own.aicc < fit.aicc for own in rivals) else 1
                dataset, row = examine(fit, refined, entry, seconds, self.time_unit, begin)
            write_dataset(dataset, folder / f"{model.name}.nc")
            found.append((row, fit, dataset))
        found.sort(key=lambda item: round(item[1].aicc, 6))
        weights = akaike_weights([fit.aicc for _, fit, _ in found])
        (row, best, dataset), rows = found[0], [row for row, _, _ in found]
        self.begin(f"{noise} noise: map and portrait")
        for k, verdict in enumerate(row["verdicts"][:MOST_TREATMENTS_DRAWN]):
            verdict["folder"] = f"treatment_{k + 1}" if verdict["treatment"] else "."
            verdict["notes"] = write_geometry(
                best, verdict["treatment"], dataset, folder / verdict["folder"]
            )
        row["hints"] = self._hints(fitter, best, models[0], differ, row)
        return [row | {"weight": weight} for row, weight in zip(rows, weights, strict=True)]

    def _hints(
        self, fitter: Fitter, best: Fit, simplest: Model, differ: list[str], row: dict[str, Any]
    ) -> list[str]:
        """Designs that the user did not state, and that would explain what the fit cannot."""
        hints, steady = [], best.model.kind.steady_flow
        if row["lack_of_fit"]["detected"] and steady and not fitter.lag:
            with suppress(InputError):  # too few counts for two more parameters
                lagged = replace(fitter, lag=True, fits={}, credits={}).fit(
                    simplest, differ, best.process
                )
                self.with_lag = min(self.with_lag, lagged.aicc)
                if (gain := best.aicc - lagged.aicc) > 10:
                    hints.append(
                        f"A lag before growth would lower AICc by {gain:.0f}: add {option('lag')}."
                    )
        paces = {name for _, names in best.problem.scaled.paces for name in names}
        rates = [best.parameters[name] for name in best.redundant if name in paces]
        fast = len(rates) == len(best.species) and min(rates) * np.diff(self.data.times).max() > 10
        if (fast or _falls_at_once(self.data)) and steady and not self.entry.transfers:
            sign = "do not show how fast the cultures grow" if fast else "fall sharply, all at once"
            hints.append(
                f"The counts {sign}. If the cultures were diluted between counts, give "
                f"{option('transfer_every', 'TIME')} {option('dilution', 'FOLD')}."
            )
        return hints


def _falls_at_once(data: Observations) -> bool:
    """Whether, twice a series, all that is counted drops to under half and then rises again."""
    with np.errstate(all="ignore"):
        changes = np.log(data.seen[1:] / data.seen[:-1])
    changes[np.diff(data.series_of_moment) > 0] = np.nan
    rises = np.fmin.reduce(changes, axis=1) > 0
    # Near 0, noise alone makes such changes.
    changes[data.seen[:-1] < _PLENTY * np.fmax.reduce(data.seen)] = np.nan
    falls = np.fmax.reduce(changes[:-1], axis=1) < -np.log(2)
    return bool(np.sum(falls & rises[1:]) >= 2 * len(data.series))
