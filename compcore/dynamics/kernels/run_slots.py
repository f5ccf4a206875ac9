"""The columns of a stochastic run, and what can go wrong with one."""

CLOCK, STREAM, PLACE, FAULT, COUNTS = range(5)  # the place is that in its stream of random numbers
SOUND, BAD_RATE, OVER_BOUND = range(3)
HEADROOM = 1.1  # of the bound on a rate that changes with the time, over the largest value seen
