"""Expressions as a list of interval operations, which one kernel runs for every model.

A call costs little beside the operation itself, and a new model has nothing to compile.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import reduce

import numpy as np
import sympy as sp

from compcore.jit import intervals as iv
from compcore.jit.cache import load_kernel
from compcore.jit.lanes import helper, routine
from compcore.jit.memory import Pointer
from compcore.support.arrays import Array

ADD, SUB, MUL, INVERT, ABSOLUTE, POWER, EXP, EXPM1, LOG, TANH, MIN, MAX, STEP, CLAMP = range(14)
EXPREL, EXPREL_SLOPE, TANHREL, TANHREL_SLOPE, LOGREL, LOGREL_SLOPE = range(14, 20)
LOG1P, SIN, COS = range(20, 23)
_FUNCTIONS = {
    "Exprel": EXPREL,
    "ExprelSlope": EXPREL_SLOPE,
    "Tanhrel": TANHREL,
    "TanhrelSlope": TANHREL_SLOPE,
    "Logrel": LOGREL,
    "LogrelSlope": LOGREL_SLOPE,
    "log1p": LOG1P,
    "sin": SIN,
    "cos": COS,
    "exp": EXP,
    "expm1": EXPM1,
    "log": LOG,
    "tanh": TANH,
    "Heaviside": STEP,
}
_FIELDS = 4  # of an instruction: the operation, its two operands and its result


class Tape:
    """The registers begin with the states and then the parameters.

    Section 0 has all that depends on the parameters alone. `positive` lists sums that are.
    """

    def __init__(
        self,
        states: Sequence[sp.Symbol],
        parameters: Sequence[sp.Symbol],
        positive: Collection[sp.Expr],
    ) -> None:
        self._states, self._positive = states, positive
        self._registers = [(0.0, 0.0)] * (len(states) + len(parameters))
        self._lasting = {symbol: k for k, symbol in enumerate([*states, *parameters])}
        self._known: dict[sp.Expr, int] = {}
        self._sections: list[list[tuple[int, ...]]] = [[]]
        self._outputs: list[list[int]] = [[]]

    def add(self, outputs: Sequence[sp.Expr], *, continuing: bool = False) -> None:
        """A section. One that is `continuing` must be run just after the one before it."""
        self._known = self._known if continuing else {}
        self._sections.append([])
        self._outputs.append([self._register(sp.S(output)) for output in outputs])

    def arrays(self) -> tuple[np.ndarray, np.ndarray, Array]:
        """The code; each section's first and last instruction and its outputs; fresh registers."""
        ends = np.cumsum([0, *map(len, self._sections)])
        table = np.zeros((len(self._sections), 2 + max(map(len, self._outputs))), np.int64)
        for k, outputs in enumerate(self._outputs):
            table[k, : 2 + len(outputs)] = ends[k], ends[k + 1], *outputs
        code = np.array([line for section in self._sections for line in section], np.int64)
        return code.reshape(-1, _FIELDS), table, np.array(self._registers)

    def enclose(self, section: int, states: Array, lows: Array, highs: Array) -> Array:
        """By row of parameters and by output, its bounds over the box `states`."""
        code, table, registers = self.arrays()
        registers[: len(states)] = states
        out = np.empty((len(lows), len(self._outputs[section]), 2))
        bounds = np.ascontiguousarray(lows), np.ascontiguousarray(highs)
        kernel = load_kernel("compcore.jit.kernels.enclose")
        kernel.enclose(code, table, registers, section, len(states), *bounds, out)
        return out

    def _register(self, node: sp.Expr) -> int:
        varying = node.has(*self._states)
        known = self._known if varying and not node.is_Symbol else self._lasting
        if node not in known:
            known[node] = self._build(node, -1 if varying else 0)
        return known[node]

    def _build(self, node: sp.Expr, section: int) -> int:
        def emit(operation: int, first: int, second: int = 0) -> int:
            self._registers.append((0.0, 0.0))
            self._sections[section].append((operation, first, second, len(self._registers) - 1))
            return len(self._registers) - 1

        def chain(operation: int, parts: Sequence[sp.Expr]) -> int:
            return reduce(lambda a, b: emit(operation, a, b), map(self._register, parts))

        if node.is_number:
            self._registers.append(_constant(node))
            return len(self._registers) - 1
        if node.is_Add:
            minus = [-term for term in node.args if term.could_extract_minus_sign()]
            plus = [term for term in node.args if not term.could_extract_minus_sign()]
            added = chain(ADD, plus or [sp.S.Zero])
            total = reduce(lambda a, b: emit(SUB, a, b), map(self._register, minus), added)
            return emit(CLAMP, total) if node in self._positive else total
        if node.is_Mul:
            fixed, rest = node.as_independent(*self._states, as_Add=False)
            whole = section == 0 or fixed == 1
            return chain(MUL, node.args if whole else [fixed, *sp.Mul.make_args(rest)])
        if node.is_Pow and node.exp.is_Integer:
            if node.exp < 0:
                return emit(INVERT, self._register(1 / node))
            base = self._register(node.base)
            base = base if node.exp % 2 else emit(ABSOLUTE, base)
            return reduce(lambda a, b: emit(MUL, a, b), [base] * int(node.exp))
        name = type(node).__name__
        if name in _FUNCTIONS:
            return emit(_FUNCTIONS[name], self._register(node.args[0]))
        return chain({"Pow": POWER, "Min": MIN, "Max": MAX}[name], node.args)


