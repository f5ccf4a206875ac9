"""The numbers that describe a plan to `classify`, and the row in which it hands a root on."""

# A plan's integers start with these. Each of its three parts has its place there.
PARAMETERS, GUARDS, ROWS, DEPTH, PROGRAM, AXIS_1, AXIS_2, INTERIOR, HEAD = range(9)
# A part: its first row; its coefficients in all; `Search.bottom_power`; how many walls and tests
# it has; and then the size of each polynomial. An axis without a search has the NODE size 0.
START, NODE, BOTTOM_POWER, WALLS, TESTS, SIZES = range(6)
RELATIVE_ERROR, SAFE_MAGNITUDE, COEFFICIENTS = range(3)  # a plan's floats
DEEPEST = 44  # halvings
# The most that the kernel for all models has space for: rows, a part's coefficients, and products.
SHARED_SPACE = 256, 128, 4096

# For `locate`, after the root's cell and its rank there.
BRACKET = 2  # the start and width of its interval, and the sign of the slope
SINK = BRACKET + 3
VALUES = SINK + 1  # the parameters
