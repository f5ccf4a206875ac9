"""Feeding trials: the prey offered and eaten."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from compcore.support.errors import InputError, located, unknown
from compcore.support.files import PathLike
from compcore.tables.clocks import UNITS, to_duration, to_durations
from compcore.tables.compounds import resolve_compounds
from compcore.tables.notes import Reading
from compcore.tables.roles import CONDITIONS, VESSELS, is_row_number, stem
from compcore.tables.table import Table
from compcore.tables.times import names_time
from compcore.tables.words import key, listed, option, role_key, row_numbers, says, vocabulary

OFFERED = vocabulary("offered initial density n0 prey prey_offered prey_density n")
EATEN = vocabulary("eaten killed consumed ne prey_eaten prey_killed kills")
GROUP = vocabulary("group predator species spp treatment")
ROLES = ("offered", "eaten", "left", "group", "predators", "duration", "error", "sd", "trials")
_EATING = (*EATEN, *vocabulary("nconsumed neaten nkilled attacked parasitised parasitized dead"))
_LEFT = vocabulary("alive left remaining survivors surviving survived uneaten unconsumed")
_PREY = vocabulary("nprey n0 offered initial hosts nhost nhosts prey density")
_PREDATORS = vocabulary("predators npredator npredators npred preds parasitoids consumers")
_ERRORS = vocabulary("se sem stderr error err")
_DEVIATIONS = vocabulary("sd std stdev stddev")
_KINDS = (
    *CONDITIONS,
    *vocabulary("size stage instar sex age class type habitat species spp strain"),
)
_OBSERVATIONS = (
    *VESSELS,
    *vocabulary("id date day individual observer arena comment comments notes"),
)


def read_trials(
    path: PathLike,
    *,
    columns: Mapping[str, Any] | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    ignore: Sequence[str] | None = None,
    missing: Sequence[str | float] | None = None,
    replaced: bool = False,
) -> pd.DataFrame:
    """The columns group, offered and eaten, and predators, duration and error if the file has them.

    `columns` names them where they are not recognised. It also takes `left` in place of eaten,
    and `sd` and `trials` in place of the standard error of a mean. With `replaced`, more may be
    eaten than offered. What is left out is named in one warning, and in `attrs["notes"]`.
    """
    return trials_in(**locals()).announced(path)


def trials_in(
    path: PathLike,
    *,
    columns: Mapping[str, Any] | None = None,
    replaced: bool = False,
    **options: Any,
) -> Reading:
    columns = columns or {}
    with located(path):
        for role in columns.keys() - set(ROLES):
            raise unknown("column role", role, ROLES)
        anchor = "left" if "left" in columns and "eaten" not in columns else "eaten"
        table = Table(
            path, anchor, lambda name: says(name, (*_EATING, *_LEFT)), columns=columns, **options
        )
        resolve_compounds(table)
        found = _roles(table)
        groups = _groups(table, found["offered"])
        for k in groups:
            table.drop_summaries(k)
        table.drop_rows_without([found.get("eaten", found.get("left", 0))])
        table.settle_decimal(list(found.values()))
        labels = zip(*(table.labels(k) for k in groups), strict=True)
        values = {role: _values(table, role, k) for role, k in found.items()}
        trials = pd.DataFrame(
            {"group": [" / ".join(tags) for tags in labels] if groups else "all", **values},
            index=[row for row, _ in table.rows],
        )
        for role in found.keys() & {"eaten", "left"}:
            trials = _as_numbers(table, trials, role, found)
        trials = _with_errors(_with_eaten(trials, table.notes), table.notes)
        empty = (trials["offered"] == 0) | (trials.get("predators", 1) == 0)
        if empty.any():
            rows = row_numbers(trials.index[empty].tolist())
            table.notes.append(f"Not used (no prey, or no predator): {rows}.")
        if (lost := trials.loc[empty & (trials["offered"] > 0), "eaten"]).any():
            table.notes.append(
                f"{lost.sum():g} prey were lost without a predator; no fit allows for that."
            )
        trials = checked_trials(trials, replaced)
        if were_replaced(trials) and not replaced:
            table.notes.append(
                "Several trials have more eaten than offered, so the prey were replaced."
            )
        trials = trials.sort_values(list(trials), ignore_index=True)
        trials.attrs["replaced"] = replaced or were_replaced(trials)
        return Reading(trials, table.account())


def _roles(table: Table) -> dict[str, int]:
    """The narrower names go first: `Nconsumed.se` is an error, and `predator density` no prey."""
    for role in table.columns:
        table.given(role)
    for k in table.free:
        if is_row_number(table, k):
            table.leave(k, "row numbers")
    found: dict[str, int] = {}

    def take(role: str, *tests: Any) -> None:
        numeric = [k for k in table.free if table.mostly_numeric(k) or role == "duration"]
        matches = ([k for k in numeric if test(table.header[k])] for test in tests)
        columns = table.given(role) or next(filter(None, matches), [])
        if len(columns) > 1:
            raise table.ambiguous(role, columns)
        if columns:
            found[role] = table.use(*columns)[0]

    take("error", lambda title: says(title, _ERRORS))
    take("sd", lambda title: says(title, _DEVIATIONS))
    take("predators", _counts_predators)
    take(
        "left", lambda title: says(title, _LEFT) or (says(title, ("not",)) and says(title, _EATING))
    )
    take("eaten", lambda title: role_key(title) in EATEN, lambda title: says(title, _EATING))
    if found.keys() & {"error", "sd"}:
        take("trials", lambda title: role_key(title) in ("n", "reps", "replicates", "trials"))
    take(
        "offered",
        lambda title: role_key(title) == "offered",
        lambda title: role_key(title) in OFFERED,
        lambda title: says(title, _PREY) and not says(title, (*_KINDS, "mass", "length")),
    )
    take("duration", lambda title: says(title, ("duration",)), _is_duration)
    if "offered" not in found and found.keys() >= {"eaten", "left"}:
        return found | {"offered": found["left"]}
    for role in "offered", "left" if "left" in found else "eaten":
        if role not in found:
            raise InputError(
                f"no column of prey {role} is recognised. Name it with "
                f"{option('columns', f'{role}=NAME')}"
                + f", or the survivors with {option('columns', 'left=NAME')}" * (role == "eaten")
                + "."
            )
    return found


def _counts_predators(title: str) -> bool:
    counted = says(title, ("n", "no", "num", "number", "density", "count"))
    named = says(title, ("predator", "pred", "consumer", "parasitoid"))
    return not says(title, (*_EATING, "per")) and (says(title, _PREDATORS) or (named and counted))


def _is_duration(title: str) -> bool:
    return names_time(title) and role_key(title) not in ("date", "day", "year", "month", "week")


def _groups(table: Table, offered: int) -> list[int]:
    """The columns whose values could each have a response of their own."""
    groups = table.given("group")
    if groups:
        return groups
    for k in table.free:
        title, levels = table.title(k), table.levels(k)
        if role_key(title) in GROUP and (len(levels) > 1 or not groups):
            if role_key(title) == "predator" and table.mostly_numeric(k) and len(levels) > 1:
                raise table.undecided(
                    k, f"{title!r} may count or name the predators", "predators", "group"
                )
            groups += table.use(k)
        elif len(levels) < 2 or len(levels) > len(table.rows) / 3 or stem(title) in _OBSERVATIONS:
            continue
        elif _pairs(table, k, offered) == len(table.levels(offered)) or any(
            _pairs(table, k, j) == len(table.levels(j)) for j in groups
        ):
            table.leave(k, "it follows from the prey offered, or from the group")
        elif says(title, _KINDS) and len(levels) <= 12:
            groups += table.use(k)
            table.notes.append(
                f"Each {title!r} is a group: {listed(levels)}. "
                f"{option('ignore', title)} pools them."
            )
        elif len(levels) <= 12 and all(cell != "" for _, cell in table.cells(k)):
            raise table.undecided(k, f"the trials differ in {title!r}", "group", "predators")
    return groups


def _pairs(table: Table, first: int, second: int) -> int:
    return len(set(zip(table.keys(first), table.keys(second), strict=True)))


def _values(table: Table, role: str, column: int) -> list[float]:
    if role == "duration" and to_duration(table.rows[0][1][column]):
        values, unit = to_durations(table.cells(column))
        table.notes.append(f"The durations are in the unit {unit}.")
        return values
    return table.numbers(column, required=role not in ("left", "error", "sd"))


def _as_numbers(
    table: Table, trials: pd.DataFrame, role: str, found: dict[str, int]
) -> pd.DataFrame:
    """The prey in the whole trial, from a share of those offered or a number for each predator."""
    title = table.title(found[role])
    per = re.findall(r"(?:\bper\b|/) ?([a-z]+)", key(title))
    factor, reasons = pd.Series(1.0, trials.index), []
    if "%" in title or says(title, ("percent", "percentage", "pct")):
        factor, reasons = trials["offered"] / 100, ["a percentage of the prey offered"]
    elif says(title, ("proportion", "prop", "fraction", "share")):
        factor, reasons = trials["offered"], ["a share of the prey offered"]
    if "predators" in trials and {"predator", "pred", "capita", "individual", "ind"} & {*per}:
        factor, reasons = factor * trials["predators"], [*reasons, "for each predator"]
    if "duration" in trials and UNITS.keys() & {*per}:
        doubt = f"{title!r} is a rate, so the durations must not count a second time"
        raise table.undecided(found["duration"], doubt)
    if not reasons:
        return trials
    table.notes.append(f"{title!r} is read as {', '.join(reasons)}.")
    scaled = {name: trials[name] * factor for name in (role, "error", "sd") if name in trials}
    if (
        abs(scaled[role] - scaled[role].round()) <= 0.0051 * factor.clip(lower=1) + 0.05
    ).all() and len(scaled) == 1:
        scaled[role] = scaled[role].round()  # a rounded share of whole prey
    return trials.assign(**scaled)


def _with_eaten(trials: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    if "left" not in trials:
        return trials
    left = trials.pop("left")
    if "eaten" not in trials:
        return trials.assign(eaten=trials["offered"] - left)
    if left.equals(trials["offered"]) and trials["eaten"].any():
        notes.append("The prey offered are taken to be those eaten and those left.")
        return trials.assign(offered=left + trials["eaten"])
    if odd := trials.index[abs(trials["eaten"] + left - trials["offered"]) > 1e-9].tolist():
        notes.append(
            f"In {len(odd)} trials, from row {odd[0]}, eaten and left do not add up to offered."
        )
    return trials


def _with_errors(trials: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    number = trials.pop("trials") if "trials" in trials else None
    if "sd" in trials:
        deviation = trials.pop("sd")
        if "error" not in trials:
            trials["error"] = deviation / (1 if number is None else np.sqrt(number))
            if number is None:
                notes.append("With no number of trials, each SD stands for the error of its mean.")
    if "error" in trials and number is not None:
        trials["trials"] = number
    first = ["group", "offered", "eaten"]
    return trials[first + [name for name in trials if name not in first]]


def _too_many(trials: pd.DataFrame) -> pd.Series:
    """A mean that was read off a figure may be a little over."""
    return trials["eaten"] > trials["offered"] * np.where(trials["eaten"] % 1 == 0, 1, 1.02)


def were_replaced(trials: pd.DataFrame) -> bool:
    """One trial with more eaten than offered may be a slip of the pen; several are the design."""
    return bool(_too_many(trials).sum() > max(1, 0.02 * len(trials)))


def checked_trials(trials: pd.DataFrame, replaced: bool) -> pd.DataFrame:
    if not {"offered", "eaten"} <= set(trials):
        raise InputError("the trials need the columns offered and eaten. Use read_trials.")
    numbers = [name for name in ("offered", "eaten", "predators", "duration") if name in trials]
    offered = trials["offered"]
    valid = (np.isfinite(trials[numbers]) & (trials[numbers] >= 0)).all(axis=1)
    problem = "Prey and predators must be 0 or more, and a duration above 0."
    valid &= trials.get("duration", 1) > 0
    if valid.all() and not (replaced or were_replaced(trials)):
        valid = ~_too_many(trials)
        problem = f"If eaten prey were replaced, say so with {option('replaced')}."
    if not valid.all():
        first = trials[~valid].iloc[0]
        raise InputError(
            f"row {first.name}: {first['eaten']:g} eaten of {first['offered']:g}. {problem}"
        )
    return trials[(offered > 0) & (trials.get("predators", 1) > 0)]


def describe(trials: pd.DataFrame) -> list[dict[str, Any]]:
    """Each group as it was read."""
    return [
        {"group": group, "rows": len(rows)}
        | {
            name: f"{rows[name].min():g} to {rows[name].max():g}"
            for name in rows
            if name != "group"
        }
        for group, rows in trials.groupby("group")
    ]
