"""Whether a model's own parameters can set the scale of a state, and with which powers."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

import numpy as np
import sympy as sp

from compcore.fitting.counts.entry import DATA, SCALED, SCALES
from compcore.fitting.counts.scaled import Scales, scaled_model
from compcore.models.model import Model
from compcore.support.errors import InputError, unknown

_NUDGE, _EXACT = 1e-5, 1e-6


@lru_cache(maxsize=256)
def scaling_powers(model: Model, state: int, held: frozenset[str]) -> dict[str, float] | None:
    """Counting that state in units k times smaller multiplies each parameter by k to its power.

    None if the parameters that are not `held` cannot make up for the change.
    """
    rates = [rate for regime in scaled_model(model).regimes.values() for rate in regime]
    symbols = sorted({*model.symbols, *(s for rate in rates for s in rate.free_symbols)}, key=str)
    own = [s for s in model.parameter_symbols if s.name not in held]
    growth, rng = sp.lambdify([symbols], rates, "numpy"), np.random.default_rng(0)
    points = rng.uniform(0.1, 0.9, (len(symbols), 8 + 2 * len(own)))

    def slopes(symbol: sp.Symbol) -> np.ndarray:
        factors = np.exp(_NUDGE * np.array([s == symbol for s in symbols]))[:, None]
        ahead, behind = (
            np.broadcast_arrays(points[0], *growth(points * f)) for f in (factors, 1 / factors)
        )
        return np.nan_to_num(np.subtract(ahead[1:], behind[1:]).ravel()) / (2 * _NUDGE)

    try:
        with np.errstate(all="ignore"):
            *effects, wanted = map(slopes, [*own, model.state_symbols[state]])
    except NameError:  # a function that NumPy does not have
        return None
    matrix = np.reshape(effects, (len(own), len(wanted))).T
    powers = np.linalg.lstsq(matrix, -wanted, rcond=_EXACT)[0]
    if np.linalg.norm(matrix @ powers + wanted) > _EXACT * np.linalg.norm(wanted):
        return None
    return {s.name: round(power, 5) for s, power in zip(own, powers.tolist(), strict=True)}


def scales_for(units: str | None, models: Sequence[Model], named: Collection[str]) -> Scales:
    """Whether each of K1 and K2 is fitted. Without `units`, only where a model needs it.

    Parameters that the user has `named`, to fix or bound them, keep their meaning.
    """
    if units not in (None, SCALED, DATA):
        raise unknown("choice of units", units, (SCALED, DATA))
    if units == DATA:
        for name in {*SCALES} & {*named} - {name for model in models for name in model.parameters}:
            raise InputError(f"in the data's units there is no scale {name}. Use scaled units.")
    if units or not models[0].pool.plain or {*SCALES} & {*named}:
        return (units != DATA,) * 2
    first, second = (
        any(scaling_powers(model, state, frozenset(named)) is None for model in models)
        for state in (0, 1)
    )
    return first, second


def unscaled(model: Model, values: Mapping[str, float], scales: Scales) -> dict[str, float]:
    """The values of a scaled fit, for one with fewer scales. What cannot be converted is kept."""
    values, scaled = dict(values), scaled_model(model)
    for state, name in enumerate(scaled.scales):
        if name and not scales[state]:
            for own, power in (scaling_powers(model, state, frozenset()) or {}).items():
                values[own] *= values[name] ** power
    return values
