"""How the times of the counts become steps of a map."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from compcore.fitting.counts.observations import Observations
from compcore.support.errors import InputError
from compcore.tables.words import option

_MOST_STEPS = 20_000


def in_generations(data: Observations, generation: float | None) -> Observations:
    """By default a generation is the longest time that divides all the intervals."""
    elapsed = data.times - data.times[data.edges[:-1]][data.series_of_moment]
    notes, remedy = [], f"{option('generation', 'TIME')} gives the length of a generation."
    if generation is None:
        times = (Fraction(time).limit_denominator(1000) for time in np.unique(elapsed).tolist())
        ticks = 232_792_560  # every denominator up to 20 divides it
        generation = math.gcd(*(round(time * ticks) for time in times)) / ticks or 1.0
        if generation < np.diff(np.unique(elapsed)).min(initial=generation) / 4:
            raise InputError(f"the counts are at uneven times, which a map has not. {remedy}")
        if generation != 1:
            notes.append(f"One step of a map is taken to last {generation:g}. {remedy}")
    if not 0 < generation < math.inf:
        raise InputError(f"a generation must last more than 0, not {generation}.")
    steps = elapsed / generation
    if steps.max() > _MOST_STEPS:
        raise InputError(f"a series lasts more than {_MOST_STEPS:,} generations. {remedy}")
    if (between := abs(steps - steps.round()) > 1e-7).any():
        raise InputError(
            f"the time {data.times[between][0]:g} is no whole number of generations of "
            f"{generation:g} after the start of its series. Round the times, or fit a flow."
        )
    return replace(data, generation=float(generation), notes=(*data.notes, *notes))
