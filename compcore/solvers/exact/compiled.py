"""The kernels of one plan: their generated headers and the compiled result."""

from functools import cached_property, lru_cache
from math import comb
from typing import Any

from compcore.jit.cache import load_kernel
from compcore.jit.polynomial_code import coefficient_bits, roundings, tabulate, total_degree
from compcore.models.polynomials import Polynomial, degree
from compcore.models.system import PolynomialSystem
from compcore.solvers.exact.balance import balanced
from compcore.solvers.exact.plan import UNIT, Plan, Search, bernstein, make_plan, stretch
from compcore.solvers.kernels.rows import VALUES
from compcore.support.budget import OverBudgetError, budget
from compcore.support.errors import InputError

# Terms stay within 2^±400, and each halving scales one by 2^-order at most: no underflow.
_TERM_BITS = 400
_PLANNING_SECONDS = 3

Fixed = tuple[tuple[int, float], ...]  # parameters by index, with their values


class CompiledPlan:
    """Each kernel is compiled when it is first used. The plan's states are in `units`."""

    def __init__(self, plan: Plan, units: tuple[float, ...]) -> None:
        self.plan, self.units = plan, units
        self.row_size = VALUES + len(plan.system.domains)
        self.most_roots = len(plan.interior.roots) - 1
        self.affine = [plan.affine_in(k) for k in range(len(plan.system.domains))]

    @cached_property
    def classify(self) -> Any:
        plan = self.plan
        table = tabulate(plan.polynomials)
        parts, start = {}, len(plan.guards)
        for name, part in zip(
            ("AXIS_1", "AXIS_2", "INTERIOR"), (*plan.axes, plan.interior), strict=True
        ):
            if isinstance(part, Search):
                parts[name] = (
                    start,
                    tuple(map(len, part.polynomials)),
                    part.bottom_power,
                    len(part.tests),
                )
            else:
                parts[name] = (start, (len(part),) * bool(part), 0, len(part))
            start += sum(parts[name][1])
        order = max(size for _, sizes, *_ in parts.values() for size in sizes)
        depth = min(44, 500 // order)
        return self._load(
            "compcore.solvers.kernels.classify",
            TABLE=table,
            GUARDS=len(plan.guards),
            DEPTH=depth,
            # Halving only averages, so the error of all later halvings can be added up front.
            RELATIVE_ERROR=(roundings(table) + order * depth) * 2.0**-52,
            SAFE_MAGNITUDE=2.0
            ** ((_TERM_BITS - coefficient_bits(plan.polynomials)) // max(1, total_degree(table))),
            **parts,
        ).classify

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
        return self._load(
            "compcore.solvers.kernels.locate",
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
        ).locate

    def _load(self, template: str, **constants: object) -> Any:
        constants["PARAMETERS"] = len(self.plan.system.domains)
        header = "\n".join(f"{name} = {value!r}" for name, value in constants.items())
        return load_kernel(template, header)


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
