from compcore.jit.intervals import Interval
from compcore.jit.memory import Pointer
from compcore.jit.polynomial_code import Table

CACHED: bool
PARAMETERS: int  # those of the model; a table's variables are z1, z2 and then these
TABLE: Table

# classify.py
GUARDS: int
# Where each part starts in TABLE; the sizes of its polynomials; and for a search, bottom_power.
AXIS_1: tuple[int, tuple[int, ...], int]
AXIS_2: tuple[int, tuple[int, ...], int]
INTERIOR: tuple[int, tuple[int, ...], int]
DEPTH: int
RELATIVE_ERROR: float
SAFE_MAGNITUDE: float

# locate.py
ROOT_TERMS: int
RATIO_TERMS: int
BOUNDED: bool
KEPT: int
STATE_TABLE: Table
NEWTON_TABLE: Table

# subdivide.py
FINITE: tuple[bool, bool]  # whether each species can reach 0 in finite time

def field(x: Interval, y: Interval, p: Pointer) -> tuple[Interval, ...]: ...
def growth(x: Interval, y: Interval, p: Pointer) -> tuple[Interval, ...]: ...
def slopes(x: Interval, y: Interval, p: Pointer) -> tuple[Interval, ...]: ...
