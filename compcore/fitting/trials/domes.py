"""The test of a dome against Holling II."""

from typing import Any

import numpy as np
import pandas as pd

from compcore.fitting.inference.criteria import ratio_test
from compcore.fitting.trials.fit import FeedingFit, fit_response
from compcore.fitting.trials.likelihood import OVERDISPERSED
from compcore.fitting.trials.responses import DOMES


def dome_test(
    trials: pd.DataFrame, known: list[FeedingFit], depletion: bool, replaced: bool, noise: str
) -> dict[str, Any]:
    """The likelihood ratio of the better dome to Holling II, with the p-value of that choice.

    The noise may always be overdispersed: a test that first has to detect that rejects too often.
    So that the prey's running down cannot pass for a dome, Rogers' equation counts as Holling II.
    """
    noise = {plain: wider for wider, plain in OVERDISPERSED.items()}.get(noise, noise)
    fits = {fit.response: fit for fit in known if fit.noise == noise}
    plain = ["holling2"] + ["rogers"] * (not replaced and not depletion)
    for name in {*plain, *DOMES} - fits.keys():
        fits[name] = fit_response(name, trials, depletion, replaced, noise)
    null, dome = (max((fits[name] for name in names), key=_height) for names in (plain, DOMES))
    statistic = max(0.0, 2 * (dome.log_likelihood - null.log_likelihood))
    spare = None if noise == "normal" and "error" in trials else dome.degrees_of_freedom
    if spare is None:  # the stated errors, unless the means stray further than those
        statistic /= max(1.0, dome.dispersion)
        spare = None if dome.dispersion <= 1 else dome.degrees_of_freedom
    # The extra parameter is on its bound half of the time, which halves p. Trying two shapes
    # doubles it at most. A curve that only peaks beyond the trials is no evidence of a dome.
    falls = np.diff(dome.eaten(trials["offered"].max() * np.array([0.99, 1])))[0] < 0
    p = ratio_test(statistic, 1, len(trials), spare) if falls and statistic > 1e-4 else 1.0
    return {"response": dome.response, "statistic": statistic, "p": p}


def _height(fit: FeedingFit) -> float:
    return fit.log_likelihood
