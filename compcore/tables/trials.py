"""Feeding trials: the prey offered and eaten."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from compcore.support.errors import InputError, located, unknown
from compcore.support.files import PathLike
from compcore.tables.table import Table

OFFERED = ("offered", "initial", "density", "n0", "prey", "prey offered", "prey density", "n")
EATEN = ("eaten", "killed", "consumed", "ne", "prey eaten", "prey killed", "kills")
GROUP = ("group", "predator", "species", "spp", "treatment")


def read_trials(
    path: PathLike,
    *,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> pd.DataFrame:
    """The columns group, offered and eaten; `columns` names them where they are not recognised."""
    columns, roles = columns or {}, {"offered": OFFERED, "eaten": EATEN, "group": GROUP}
    with located(path):
        for role in columns.keys() - roles.keys():
            raise unknown("column role", role, roles)
        table = Table(
            path, "eaten", EATEN, columns=columns, where=where, sheet=sheet, decimal=decimal
        )
        offered, eaten, group = (table.sole(role, columns, names) for role, names in roles.items())
        if offered is None or eaten is None:
            raise InputError("no column of prey offered is recognised. Name it under `columns`.")
        table.drop_rows_without([eaten])
        table.settle_decimal([offered, eaten])
        counts = {"offered": table.numbers(offered, required=True), "eaten": table.numbers(eaten)}
        groups = "all" if group is None else table.labels(group)
        trials = pd.DataFrame({"group": groups, **counts}, index=[row for row, _ in table.rows])
        return checked_trials(trials).sort_values(list(trials), ignore_index=True)


def checked_trials(trials: pd.DataFrame) -> pd.DataFrame:
    if not {"offered", "eaten"} <= set(trials):
        raise InputError("the trials need the columns offered and eaten. Use read_trials.")
    offered, eaten = trials["offered"], trials["eaten"]
    valid = (offered % 1 == 0) & (eaten % 1 == 0) & (eaten >= 0) & (eaten <= offered)
    if not valid.all():
        first = trials[~valid].iloc[0]
        raise InputError(
            f"row {first.name}: {first['eaten']:g} eaten of {first['offered']:g}. Both must be "
            "whole numbers, with no more eaten than offered."
        )
    return trials[offered > 0]
