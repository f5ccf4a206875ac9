"""One model's rates, as a C function on vectors with one state in each."""

from typing import TYPE_CHECKING

from compcore.jit.lanes import callback
from compcore.jit.memory import Pointer, vectors

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED, body


@callback(CACHED)
def field(z: Pointer, p: Pointer, out: Pointer) -> None:
    body(vectors(z), p, vectors(out))