def _constant(number: sp.Expr) -> iv.Interval:
    if not number.is_extended_real:
        return iv.WHOLE
    value = float(number)
    rational = number.is_Rational and np.isfinite(value)
    exact = rational and Fraction(value) == Fraction(number.p, number.q)
    return (value, value) if exact else (np.nextafter(value, -np.inf), np.nextafter(value, np.inf))


@helper
def fetch(registers: Pointer, index: int) -> iv.Interval:
    return registers[2 * index], registers[2 * index + 1]


@routine
def run(code: Pointer, first: int, last: int, registers: Pointer) -> None:
    for line in range(_FIELDS * first, _FIELDS * last, _FIELDS):
        operation = code[line]
        a = fetch(registers, code[line + 1])
        b = fetch(registers, code[line + 2])
        if operation == MUL:
            result = iv.mul(a, b)
        elif operation == ADD:
            result = iv.add(a, b)
        elif operation == SUB:
            result = iv.sub(a, b)
        else:
            result = _apply(operation, a, b)
        registers[2 * code[line + 3]], registers[2 * code[line + 3] + 1] = result


@routine
def _apply(operation: int, a: iv.Interval, b: iv.Interval) -> iv.Interval:
    if operation == INVERT:
        return iv.invert(a)
    if operation == ABSOLUTE:
        return iv.absolute(a)
    if operation == POWER:
        return iv.power(a, b)
    if operation == EXP:
        return iv.exp(a)
    if operation == EXPM1:
        return iv.expm1(a)
    if operation >= SIN:
        return iv.wave(a, operation == COS)
    if operation == LOG1P:
        return iv.log1p(a)
    if operation >= LOGREL:
        return iv.logrel(a, operation == LOGREL_SLOPE)
    if operation >= TANHREL:
        return iv.tanhrel(a, operation == TANHREL_SLOPE)
    if operation >= EXPREL:
        return iv.exprel(a, operation == EXPREL_SLOPE)
    if operation == LOG:
        return iv.log(a)
    if operation == TANH:
        return iv.tanh(a)
    if operation == MIN:
        return min(a[0], b[0]), min(a[1], b[1])
    if operation == MAX:
        return max(a[0], b[0]), max(a[1], b[1])
    if operation == STEP:
        return 1.0 * (a[0] > 0), 1.0 * (a[1] >= 0)
    return max(a[0], 0.0), max(a[1], 0.0)
