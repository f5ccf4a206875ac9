"""Defaults of an entry under `fits`, which the workflow needs before any job starts."""

from collections.abc import Mapping
from typing import Any

DEFAULT_MODELS = ("classical", "holling2", "holling4")
DEFAULT_NOISES = ("normal", "lognormal")
READING = ("columns", "species", "where", "sheet", "decimal", "date_format")


def models_of(entry: Mapping[str, Any]) -> list[str]:
    return list(dict.fromkeys(entry.get("models", DEFAULT_MODELS)))
