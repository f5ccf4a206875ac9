"""The kernels of one plan: their generated headers and the compiled result."""

import operator
from collections import deque
from collections.abc import Callable
from functools import cache, cached_property, lru_cache, partial
from math import comb
from typing import Any

import numpy as np

from compcore.jit.cache import is_compiled, load_kernel
from compcore.jit.polynomial_code import (
    Table,
    coefficient_bits,
    program_of,
    roundings,
    tabulate,
    total_degree,
)
from compcore.models.polynomials import Polynomial, degree
from compcore.models.system import PolynomialSystem
from compcore.solvers.exact.balance import balanced
from compcore.solvers.exact.plan import UNIT, Plan, Search, bernstein, make_plan, stretch
from compcore.solvers.kernels.rows import DEEPEST, HEAD, SHARED_SPACE, VALUES
from compcore.support.arrays import Array, Integers
from compcore.support.budget import OverBudgetError, budget
from compcore.support.errors import InputError
from compcore.support.limits import worth_a_kernel

# Terms stay within 2^±400, and each halving scales one by 2^-order at most: no underflow.
_TERM_BITS = 400
_PLANNING_SECONDS = 3
_FEW_CELLS = 5000  # for which it does not pay to put the fixed parameters into the numbers
_CLASSIFY = "compcore.solvers.kernels.classify"

Fixed = tuple[tuple[int, float], ...]  # parameters by index, with their values


class CompiledPlan:
    """Each kernel is compiled when it is first used. The plan's states are in `units`."""

    def __init__(self, plan: Plan, units: tuple[float, ...]) -> None:
        self.plan, self.units = plan, units
        self.row_size = VALUES + len(plan.system.domains)
        self.most_roots = len(plan.interior.roots) - 1
        self.affine = [plan.affine_in(k) for k in range(len(plan.system.domains))]
        self._for_all = lru_cache(maxsize=2)(self._numbers_for_all)
        self.cells = 0  # that it has been asked for
        self.tried = deque[Fixed](maxlen=8)  # the fixed values for which the plan lately held

    def classifier(self, cells: int, fixed: Fixed) -> Callable[..., Any]:
        """For that many cells: its own kernel, unless the one for all models is done sooner."""
        worth, self.cells = worth_a_kernel(cells, self.cells), self.cells + cells
        if not (worth or self._compiled) and (
            numbers := self._for_all(fixed * (cells > _FEW_CELLS))
        ):
            return partial(shared_kernel().classify, *numbers)
        self._compiled = True
        return partial(self._own.classify, np.empty(0, int), np.empty(0))

    @cached_property
    def _own(self) -> Any:
        return load_kernel(_CLASSIFY, self._described[0])

    def _numbers_for_all(self, fixed: Fixed) -> tuple[Integers, Array] | None:
        """What the shared kernel reads, if it has space for this plan."""
        _, table, integers, floats, (rows, node, variables) = self._described
        program, numbers, registers = program_of(table, variables, {2 + k: v for k, v in fixed})
        fits = all(map(operator.le, (rows, node, registers), SHARED_SPACE))
        return (np.array(integers + program), np.array(floats + numbers)) if fits else None

    @cached_property
    def _compiled(self) -> bool:
        return is_compiled(_CLASSIFY, self._described[0])

    @cached_property
    def _described(self) -> tuple[str, Table, list[int], list[float], tuple[int, int, int]]:
        """The header of its own kernel, and what that holds."""
        plan, parameters = self.plan, len(self.plan.system.domains)
        table, start = tabulate(plan.polynomials), len(plan.guards)
        places, parts, searches = list[int](), list[int](), list[tuple[int, ...]]()
        for part in (*plan.axes, plan.interior):
            places.append(HEAD + len(parts))
            if isinstance(part, Search):
                searches.append(sizes := tuple(map(len, part.polynomials)))
                parts += [start, sum(sizes), part.bottom_power, len(part.walls), len(part.tests)]
                parts += sizes
                start += sum(sizes)
            else:
                searches.append(())
                parts += [start, 0, 0, 0, len(part)]
                start += len(part)
        order = max(size for sizes in searches for size in sizes)
        depth, node = min(DEEPEST, 500 // order), max(map(sum, searches))
        head = [parameters, len(plan.guards), len(table), depth, HEAD + len(parts), *places]
        integers = head + parts
        spare_bits = _TERM_BITS - coefficient_bits(plan.polynomials)
        # Halving only averages, so the error of all later halvings can be added up front.
        error = (roundings(table) + order * depth) * 2.0**-52
        floats = [error, 2.0 ** (spare_bits // max(1, total_degree(table)))]
        space = len(table), node, parameters + 2
        numbers = {"INTEGERS": tuple(integers), "FLOATS": tuple(floats)}
        header = _header(TABLE=table, **numbers, SEARCHES=tuple(searches), SPACE=space)
        return header, table, integers, floats, space

    @cached_property
    def locate(self) -> Any:
        plan, way, system = self.plan, self.plan.elimination, self.plan.system
        order = max(degree(way.top, way.x), degree(way.bottom, way.x))
        ratio = [
            bernstein(stretch(p, way.x, plan.limit, order), way.x, order)
            for p in (way.top, way.bottom)
        ]
        terms = [term for part in (plan.interior.roots, *ratio) for term in _powers(part)]
        z = way.top.context().gens()
        slopes = [numerator.derivative(j) for numerator in system.numerators for j in (0, 1)]
        entries = [p for i in (0, 1) for j in (0, 1) for p in system.jacobian_entry(i, j)]
        header = _header(
            PARAMETERS=len(system.domains),
            TABLE=tabulate([*terms, *(plan.limit or ())]),
            STATE_TABLE=tabulate([z[0] ** system.roots[0], z[1] ** system.roots[1], *entries]),
            NEWTON_TABLE=tabulate(
                [*system.numerators, *slopes] if degree(way.bottom, way.x) else []
            ),
            ROOT_TERMS=len(plan.interior.roots),
            RATIO_TERMS=order + 1,
            BOUNDED=plan.limit is not None,
            KEPT=way.x,
            UNIT=float(UNIT),
        )
        return load_kernel("compcore.solvers.kernels.locate", header).locate


def _header(**constants: object) -> str:
    return "\n".join(f"{name} = {value!r}" for name, value in constants.items())


@cache
def shared_kernel() -> Any:
    return load_kernel(_CLASSIFY, _header(INTEGERS=(), SPACE=SHARED_SPACE))


@lru_cache(maxsize=256)
def compile_system(system: PolynomialSystem, fixed: Fixed = ()) -> CompiledPlan | None:
    """The kernels for a system with some parameters folded in; None if they would be huge."""
    try:
        # A budget of its own, since the result is kept for later callers.
        with budget(_PLANNING_SECONDS):
            system, units = balanced(system.fixed(dict(fixed)) if fixed else system)
            plan = make_plan(system)
    except (OverBudgetError, InputError):
        return None
    parts = [*plan.polynomials, *system.numerators, *system.denominators] if plan else []
    return (
        CompiledPlan(plan, units) if plan and coefficient_bits(parts) <= _TERM_BITS // 2 else None
    )


def _powers(coefficients: list[Polynomial]) -> list[Polynomial]:
    return [comb(len(coefficients) - 1, k) * c for k, c in enumerate(coefficients)]
