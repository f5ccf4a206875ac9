"""The row in which `classify` hands a root to `locate`, after its cell and its rank there."""

BRACKET = 2  # the start and width of its interval, and the sign of the slope
SINK = BRACKET + 3
VALUES = SINK + 1  # the parameters
