from compcore.jit.memory import Pointer

CACHED: bool
STATES: int
SEASONAL: int
BLOCKS: int  # the vectors that hold one species' row

def body(y: Pointer, p: Pointer, out: Pointer) -> None: ...
