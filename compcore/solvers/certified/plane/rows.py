"""A model as the interval search sees it, and reading that inside a kernel.

A row is a species' growth per capita if its own state cancels, and otherwise its whole rate.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from compcore.jit.intervals import Interval, mul, sign, sub
from compcore.jit.lanes import helper, routine
from compcore.jit.tape import Tape, fetch, run
from compcore.models.cancellation import accurate
from compcore.models.forms import enclosable_growth, growth_rate, on_edge
from compcore.models.model import Model

ROWS, SLOPES, GROWTH, EDGES = range(1, 5)  # the tape's sections
AXIS_1, AXIS_2, INTERIOR = range(3)  # where an equilibrium lies
ZERO, ONE = (0.0, 0.0), (1.0, 1.0)

Matrix = tuple[Interval, Interval, Interval, Interval]
# In a kernel: the code, the table and the registers; and the form that `tape_of` gives.
System = Any


@lru_cache(maxsize=64)
def tape_of(model: Model) -> tuple[Tape, np.ndarray]:
    """With the form: for each row whether it is per capita; the number of walls; whether it is a
    map; and for each row whether it is then the logarithm of the growth."""
    states, rates = model.state_symbols, list(map(accurate, model.rates))
    pairs = list(zip(rates, states, strict=True))
    shares = [enclosable_growth(*pair) for pair in pairs]
    rows = [rate if share is None else share for rate, share in zip(rates, shares, strict=True)]
    walls = [wall.expression for wall in model.walls]
    tape = Tape(
        states, model.parameter_symbols, [w.expression for w in model.walls if not w.declared]
    )
    tape.add([*rows, *walls])
    tape.add([row.diff(state) for row in rows for state in states], continuing=True)
    tape.add([share or growth_rate(*pair) for share, pair in zip(shares, pairs, strict=True)])
    tape.add([on_edge(*pair) for pair in pairs])
    form = [*(share is not None for share in shares), len(walls), model.discrete]
    return tape, np.array([*form, *model.exponential], np.int64)


@routine
def evaluate(system: System, section: int, x: Interval, y: Interval) -> tuple[Interval, Interval]:
    """Run a section on a box, and give its first two outputs."""
    code, table, registers = system[:3]
    registers[0], registers[1] = x
    registers[2], registers[3] = y
    run(code, table[section, 0], table[section, 1], registers)
    return fetch(registers, table[section, 2]), fetch(registers, table[section, 3])


@routine
def rows_at(system: System, place: int, x: Interval, y: Interval) -> tuple[Interval, Interval]:
    """On an axis the other equation is 'that species = 0', so one search serves all places."""
    f, g = evaluate(system, ROWS, x, y)
    return (x if place == AXIS_2 else f), (y if place == AXIS_1 else g)


@routine
def slopes_at(system: System, place: int, x: Interval, y: Interval) -> Matrix:
    """On the box of the last call of `rows_at`."""
    table, registers = system[1:3]
    a, b = evaluate(system, SLOPES, x, y)
    c, d = fetch(registers, table[SLOPES, 4]), fetch(registers, table[SLOPES, 5])
    if place == INTERIOR:
        return a, b, c, d
    return (a, ZERO, ZERO, ONE) if place == AXIS_1 else (ONE, ZERO, ZERO, d)


@routine
def inside(system: System) -> int:
    """For the same box: 1 if it is in the region, -1 if it is outside, and else 0."""
    table, registers, form = system[1:]
    answer = 1
    for k in range(form[2]):
        wall = fetch(registers, table[ROWS, 4 + k])
        answer = min(answer, -1 if wall[1] <= 0 else sign(wall))
    return answer


@routine
def determinant(j: Matrix) -> Interval:
    return sub(mul(j[0], j[3]), mul(j[1], j[2]))


@helper
def is_per_capita(system: System, species: int) -> bool:
    return bool(system[3][species])


@helper
def is_map(system: System) -> bool:
    return bool(system[3][3])


@helper
def is_exponential(system: System, species: int) -> bool:
    return bool(system[3][4 + species])
