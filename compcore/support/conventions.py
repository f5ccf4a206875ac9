"""The CF conventions for netCDF files, which a file claims only if it keeps them."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


def conventions(axes: Mapping[str, Any], names: Iterable[str]) -> dict[str, str]:
    """The attribute for a file with these axes and variables, each of which has a long_name.

    CF wants names in ASCII that differ in more than case, and numeric axes that only rise or only
    fall. Users' axes keep their names and their order, so other files go without the attribute.
    """
    names = {*names, *axes}
    named = all(map(_NAME.fullmatch, names)) and len({name.lower() for name in names}) == len(names)
    return {"Conventions": "CF-1.10"} if named and all(map(_monotonic, axes.values())) else {}


def _monotonic(axis: Any) -> bool:
    values = np.asarray(axis)
    if values.dtype.kind not in "iuf":
        return False
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())
