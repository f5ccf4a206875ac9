"""Feeding trials: the prey offered and eaten."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables.accounts import reading_of
from compcore.tables.clocks import UNITS, to_duration, to_durations
from compcore.tables.compounds import resolve_compounds
from compcore.tables.controls import find_controls, with_controls
from compcore.tables.notes import Reading
from compcore.tables.questions import Question, in_one_round
from compcore.tables.table import Table
from compcore.tables.trial_roles import EATING, LEFT, PERCENTS, SHARES, find_groups, find_roles
from compcore.tables.words import key, option, row_numbers, says

ROLES = ("offered", "eaten", "left", "group", "predators", "duration", "error", "sd", "trials")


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
    skip: Sequence[int] | None = None,
) -> pd.DataFrame:
    """The columns group, offered and eaten, and predators, duration and error if the file has them.

    `columns` names them where they are not recognised. It also takes `left` in place of eaten,
    and `sd` and `trials` in place of the standard error of a mean. With `replaced`, more may be
    eaten than offered. What is left out is named in one warning, and in `attrs["notes"]`.
    `attrs["reading"]` has each column, its role and why. Where controls show that the prey change
    by themselves, the frame also has `left`, `growth` and `crowding`.
    """
    return trials_in(**locals()).announced(path)


def trials_in(path: PathLike, **options: Any) -> Reading:
    return in_one_round("feeding", path, lambda own: _read(path, **own), options)


def _read(
    path: PathLike, columns: Mapping[str, Any] | None = None, replaced: bool = False, **options: Any
) -> Reading:
    columns = columns or {}
    for role in columns.keys() - set(ROLES):
        raise unknown("column role", role, ROLES)
    anchor = "left" if "left" in columns and "eaten" not in columns else "eaten"
    table = Table(
        path, anchor, lambda name: says(name, (*EATING, *LEFT)), columns=columns, **options
    )
    resolve_compounds(table)
    found = find_roles(table)
    for k in [*table.given("group"), *table.free]:
        table.drop_summaries(k)
    table.drop_rows_without([found.get("eaten", found.get("left", 0))])
    table.settle_decimal(list(found.values()))
    values = {role: _values(table, role, k) for role, k in found.items()}
    trials = pd.DataFrame({"group": "all", **values}, index=[row for row, _ in table.rows])
    for role in found.keys() & {"eaten", "left"}:
        trials = _as_numbers(table, trials, role, found)
    trials = _grouped(table, _with_errors(_with_eaten(trials, table.notes), table.notes), found)
    if were_replaced(trials) and not replaced:
        table.notes.append(
            "Several trials have more eaten than offered, so the prey were replaced."
        )
    try:
        trials = checked_trials(trials, replaced)
    except InputError as error:
        fault = str(error).partition(": ")[2]
        question = table.faulty(trials.index[_faulty(trials, replaced)].tolist(), fault)
        raise Question(str(question), *question.answers, [("replaced", True)]) from None
    trials = trials.sort_values(list(trials), ignore_index=True)
    trials.attrs["replaced"] = replaced or were_replaced(trials)
    return reading_of(table, trials)


def _grouped(table: Table, trials: pd.DataFrame, found: dict[str, int]) -> pd.DataFrame:
    """With each trial's group, and without the controls, for which the trials are corrected."""
    control, everything = find_controls(table, trials), table.rows
    if (empty := (trials["offered"] == 0).to_numpy()).any():
        table.notes.append(f"Not used (no prey): {row_numbers(trials.index[empty].tolist())}.")
    table.rows = [row for row, kept in zip(everything, ~control & ~empty, strict=True) if kept]
    if not table.rows:
        raise InputError("no row has both prey and a predator.")
    controls, trials = trials[control].copy(), trials[~control & ~empty].copy()
    for role in found.keys() & {"predators", "duration"}:  # a control may do without them
        if trials[role].isna().any():
            table.numbers(found[role], required=True)
        controls[role] = controls[role].fillna(trials[role].median())
    groups = find_groups(table, found["offered"], trials)
    labels = {f"factor {k}": table.labels(k) for k in groups}
    if groups:
        trials["group"] = list(map(" / ".join, zip(*labels.values(), strict=True)))
    table.rows, columns = everything, list(trials)
    for name, k in zip(labels, groups, strict=True):
        trials[name], controls[name] = labels[name], np.array(table.keys(k))[control]
    for rows in trials, controls:
        rows["span"] = rows.get("duration", 1.0)
    if were_replaced(trials) and controls["eaten"].any():
        table.notes.append("The controls lose prey, which no fit of replaced prey allows for.")
        return trials[columns]
    return with_controls(trials, controls, list(labels), table.notes).drop(
        columns=["span", *labels]
    )


def _values(table: Table, role: str, column: int) -> list[float]:
    if role == "duration" and to_duration(table.rows[0][1][column]):
        values, unit = to_durations(table.cells(column))
        table.notes.append(f"The durations are in the unit {unit}.")
        return values
    required = role not in ("left", "error", "sd", "predators", "duration")
    return table.numbers(column, required=required, signed=role == "eaten")


def _as_numbers(
    table: Table, trials: pd.DataFrame, role: str, found: dict[str, int]
) -> pd.DataFrame:
    """The prey in the whole trial, from a share of those offered or a number for each predator."""
    title = table.title(found[role])
    per = re.findall(r"(?:\bper\b|/) ?([a-z]+)", key(title))
    factor, reasons = pd.Series(1.0, trials.index), []
    if "%" in title or says(title, PERCENTS):
        factor, reasons = trials["offered"] / 100, ["a percentage of the prey offered"]
    elif says(title, SHARES):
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
    lost = trials["offered"] - trials["left"] if "growth" in trials else trials["eaten"]
    return lost > trials["offered"] * np.where(lost % 1 == 0, 1, 1.02)


def were_replaced(trials: pd.DataFrame) -> bool:
    """One trial with more eaten than offered may be a slip of the pen; several are the design."""
    return bool(_too_many(trials).sum() > max(1, 0.02 * len(trials)))


def checked_trials(trials: pd.DataFrame, replaced: bool) -> pd.DataFrame:
    if not {"offered", "eaten"} <= set(trials):
        raise InputError("the trials need the columns offered and eaten. Use read_trials.")
    if (faulty := _faulty(trials, replaced)).any():
        first = trials[faulty].iloc[0]
        problem = "Prey and predators must be 0 or more, and a duration above 0."
        if first["eaten"] > first["offered"] >= 0:
            problem = f"If eaten prey were replaced, say so with {option('replaced')}."
        raise InputError(
            f"row {first.name}: {first['eaten']:g} eaten of {first['offered']:g}. {problem}"
        )
    return trials[(trials["offered"] > 0) & (trials.get("predators", 1) > 0)]


def _faulty(trials: pd.DataFrame, replaced: bool) -> pd.Series:
    counted = "left" if "growth" in trials else "eaten"
    numbers = trials.filter(["offered", counted, "predators", "duration"])
    valid = (np.isfinite(numbers) & (numbers >= 0)).all(axis=1) & (trials.get("duration", 1) > 0)
    return ~valid | (_too_many(trials) & (not (replaced or were_replaced(trials))))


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
