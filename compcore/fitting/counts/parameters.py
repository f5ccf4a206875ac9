"""The parameters of a fit: the model's, the scales and the lags, once or for each treatment."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.scaled import ScaledModel
from compcore.models.definition import Parameter
from compcore.models.domains import NON_NEGATIVE, POSITIVE, REAL, Domain
from compcore.models.model import Model
from compcore.support.arrays import Flags, Integers
from compcore.support.errors import InputError, located
from compcore.support.fingerprints import fingerprint
from compcore.tables.words import option

Limits = Mapping[str, tuple[float, float]]


def lag_names(states: int) -> list[str]:
    return [f"lag{i + 1}" for i in range(states)]


@dataclass(frozen=True, eq=False)
class Layout:
    """One that differs between treatments is named like K1[warm]."""

    parameters: Mapping[str, Parameter]  # those that each series has
    names: list[str]
    bases: list[str]  # the name of each without its treatment
    places: Mapping[str, Integers]  # by treatment, the index of each of `parameters`
    slots: Integers  # the same by series
    logged: Flags
    lag: bool
    variances: Mapping[str, Parameter]  # the last parameters, where there is process noise

    @classmethod
    def of(
        cls,
        scaled: ScaledModel,
        data: Observations,
        differ: Collection[str],
        lag: bool,
        variances: Mapping[str, Parameter] | None = None,
    ) -> "Layout":
        parameters = dict(scaled.parameters)
        for name in lag_names(data.states) * lag:
            if name in parameters:
                raise InputError(
                    f"{scaled.model.name} has a parameter {name}. Rename it to fit lags."
                )
            parameters[name] = Parameter(0.0, Domain(0, float(np.ptp(data.times)), True, True))
        for name in parameters.keys() & (variances := variances or {}).keys():
            raise InputError(
                f"{scaled.model.name} has a parameter {name}. Rename it to fit process noise."
            )
        parameters |= variances
        treatments = sorted(set(data.treatments)) if differ else [""]
        if differ and len(treatments) < 2:
            raise InputError(
                "parameters can differ only between two or more treatments. Name their column "
                f"with {option('columns', 'treatment=NAME')}."
            )
        named = {
            (base, level): f"{base}[{level}]" if base in differ else base
            for base in parameters
            for level in treatments
        }
        bases = {name: base for (base, _), name in named.items()}
        names = list(bases)
        places = {t: np.array([names.index(named[b, t]) for b in parameters]) for t in treatments}
        slots = np.array([places[level if differ else ""] for level in data.treatments])
        logged = np.array([parameters[base].domain == POSITIVE for base in bases.values()])
        return cls(parameters, names, list(bases.values()), places, slots, logged, lag, variances)

    @property
    def differing(self) -> list[str]:
        return [base for base in self.parameters if base not in self.names]


def widened(model: Model, limits: Limits) -> Model:
    """With room for the negative values that `limits` ask for, where the file sets no domain."""
    signless = {name for name, own in model.parameters.items() if own.domain == NON_NEGATIVE}
    lows = {name for name, (low, _) in limits.items() if -np.inf < low < 0} & signless
    return _with_signs(model, tuple(sorted(lows))) if lows else model


@lru_cache(maxsize=64)
def _with_signs(model: Model, names: tuple[str, ...]) -> Model:
    definition = model.definition
    parameters = {
        name: replace(parameter, domain=REAL) if name in names else parameter
        for name, parameter in definition.parameters.items()
    }
    mark = fingerprint(definition.fingerprint, names)
    with located(f"{model.name} with {', '.join(names)} of either sign"):
        return Model(replace(definition, parameters=parameters, fingerprint=mark))
