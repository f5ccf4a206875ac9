"""What the subcommands share."""

import argparse
from collections.abc import Sequence

from compcore.support.errors import InputError


def pairs(assignments: Sequence[str] | None) -> dict[str, list[str]]:
    """NAME=VALUE arguments; a name may come more than once."""
    found: dict[str, list[str]] = {}
    for assignment in assignments or ():
        name, equals, value = assignment.partition("=")
        if not (name and equals and value):
            raise InputError(f"{assignment!r} is not of the form NAME=VALUE.")
        found.setdefault(name.strip(), []).append(value.strip())
    return found


def to_float(name: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{name} must be a number, not {text!r}.") from None


def count(text: str) -> int:
    if not text.isdigit():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)
