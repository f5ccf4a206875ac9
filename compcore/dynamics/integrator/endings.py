"""What the integrator is told about each orbit, and how it says that one ended."""

from compcore.outcomes.codes import OUTSIDE

# Beside FINISHED, FAILED and OUTSIDE. A result of 0 or more is the index of a trap.
CROSSED, RESTED, LEFT = range(OUTSIDE - 1, OUTSIDE - 4, -1)

# The columns of an orbit's orders. It rests once all that matters changes more slowly than REST.
# Its section is where the first state is ACROSS, moving in the direction of the sign of WAY,
# and the second is between LOW and HIGH.
TOLERANCE, REST, WAY, ACROSS, LOW, HIGH, ORDERS = range(7)

# The rows of a field's form, with a column for each state.
LOGGED, OPEN, REACHED = range(3)
