"""One model's per capita growth rates and their derivatives, as a C function.

For y = log(abundance), `out` gets a row for each state: its rate, the rate's
derivatives in y, and those in the parameters.
"""

from typing import TYPE_CHECKING

from compcore.jit.lanes import callback
from compcore.jit.memory import Pointer

if TYPE_CHECKING:
    from compcore.fitting.counts.kernels.header import CACHED, body


@callback(CACHED)
def growth(y: Pointer, p: Pointer, out: Pointer) -> None:
    body(y, p, out)
