from compcore.jit.memory import Pointer

CACHED: bool
# integrate.py
FINITE: tuple[bool, ...]  # for each state, whether it can reach 0 in finite time

# field.py
def body(z: Pointer, p: Pointer, out: Pointer) -> None: ...
