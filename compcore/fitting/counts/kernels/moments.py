"""What the filter needs of one model, as a C function on vectors.

It gets the log abundances and then their covariances. See `filter` for what it gives.
"""

from typing import TYPE_CHECKING

from compcore.jit.lanes import callback
from compcore.jit.memory import Pointer, vectors

if TYPE_CHECKING:
    from compcore.fitting.counts.kernels.header import CACHED, body


@callback(CACHED)
def moments(y: Pointer, p: Pointer, out: Pointer) -> None:
    body(vectors(y), vectors(p), vectors(out))
