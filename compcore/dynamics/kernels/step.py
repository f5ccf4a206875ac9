"""One map's step, as C functions on vectors with one orbit in each lane."""

from typing import TYPE_CHECKING

from compcore.jit.lanes import callback
from compcore.jit.memory import Pointer, vectors

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED, body, sloped


@callback(CACHED)
def plain_step(z: Pointer, p: Pointer, out: Pointer) -> None:
    body(vectors(z), p, vectors(out))


@callback(CACHED)
def sloped_step(z: Pointer, p: Pointer, out: Pointer) -> None:
    sloped(vectors(z), p, vectors(out))
