"""What `fit` returns: an estimate that can also tell its uncertainty."""

import warnings

import numpy as np
import pandas as pd
import xarray as xr

from compcore.fitting.counts.adequacy import LackOfFit, lack_of_fit
from compcore.fitting.counts.bootstrap import bootstrap
from compcore.fitting.counts.entry import DRAWS, SEED, TIME_LIMIT
from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.profiles import profile_intervals
from compcore.fitting.counts.treatments import differences
from compcore.fitting.inference.profiles import LEVEL


class Fit(Estimate):
    """A maximum-likelihood fit."""

    def intervals(
        self, level: float = LEVEL, *, time_limit: float = TIME_LIMIT
    ) -> dict[str, tuple[float, float]]:
        """Profile-likelihood intervals of the estimated parameters.

        If a profile finds a higher likelihood, this fit moves there, with a warning.
        """
        before, found = self.log_likelihood, profile_intervals(self, level, None, time_limit)
        if (gain := self.log_likelihood - before) > 0.01:
            message = f"a profile raised the log-likelihood by {gain:.3g}, so the estimates changed"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        if unknown := [name for name, ends in found.items() if np.isnan(ends).any()]:
            message = f"an end of {', '.join(unknown)} was not found. Raise time_limit"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        return found

    def bootstrap(
        self, draws: int = DRAWS, *, seed: int = SEED, threads: int | None = None
    ) -> xr.Dataset:
        """`to_dataset()` with the refits of simulated data, their outcomes and the bands."""
        return self.to_dataset().assign(bootstrap(self, draws, seed, threads).data_vars)

    def lack_of_fit(self, *, seed: int = SEED) -> LackOfFit:
        """The `ratio` of the residual variance to that of the noise, and its `p`-value."""
        return lack_of_fit(self, seed)

    def differences(self) -> pd.DataFrame:
        """Tests of whether the parameters in `differ` do differ, one by one and together."""
        return pd.DataFrame(differences(self), columns=["parameters", "statistic", "freed", "p"])
