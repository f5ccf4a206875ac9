"""Helpers of kernels are compiled only as far as their callers need.

numba optimises each function and makes machine code for it, and does both again in every caller.
Python never calls a helper, so that work can wait for the kernel.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _NoMachineCode:
    """Stands for the code generator, where numba tells machine code about its environment."""

    def set_env(self, name: str, environment: Any) -> None:
        return


class _ForLinking(JITCodeLibrary):
    codegen = _NoMachineCode()

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        return

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class HelperCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, _library: Any, *others: Any) -> None:
        super().__init__(typing, target, _ForLinking(target.codegen(), "helper"), *others)
