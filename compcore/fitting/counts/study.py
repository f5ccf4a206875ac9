"""Synthetic experiments: can the fit recover a known model, and from which starting densities?"""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from compcore.fitting.counts.design import observations
from compcore.fitting.counts.entry import StudyEntry
from compcore.fitting.counts.nesting import is_nested
from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.problem import FAIR, FINE, Precision, Problem, best_of
from compcore.fitting.counts.profiles import profile_intervals
from compcore.fitting.counts.result import Fit
from compcore.fitting.counts.scaled import scaled_model
from compcore.fitting.counts.starts import first_guess, scattered_guess
from compcore.fitting.inference.noise import Noise
from compcore.models.axes import axis_values
from compcore.models.model import Model
from compcore.models.provenance import provenance
from compcore.support.errors import InputError
from compcore.support.threads import run_tasks


class Experiment:
    """Two monocultures and some mixtures, counted with log-normal noise.

    The searches start from the data, as they would for real counts, and never from the truth.
    """

    def __init__(self, true: Model, rival: Model, entry: StudyEntry, mixtures: list[Any]) -> None:
        scaled = scaled_model(true)
        truth = {name: p.default for name, p in scaled.parameters.items()} | entry.parameters
        shares = np.array([[entry.alone, 0], [0, entry.alone], *mixtures], float)
        rows = [
            (f"{k:03d}", time, f"species {i + 1}", 1.0)
            for (k, i), time in product(np.argwhere(shares > 0), axis_values(entry.times))
        ]
        design = observations(
            pd.DataFrame(rows, columns=["series", "time", "species", "abundance"])
        )
        scales = np.array([truth["K1"], truth["K2"]])
        design = replace(design, sample=design.sample.measured(np.full(len(rows), scales.max())))
        self.noise, self.truth = Noise("lognormal", scales=(entry.spread,)), truth
        problem = Problem.build(scaled, design, self.noise, {}, "free")
        self.means = problem.means(
            problem.internal(np.r_[list(truth.values()), (shares * scales).ravel()])
        )
        data = replace(design, sample=design.sample.measured(self.means))
        self.rich, self.simple = (
            Problem.build(scaled_model(m), data, self.noise, {}, "free") for m in (true, rival)
        )
        self.guess = first_guess(replace(self.simple, data=self._counts(np.random.default_rng(0))))

    def _counts(self, rng: np.random.Generator) -> Observations:
        data = self.rich.data
        return replace(data, sample=self.noise.simulate(self.means, data.sample, rng))

    def fits(self, seed: list[int], precision: Precision = FINE) -> tuple[Fit, Fit]:
        """The true model's fit and the rival's, to one synthetic data set."""
        rng = np.random.default_rng(seed)
        data = self._counts(rng)
        rich, simple = (replace(problem, data=data) for problem in (self.rich, self.simple))
        rival = Fit(simple, simple.solve(self.guess, None, precision))
        nested = rival.embedded(rich)
        starts = [nested, scattered_guess(rich, nested, rng)]
        return Fit(rich, best_of([rich.solve(start, None, precision) for start in starts])), rival


def run_study(true: Model, rival: Model, entry: StudyEntry) -> xr.Dataset:
    """Recovery and coverage in one design, and detection over the starts of a single mixture."""
    if not is_nested(rival.definition, true.definition):
        raise InputError(f"the rival {rival.name} must be a special case of {true.name}.")
    seed, reported = entry.seed, tuple(entry.report)
    experiment = Experiment(true, rival, entry, entry.mixtures)

    def recover(replicate: int) -> list[Any]:
        fit, other = experiment.fits([seed, replicate])
        ends = profile_intervals(fit, names=reported)
        return [[fit.parameters[name], *ends[name], fit.aicc < other.aicc] for name in reported]

    found = np.array(run_tasks(recover, range(entry.replicates), None))
    shares, detected = axis_values(entry.scan.starts), []
    for cell, start in enumerate(product(shares, shares)):
        single = Experiment(true, rival, entry, [start])
        seeds = [[seed, cell, replicate] for replicate in range(entry.scan.replicates)]
        pairs = run_tasks(partial(single.fits, precision=FAIR), seeds, None)
        detected.append(np.mean([fit.aicc < other.aicc for fit, other in pairs]))
    return xr.Dataset(
        {
            **{
                name: (("replicate", "parameter"), found[..., k])
                for k, name in enumerate(("estimate", "low", "high"))
            },
            "truth": ("parameter", [float(experiment.truth[name]) for name in reported]),
            "chosen": ("replicate", found[:, 0, 3].astype(bool)),
            "detected": (("start_1", "start_2"), np.reshape(detected, (len(shares), -1))),
        },
        coords={"parameter": list(reported), "start_1": shares, "start_2": shares},
        attrs=provenance(
            true.definition, __name__, experiment.truth, [rival.definition.fingerprint, entry]
        )
        | {"data": "synthetic"},
    )
