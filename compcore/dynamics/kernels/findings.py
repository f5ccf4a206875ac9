"""What the kernel `review` says about a window of a flow."""

# For each state: 1 if it is not dying out; the logarithms of its extremes in the later half; 1 if
# it falls from each return to the next without slowing; and its logarithm at a return far ahead,
# if they drift so evenly that this can be told.
PRESENT, LEAST, MOST, SINKING, AHEAD, BY_STATE = range(6)
# For each number of returns, as shares of the swing: the distance after so many, and that over as
# many of those turns as there are. Then the time that they take.
GAP, DRIFT, PERIOD, BY_TURN = range(4)
# The returns, and the mean time between two. Then 1 if every state that swings widely has turned
# several times; if the returns move on evenly, as on a spiral; and if from return to return a state
# rises, its swing changes, or time grows.
RETURNS, BETWEEN, THOROUGH, REGULAR, DRIFTING, SINGLES = range(6)
# An orbit's memory: its deepest fall, the number of such records, and for each state 1 once it has
# come back from far down.
DEEPEST, RECORDS, CAME_BACK = range(3)
