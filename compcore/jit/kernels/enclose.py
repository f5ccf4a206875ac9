"""One section of a tape, for many boxes of parameters."""

from typing import TYPE_CHECKING, Any

from compcore.jit.lanes import entry_point
from compcore.jit.memory import contents
from compcore.jit.tape import run

if TYPE_CHECKING:
    from compcore.jit.kernels.header import CACHED


@entry_point(
    "void(i8[:, ::1], i8[:, ::1], f8[:, ::1], i8, i8, f8[:, ::1], f8[:, ::1], f8[:, :, ::1])",
    CACHED,
)
def enclose(
    code: Any,
    table: Any,
    registers: Any,
    section: int,
    states: int,
    lows: Any,
    highs: Any,
    out: Any,
) -> None:
    for row in range(len(lows)):
        for k in range(lows.shape[1]):
            registers[states + k, 0], registers[states + k, 1] = lows[row, k], highs[row, k]
        run(contents(code), table[0, 0], table[0, 1], contents(registers))
        run(contents(code), table[section, 0], table[section, 1], contents(registers))
        for k in range(out.shape[1]):
            index = table[section, 2 + k]
            out[row, k, 0], out[row, k, 1] = registers[index, 0], registers[index, 1]
