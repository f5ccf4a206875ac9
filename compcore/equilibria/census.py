"""The equilibria at one parameter point, by whichever method the model allows."""

from collections.abc import Mapping

import numpy as np

from compcore.equilibria.boxes import box_censuses, box_kernel
from compcore.equilibria.exact import exact_census
from compcore.equilibria.points import Census
from compcore.errors import InputError
from compcore.models.model import Model


def take_census(model: Model, point: Mapping[str, float]) -> Census:
    values = [point[name] for name in model.parameters]
    if model.system is None:
        return box_censuses(model, np.array([values], float))[0]
    return exact_census(model.system, values)


def decided_census(model: Model, point: Mapping[str, float]) -> Census:
    census = take_census(model, point)
    if census.undecided:
        raise InputError(
            f"the equilibria of {model.name} are undecided at these parameters: they lie on or "
            "very near a threshold, or the rates are not smooth or not bounded. Move them slightly."
        )
    return census


def is_competitive(model: Model, point: Mapping[str, float]) -> bool:
    """Whether it is proven, at these parameters, that neither species helps the other."""
    values = [point[name] for name in model.parameters]
    if model.system is None:
        return bool(box_kernel(model).competitive(np.array([*values, 0.0])))
    return model.competitive or model.system.fixed(dict(enumerate(values))).competitive
