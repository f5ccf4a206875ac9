"""Where a Markov chain ends and how long it takes, without a single subtraction.

The states are taken out one by one, and the flow into each is passed on to where it leads. Its
pivot is the sum of the rates that leave it, where Gauss would subtract the returns from the whole
(Grassmann, Taksar and Heyman 1985). So a chance of 1e-41 keeps its digits. Only the rows within
the band of the current state are held.
"""

from typing import TYPE_CHECKING, Any

from compcore.jit.lanes import entry_point, helper
from compcore.jit.memory import Pointer, advance, contents

if TYPE_CHECKING:
    from compcore.dynamics.kernels.header import CACHED

_NEGLIGIBLE = 1e-305  # smaller numbers are slow


@helper
def add_multiple(target: Pointer, factor: float, source: Pointer, count: int) -> None:
    for j in range(count):
        target[j] += factor * source[j]


@entry_point("void(i8[::1], i8[::1], f8[::1], f8[:, ::1], i8, i8, i8, f8[:, ::1], f8[::1])", CACHED)
def absorb(
    firsts: Any,
    columns: Any,
    rates: Any,
    extras: Any,
    exits: int,
    start: int,
    below: int,
    band: Any,
    chances: Any,
) -> None:
    """The rates between states are a sparse matrix by rows, with `below` diagonals under its own.

    A row of `extras` has the rates of the `exits`, and then the gains in a unit of time. The
    first exit is for a state that leads nowhere. The last row starts at 0, and gets the chance of
    each exit and the gains on the way from the `start`. `band` and `chances` are room to work in.
    """
    count, (held, width), more = len(chances), band.shape, extras.shape[1]
    chances[start], loaded = 1.0, 0
    for k in range(count):
        while loaded < min(count, k + below + 1):
            for j in range(width):
                band[loaded % held, j] = 0.0
            for entry in range(firsts[loaded], firsts[loaded + 1]):
                band[loaded % held, columns[entry] - loaded + below] = rates[entry]
            loaded += 1
        onward, own = advance(contents(band), k % held * width + below + 1), extras[k]
        reach, pivot = min(width - below - 1, count - 1 - k), 0.0
        while reach and onward[reach - 1] == 0:
            reach -= 1
        for j in range(reach):
            pivot += onward[j]
        for j in range(exits):
            pivot += own[j]
        if pivot < _NEGLIGIBLE:
            own[0] = pivot = 1.0
        for i in range(k + 1, loaded):
            entering = advance(contents(band), i % held * width + k - i + below)
            if entering[0] > _NEGLIGIBLE:
                add_multiple(advance(entering, 1), entering[0] / pivot, onward, reach)
                add_multiple(contents(extras[i]), entering[0] / pivot, contents(own), more)
        if chances[k] > 0:
            add_multiple(advance(contents(chances), k + 1), chances[k] / pivot, onward, reach)
            add_multiple(contents(extras[count]), chances[k] / pivot, contents(own), more)
