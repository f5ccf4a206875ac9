"""The slowest maps and portraits among the models in tests/literature, beside the median one."""

import statistics
import time
from functools import partial
from pathlib import Path

import compcore as cc
from compcore.models.axes import spans_of
from tests.benchmarks.timing import Row

MODELS = Path(__file__).parents[1] / "literature" / "models"


def second_call(call):
    call()
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def rows():
    times = {"200 × 200 map": {}, "the same with cycles": {}, "portrait": {}}
    for model in map(cc.load_model, sorted(MODELS.glob("*.yaml"))):
        spans = spans_of(model.definition.axes)
        axes = {span.name: span.centres(200 if len(spans) == 2 else 40_000) for span in spans}
        sweep = partial(cc.sweep, model, axes, threads=1)
        calls = sweep, partial(sweep, cycles=True), partial(cc.portrait, model)
        for case, call in zip(times, calls, strict=True):
            times[case][model.name] = second_call(call)
    for case, taken in times.items():
        name, peer = max(taken, key=taken.get), f"the median of {len(taken)} models"
        yield Row(
            f"{case}, at worst: {name}",
            taken[name],
            peer,
            statistics.median(taken.values()),
            "call",
        )
