"""What the kernels of a fit share with their callers. Most of it is for the filter."""

ABSENT = -300.0  # the log abundance of a species that is not there
# Whole numbers, after the model's address: the first parameter of each sort, the kinds of noise,
# and for each state the number of its species, or -1 for a resource.
LAGS, STRENGTH, ERRORS, DEMOGRAPHIC, NOISE, OWN = range(1, 7)
# Settings: the usual time between counts, the length of a map's step, the offset of log-normal
# noise, and the variance of the logarithm of a start.
INTERVAL, GENERATION, OFFSET, SPREAD = range(4)
