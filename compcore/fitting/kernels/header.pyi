from compcore.jit.lanes import Pointer

CACHED: bool

def body(y: Pointer, p: Pointer, out: Pointer) -> None: ...
