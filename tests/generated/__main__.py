"""Try synthetic models against plain simulation: python -m tests.generated [COUNT]"""

import argparse
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from tests.generated.comparison import trial


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=100)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seeds", type=int, nargs="+", help="only these")
    parser.add_argument("--keep", type=Path, help="a folder for the model files")
    parser.add_argument("--processes", type=int)
    options = parser.parse_args()
    seeds, trials = options.seeds or range(options.first, options.first + options.count), []
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(options.processes) as pool:
        (folder := options.keep or Path(scratch)).mkdir(parents=True, exist_ok=True)
        for found in pool.map(partial(trial, folder=folder), seeds):
            trials.append(found)
            if (
                words := found.faults
                + ["unsettled"] * found.unsettled
                + ["slow"] * (found.seconds > 10)
            ):
                print(
                    f"{found.seed} ({found.family}, {found.seconds:.1f} s):",
                    "; ".join(words),
                    flush=True,
                )
    wrong, unsettled = (sum(map(bool, own)) for own in list(zip(*trials, strict=True))[2:4])
    print(
        f"{len(trials)} models: {wrong} wrong or refused, {unsettled} unsettled. The reference had "
        f"no verdict on {sum(not own.compared for own in trials)}. compcore took "
        f"{sum(own.seconds for own in trials):.0f} s."
    )
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main())
