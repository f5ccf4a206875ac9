"""A vector field's machine code, with the integrator that suits it."""

from functools import lru_cache
from typing import Any, NamedTuple

from compcore.jit.cache import load_kernel
from compcore.jit.formula_code import assignments
from compcore.models.forms import smooth_field
from compcore.models.model import Model


class CompiledField(NamedTuple):
    address: int
    integrator: Any


def compile_field(body: str, finite: tuple[bool, ...]) -> CompiledField:
    """`body` sets out[i] from the vectors z[i] and the parameters p.

    `finite` says for each state whether it can reach 0 in finite time.
    """
    header = "from compcore.jit.lanes import exp, expm1, helper, log, splat, sqrt\n\n"
    field = load_kernel(
        "compcore.flows.kernels.field", f"{header}@helper\ndef body(z, p, out):\n{body}"
    )
    integrator = load_kernel("compcore.flows.kernels.integrate", f"FINITE = {finite}")
    return CompiledField(int(field.field.address), integrator)


@lru_cache(maxsize=64)
def model_field(model: Model) -> CompiledField:
    rates = smooth_field(model.rates, model.state_symbols, model.roots)
    inputs = {symbol: f"z[{i}]" for i, symbol in enumerate(model.state_symbols)}
    inputs |= {symbol: f"splat(p[{k}])" for k, symbol in enumerate(model.parameter_symbols)}
    outputs = {f"out[{i}]": rate for i, rate in enumerate(rates)}
    return compile_field(
        assignments(outputs, inputs, constant="splat({})"), model.finite_extinction
    )
