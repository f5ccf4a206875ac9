"""What a pair of fitted species would do together, in the model of annual plants.

Species i holds its own at the crowding T_i where η_i × fall(T_i) = 1, with
η = λ g / (1 - (1 - g) s). Then ρ = √(α12 α21 / (α11 α22)), the niche difference is 1 - ρ, and the
fitness ratio of 2 over 1 is (T_2 / T_1) √(α12 α11 / (α22 α21)) (Godoy and Levine 2014).
"""

from typing import NamedTuple

import numpy as np
import xarray as xr

from compcore.cubes.sweep import sweep
from compcore.dynamics.iteration import iteration_of
from compcore.fitting.generations.forms import HOLLING, VERDICT_MODELS
from compcore.models.lookup import builtin_models
from compcore.models.model import load_model
from compcore.outcomes.codes import outcome_code, outcome_name
from compcore.support.arrays import Array, Flags, Integers

# Beside the outcome codes.
NEITHER, UNLIMITED, UNDEFINED = outcome_code(0, 0, 0), -3, -4
_STEPS = 64, 512, 1


class Species(NamedTuple):
    """Beside one rival. Each array has the estimate, and then the draws."""

    fecundity: Array
    shape: Array
    own: Array
    rival: Array
    germination: float
    survival: float


class Verdicts(NamedTuple):
    niche_difference: Array
    fitness_ratio: Array
    by_invasion: Integers
    outcome: Integers
    fluctuates: bool  # whether, at the estimate, a species alone does not settle
    densities: list[float]  # of each species' plants when it is alone, at the estimate


def verdict_name(code: int) -> str:
    names = {NEITHER: "neither_persists", UNLIMITED: "unlimited", UNDEFINED: "undefined"}
    return names.get(code) or outcome_name(code)


def verdicts(form: str, first: Species, second: Species) -> Verdicts:
    pair = first, second
    with np.errstate(all="ignore"):
        limits = [_tolerated(form, species) for species in pair]
        viable = [limit > 0 for limit in limits]
        # As c12 and c21 of the classical model: the other's monoculture, in shares of one's limit.
        strengths = [pair[i].rival * limits[1 - i] / (pair[1 - i].own * limits[i]) for i in (0, 1)]
        densities = [float(limits[i][0] / pair[i].own[0]) for i in (0, 1)]
        overlap = np.sqrt(first.rival * second.rival / (first.own * second.own))
        ratio = np.sqrt(strengths[0] / strengths[1])
    both, limited = viable[0] & viable[1], (first.own > 0) & (second.own > 0)
    invades, fluctuates = [strength < 1 for strength in strengths], False
    for i in (0, 1) if form in ("ricker", "power") else ():
        moving = both & limited & (_multiplier(form, pair[1 - i], limits[1 - i]) < -1)
        fluctuates |= bool(moving[0])
        if moving.any():
            invades[i][moving] = _invasion(form, pair[i], pair[1 - i], limits[1 - i], moving) > 0
    mutual = outcome_code(~invades[1], ~invades[0], invades[0] & invades[1])
    codes = np.where(
        both, np.where(limited, mutual, UNLIMITED), outcome_code(viable[0], viable[1], 0)
    )
    for strength, limit in zip(strengths, limits, strict=True) if form != "ricker" else ():
        # So much help from a monoculture would make 1 + C negative.
        codes[both & limited & (strength <= -1 / np.where(both, limit, 1))] = UNDEFINED
    outcome = codes.copy()
    if form in HOLLING and (chosen := both & limited & (np.min(strengths, axis=0) >= 0)).any():
        outcome[chosen] = _with_response(form, pair, limits, strengths, chosen)
    competing = (first.rival >= 0) & (second.rival >= 0) & limited
    niche = np.where(competing, 1 - overlap, np.nan)
    ratio = np.where(competing & both, ratio, np.nan)
    return Verdicts(niche, ratio, codes, outcome, fluctuates, densities)


def _turnover(species: Species) -> float:
    """The share of the seed bank that germinates or dies in a year."""
    return 1 - (1 - species.germination) * species.survival


def _tolerated(form: str, species: Species) -> Array:
    gain = species.fecundity * species.germination / _turnover(species)
    if form == "ricker":
        return np.log(gain)
    return np.maximum(gain - 1, 0) ** (1 / species.shape if form == "power" else 1)


def _multiplier(form: str, species: Species, limit: Array) -> Array:
    """Of a monoculture at its fixed point."""
    with np.errstate(all="ignore"):
        steepness = limit if form == "ricker" else species.shape / (1 + limit**-species.shape)
    return 1 - _turnover(species) * steepness


def _invasion(form: str, invader: Species, resident: Species, limit: Array, rows: Flags) -> Array:
    model = load_model(builtin_models()[VERDICT_MODELS[form]])
    values: dict[str, Array] = {}
    for own, other, species in ("1", "2", invader), ("2", "1", resident):
        values |= {f"lambda{own}": species.fecundity, f"theta{own}": species.shape}
        values |= {f"alpha{own}{own}": species.own, f"alpha{own}{other}": species.rival}
        values |= {f"g{own}": np.full(len(rows), species.germination)}
        values |= {f"s{own}": np.full(len(rows), species.survival)}
    parameters = np.column_stack([values[name][rows] for name in model.parameters])
    seeds = 0.9 * limit[rows] / (resident.own[rows] * resident.germination)
    iteration = iteration_of(model)
    starts = iteration.to_kernel(np.column_stack([0 * seeds, seeds]))
    return iteration.measure(parameters, starts, np.ones((1, 2)), _STEPS).growth[:, 0]


def _with_response(
    form: str,
    pair: tuple[Species, Species],
    limits: list[Array],
    strengths: list[Array],
    rows: Flags,
) -> Integers:
    """In shares of the monocultures, the fixed points and their kinds are a built-in model's."""
    power, letter = (1, "c") if form == "holling2" else (2, "g")
    values = {"c12": strengths[0][rows], "c21": strengths[1][rows]}
    for k, (species, limit) in enumerate(zip(pair, limits, strict=True), 1):
        values[f"{letter}{k}"] = species.shape[rows] * (limit[rows] / species.own[rows]) ** power
    points = {name: xr.DataArray(np.clip(v, 1e-4, 1e9), dims="draw") for name, v in values.items()}
    return sweep(builtin_models()[VERDICT_MODELS[form]], points, threads=1)["outcome"].values
