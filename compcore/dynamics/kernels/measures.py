"""What the kernel `iterate` says about an orbit."""

# How it ended: it is still going; it grew beyond HUGE; a state fell below 0; or its next value is
# not defined, as outside the model's region.
GOING, OVERFLOWED, NEGATIVE, UNDEFINED = range(4)
# A row of measures starts with these. PERIOD is 0 if the orbit does not repeat, and GAP bounds its
# relative distance from the periodic orbit that it is nearest to.
ENDING, EXPONENT, PERIOD, GAP, SINGLES = range(5)
# Then come these, each with a column for each state: the last state; the least and the greatest
# in the window; the mean of log(x' / x); and 1 if the state is neither 0 nor dying out.
LAST, LEAST, MOST, GROWTH, PRESENT, BLOCKS = range(6)
LONGEST_PERIOD = 1024
