from compcore.jit.lanes import Lanes, Pointer

CACHED: bool
FINITE: tuple[bool, bool]  # whether each species can reach 0 in finite time

def rates(a: Lanes, b: Lanes, p: Pointer) -> tuple[Lanes, Lanes]: ...
