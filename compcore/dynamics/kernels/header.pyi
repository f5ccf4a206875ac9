from compcore.jit.memory import Pointer

CACHED: bool
STATES: int
CLOCKED: int
DISCRETE: bool
COORDINATES: list[tuple[bool, bool, bool, bool, int]]

def body(z: Pointer, p: Pointer, out: Pointer) -> None: ...
def sloped(z: Pointer, p: Pointer, out: Pointer) -> None: ...
