"""What a fit found."""

import json
import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
import xarray as xr

from compcore.fitting.counts.identifiability import loosely_determined
from compcore.fitting.counts.problem import STATUS_WORDS, Problem, Solution
from compcore.fitting.inference.criteria import corrected_aic
from compcore.models.model import Model
from compcore.models.provenance import provenance
from compcore.support.arrays import Array

_CURVE_POINTS = 121


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """A maximum of the likelihood. `problem`, `solution` and `curves` are internal."""

    problem: Problem
    solution: Solution
    held_as_redundant: tuple[str, ...] = field(default=())

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.5g}" for name, value in self.parameters.items())
        return f"<Fit of {self.model.name}, {self.noise} noise, {self.status}: {values}>"

    @property
    def model(self) -> Model:
        return self.problem.scaled.model

    @property
    def noise(self) -> str:
        return self.problem.noise.name

    @property
    def species(self) -> tuple[str, ...]:
        return self.problem.data.species

    @property
    def parameters(self) -> dict[str, float]:
        """The model's parameters and the scales K1, K2; held ones have their held values."""
        values = self.problem.natural(self.solution.unknowns)
        return dict(zip(self.problem.scaled.names, values.tolist(), strict=False))

    @property
    def estimated(self) -> tuple[str, ...]:
        pairs = zip(self.problem.scaled.names, self.problem.free, strict=False)
        return tuple(name for name, free in pairs if free)

    @cached_property
    def redundant(self) -> tuple[str, ...]:
        """Parameters that these data do not determine. Their values mean nothing."""
        variance = 1.0 if self.problem.noise.counts else self.spread**2
        loose = loosely_determined(self.problem, self.solution.unknowns, variance)
        names = zip(self.problem.scaled.names, loose, strict=True)
        return tuple(name for name, flag in names if flag or name in self.held_as_redundant)

    @property
    def initial(self) -> dict[str, dict[str, float]]:
        """Each species' abundance at the first time of each series."""
        data = self.problem.data
        starts = np.exp(self.solution.unknowns[-data.present.size :]).reshape(-1, data.states)
        return {
            series: {
                name: float(starts[k, i])
                for i, name in enumerate(data.species)
                if data.present[k, i]
            }
            for k, series in enumerate(data.series)
        }

    @property
    def converged(self) -> bool:
        return self.solution.converged

    @property
    def status(self) -> str:
        return STATUS_WORDS[self.solution.status]

    @property
    def observations(self) -> int:
        return len(self.problem.data.values)

    @property
    def degrees_of_freedom(self) -> int:
        return self.observations - int(self.problem.free.sum())

    @property
    def log_likelihood(self) -> float:
        return self.solution.log_likelihood

    @cached_property
    def rss(self) -> float:
        """The residual sum of squares; of the logarithms under log-normal noise."""
        means = self.problem.means(self.solution.unknowns)
        return float(np.sum(self.solution.noise.residuals(means, self.problem.data.values) ** 2))

    @property
    def spread(self) -> float:
        """The residual standard error."""
        return math.sqrt(self.rss / max(1, self.degrees_of_freedom))

    @property
    def aicc(self) -> float:
        """Counts the free starts and the noise's own parameter too."""
        estimated = int(self.problem.free.sum()) + self.problem.noise.own_parameters
        return corrected_aic(self.log_likelihood, estimated, self.observations)

    @property
    def notes(self) -> list[str]:
        """What a reader of the estimates should know."""
        notes = [] if self.converged else [f"The fit {self.status}."]
        if self.held_as_redundant:
            notes.append(
                f"The data cannot tell {', '.join(self.held_as_redundant)} from the other "
                "parameters; held at the values shown, not estimated."
            )
        if loose := [name for name in self.redundant if name not in self.held_as_redundant]:
            notes.append(f"The data leave {', '.join(loose)} undetermined.")
        if offset := self.problem.noise.offset:
            zeros = int((self.problem.data.values == 0).sum())
            notes.append(f"The data hold {zeros} zeros; the fit compares log(x + {offset:g}).")
        return notes

    def residuals(self) -> pd.DataFrame:
        """The counts with their `fitted` values and standardised `residual`."""
        means, data = self.problem.means(self.solution.unknowns), self.problem.data
        residual = self.solution.noise.standardised(means, data.values)
        return data.to_frame().assign(fitted=means, residual=residual)

    def curves(self, unknowns: Array) -> tuple[Array, Array]:
        """Times by series and step, and the abundances by series, step and species."""
        data = self.problem.data
        dense = data.dense(_CURVE_POINTS)
        curves = np.exp(self.problem.states(unknowns, dense)[..., 0]).reshape(
            len(data.series), -1, data.states
        )
        curves = np.where(data.present[:, None], curves, np.nan)[..., : len(data.species)]
        return dense.times.reshape(len(data.series), -1), curves

    def to_dataset(self) -> xr.Dataset:
        """The estimates, the counts and the fitted curves, ready for netCDF."""
        data, table = self.problem.data, self.residuals()
        times, curves = self.curves(self.solution.unknowns)
        names = self.problem.scaled.names
        scores = {name: getattr(self, name) for name in ("rss", "log_likelihood", "aicc")}
        return xr.Dataset(
            {
                "value": ("parameter", list(self.parameters.values())),
                "estimated": (
                    "parameter",
                    [n in self.estimated and n not in self.redundant for n in names],
                ),
                "curve": (("series", "step", "species"), curves),
                "curve_time": (("series", "step"), times),
                "row_series": ("row", pd.Categorical(table["series"], data.series).codes),
                "row_species": ("row", table["species"].cat.codes.to_numpy()),
                **{
                    c: ("row", table[c].to_numpy())
                    for c in ("time", "abundance", "fitted", "residual")
                },
            },
            coords={"parameter": names, "series": list(data.series), "species": list(data.species)},
            attrs=provenance(
                self.model.definition,
                "compcore.fitting.counts.fit",
                inputs=self.problem.fingerprint,
            )
            | scores
            | {"noise": self.noise, "status": self.status, "notes": json.dumps(self.notes)},
        )
