"""The scenarios in a cube or a portrait, and what their variables say about themselves."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from compcore.models.species import SpeciesPool
from compcore.outcomes.attractors import HETEROCLINIC, KIND_NAMES, Attractor
from compcore.outcomes.codes import METHODS, UNKNOWN
from compcore.outcomes.communities import BY_KIND, DIMENSION, scenarios_of_communities
from compcore.outcomes.scenarios import NUMBERED, Scenario
from compcore.outcomes.two_species import (
    VARIABLES,
    code_masks,
    is_plain,
    scenarios_of_codes,
    variables_in,
)
from compcore.outcomes.wording import order_of
from compcore.support.arrays import Integers

if TYPE_CHECKING:
    import xarray as xr

SCENARIO_VARIABLES = tuple(dict.fromkeys(("outcome", *VARIABLES, *BY_KIND.values())))
_MEASURES = {
    "period": "of the most complex attractor found: 1 at rest, 0 if irregular, -1 if there is none",
    "lyapunov_exponent": "the largest on that attractor, for each step",
    "unsettled": "share of the starts that reached no listed attractor",
    "error": "estimated error of one period, in the logarithms of the periodic solutions",
}
_MOST_NAMED, _MINOR = 12, 0.002  # scenarios in a legend, and a minor one's share of the cells

Ranked = tuple[list[Scenario], Integers]  # some scenarios, and each cell's index among them


def pool_of(attributes: Mapping[Any, Any]) -> SpeciesPool:
    return SpeciesPool.stored_in(attributes) if "equations" in attributes else NUMBERED


def _blank(stored: "xr.Dataset") -> Scenario:
    """A scenario of the model that made a cube or a portrait."""
    planar = not {"stable_equilibria", "attractor_states"} & stored.data_vars.keys()
    return Scenario(pool=pool_of(stored.attrs), planar=planar)


def scenarios_in(cube: "xr.Dataset") -> Ranked:
    like = _blank(cube)
    read = scenarios_of_codes if like.planar else scenarios_of_communities
    return regrouped(*read(cube.transpose(..., *{DIMENSION} & {*cube.dims}).data_vars, like))


def scenario_masks(cube: "xr.Dataset") -> Iterator[tuple[Scenario, np.ndarray]]:
    """Where each scenario holds. A mask may be empty."""
    if DIMENSION not in cube.dims and not any(v.ndim for v in variables_in(cube).values()):
        return code_masks(cube.data_vars, _blank(cube))
    scenarios, ranks = scenarios_in(cube)
    return ((scenario, ranks == rank) for rank, scenario in enumerate(scenarios))


def regrouped(
    scenarios: list[Scenario], ranks: Integers, change: Callable[[Scenario], Scenario] | None = None
) -> Ranked:
    """Each once and in order, after a `change` that may make some alike."""
    changed = list(map(change, scenarios)) if change else scenarios
    order = sorted(set(changed), key=order_of)
    if order == changed:
        return order, ranks
    return order, np.array(list(map(order.index, changed)), np.int16)[ranks]


def principal(scenarios: list[Scenario], ranks: Integers) -> list[Scenario]:
    """Few enough for a legend. Where periodic windows meet, many have only a few cells each."""
    if len(scenarios) <= _MOST_NAMED:
        return scenarios
    cells = Counter(dict(zip(scenarios, np.bincount(ranks.ravel()).tolist(), strict=False)))
    largest = [s for s, count in cells.most_common(_MOST_NAMED) if count > _MINOR * ranks.size]
    return [s for s in scenarios if s in largest or is_plain(s)]


def attractors_in(portrait: "xr.Dataset") -> list[Attractor]:
    """Only their kinds and supports. A portrait of format 1 lists only equilibria."""
    kinds = np.array(portrait.get("attractor_kind", [0] * portrait.sizes["attractor_index"]))
    if "attractor_states" in portrait:
        sets = portrait["attractor_states"].values
        supports = sets[:, None] >> np.arange(portrait.sizes["coordinate"]) & 1 > 0
        kinds[portrait["heteroclinic"].values > 0] = HETEROCLINIC
    else:
        supports = np.transpose(
            [portrait[f"attractor_{s}"] > 0 for s in portrait["attractor"].dims]
        )
    return list(map(Attractor, kinds.tolist(), map(tuple, supports.tolist())))


def scenario_of(portrait: "xr.Dataset") -> Scenario:
    return _blank(portrait).listing(attractors_in(portrait))


def variable_attributes(name: str) -> dict[str, Any]:
    if name == "attractor_kind":
        return _flags("kind of the attractor", 0, KIND_NAMES)
    if meaning := _MEASURES.get(name.removesuffix("_")):
        return {"long_name": meaning}
    if name == "known_by":
        return _flags("how the cell's equilibria are known", 0, METHODS)
    meaning, values = VARIABLES.get(name) or (
        "repelling limit cycles",
        VARIABLES["stable_cycles"][1],
    )
    return _flags(meaning, UNKNOWN, ["unknown", *values])


def _flags(meaning: str, first: int, values: Sequence[str]) -> dict[str, Any]:
    codes = np.arange(first, first + len(values), dtype=np.int8)
    return {"long_name": meaning, "flag_values": codes, "flag_meanings": " ".join(values)}
