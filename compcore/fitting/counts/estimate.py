"""What a fit found."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
import xarray as xr

from compcore.fitting.counts.entry import NO_PROCESS
from compcore.fitting.counts.identifiability import loosely_determined
from compcore.fitting.counts.observations import ENTERS, Observations
from compcore.fitting.counts.parameters import Limits
from compcore.fitting.counts.problem import FINE, STATUS_WORDS, Precision, Problem, Solution
from compcore.fitting.inference.criteria import corrected_aic
from compcore.fitting.inference.noise import Noise
from compcore.models.domains import NON_NEGATIVE
from compcore.models.model import Model
from compcore.models.provenance import provenance
from compcore.support.arrays import Array
from compcore.tables.words import option

_CURVE_POINTS = 121
_MANY_ZEROS = 0.05  # of the counts


@dataclass(eq=False, repr=False)
class Estimate:
    """A maximum of the likelihood. Its fields and `adopt`, `embedded` and `curves` are internal."""

    problem: Problem
    solution: Solution
    held_as_redundant: tuple[str, ...] = ()
    rivals: Sequence[Array] = ()  # other starts worth a try
    limits: Limits = field(default_factory=dict)  # as the user gave them
    plausible: Sequence[Array] = ()  # points within the limit of the last intervals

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
    def process(self) -> str:
        return next(iter(self.problem.layout.variances), NO_PROCESS)

    @property
    def species(self) -> tuple[str, ...]:
        return self.problem.data.species

    @property
    def parameters(self) -> dict[str, float]:
        """The model's parameters and the scales K1, K2; held ones have their held values."""
        values = self.problem.natural(self.solution.unknowns)
        return dict(zip(self.problem.layout.names, values.tolist(), strict=False))

    @property
    def estimated(self) -> tuple[str, ...]:
        pairs = zip(self.problem.layout.names, self.problem.free, strict=False)
        return tuple(name for name, free in pairs if free)

    @property
    def at_bounds(self) -> tuple[str, ...]:
        """The estimated parameters that ended on a bound."""
        problem, values = self.problem, self.solution.unknowns
        stuck = problem.free & ((values <= problem.lower) | (values >= problem.upper))
        names = (name for name, flag in zip(problem.layout.names, stuck, strict=False) if flag)
        return tuple(name for name in names if name not in self.redundant)

    @property
    def by_treatment(self) -> dict[str, dict[str, float]]:
        """The parameters in each treatment, under their plain names; under "" if none differ."""
        layout, values = self.problem.layout, self.problem.natural(self.solution.unknowns)
        return {
            level: dict(zip(layout.parameters, values[places].tolist(), strict=True))
            for level, places in layout.places.items()
        }

    @cached_property
    def redundant(self) -> tuple[str, ...]:
        """Parameters that these data do not determine. Their values mean nothing."""
        loose = loosely_determined(self.problem, self.solution.unknowns, self.scatter)
        names = zip(self.problem.layout.names, loose, strict=True)
        return tuple(name for name, flag in names if flag or name in self.held_as_redundant)

    @property
    def initial(self) -> dict[str, dict[str, float]]:
        """Each species' abundance at its first time in each series."""
        data = self.problem.data
        starts = np.exp(self.solution.unknowns[-data.present.size :]).reshape(-1, data.states)

        def of_series(k: int) -> dict[str, float]:
            return {
                n: float(starts[k, i]) for i, n in enumerate(data.species) if data.present[k, i]
            }

        return {series: of_series(k) for k, series in enumerate(data.series)}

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

    @property
    def rss(self) -> float:
        """The residual sum of squares; of the logarithms under log-normal noise."""
        solution = self.solution
        return float(
            np.sum(solution.noise.residuals(solution.means, self.problem.data.sample) ** 2)
        )

    @property
    def spread(self) -> float:
        """The residual standard error."""
        return math.sqrt(self.rss / max(1, self.degrees_of_freedom))

    @property
    def scatter(self) -> Noise:
        """The noise from which to simulate."""
        return self.solution.noise.unbiased(self.observations, self.degrees_of_freedom)

    @property
    def aicc(self) -> float:
        """Counts the free starts and the noise's own parameter too."""
        estimated = int(self.problem.free.sum()) + self.problem.noise_parameters
        return corrected_aic(self.log_likelihood, estimated, self.observations)

    @property
    def notes(self) -> list[str]:
        """What a reader of the estimates should know."""
        notes = [] if self.converged else [f"The fit {self.status}."]
        if self.held_as_redundant:
            notes.append(
                f"The data cannot tell {', '.join(self.held_as_redundant)} from the other "
                "parameters; held, not estimated."
            )
        if loose := [name for name in self.redundant if name not in self.held_as_redundant]:
            notes.append(f"The data leave {', '.join(loose)} undetermined.")
        if calendar := self.model.calendar:
            timing = (name for name in self.parameters if name.partition("[")[0] in calendar.timing)
            held = (f"{name} = {self.parameters[name]:g}" for name in timing)
            notes.append(", and ".join(["The first season starts at the time 0", *held]) + ".")
        notes += self._bound_notes()
        if self.process != NO_PROCESS and (self.problem.data.values == 0).mean() > _MANY_ZEROS:
            notes.append(
                "Many counts are 0. The likelihood of process noise is rough for so few "
                "individuals, and can favour a response that is not there."
            )
        if offset := self.problem.noise.offset:
            zeros = int((self.problem.data.values == 0).sum())
            notes.append(f"The data hold {zeros} zeros; the fit compares log(x + {offset:g}).")
        return [*self.problem.data.notes, *notes]

    def residuals(self) -> pd.DataFrame:
        """The counts with their `fitted` values and standardised `residual`.

        With process noise, a fitted value is the forecast from the counts before it.
        """
        means, data = self.solution.means, self.problem.data
        residual = self.solution.standardised
        return data.to_frame().assign(fitted=means / data.efforts, residual=residual)

    def adopt(self, better: Solution) -> None:
        self.rivals, self.solution = [*self.rivals, self.solution.unknowns], better
        vars(self).pop("redundant", None)

    def embedded(self, problem: Problem) -> Array:
        """The point of a richer problem that reproduces this fit."""
        layout, own = problem.layout, self.parameters
        values = [
            own.get(name, own.get(base, layout.parameters[base].default))
            for name, base in zip(layout.names, layout.bases, strict=True)
        ]
        starts = self.problem.natural(self.solution.unknowns)[len(own) :]
        return problem.internal(np.concatenate([values, starts]))

    def curves(self, unknowns: Array, precision: Precision = FINE) -> Array:
        """The abundances by series, step and quantity; NaN for one that is not there."""
        dense, there = self._dense
        means = self.problem.predict(unknowns, dense, precision)[:, 0]
        return np.where(there, means.reshape(there.shape), np.nan)

    @cached_property
    def _dense(self) -> tuple[Observations, Array]:
        data = self.problem.data
        dense = data.dense(_CURVE_POINTS)
        entered = np.cumsum((dense.events == ENTERS).reshape(len(data.series), -1, data.states), 1)
        drawn = np.zeros((len(data.series), len(data.quantities)), bool)
        drawn[:, : len(data.species)] = True
        drawn[data.series_of_count, data.sample.kinds] = True
        return dense, (entered @ data.members.T > 0) & drawn[:, None]

    def _bound_notes(self) -> list[str]:
        notes, layout, values = [], self.problem.layout, self.parameters
        for name in self.at_bounds:
            base = layout.bases[layout.names.index(name)]
            parameter = layout.parameters[base]
            # Without its term, or its lag, a model is only a simpler one.
            if not (values[name] == 0 and (parameter.default == 0 or base in layout.variances)):
                notes.append(f"{name} = {values[name]:.4g} is at a bound.")
                at_zero = values[name] == 0 and parameter.domain == NON_NEGATIVE
                if at_zero and base not in self.limits:
                    notes.append(f"{option('bounds', f'{base}=-5:')} lets it turn negative.")
        for name, (low, high) in self.limits.items():
            domain = layout.parameters[name].domain if name in layout.parameters else None
            if domain and (-math.inf < low < domain.low or domain.high < high < math.inf):
                notes.append(f"The bounds of {name} are cut to its domain {domain}.")
        return notes

    def to_dataset(self) -> xr.Dataset:
        """The estimates, the counts and the fitted curves, ready for netCDF."""
        data, table = self.problem.data, self.residuals()
        curves = self.curves(self.solution.unknowns)
        times = self._dense[0].times.reshape(curves.shape[:2])
        names = self.problem.layout.names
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
                    for c in table.columns.drop(["series", "species"])
                },
            },
            coords={
                "parameter": names,
                "series": list(data.series),
                "species": list(data.quantities),
            },
            attrs=provenance(
                self.model.definition,
                "compcore.fitting.counts.fit",
                inputs=self.problem.fingerprint,
            )
            | scores
            | {"noise": self.noise, "status": self.status, "notes": json.dumps(self.notes)}
            | {"process": self.process},
        )
