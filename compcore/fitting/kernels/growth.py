"""One model's per capita growth rates and their derivatives, as a C function.

For y = log(abundance) and n parameters, `out` gets two rows of 3 + n numbers: the rate, its
derivatives in y1 and y2, and those in the parameters.
"""

from typing import TYPE_CHECKING

from numba import cfunc

from compcore.jit.lanes import Pointer

if TYPE_CHECKING:
    from compcore.fitting.kernels.header import CACHED, body


@cfunc("void(CPointer(f8), CPointer(f8), CPointer(f8))", cache=CACHED, error_model="numpy")
def growth(y: Pointer, p: Pointer, out: Pointer) -> None:
    body(y, p, out)
