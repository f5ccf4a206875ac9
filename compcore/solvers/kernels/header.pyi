from compcore.jit.polynomial_code import Table

CACHED: bool
PARAMETERS: int  # those of the model; a table's variables are z1, z2 and then these
TABLE: Table

# classify.py
GUARDS: int
# Where each part starts in TABLE; the sizes of its polynomials; bottom_power; how many tests.
AXIS_1: tuple[int, tuple[int, ...], int, int]
AXIS_2: tuple[int, tuple[int, ...], int, int]
INTERIOR: tuple[int, tuple[int, ...], int, int]
DEPTH: int
RELATIVE_ERROR: float
SAFE_MAGNITUDE: float

# locate.py
ROOT_TERMS: int
RATIO_TERMS: int
BOUNDED: bool
KEPT: int
UNIT: float
STATE_TABLE: Table
NEWTON_TABLE: Table
