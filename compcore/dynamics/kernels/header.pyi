from compcore.jit.lanes import Lanes
from compcore.jit.memory import Pointer
from compcore.support.arrays import Array

CACHED: bool
STATES: int
CLOCKED: int
CHANGES: Array
DISCRETE: bool
COORDINATES: list[tuple[bool, bool, bool, bool, int]]

def body(z: Pointer, p: Pointer, out: Pointer) -> None: ...
def sloped(z: Pointer, p: Pointer, out: Pointer) -> None: ...
def propensities(n: Pointer, p: Pointer, t: Lanes, out: Pointer) -> None: ...
