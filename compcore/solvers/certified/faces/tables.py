"""The tables that describe a model's faces to the kernel `isolate`, and its answers."""

from compcore.models.species import MOST_STATES
from compcore.solvers import rows

# A face's row. Its variables are its present states, in order. Its polynomials are the ROWS, their
# slopes, the WALLS, and for each block of the Jacobian the denominators and then the entries.
# SEARCHED monomials are enough for all but the blocks.
(
    SIZE,
    FIRST_MONOMIAL,
    SEARCHED,
    MONOMIALS,
    ROWS,
    WALLS,
    FIRST_SIPHON,
    SIPHONS,
    FIRST_BLOCK,
    BLOCKS,
    SQUARE,  # 0 if its rows outnumber their variables, so that a root would be a coincidence
    DEGREE,
    STATES,  # from here on, the state of each variable
) = range(13)
FACE_COLUMNS = STATES + MOST_STATES
# A monomial is an earlier one times a variable.
PARENT, VARIABLE, POWERS = range(3)
MONOMIAL_COLUMNS = POWERS + MOST_STATES
# A box has the lower ends of its sides, then the upper ones, and then these.
HIGH = MOST_STATES
FACE, VERDICT, DEPTH, ITEM = range(2 * MOST_STATES, 2 * MOST_STATES + 4)
# What is known of a box. The last four each hold exactly one root.
OPEN, UNSURE, OTHER, SINK, BEYOND_WALL = -2, rows.UNSURE, rows.OTHER, rows.SINK, 2
