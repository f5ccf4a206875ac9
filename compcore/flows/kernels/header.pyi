from compcore.jit.memory import Pointer

CACHED: bool
STATES: int

def body(z: Pointer, p: Pointer, out: Pointer) -> None: ...
def sloped(z: Pointer, p: Pointer, out: Pointer) -> None: ...
