"""What `fit` returns: an estimate that can also tell its uncertainty."""

import xarray as xr

from compcore.fitting.counts.bootstrap import bootstrap
from compcore.fitting.counts.entry import DRAWS, SEED
from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.profiles import LEVEL, profile_intervals


class Fit(Estimate):
    """A maximum-likelihood fit."""

    def intervals(self, level: float = LEVEL) -> dict[str, tuple[float, float]]:
        """Profile-likelihood intervals of the estimated parameters."""
        return profile_intervals(self, level)

    def bootstrap(
        self, draws: int = DRAWS, *, seed: int = SEED, threads: int | None = None
    ) -> xr.Dataset:
        """`to_dataset()` with the refits of simulated data, their outcomes and the bands."""
        return self.to_dataset().assign(
            bootstrap(self, draws, seed=seed, threads=threads).data_vars
        )
