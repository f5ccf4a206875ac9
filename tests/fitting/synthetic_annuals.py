"""The synthetic experiment in config/data. Run as a module, this prints it."""

import itertools

import numpy as np
import pandas as pd

SPECIES = ["early", "middle", "late"]
FECUNDITY = {"wet": [260, 210, 330], "dry": [240, 90, 60]}
ALPHA = [[0.30, 0.12, 0.10], [0.11, 0.22, 0.30], [0.09, 0.50, 0.25]]  # by focal and neighbour


def experiment(seed=0, size=8):
    rng, rows = np.random.default_rng(seed), []
    for water, (i, focal), (j, neighbour), count, _ in itertools.product(
        FECUNDITY, enumerate(SPECIES), enumerate(SPECIES), (0, 2, 5, 12, 30), range(4)
    ):
        mean = FECUNDITY[water][i] / (1 + ALPHA[i][j] * count)
        seeds = rng.negative_binomial(size, size / (size + mean))
        rows.append((water, focal, neighbour if count else "none", count, seeds))
    return pd.DataFrame(rows, columns=["water", "focal", "neighbour", "count", "seeds"])


if __name__ == "__main__":
    print(experiment().to_csv(index=False), end="")
