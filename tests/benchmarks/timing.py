"""Timing ours beside a peer."""

import statistics
import time
from typing import NamedTuple


class Row(NamedTuple):
    case: str
    ours: float  # seconds for one `unit`
    peer_name: str
    peer: float
    unit: str


class Missing(NamedTuple):
    """A row that cannot be measured here."""

    case: str
    needs: str


def typical(*calls, rounds=7):
    """Each call's median time. They take turns, so that a busy spell slows all alike."""
    times = [[] for _ in calls]
    for _ in range(rounds + 1):
        for samples, call in zip(times, calls, strict=True):
            start = time.perf_counter()
            call()
            samples.append(time.perf_counter() - start)
    return [statistics.median(samples[1:]) for samples in times]  # the first round compiles


def duration(seconds):
    scale, unit = next(
        (pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= pair[0]),
        (1e-9, "ns"),
    )
    return f"{seconds / scale:.3g} {unit}"


def markdown(row):
    if isinstance(row, Missing):
        return f"| {row.case} | not measured | {row.needs} is missing | |"
    ratio, article = row.peer / row.ours, "an" if row.unit[0] in "aeiou" else "a"
    ours, peer = (
        f"{duration(row.ours)} {article} {row.unit}",
        f"{row.peer_name}: {duration(row.peer)}",
    )
    return f"| {row.case} | {ours} | {peer} | {float(f'{ratio:.3g}'):g}× |"
