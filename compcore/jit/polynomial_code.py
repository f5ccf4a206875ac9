"""Straight-line vector code for a list of polynomials.

A table is plain data, so that it can stand in a generated file and in the cache key. It is
turned into LLVM instructions directly, since numba's type inference is slow on long formulas.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from math import prod
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from compcore.jit.lanes import call_llvm, helper, quad, shuffle
from compcore.jit.memory import Pointer, advance, floats, item_address, load_quad
from compcore.models.polynomials import Polynomial, rational

Term = tuple[float, tuple[int, ...]]  # coefficient, and the variables multiplied, with repeats
Difference = tuple[int, int, float]  # variable i minus variable j or, if j < 0, minus the number
Table = tuple[tuple[tuple[Difference, ...], tuple[Term, ...]], ...]


def tabulate(polynomials: Sequence[Polynomial]) -> Table:
    """Each polynomial as a product of differences and one sum of terms.

    A difference of two floats has the right sign, zero included. Keeping factors like
    c12 - 1 apart therefore lets a kernel recognise a cell that lies exactly on c12 = 1.
    """
    rows = []
    for polynomial in polynomials:
        differences: list[Difference] = []
        for factor, power in polynomial.factor()[1] if len(polynomial) < 200 else ():
            monic = factor / factor.leading_coefficient()
            if difference := _as_difference(monic):
                differences += [difference] * int(power)
                polynomial = polynomial / monic**power
        terms = tuple((float(c), _repeats(powers)) for powers, c in polynomial.terms())
        rows.append((tuple(differences), terms))
    return tuple(rows)


def roundings(table: Table) -> int:
    """A bound on the number of roundings that any term of any row goes through."""
    return 2 + max(2 * len(d) + len(terms) for d, terms in table) + total_degree(table)


def total_degree(table: Table) -> int:
    return max(len(d) + max((len(v) for _, v in terms), default=0) for d, terms in table)


def evaluator(table: Table, relative_error: float | None = None) -> Any:
    """A jitted `evaluate(variables, out)` over pointers to vectors; row k goes to out[k].

    With `relative_error`, vectors have four lanes and enclose the values at two points a and b.
    A variable holds (a, |a|, b, |b|), so the odd lanes sum the terms' magnitudes. A result holds
    (low, -high) at a and then at b: a lane above 0 proves a sign, and all zeros prove a zero.
    """
    bounded = relative_error is not None

    def emit(context: Any, builder: Any, signature: Any, pointers: Any) -> None:
        kind = context.get_data_type(signature.args[0].dtype)
        products: dict[tuple[int, ...], Any] = {}

        def item(pointer: Any, index: int) -> Any:
            return item_address(context, builder, pointer, index)

        def constant(number: float) -> Any:
            return ir.Constant(
                kind, [number, abs(number) if bounded else number] * (kind.count // 2)
            )

        def product(variables: tuple[int, ...]) -> Any:
            if variables not in products:
                if len(variables) > 1:
                    value = builder.fmul(product(variables[:-1]), product(variables[-1:]))
                else:
                    value = (
                        builder.load(item(pointers[0], *variables)) if variables else constant(1.0)
                    )
                products[variables] = value
            return products[variables]

        results = []
        for differences, terms in table:
            total = None
            for coefficient, variables in terms:
                term = builder.fmul(constant(coefficient), product(variables), flags=("contract",))
                total = term if total is None else builder.fadd(total, term, flags=("contract",))
            total = constant(0.0) if total is None else total
            for i, j, number in differences:
                gap = builder.fsub(product((i,)), constant(number) if j < 0 else product((j,)))
                if bounded:
                    gap = shuffle(builder, gap, [0, 4, 2, 6], call_llvm(builder, "fabs", gap))
                total = builder.fmul(total, gap)
            if relative_error is not None:
                value = shuffle(builder, total, [0, 4, 2, 6], builder.fneg(total))
                error = builder.fmul(
                    shuffle(builder, total, [1, 1, 3, 3]), constant(relative_error)
                )
                total = builder.fsub(value, error)
            results.append(total)
        for index, result in enumerate(results):
            builder.store(result, item(pointers[1], index))

    @intrinsic
    def evaluate(_: Any, variables: Any, out: Any) -> Any:
        return types.void(variables, out), emit

    return evaluate


def program_of(
    table: Table, variables: int, fixed: Mapping[int, float]
) -> tuple[list[int], list[float], int]:
    """For `interpret`: the instructions, the numbers that they use in turn, and the registers.

    Terms that differ only in `fixed` variables are added up now, and so are their magnitudes. That
    rounds no more often than adding them later would.
    """
    registers: dict[tuple[int, ...], int] = {(k,): k for k in range(variables)}
    registers[()] = variables
    products, rows, numbers = list[int](), list[int](), list[float]()

    def register(factors: tuple[int, ...]) -> int:
        if factors not in registers:
            products.extend([register(factors[:-1]), factors[-1]])
            registers[factors] = len(registers)
        return registers[factors]

    for differences, terms in table:
        sums = defaultdict[int, list[float]](lambda: [0.0, 0.0])
        for coefficient, factors in terms:
            value = prod((fixed[k] for k in factors if k in fixed), start=coefficient)
            total = sums[register(tuple(k for k in factors if k not in fixed))]
            total[:] = total[0] + value, total[1] + abs(value)
        rows += [len(sums), len(differences), *sums]
        rows += [k for i, j, _ in differences for k in (i, j)]
        numbers += [*chain(*(2 * total for total in sums.values())), *(n for *_, n in differences)]
    return [variables, len(products) // 2, len(table), *products, *rows], numbers, len(registers)


@helper
def interpret(
    program: Pointer, numbers: Pointer, relative_error: float, registers: Pointer, out: Pointer
) -> None:
    """What `evaluator` does with a `relative_error`, without compiling it."""
    one, place, used, plain = program[0], 3, 0, floats(registers)
    registers[one] = quad(1.0, 1.0, 1.0, 1.0)
    for k in range(program[1]):
        registers[one + 1 + k] = registers[program[place]] * registers[program[place + 1]]
        place += 2
    for row in range(program[2]):
        terms, differences, total = program[place], program[place + 1], quad(0.0, 0.0, 0.0, 0.0)
        for k in range(terms):
            total = total + load_quad(numbers, used + 4 * k) * registers[program[place + 2 + k]]
        place, used = place + 2 + terms, used + 4 * terms
        for _ in range(differences):
            i, j = 4 * program[place], 4 * program[place + 1]
            a = plain[i] - (numbers[used] if j < 0 else plain[j])
            b = plain[i + 2] - (numbers[used] if j < 0 else plain[j + 2])
            total, place, used = total * quad(a, abs(a), b, abs(b)), place + 2, used + 1
        out[row], sums = total, advance(floats(out), 4 * row)
        errors = relative_error * quad(sums[1], sums[1], sums[3], sums[3])
        out[row] = quad(sums[0], -sums[0], sums[2], -sums[2]) - errors


def _repeats(powers: Sequence[int]) -> tuple[int, ...]:
    return tuple(variable for variable, power in enumerate(powers) for _ in range(power))


def _as_difference(monic: Polynomial) -> Difference | None:
    if len(monic) != 2 or monic.total_degree() != 1:
        return None
    (first, _), (second, coefficient) = monic.terms()
    (i,), rest = _repeats(first), _repeats(second)
    if rest:
        return (i, rest[0], 0.0) if coefficient == -1 else None
    number = float(-coefficient)
    return (i, -1, number) if rational(number) == -coefficient else None


def coefficient_bits(polynomials: Iterable[Polynomial]) -> int:
    """No coefficient is above 2^bits or below 2^-bits."""
    sizes = (c.p.bit_length() - c.q.bit_length() for p in polynomials for c in p.coeffs())
    return 1 + int(max(map(abs, sizes), default=0))
