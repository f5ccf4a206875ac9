from compcore.jit.polynomial_code import Table

CACHED: bool
TABLE: Table  # its variables are z1, z2 and then the parameters

# classify.py
# The plan's integers and floats, as `rows` lays them out. The kernel for all models has none.
INTEGERS: tuple[int, ...]
FLOATS: tuple[float, ...]
SEARCHES: tuple[tuple[int, ...], ...]  # the sizes of the polynomials in each part
SPACE: tuple[int, int, int]

# locate.py
PARAMETERS: int
ROOT_TERMS: int
RATIO_TERMS: int
BOUNDED: bool
KEPT: int
UNIT: float
STATE_TABLE: Table
NEWTON_TABLE: Table
