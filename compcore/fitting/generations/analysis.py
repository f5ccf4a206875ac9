"""The analysis of one file of a one-generation experiment, as plain data."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from compcore.fitting.generations.entry import GenerationsEntry
from compcore.fitting.generations.fit import fit_frame
from compcore.fitting.generations.forms import HOLLING
from compcore.fitting.generations.regression import Design, Estimate
from compcore.models.provenance import FORMAT_VERSION
from compcore.support.errors import located
from compcore.support.files import PathLike
from compcore.tables.generations import describe, generations_in
from compcore.tables.notes import Reading


def analyse_generations(
    entry: GenerationsEntry, paths: Mapping[str, PathLike], reading: Reading | None = None
) -> dict[str, Any]:
    """`paths` has the place of each of the entry's files."""
    path, rates = paths[entry.file], paths[entry.rates] if entry.rates else None
    reading = reading or generations_in(path, **entry.reading)
    with located(path):
        options = entry.forms, entry.noise, entry.offset, entry.bounds, entry.draws, entry.seed
        found = fit_frame(reading.frame, rates, *options, None, entry.dead)
    shown = next((form for form in found.comparison["form"] if form != "constant"), "constant")
    return {
        "format_version": FORMAT_VERSION,
        "title": Path(path).stem,
        "file": Path(path).name,
        "notes": [*reading.notes, *found.notes],
        "roles": list(reading.roles),
        "reading": describe(reading.frame),
        "noise": found.noise,
        "draws": entry.draws,
        "form": found.form,
        "shown": shown,  # the best form that has competition
        **{name: _records(getattr(found, name)) for name in ("comparison", "parameters", "pairs")},
        "curves": list(map(_against_crowding, found._fits[shown])),
    }


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return [{str(key): value for key, value in row.items()} for row in table.to_dict("records")]


def _against_crowding(estimate: Estimate) -> dict[str, Any]:
    """Each row's crowding is the sum of its neighbours, weighted by their fitted effects."""
    design, unknowns = estimate.design, estimate.best.values
    rows, effects = design.rows, design.rows[:, 2:] * unknowns[2:]
    each = estimate.means / rows[:, 1]
    # Under a response, that is the crowding which the form's own divisor says is felt.
    felt = (
        np.exp(unknowns[0]) / each - 1 if estimate.problem.form in HOLLING else effects.sum(axis=1)
    )
    levels = felt.min() + np.ptp(felt) * np.linspace(0, 1, 60) ** 2
    lone = Design("", "", ["any"], np.ones(1), np.column_stack([np.ones((60, 2)), levels]))
    curve = replace(estimate.problem, design=lone)
    return {
        "focal": design.focal,
        "treatment": design.treatment,
        "crowding": felt.tolist(),
        "seen": (rows[:, 0] / rows[:, 1]).tolist(),
        "levels": levels.tolist(),
        "fitted": curve.predict(np.r_[unknowns[:2], 1.0])[0].tolist(),
    }
